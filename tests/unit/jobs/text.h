#pragma once

#include "jobs/run.h"
#include "jobs/source.h"

#include <stdexcept>

namespace lazuli::test {

// A short text, and the settings for its notation.
struct Text {
    explicit Text(std::string text, Notation notation = Notation::Lml, std::string_view machine = {})
        : settings{.notation = notation, .memory = {8 * megabyte, megabyte}},
          document("main", std::move(text), {.notation = notation, .quickStart = true}) {
        if (!machine.empty())
            settings.machine = jobs::findMachine(machine);
    }

    jobs::Program program() {
        std::optional<jobs::Program> lowered = document.lowerProgram();
        if (!lowered)
            throw std::runtime_error(render(document.diagnostics(), sources(), false));
        return std::move(*lowered);
    }
    const Sources& sources() const { return document.sources(); }

    jobs::Settings settings;
    jobs::Document document;
};

// Streams in memory, and no files.
struct Streams {
    explicit Streams(std::string input = {}) : host(nothing, std::move(input), megabyte) {}

    runtime::EmptyHost nothing;
    jobs::MemoryHost host;
};

} // namespace lazuli::test
