#include "build/compiler.h"

#include "native/compile.h"
#include "native/emit.h"
#include "native/jit.h"
#include "native/link.h"
#include "native/preload.h"
#include "os/files.h"
#include "os/threads.h"

#include <mutex>

namespace lazuli::build {
namespace {

std::vector<std::string> objectsOf(const mcode::Module& module, const jobs::BackendOptions& options,
                                   const Progress& progress) {
    std::vector<native::Unit> parts =
        options.linkage == mcode::Linkage::Separate ? std::vector{native::emit(module)} : native::emitParts(module);
    std::vector<std::string> objects(parts.size());
    std::mutex reporting;
    size_t done = 0;
    auto report = [&](size_t more) {
        std::lock_guard lock(reporting);
        if (progress)
            progress(done += more, parts.size());
    };
    report(0);
    os::inParallel(parts.size(), [&](size_t i) {
        objects[i] = native::compile(parts[i].ir, {parts[i].huge ? 0 : options.level, options.verify});
        report(1);
    });
    return objects;
}

class Loaded final : public jobs::Executable {
public:
    Loaded(const std::vector<std::string>& objects, std::span<const mcode::External> externals)
        : program_(objects, externals) {}

    runtime::LinkedProgram linked() override { return program_.linked(); }

private:
    native::LoadedProgram program_;
};

} // namespace

std::vector<std::string> compileObjects(core::Program program, const Sources& sources,
                                        const jobs::BackendOptions& options, const Progress& progress) {
    mcode::Module module = jobs::compileMcode(std::move(program), sources, options);
    return objectsOf(module, options, progress);
}

std::unique_ptr<jobs::Executable> loadObjects(const std::vector<std::string>& objects,
                                              std::span<const mcode::External> externals) {
    return std::make_unique<Loaded>(objects, externals);
}

void writeExecutable(const std::vector<std::string>& objects, const std::string& path) {
    os::writeFile(path, native::linkExecutable(objects), true);
}

std::unique_ptr<jobs::Executable> Llvm::load(const mcode::Module& module, std::span<const mcode::External> externals,
                                             const jobs::BackendOptions& options) const {
    return loadObjects(objectsOf(module, options, {}), externals);
}

std::string Llvm::printLlvm(const mcode::Module& module) const {
    return native::emit(module).ir;
}

std::string Llvm::printAssembly(const mcode::Module& module, const jobs::BackendOptions& options) const {
    return native::compile(printLlvm(module), {options.level, options.verify, native::Output::Assembly});
}

bool Llvm::inBackground(std::function<void()> work) const {
    return os::inBackground(std::move(work));
}

const Llvm& llvm() {
    static const Llvm& generator = *new Llvm;
    return generator;
}

void preloadLlvm() {
    native::preload();
}

} // namespace lazuli::build
