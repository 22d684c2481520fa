#pragma once

#include "driver/simulation.h"
#include "frontend/document.h"
#include "machines/taxonomy/design.h"
#include "os/capture.h"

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

    Run run(const Composition& composition, int level = 2, const std::string& stage = "code", bool stress = false) {
        machines::Settings chosen = settings(composition, level, stage);
        chosen.use = stress ? machines::Settings::Use::Run : machines::Settings::Use::Watch;
        driver::Simulation simulation(design(composition), lowered(), sources(), notation, chosen);
        os::Capture output;
        machines::Monitor monitor;
        char failure[runtime::longestFailure] = "";
        int status = simulation.run({.maxHeap = 64 << 20,
                                     .maxStack = 16 << 20,
                                     .show = true,
                                     .stress = stress,
                                     .failure = failure,
                                     .output = output.descriptor()},
                                    stress ? nullptr : &monitor);
        return {status, output.text(1 << 20) + failure, monitor.counters};
    }

    Notation notation;

private:
    frontend::Document document_;
};

inline Composition composed(std::string_view text) {
    return machines::taxonomy::parseComposition(text).value();
}

} // namespace lazuli::test
