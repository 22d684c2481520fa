// Machine code, by way of LLVM.
#pragma once

#include "jobs/generator.h"

namespace lazuli::build {

// Told how many parts have been turned into machine code, from any thread but one at a time.
using Progress = std::function<void(size_t done, size_t parts)>;

// Object files that between them hold the program. A separately compiled module is always one.
std::vector<std::string> compileObjects(core::Program program, const Sources& sources,
                                        const jobs::BackendOptions& options, const Progress& progress = {});

// Links a whole program's objects into this process.
std::unique_ptr<jobs::Executable> loadObjects(const std::vector<std::string>& objects,
                                              std::span<const mcode::External> externals = {});
void writeExecutable(const std::vector<std::string>& objects, const std::string& path);

class Llvm : public jobs::CodeGenerator {
public:
    std::unique_ptr<jobs::Executable> load(const mcode::Module& module, std::span<const mcode::External> externals,
                                           const jobs::BackendOptions& options) const override;
    std::string printLlvm(const mcode::Module& module) const override;
    std::string printAssembly(const mcode::Module& module, const jobs::BackendOptions& options) const override;
    // The thread may still be at work when the process ends, which must then destroy no static objects.
    bool inBackground(std::function<void()> work) const override;
};

// One that lasts as long as its threads.
const Llvm& llvm();

// Loads the library now, if it can be loaded, rather than when code is first compiled. It starts no thread.
void preloadLlvm();

} // namespace lazuli::build
