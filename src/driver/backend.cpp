#include "driver/backend.h"

#include "core/print.h"
#include "driver/low_stages.h"
#include "driver/pipeline.h"
#include "mcode/passes/passes.h"
#include "mcode/verify.h"
#include "native/compile.h"
#include "native/emit.h"
#include "os/threads.h"

#include <fmt/core.h>

#include <mutex>

namespace lazuli::driver {
namespace {

void insist(const std::optional<std::string>& problem, std::string_view stage) {
    if (problem)
        throw std::logic_error(fmt::format("after the stage '{}': {}", stage, *problem));
}

// Runs the passes up to and including `last`, or all of them, and says whether it met `last`.
bool transform(core::Program& program, const BackendOptions& options, std::string_view last = {}) {
    for (const Pass& pass : passesFor(options)) {
        pass.run(program);
        if (pass.name == last)
            return true;
        if (options.verify)
            insist(core::verify(program, pass.result), pass.name);
    }
    return false;
}

mcode::Module lower(const core::Program& program, const Sources& sources, const BackendOptions& options) {
    mcode::Module module = mcode::lower(program, sources, options.linkage, options.strategy);
    if (options.profiled)
        mcode::addCharges(module);
    if (options.verify)
        insist(mcode::verify(module), "mcode");
    return module;
}

} // namespace

mcode::Module compileMcode(core::Program program, const Sources& sources, const BackendOptions& options) {
    transform(program, options);
    return lower(program, sources, options);
}

std::vector<std::string> compileObjects(core::Program program, const Sources& sources, const BackendOptions& options,
                                        const Progress& progress) {
    mcode::Module module = compileMcode(std::move(program), sources, options);
    std::vector<native::Unit> parts =
        options.linkage == mcode::Linkage::Separate ? std::vector{native::emit(module)} : native::emitParts(module);
    std::vector<std::string> objects(parts.size());
    std::mutex reporting;
    size_t done = 0;
    progress(done, parts.size());
    os::inParallel(parts.size(), [&](size_t i) {
        objects[i] = native::compile(parts[i].ir, {parts[i].huge ? 0 : options.level, options.verify});
        std::lock_guard lock(reporting);
        progress(++done, parts.size());
    });
    return objects;
}

std::vector<std::string> backendStages(const BackendOptions& options) {
    std::vector<std::string> names;
    for (const Pass& pass : passesFor(options))
        names.push_back(pass.name);
    names.insert(names.end(), {"optimized", "mcode", "llvm", "asm"});
    return names;
}

LinkedText printStage(core::Program program, const Sources& sources, const BackendOptions& options,
                      std::string_view stage) {
    if (transform(program, options, stage) || stage == "optimized")
        return core::printLinked(program);
    return printLowStage(lower(program, sources, options), stage, options.level, options.verify);
}

} // namespace lazuli::driver
