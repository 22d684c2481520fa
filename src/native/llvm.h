// LLVM's C API, loaded only when it is first needed: linking the library would slow the start of every command.
#pragma once

#include <llvm-c/Analysis.h>
#include <llvm-c/Core.h>
#include <llvm-c/IRReader.h>
#include <llvm-c/LLJIT.h>
#include <llvm-c/Support.h>
#include <llvm-c/TargetMachine.h>
#include <llvm-c/Transforms/PassBuilder.h>

#include <memory>
#include <string>

namespace lazuli::native {

// clang-format off
#define LAZULI_LLVM_FUNCTIONS(X)                                                                                     \
    X(ContextCreate) X(ContextDispose) X(ContextSetDiscardValueNames) X(DisposeMessage)                              \
    X(CreateMemoryBufferWithMemoryRangeCopy) X(DisposeMemoryBuffer) X(GetBufferStart) X(GetBufferSize)               \
    X(ParseIRInContext) X(VerifyModule) X(SetTarget) X(SetModuleDataLayout) X(GetErrorMessage) X(DisposeErrorMessage) \
    X(GetDefaultTargetTriple) X(GetTargetFromTriple) X(CreateTargetMachine) X(DisposeTargetMachine)                  \
    X(CreateTargetDataLayout) X(DisposeTargetData) X(TargetMachineEmitToMemoryBuffer) X(ParseCommandLineOptions)     \
    X(CreatePassBuilderOptions) X(DisposePassBuilderOptions) X(RunPasses)                                            \
    X(OrcCreateLLJIT) X(OrcDisposeLLJIT) X(OrcLLJITGetMainJITDylib) X(OrcLLJITAddObjectFile) X(OrcLLJITLookup)       \
    X(OrcLLJITMangleAndIntern) X(OrcAbsoluteSymbols) X(OrcJITDylibDefine)
// clang-format on

struct Llvm {
#define LAZULI_POINTER(name) decltype(&LLVM##name) name;
    LAZULI_LLVM_FUNCTIONS(LAZULI_POINTER)
#undef LAZULI_POINTER

    // These throw if there is an error.
    void check(LLVMErrorRef error) const;
    void check(LLVMBool failed, char* const& message) const;
};

// Throws if the library cannot be loaded.
const Llvm& llvm();

template <typename T, typename Dispose>
auto owned(T* handle, Dispose dispose) {
    return std::unique_ptr<T, Dispose>(handle, dispose);
}

} // namespace lazuli::native
