#pragma once

#include "mcode/external.h"
#include "runtime/abi.h"

#include <span>
#include <string>
#include <vector>

struct LLVMOrcOpaqueLLJIT;

namespace lazuli::native {

// A program's objects, linked into this process against its own runtime.
class LoadedProgram {
public:
    explicit LoadedProgram(const std::vector<std::string>& objects, std::span<const mcode::External> externals = {});
    ~LoadedProgram();
    LoadedProgram(const LoadedProgram&) = delete;
    LoadedProgram& operator=(const LoadedProgram&) = delete;

    // Closed code can run once: its top-level thunks are overwritten as it does.
    runtime::LinkedProgram linked() { return {program_, &registers_}; }

private:
    LLVMOrcOpaqueLLJIT* jit_ = nullptr;
    runtime::Registers registers_ = {};
    const runtime::Program* program_ = nullptr;
};

} // namespace lazuli::native
