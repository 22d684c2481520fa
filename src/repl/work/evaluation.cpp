#include "repl/work/evaluation.h"

#include "core/passes/passes.h"
#include "core/traverse.h"
#include "driver/execute.h"
#include "driver/plain_value.h"
#include "driver/simulation.h"
#include "driver/stages.h"
#include "driver/stepping.h"
#include "native/jit.h"
#include "os/capture.h"
#include "os/console.h"
#include "repl/terminal/output.h"
#include "repl/work/abridging.h"
#include "repl/work/child.h"
#include "runtime/io/print.h"
#include "runtime/memory/heap.h"

#include <unistd.h>

#include <chrono>

namespace lazuli::repl {
namespace {

using driver::Engine;
using Use = machines::Settings::Use;

driver::Simulation simulationOf(const Expression& expression, const Sources& sources, const Settings& settings,
                                Use use) {
    Notation notation = expression.notation;
    return {*settings.design(),
            expression.lower(Expression::Use::Run),
            sources,
            notation,
            {settings.level, settings.strategyFor(notation), isTyped(notation), use}};
}

bool readsInput(core::Program program) {
    core::prune(program);
    std::vector<const core::Expr*> pending{program.main};
    for (const core::Group& group : program.definitions)
        for (const core::Binding& binding : group.bindings)
            pending.push_back(binding.value);
    while (!pending.empty()) {
        const core::Expr& expr = *pending.back();
        pending.pop_back();
        if (expr.is<core::Primitive>() && expr.to<core::Primitive>().op == core::Op::Input)
            return true;
        core::forEachChild(expr, [&](const core::Expr* child) { pending.push_back(child); });
    }
    return false;
}

class Evaluation {
public:
    Evaluation(const Expression& expression, Printing printing, const Sources& sources, const Settings& settings)
        : expression_(expression), sources_(sources), settings_(settings), running_(settings.running),
          layout_(settings.printing(expression.notation)),
          ending_(expression.type.empty() ? "\n" : " : " + expression.type + '\n') {
        running_.show = printing == Printing::AsValue || !isTyped(expression.notation);
        limit_ = printing == Printing::AsValue ? settings.limit : noLimit;
    }

    Cost run() {
        auto began = std::chrono::steady_clock::now();
        runtime::setShowStyle({limit_, expression_.isString, ending_.c_str()});
        runInChild(task());
        runtime::setShowStyle({});
        cost_->seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
        return *cost_;
    }

private:
    // Only a value that is shown can be started again, and then not if it has read from the terminal.
    Task task() {
        Task task{.printsOneLine = running_.show};
        if (settings_.design()) {
            task.work = [this] { return simulate(); };
        } else if (!isTyped(expression_.notation) || settings_.engine() == Engine::Reference) {
            task.work = [this] { return reduce(); };
        } else if (settings_.engine() == Engine::Interpreter) {
            task.work = [this] { return interpret(); };
        } else if (settings_.engine() == Engine::Native || !running_.show ||
                   (isatty(STDIN_FILENO) && readsInput(lower()))) {
            task.work = [this] { return runNatively([] {}); };
        } else {
            task.work = [this] { return interpret(); };
            task.faster = [this](const std::function<void()>& ready) { return runNatively(ready); };
        }
        return task;
    }

    core::Program lower() const { return expression_.lower(Expression::Use::Run); }
    driver::BackendOptions backend() const { return settings_.backend(expression_.notation); }

    int measured(int status) const {
        cost_->allocatedBytes = runtime::currentHeap().statistics().allocated;
        return status;
    }

    int interpret() const {
        return measured(driver::interpret(driver::compileMcode(lower(), sources_, backend()), running_));
    }

    int runNatively(const std::function<void()>& ready) const {
        native::LoadedProgram loaded(driver::compileObjects(lower(), sources_, backend(), [](size_t, size_t) {}));
        ready();
        return measured(runtime::run(loaded.program(), running_));
    }

    // An untyped result is printed all at once.
    int simulate() const {
        driver::Simulation simulation = simulationOf(expression_, sources_, settings_, Use::Run);
        if (isTyped(expression_.notation))
            return measured(simulation.run(running_, nullptr));
        os::Capture result;
        runtime::Options options = running_;
        options.output = result.descriptor();
        int status = simulation.run(options, nullptr);
        if (std::string text = result.text(SIZE_MAX); !text.empty())
            say(abridged(text.substr(0, text.size() - 1), limit_) + ending_);
        return measured(status);
    }

    int reduce() const {
        driver::Reduction reduction(lower(), sources_, settings_.reduction(expression_.notation));
        terms::Outcome outcome = reduceAsFarAsShown(reduction, settings_.limits(), limit_);
        cost_->steps = outcome.steps;
        if (outcome.ending == terms::Outcome::Ending::Failed) {
            remark(driver::describeFailure(outcome, sources_));
            return runtime::Failed;
        }
        if (!running_.show) {
            driver::writePlainValue(outcome, os::printResult);
            return runtime::Done;
        }
        terms::PrintOptions options = layout_;
        options.brief = outcome.isStop() || isTyped(expression_.notation);
        std::string text = terms::print(outcome.program, outcome.terms, reduction.program(), options).text;
        say(abridged(std::move(text), limit_) + ending_);
        return runtime::Done;
    }

    const Expression& expression_;
    const Sources& sources_;
    const Settings& settings_;
    runtime::Options running_;
    terms::PrintOptions layout_;
    std::string ending_;
    size_t limit_;
    Shared<Cost> cost_;
};

} // namespace

Cost evaluate(const Expression& expression, Printing printing, const Sources& sources, const Settings& settings) {
    return Evaluation(expression, printing, sources, settings).run();
}

std::vector<std::string> stagesOf(Notation notation, const Settings& settings) {
    if (const machines::Design* design = settings.design())
        return {design->stages.begin(), design->stages.end()};
    return driver::stagesOf(notation, settings.backend(notation));
}

void showStage(const Expression& expression, const std::string& stage, const Sources& sources,
               const Settings& settings) {
    Notation notation = expression.notation;
    auto print = [&] {
        if (settings.design())
            return simulationOf(expression, sources, settings, Use::Read).machine().print(stage);
        if (stage == "parsed")
            return expression.printParsed();
        return driver::printStage(expression.lower(Expression::Use::Run), sources, settings.backend(notation),
                                  settings.reduction(notation), stage)
            .text;
    };
    runInChild({[&] { return say(print()), runtime::Done; }});
}

} // namespace lazuli::repl
