#include "driver/pipeline.h"

#include "core/passes/passes.h"
#include "optimize/passes.h"

#include <map>

namespace lazuli::driver {
namespace {

using core::Form;
using core::Program;

void split(Program& program) {
    core::hoistMainLets(program);
    core::splitGroups(program);
}

void pinAndPrune(Program& program) {
    optimize::pinListFunctions(program);
    core::prune(program);
}

// Every other pass leaves its gains for the simplifier to collect.
std::vector<Pass> optimisations(const BackendOptions& options) {
    const Pass simplify{"simplify", optimize::simplify};
    const Pass sink{"sink", optimize::sink};
    const Pass workers{"workers", optimize::splitWorkers};
    const Pass speculate{"speculate", optimize::speculate};
    if (options.level == 1)
        return {simplify, sink, workers, simplify, speculate, simplify};

    const Pass arity{"arity", optimize::raiseArities};
    const Pass specialise{"specialise", optimize::hoistStaticFunctions};
    // clang-format off
    return {simplify, {"fuse", optimize::fuse},
            specialise, simplify, arity, simplify,
            specialise, sink, simplify, arity, simplify,
            sink, workers, simplify, speculate, simplify,
            sink, workers, simplify, speculate,
            sink, {"contify", optimize::contify}, simplify};
    // clang-format on
}

} // namespace

std::vector<Pass> passesFor(const BackendOptions& options) {
    std::vector<Pass> passes{
        {"core", options.level == 2 ? pinAndPrune : core::prune, Form::Source},
        {"match", core::compileMatches, Form::Flat},
        {"normalize", core::normalize},
        {"split", split},
    };
    if (options.level > 0)
        for (Pass& pass : optimisations(options))
            passes.push_back(std::move(pass));
    passes.push_back({"lift", core::liftLambdas});

    std::map<std::string, int> runs;
    for (Pass& pass : passes)
        if (int run = ++runs[pass.name]; run > 1)
            pass.name += "-" + std::to_string(run);
    return passes;
}

} // namespace lazuli::driver
