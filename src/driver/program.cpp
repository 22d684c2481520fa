#include "driver/program.h"

#include "driver/backend.h"
#include "driver/execute.h"
#include "driver/stepping.h"
#include "frontend/document.h"
#include "os/disk.h"
#include "os/threads.h"
#include "runtime/memory/pages.h"
#include "support/failure.h"
#include "syntax/source_text.h"

#include <algorithm>

namespace lazuli {
namespace {

// Runs `work` as a command would, on the compiler's stack.
template <typename Work>
auto deeply(const Work& work) {
    std::optional<decltype(work())> result;
    try {
        os::onDeepStack([&] { result.emplace(work()); });
    } catch (const Failure& failure) {
        throw Error(failure.what());
    }
    return std::move(*result);
}

} // namespace

struct Program::State {
    State(std::string path, std::string text, Notation notation)
        : notation(notation), document(std::move(path), std::move(text), {.files = &os::disk(), .notation = notation}) {
        lower();
    }

    // Each use takes the lowered program apart, so each has its own.
    core::Program lower() {
        std::optional<core::Program> program = document.check() ? document.lowerProgram() : std::nullopt;
        if (!program)
            throw Error(render(document.diagnostics(), document.sources(), false));
        return std::move(*program);
    }

    void requireLazyMl() const {
        if (!isTyped(notation))
            throw Error("an untyped term can only be reduced");
    }

    std::vector<std::string> compile() {
        requireLazyMl();
        return driver::compileObjects(lower(), document.sources(), {}, [](size_t, size_t) {});
    }

    Notation notation;
    frontend::Document document;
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

// The tiered engine is not used, since it may leave a thread in LLVM while the caller's process ends.
Program::Reduced Program::reduce(std::optional<uint64_t> steps) {
    return deeply([&] {
        core::Rules rules = driver::defaultRules(state_->notation);
        terms::Limits limits{.steps = std::min(steps.value_or(terms::unlimited), terms::unlimited)};
        driver::Engine engine =
            limits.steps <= driver::mostStepsInterpreted ? driver::Engine::Interpreter : driver::Engine::Native;
        driver::Reduction reduction(state_->lower(), state_->document.sources(), {.rules = rules, .engine = engine});
        terms::Outcome outcome = reduction.run(limits);
        if (outcome.ending == terms::Outcome::Ending::Failed)
            throw Error(driver::describeFailure(outcome, state_->document.sources()));
        terms::PrintOptions printing{
            .notation = state_->notation, .strategy = rules.strategy, .maxBytes = runtime::availableMemory() / 2};
        return Reduced{driver::printOutcome(outcome, reduction, printing).text, outcome.steps, !outcome.isStop()};
    });
}

std::string Program::type() const {
    state_->requireLazyMl();
    std::string line = deeply([&] { return state_->document.printInterface().value(); });
    return line.substr(0, line.find_last_not_of('\n') + 1);
}

int Program::run() {
    std::vector<std::string> objects = deeply([&] { return state_->compile(); });
    fflush(stdout);
    try {
        return driver::runObjects(objects, {});
    } catch (const Failure& failure) {
        throw Error(failure.what());
    }
}

void Program::build(const std::string& executable) {
    deeply([&] { return driver::writeExecutable(state_->compile(), executable), true; });
}

} // namespace lazuli
