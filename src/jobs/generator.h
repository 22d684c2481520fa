// Machine code, for a host that can have it. The jobs know it only by this face, so they build without LLVM.
#pragma once

#include "jobs/compile/backend.h"
#include "mcode/external.h"
#include "runtime/abi.h"
#include "support/failure.h"

#include <functional>
#include <memory>

namespace lazuli::jobs {

// Code that has been linked into this process.
class Executable {
public:
    virtual ~Executable() = default;
    virtual runtime::LinkedProgram linked() = 0;
};

class CodeGenerator {
public:
    virtual ~CodeGenerator() = default;

    // From any thread. It neither touches the source nor makes a Symbol.
    virtual std::unique_ptr<Executable> load(const mcode::Module& module, std::span<const mcode::External> externals,
                                             const BackendOptions& options) const = 0;
    // Closed code, from source forms. A generator that has a cache may know the result already.
    virtual std::unique_ptr<Executable> loadWhole(core::Program program, const Sources& sources,
                                                  const BackendOptions& options) const {
        return load(compileMcode(std::move(program), sources, options), {}, options);
    }

    virtual std::string printLlvm(const mcode::Module& module) const = 0;
    virtual std::string printAssembly(const mcode::Module& module, const BackendOptions& options) const = 0;

    // Has work done beside the caller if it can, and otherwise before it returns. False if it was not done at all.
    virtual bool inBackground(std::function<void()> work) const = 0;
};

// Throws a Failure if there is none.
inline const CodeGenerator& required(const CodeGenerator* generator) {
    if (!generator)
        throw Failure("that needs LLVM, which this build of Lazuli is without");
    return *generator;
}

} // namespace lazuli::jobs
