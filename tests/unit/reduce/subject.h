#pragma once

#include "driver/stepping.h"
#include "frontend/document.h"

#include <map>
#include <stdexcept>

namespace lazuli::test {

// A program's text, ready to be reduced on any engine. Its functions need `onDeepStack`.
class Subject {
public:
    // Throws if the text is rejected.
    Subject(std::string text, Notation notation, const core::Rules& rules, std::vector<uint32_t> focus = {})
        : options{.notation = notation, .strategy = rules.strategy},
          document_("main", std::move(text), {.notation = notation}), rules_(rules) {
        settings.focus = std::move(focus);
        reductionOn(driver::Engine::Reference);
    }

    // Steps are counted as the notation does by default.
    explicit Subject(std::string text, Notation notation = Notation::Lml,
                     core::Strategy strategy = core::Strategy::Need, std::vector<uint32_t> focus = {})
        : Subject(std::move(text), notation, {strategy, driver::defaultRules(notation).count, isTyped(notation)},
                  std::move(focus)) {}

    struct Stop {
        terms::Outcome::Ending ending;
        uint64_t steps;
        std::string text; // the program, or the message of its failure
        std::string redex;
        std::string rule;

        bool operator==(const Stop&) const = default;
    };

    Stop reduce(driver::Engine engine, const terms::Limits& limits) {
        driver::Reduction& reduction = reductionOn(engine);
        terms::Outcome outcome = reduction.run(limits);
        if (outcome.ending == terms::Outcome::Ending::Failed)
            return {outcome.ending, outcome.steps, outcome.failure};
        options.marked = outcome.redex;
        auto [text, begin, end] = driver::printOutcome(outcome, reduction, options);
        return {outcome.ending, outcome.steps, text, text.substr(begin, end - begin),
                outcome.redex ? driver::ruleName(outcome.next, options.notation) : ""};
    }

    // On the reference machine.
    std::string after(uint64_t steps) { return reduce(driver::Engine::Reference, {.steps = steps}).text; }
    std::string redexAfter(uint64_t steps) { return reduce(driver::Engine::Reference, {.steps = steps}).redex; }
    std::string normalForm() { return after(terms::unlimited); }

    terms::PrintOptions options;
    driver::ReductionOptions settings{.level = 0, .verify = true};

private:
    driver::Reduction& reductionOn(driver::Engine engine) {
        if (auto known = reductions_.find(engine); known != reductions_.end())
            return known->second;
        std::optional<core::Program> program = document_.lower();
        if (!program)
            throw std::runtime_error(document_.file().text + "\n" +
                                     render(document_.diagnostics(), document_.sources(), false));
        settings.rules = rules_;
        settings.engine = engine;
        return reductions_.try_emplace(engine, std::move(*program), document_.sources(), settings).first->second;
    }

    frontend::Document document_;
    core::Rules rules_;
    std::map<driver::Engine, driver::Reduction> reductions_;
};

inline std::ostream& operator<<(std::ostream& out, const Subject::Stop& stop) {
    return out << "ending " << int(stop.ending) << " after " << stop.steps << " steps\n"
               << stop.text << "\nnext: " << stop.rule << " at " << stop.redex << '\n';
}

} // namespace lazuli::test
