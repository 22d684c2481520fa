#include "driver/program.h"

#include "build/compiler.h"
#include "jobs/reduction.h"
#include "jobs/run.h"
#include "jobs/source.h"
#include "os/console.h"
#include "os/disk.h"
#include "os/host.h"
#include "os/threads.h"

#include <cstdio>

namespace lazuli {
namespace {

// Runs `work` as a command would, on the compiler's stack.
template <typename Work>
auto deeply(const Work& work) {
    std::optional<decltype(work())> result;
    try {
        os::onDeepStack([&] { result.emplace(work()); });
    } catch (const Failure& failure) {
        throw Error(jobs::explain(jobs::problemOf(failure), flagAdvice));
    }
    return std::move(*result);
}

// It leaves no thread in LLVM while the caller's process ends.
class ForegroundLlvm final : public build::Llvm {
    bool inBackground(std::function<void()> work) const override { return work(), true; }
};

} // namespace

struct Program::State {
    State(std::string path, std::string text, Notation notation)
        : settings{.notation = notation, .generator = &generator},
          source(std::move(path), std::move(text), {.files = &os::disk(), .notation = notation}) {
        lower();
    }

    // Each use takes the lowered program apart, so each has its own.
    jobs::Program lower() {
        std::optional<jobs::Program> program = source.lowerProgram();
        if (!program)
            throw Error(render(source.diagnostics(), source.sources(), false));
        return std::move(*program);
    }

    void requireLazyMl() const {
        if (!isTyped(settings.notation))
            throw Error("an untyped term can only be reduced");
    }

    ForegroundLlvm generator;
    jobs::Settings settings;
    jobs::Document source;
};

Program::Program(std::unique_ptr<State> state) : state_(std::move(state)) {}
Program::Program(Program&&) noexcept = default;
Program& Program::operator=(Program&&) noexcept = default;
Program::~Program() = default;

Program Program::fromText(std::string text, const std::string& syntax) {
    std::span<const Notation> notations = allNotations();
    auto notation = std::ranges::find(notations, syntax, [](Notation each) { return name(each); });
    if (notation == notations.end())
        throw Error("there is no notation '" + syntax + "'");
    return Program(deeply(
        [&] { return std::make_unique<State>("<expression>", sourceText(std::move(text), *notation), *notation); }));
}

Program Program::fromFile(const std::string& path) {
    Notation notation = notationOfFile(path);
    return Program(
        deeply([&] { return std::make_unique<State>(path, readSource(os::disk(), path, notation), notation); }));
}

Program::Reduced Program::reduce(std::optional<uint64_t> steps) {
    return deeply([&] {
        jobs::Reduction reduction(state_->lower(), state_->source.sources(), state_->settings);
        jobs::Stop stop = reduction.run({.steps = std::min(steps.value_or(jobs::unlimited), jobs::unlimited)});
        if (stop.failure)
            throw Error(describe(*stop.failure, flagAdvice));
        return Reduced{reduction.print(state_->settings.printing()).text, stop.steps, !stop.hasStepsLeft()};
    });
}

std::string Program::type() const {
    state_->requireLazyMl();
    std::string line = deeply([&] { return state_->source.printInterface().value(); });
    return line.substr(0, line.find_last_not_of('\n') + 1);
}

int Program::run() {
    state_->requireLazyMl();
    fflush(stdout);
    return deeply([&] {
        os::ProcessHost host;
        jobs::Run run = jobs::run(state_->lower(), state_->source.sources(), state_->settings, {}, host);
        if (run.problem)
            os::printRemark(describe(*run.problem, flagAdvice) + '\n');
        return run.status;
    });
}

void Program::build(const std::string& executable) {
    state_->requireLazyMl();
    deeply([&] {
        build::writeExecutable(build::compileObjects(state_->lower(), state_->source.sources(), {}), executable);
        return true;
    });
}

} // namespace lazuli
