#pragma once

#include "build/compiler.h"
#include "jobs/reduction.h"
#include "jobs/source.h"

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
        lowered();
    }

    // Steps are counted as the notation does by default.
    explicit Subject(std::string text, Notation notation = Notation::Lml,
                     core::Strategy strategy = core::Strategy::Need, std::vector<uint32_t> focus = {})
        : Subject(std::move(text), notation, jobs::Settings{.notation = notation, .strategy = strategy}.rules(),
                  std::move(focus)) {}

    struct Stop {
        terms::Outcome::Ending ending;
        uint64_t steps;
        std::string text; // the program, or the message of its failure
        std::string redex;
        std::string rule;

        bool operator==(const Stop&) const = default;
    };

    // An engine keeps the memory that it was first given.
    Stop reduce(jobs::Engine engine, const terms::Limits& limits) {
        jobs::Reduction& reduction = reductionOn(engine, {limits.maxHeap, limits.maxStack, settings.stress});
        jobs::Stop stop = reduction.run({limits.steps, limits.watchedCall, limits.watchFrom});
        if (stop.failure)
            return {stop.ending, stop.steps, stop.failure->message};
        auto [text, begin, end] = reduction.print(options, true);
        return {stop.ending, stop.steps, text, text.substr(begin, end - begin),
                reduction.outcome().redex ? stop.nextRule : ""};
    }

    // On the reference machine.
    std::string after(uint64_t steps) { return reduce(jobs::Engine::Reference, {.steps = steps}).text; }
    std::string redexAfter(uint64_t steps) { return reduce(jobs::Engine::Reference, {.steps = steps}).redex; }
    std::string normalForm() { return after(terms::unlimited); }

    terms::PrintOptions options;
    struct : jobs::ReductionOptions {
        bool stress = false;
    } settings;

private:
    jobs::Program lowered() {
        std::optional<jobs::Program> program = document_.lower();
        if (!program)
            throw std::runtime_error(document_.file().text + "\n" +
                                     render(document_.diagnostics(), document_.sources(), false));
        return std::move(*program);
    }

    jobs::Reduction& reductionOn(jobs::Engine engine, const jobs::Memory& memory) {
        if (auto known = reductions_.find(engine); known != reductions_.end())
            return known->second;
        settings.watched = rules_.watched;
        settings.skipped = rules_.skipped;
        jobs::Settings chosen{.notation = options.notation,
                              .machine = {.engine = engine},
                              .strategy = rules_.strategy,
                              .count = rules_.count,
                              .level = 0,
                              .verify = true,
                              .memory = memory,
                              .generator = &build::llvm()};
        return reductions_.try_emplace(engine, lowered(), document_.sources(), chosen, settings).first->second;
    }

    jobs::Document document_;
    core::Rules rules_;
    std::map<jobs::Engine, jobs::Reduction> reductions_;
};

inline std::ostream& operator<<(std::ostream& out, const Subject::Stop& stop) {
    return out << "ending " << int(stop.ending) << " after " << stop.steps << " steps\n"
               << stop.text << "\nnext: " << stop.rule << " at " << stop.redex << '\n';
}

} // namespace lazuli::test
