#include "native/jit.h"

#include "native/emit.h"
#include "native/llvm.h"

namespace lazuli::native {

LoadedProgram::LoadedProgram(const std::vector<std::string>& objects, std::span<const mcode::External> externals) {
    const Llvm& api = llvm();
    api.check(api.OrcCreateLLJIT(&jit_, nullptr));
    LLVMOrcJITDylibRef library = api.OrcLLJITGetMainJITDylib(jit_);

    // The JIT finds the C library's functions by itself.
    std::vector<LLVMOrcCSymbolMapPair> symbols;
    auto define = [&](const char* name, auto* address) {
        LLVMJITEvaluatedSymbol symbol{reinterpret_cast<uintptr_t>(address), {LLVMJITSymbolGenericFlagsExported, 0}};
        symbols.push_back({api.OrcLLJITMangleAndIntern(jit_, name), symbol});
    };
    define("lz_registers", &registers_);
    define("lz_main", &runtime::lz_main);
#define LAZULI_DEFINE(result, name, parameters) define(#name, &runtime::name);
    LAZULI_ENTRY_POINTS(LAZULI_DEFINE)
#undef LAZULI_DEFINE
    for (const mcode::External& each : externals)
        define(std::string(each.name).c_str(), each.address);
    api.check(api.OrcJITDylibDefine(library, api.OrcAbsoluteSymbols(symbols.data(), symbols.size())));

    for (const std::string& object : objects)
        api.check(api.OrcLLJITAddObjectFile(
            jit_, library, api.CreateMemoryBufferWithMemoryRangeCopy(object.data(), object.size(), "program")));
    LLVMOrcExecutorAddress address = 0;
    api.check(api.OrcLLJITLookup(jit_, &address, programSymbol));
    program_ = reinterpret_cast<const runtime::Program*>(address);
}

LoadedProgram::~LoadedProgram() {
    llvm().OrcDisposeLLJIT(jit_);
}

} // namespace lazuli::native
