#include "native/llvm.h"

#include "support/failure.h"

#include <dlfcn.h>
#include <fmt/core.h>

namespace lazuli::native {
namespace {

#define LAZULI_QUOTE(name) #name
#define LAZULI_NAME(macro) LAZULI_QUOTE(macro)

Llvm load() {
    void* library = dlopen(LAZULI_LLVM_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    auto find = [&](const char* name) {
        void* address = library ? dlsym(library, name) : nullptr;
        if (!address)
            throw Failure(fmt::format("cannot load LLVM 19, which compiles programs: {}", dlerror()));
        return address;
    };
    Llvm api{};
#define LAZULI_FIND(name) api.name = reinterpret_cast<decltype(api.name)>(find("LLVM" #name));
    LAZULI_LLVM_FUNCTIONS(LAZULI_FIND)
#undef LAZULI_FIND
    for (const char* name : {LAZULI_NAME(LLVM_NATIVE_TARGETINFO), LAZULI_NAME(LLVM_NATIVE_TARGET),
                             LAZULI_NAME(LLVM_NATIVE_TARGETMC), LAZULI_NAME(LLVM_NATIVE_ASMPRINTER)})
        reinterpret_cast<void (*)()>(find(name))();
    return api;
}

} // namespace

const Llvm& llvm() {
    static const Llvm api = load();
    return api;
}

void Llvm::check(LLVMErrorRef error) const {
    if (error)
        throw std::logic_error(fmt::format("LLVM: {}", owned(GetErrorMessage(error), DisposeErrorMessage).get()));
}

void Llvm::check(LLVMBool failed, char* const& message) const {
    if (failed)
        throw std::logic_error(fmt::format("LLVM: {}", owned(message, DisposeMessage).get()));
}

} // namespace lazuli::native
