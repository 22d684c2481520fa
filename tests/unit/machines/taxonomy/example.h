#pragma once

#include "frontend/document.h"
#include "jobs/engines/simulation.h"
#include "machines/taxonomy/design.h"

#include <stdexcept>

namespace lazuli::test {

using machines::taxonomy::Composition;

// A program's text, to be given to composed machines in this process. Its functions need `onDeepStack`.
class Example {
public:
    explicit Example(std::string text, Notation notation = Notation::Lml)
        : notation(notation), document_("main", std::move(text), {.notation = notation, .quickStart = true}) {}

    core::Program lowered() {
        if (!document_.check())
            throw std::runtime_error(render(document_.diagnostics(), sources(), false));
        return document_.lower().value();
    }
    const Sources& sources() const { return document_.sources(); }

    machines::Settings settings(const Composition& composition, int level, const std::string& stage = "code") const {
        return {.level = level, .strategy = composition.strategy(), .typed = isTyped(notation), .stage = stage};
    }

    struct Run {
        int status;
        std::string output; // and then the failure
        machines::Counters counters;
    };

    jobs::Settings onMachine(const Composition& composition, int level) const {
        return {.notation = notation,
                .machine = {.engine = jobs::Engine::Abstract, .design = &design(composition)},
                .level = level,
                .memory = {64 * megabyte, 16 * megabyte}};
    }

    Run run(const Composition& composition, int level = 2, const std::string& stage = "code", bool stress = false) {
        jobs::Settings chosen = onMachine(composition, level);
        chosen.memory.stress = stress;
        runtime::EmptyHost nothing;
        jobs::MemoryHost host(nothing, "", megabyte);
        jobs::Run run =
            jobs::run(lowered(), sources(), chosen, {.show = true, .stage = stage, .counts = !stress}, host);
        return {run.status, host.output() + (run.problem ? run.problem->message : ""),
                run.costs.counters.value_or(machines::Counters())};
    }

    Notation notation;

private:
    frontend::Document document_;
};

inline Composition composed(std::string_view text) {
    return machines::taxonomy::parseComposition(text).value();
}

} // namespace lazuli::test
