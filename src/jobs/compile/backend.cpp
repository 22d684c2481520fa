#include "jobs/compile/backend.h"

#include "jobs/compile/pipeline.h"
#include "mcode/passes/passes.h"
#include "mcode/verify.h"

#include <fmt/format.h>

namespace lazuli::jobs {
namespace {

void insist(const std::optional<std::string>& problem, std::string_view stage) {
    if (problem)
        throw std::logic_error(fmt::format("after the stage '{}': {}", stage, *problem));
}

} // namespace

mcode::Module compileMcode(core::Program program, const Sources& sources, const BackendOptions& options) {
    transform(program, options);
    return lowerTransformed(program, sources, options);
}

bool transform(core::Program& program, const BackendOptions& options, std::string_view last) {
    for (const Pass& pass : passesFor(options)) {
        pass.run(program);
        if (pass.name == last)
            return true;
        if (options.verify)
            insist(core::verify(program, pass.result), pass.name);
    }
    return false;
}

mcode::Module lowerTransformed(const core::Program& program, const Sources& sources, const BackendOptions& options) {
    mcode::Module module = mcode::lower(program, sources, options.linkage, options.strategy);
    if (options.profiled)
        mcode::addCharges(module);
    if (options.verify)
        verifyMcode(module);
    return module;
}

void verifyMcode(const mcode::Module& module) {
    insist(mcode::verify(module), "mcode");
}

} // namespace lazuli::jobs
