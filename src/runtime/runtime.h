// A heap, its stacks and its output, for one run of one program. A process may have any number, on any threads.
#pragma once

#include "runtime/evaluation/mutator.h"
#include "runtime/io/input.h"
#include "runtime/io/output.h"
#include "runtime/memory/stacks.h"
#include "runtime/platform/fiber.h"
#include "runtime/primitives/integer.h"

namespace lazuli::runtime {

struct Options {
    Memory memory;
    bool compact = false;           // keep little garbage, since Snapshots will copy it
    Registers* registers = nullptr; // those that the machine code was linked to, if there is any
    const char* programName = "";
    const char* const* arguments = nullptr; // ends with a null
};

struct Handler;

// It stays with the thread that started it.
class Runtime {
public:
    Runtime(Host& host, const Options& options);
    ~Runtime();
    Runtime(const Runtime&) = delete;
    Runtime& operator=(const Runtime&) = delete;

    // Calls `work(Mutator&)` on the program's stack, once. Both return when the run ends or pauses, and say whether it
    // has ended.
    template <typename Work>
    bool start(const Work& work) {
        static_assert(std::is_trivially_copyable_v<Work>, "it moves to the program's stack");
        auto call = [](Mutator& mutator, const void* erased) {
            Work own = *static_cast<const Work*>(erased);
            own(mutator);
        };
        return start(call, &work);
    }
    bool resume();

    // Once it has ended. The texts last as long as this does.
    const Report& report() const { return report_; }

    Registers& registers() { return registers_; }

    // The rest is for the runtime's own code.

    [[noreturn]] void finish(int status);
    [[noreturn]] void fail(Fault fault, Site site);
    void pause() { fiber_.suspend(); }

    Host& host;
    const Options options;
    Heap heap;
    Stacks stacks;
    Output standardOutput, standardError;
    Input input;
    Integers integers;
    Handler* innermostCatch = nullptr;
    bool isFailing = false;
    Buffer<char> message; // of the failure
    Output messageOutput;
    Buffer<char> readBytes, printedNumber; // what `readText` and the printers of numbers last gave

private:
    friend class Snapshot;

    bool start(void (*work)(Mutator&, const void*), const void* context);
    static void begin();

    Registers ownRegisters_ = {};
    Registers& registers_;
    Fiber fiber_;
    void (*work_)(Mutator&, const void*) = nullptr;
    const void* context_ = nullptr;
    bool ended_ = false;
    Report report_;
};

inline Runtime& current() {
    return *active.runtime;
}

} // namespace lazuli::runtime
