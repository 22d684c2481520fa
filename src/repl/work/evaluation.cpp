#include "repl/work/evaluation.h"

#include "jobs/stages.h"
#include "os/console.h"
#include "os/shared.h"
#include "repl/terminal/output.h"
#include "repl/work/child.h"

#include <chrono>

namespace lazuli::repl {

using jobs::Expression;

jobs::Costs evaluate(const Expression& expression, Printing printing, const Sources& sources,
                     const Settings& settings) {
    std::string ending = expression.type.empty() ? "\n" : " : " + expression.type + '\n';
    bool asValue = printing == Printing::AsValue;
    jobs::RunOptions options{.show = asValue,
                             .style = {asValue ? settings.limit : jobs::noLimit, expression.isString, ending},
                             .width = os::resultWidth(),
                             .counts = !settings.machine.design,
                             .mayRestart = true};
    auto began = std::chrono::steady_clock::now();
    os::Shared<jobs::Costs> costs;
    runInChild([&](jobs::Host& host) {
        jobs::Run run =
            jobs::run(expression.lower(Expression::Use::Run), sources, settings.in(expression.notation), options, host);
        *costs = run.costs;
        if (run.problem)
            jobs::writeAll(host, jobs::StandardError, describe(*run.problem, loopAdvice) + '\n');
        return run.status;
    });
    costs->seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    return *costs;
}

void showStage(const Expression& expression, const std::string& stage, const Sources& sources,
               const Settings& settings) {
    jobs::Settings chosen = settings.in(expression.notation);
    runInChild([&](jobs::Host& host) {
        std::string text = isSourceStage(chosen, stage)
                               ? expression.printParsed()
                               : printStage(expression.lower(Expression::Use::Run), sources, chosen, stage).text;
        jobs::writeAll(host, jobs::StandardOutput, text);
        return jobs::Done;
    });
}

} // namespace lazuli::repl
