// All that a running program can do to the world, or learn of it.
#pragma once

#include "runtime/platform/clock.h"

#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string_view>

namespace lazuli::runtime {

class Output;

using File = int;
constexpr File StandardInput = 0, StandardOutput = 1, StandardError = 2;

enum class Access : uint8_t { Read, Write, Append };

// Device, inode, mode, links, user, group, special device, size, and the times of access, modification and change.
using FileFacts = std::array<int64_t, 11>;

// A function that can fail gives the error's number, negated. What is not overridden has nothing in it: the input is
// empty, the output goes nowhere, and there are no files.
class Host {
public:
    // Both wait until they can move at least one byte, and give how many they moved. Only at its end does a file give
    // none. A host that calls Output::flushFromSignal has its `write` called from there.
    virtual ptrdiff_t write(File, std::string_view bytes) { return ptrdiff_t(bytes.size()); }
    virtual ptrdiff_t read(File, std::span<char>) { return 0; }
    // Whether `read` would now return at once. A negative time is for ever.
    virtual bool awaitInput(File, int /* milliseconds */) { return true; }
    // By key, standard input arrives at once and is not echoed.
    virtual void readByKey(bool) {}

    virtual File open(const char* /* path */, Access) { return -EACCES; }
    virtual int close(File) { return 0; }
    virtual int inspect(const char* /* path */, FileFacts&) { return -EACCES; }
    // The names in a folder, in order, each followed by a NUL. Gives the size of the block, which the caller frees.
    virtual ptrdiff_t list(const char* /* path */, char*& /* names */) { return -EACCES; }
    virtual const char* explain(int error) { return strerror(error); }

    // NAME=VALUE, up to a null.
    virtual const char* const* environment() { return nullptr; }
    virtual bool workingDirectory(std::span<char> /* path */) { return false; }
    virtual void sleep(int64_t milliseconds) { sleepFor(milliseconds); }

    // The status with which the run is to end now, if it is. Asked at each collection and each `poll`.
    virtual std::optional<int> endRequested() { return std::nullopt; }

    // Round the time in which a program runs, and whenever its standard output starts or ceases to hold back text.
    virtual void willRun(Output& /* standardOutput */) {}
    virtual void outputWaits(bool) {}
    virtual void hasRun() {}

protected:
    ~Host() = default; // a virtual one would need the C++ library, which built programs lack
};

class EmptyHost final : public Host {};

// Passes everything on, so that a subclass need say only what it does differently.
class RelayHost : public Host {
public:
    explicit RelayHost(Host& outer) : outer_(outer) {}

    ptrdiff_t write(File file, std::string_view bytes) override { return outer_.write(file, bytes); }
    ptrdiff_t read(File file, std::span<char> room) override { return outer_.read(file, room); }
    bool awaitInput(File file, int milliseconds) override { return outer_.awaitInput(file, milliseconds); }
    void readByKey(bool wanted) override { outer_.readByKey(wanted); }
    File open(const char* path, Access access) override { return outer_.open(path, access); }
    int close(File file) override { return outer_.close(file); }
    int inspect(const char* path, FileFacts& facts) override { return outer_.inspect(path, facts); }
    ptrdiff_t list(const char* path, char*& names) override { return outer_.list(path, names); }
    const char* explain(int error) override { return outer_.explain(error); }
    const char* const* environment() override { return outer_.environment(); }
    bool workingDirectory(std::span<char> path) override { return outer_.workingDirectory(path); }
    void sleep(int64_t milliseconds) override { outer_.sleep(milliseconds); }
    std::optional<int> endRequested() override { return outer_.endRequested(); }
    void willRun(Output& standardOutput) override { outer_.willRun(standardOutput); }
    void outputWaits(bool waits) override { outer_.outputWaits(waits); }
    void hasRun() override { outer_.hasRun(); }

protected:
    ~RelayHost() = default;

private:
    Host& outer_;
};

} // namespace lazuli::runtime
