#include "jobs/engines/tiers.h"

#include "runtime/platform/clock.h"

#include <atomic>
#include <utility>

namespace lazuli::jobs {
namespace {

// How long the interpreter has to itself. Starting LLVM takes many times as long.
constexpr double secondsBeforeCompiling = 0.004;

} // namespace

Engine tierFor(const Settings& settings, bool mayRestart) {
    Engine asked = settings.machine.engine;
    if (asked == Engine::Interpreter || asked == Engine::Native)
        return asked;
    return !settings.generator ? Engine::Interpreter : mayRestart ? Engine::Tiered : Engine::Native;
}

struct Tiers::Compilation {
    std::shared_ptr<const mcode::Module> module;
    std::vector<mcode::External> externals;
    const CodeGenerator* generator;
    BackendOptions options;

    std::unique_ptr<Executable> executable;
    std::exception_ptr thrown;
    std::atomic<bool> over = false;

    void run() {
        try {
            executable = required(generator).load(*module, externals, options);
        } catch (...) {
            thrown = std::current_exception();
        }
        over = true;
        over.notify_all();
    }
};

Tiers::Tiers(std::shared_ptr<const mcode::Module> module, std::vector<mcode::External> externals,
             const Settings& settings)
    : compilation_(new Compilation{std::move(module), std::move(externals), settings.generator, settings.backend()}) {}

runtime::LinkedProgram Tiers::interpreted(void (*poll)()) {
    if (!interpreted_)
        interpreted_.emplace(*compilation_->module, compilation_->externals, poll);
    return {&interpreted_->program()};
}

runtime::LinkedProgram Tiers::native() {
    if (!std::exchange(started_, true))
        compilation_->run();
    compilation_->over.wait(false);
    if (compilation_->thrown)
        std::rethrow_exception(compilation_->thrown);
    return compilation_->executable->linked();
}

bool Tiers::hasNative() const {
    return compilation_->over && compilation_->executable;
}

// Should compiling fail, as it does when LLVM is not installed, the interpreter simply goes on.
bool Tiers::isOutgrown(double began) {
    if (runtime::now() - began < secondsBeforeCompiling)
        return false;
    if (!started_)
        started_ = compilation_->generator->inBackground([compilation = compilation_] { compilation->run(); });
    return hasNative();
}

} // namespace lazuli::jobs
