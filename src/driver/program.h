// Lazuli as a library. This header is installed as <lazuli/program.h>, and needs only the standard library.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

namespace lazuli {

// The message is the one that the command would print, with the place in the source if there is one.
struct Error : std::runtime_error {
    using runtime_error::runtime_error;
};

// A program that has been read and checked. Every function may throw an Error.
//
// Each may be used by one thread at a time.
class Program {
public:
    // `syntax` is as `--syntax` spells it.
    static Program fromText(std::string text, const std::string& syntax = "lml");
    // The extension chooses the notation.
    static Program fromFile(const std::string& path);

    Program(Program&&) noexcept;
    Program& operator=(Program&&) noexcept;
    ~Program();

    struct Reduced {
        std::string program; // a whole one, which `fromText` takes
        uint64_t steps;
        bool isNormal;
    };
    // To the normal form, or for at most so many steps.
    Reduced reduce(std::optional<uint64_t> steps = {});

    // The rest are for Lazy ML alone.
    std::string type() const;
    // Compiles it, and runs it on this process's standard streams. Gives its exit status.
    int run();
    void build(const std::string& executable);

private:
    struct State;
    explicit Program(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};

} // namespace lazuli
