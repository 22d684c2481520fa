#include "jobs/compile/pipeline.h"

#include "core/passes/passes.h"
#include "optimize/passes.h"

#include <map>

namespace lazuli::jobs {
namespace {

using core::Form;
using core::Program;
using core::Strategy;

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
    return {specialise, simplify, arity, simplify,
            specialise, sink, simplify, arity, simplify,
            sink, workers, simplify, speculate, simplify,
            sink, workers, simplify, speculate,
            sink, {"contify", optimize::contify}, simplify};
    // clang-format on
}

} // namespace

std::vector<Pass> passesFor(const BackendOptions& options) {
    bool fuses = options.level == 2 && options.strategy == Strategy::Need;
    std::vector<Pass> passes{
        {"core", fuses ? pinAndPrune : core::prune, Form::Source},
        {"match", core::compileMatches, Form::Flat},
        {"constants", core::setConstantsAside, Form::Flat},
    };
    if (options.strategy == Strategy::Need)
        passes.push_back({"selectors", core::exposeSelectors, Form::Flat});
    if (options.strategy == Strategy::Value)
        passes.push_back({"strict", core::callByValue, Form::Flat});
    if (bool all = options.fullLaziness; all || fuses)
        passes.push_back({"float", [all](Program& program) { optimize::floatOut(program, all); }, Form::Flat});
    passes.insert(passes.end(), {{"normalize", core::normalize}, {"split", split}});
    if (options.level == 2 && options.strategy != Strategy::Name)
        passes.push_back({"simplify", optimize::simplify});
    if (fuses)
        passes.push_back({"fuse", optimize::fuse});
    // By name, the repeated work is what the user has asked to see, and the optimiser would share it.
    if (options.level > 0 && options.strategy != Strategy::Name)
        for (Pass& pass : optimisations(options))
            passes.push_back(std::move(pass));
    passes.push_back({"lift", core::liftLambdas});
    if (options.level == 2 && options.strategy != Strategy::Name)
        passes.push_back({"attempts", optimize::markAttempts});

    std::map<std::string, int> runs;
    for (Pass& pass : passes)
        if (int run = ++runs[pass.name]; run > 1)
            pass.name += "-" + std::to_string(run);
    return passes;
}

} // namespace lazuli::jobs
