// Whole files. Everything here throws a Failure that names the file and the cause.
#pragma once

#include "os/interrupts.h"

#include <optional>
#include <string>
#include <string_view>

namespace lazuli::os {

// There is always a limit, since a device may never end.
constexpr size_t largestFile = size_t(1) << 30;
std::string readFile(const std::string& path, size_t limit = largestFile);
std::string readStandardInput(size_t limit = largestFile);

// Nothing, rather than a Failure, unless `path` is a regular file that can be read.
std::optional<std::string> readRegularFile(const std::string& path);

// Whether the name stands for a device, a pipe or an open descriptor, as /dev/stdout does, and so for no file to
// replace.
bool isStream(const std::string& path);

// Whoever reads `path` meanwhile, or after a failure, finds the old file or the new one, whole.
void writeFile(const std::string& path, std::string_view bytes, bool executable = false);

// A file's next contents, written beside it. To change several files or none, draft them all before committing any.
class Draft {
public:
    static constexpr std::string_view prefix = ".lazuli-";

    // A stream is written at once.
    Draft(std::string path, std::string_view bytes, bool executable = false);
    ~Draft();

    void commit();

private:
    std::optional<InterruptShield> shield_;
    std::string path_;
    std::string draft_; // empty if there is nothing to commit
};

// Removed with all that is in it, even after an interrupt.
class TemporaryFolder {
public:
    TemporaryFolder();
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    std::string path(std::string_view name) const { return folder_ + '/' + std::string(name); }

private:
    InterruptShield shield_;
    std::string folder_;
};

} // namespace lazuli::os
