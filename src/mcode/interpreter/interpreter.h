// The first tier: M-code run without LLVM, on the same heap and stacks as native code and by the same convention, so
// that the runtime cannot tell the two apart.
#pragma once

#include "mcode/external.h"
#include "mcode/ir.h"
#include "runtime/abi.h"

#include <memory>
#include <span>

namespace lazuli::mcode {

// A whole program, ready to run. Neither the module nor the externals need outlive the constructor.
class LoadedModule {
public:
    // `poll`, if given, is called every few thousand calls and turns of a loop, so that even code that never allocates
    // can be ended. It need not return, and must not collect. Code that is loaded without one pays nothing for this.
    explicit LoadedModule(const Module& module, std::span<const External> externals = {}, void (*poll)() = nullptr);
    ~LoadedModule();
    LoadedModule(const LoadedModule&) = delete;
    LoadedModule& operator=(const LoadedModule&) = delete;

    const runtime::Program& program() const { return *program_; }
    void* address(StaticId id) const;

    // A run overwrites the top-level thunks. This restores them for another.
    void reset();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
    const runtime::Program* program_;
};

} // namespace lazuli::mcode
