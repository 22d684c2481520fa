// Why a program did not finish, as data. Each shell words it, with advice of its own.
#pragma once

#include "runtime/report.h"
#include "support/failure.h"
#include "support/source.h"

namespace lazuli::jobs {

struct Problem {
    std::string message;
    Remedy remedy = Remedy::None;
    bool itself = false; // the program called `fail`, and this is its message
    std::string file;
    uint32_t line = 0; // 0 if the place is unknown
    uint32_t column = 0;
    Span span;        // of that place, if the engine knows where it ends
    std::string note; // what else may explain it
};

Problem problemOf(const runtime::Fault& fault);
Problem problemOf(const Failure& failure);

// What a shell puts behind a message.
using Advice = std::string_view (*)(Remedy);

// The message, the advice and the note.
std::string explain(const Problem& problem, Advice advice);
// As a terminal shows it, with no newline: that behind `Fail:` or `FILE:LINE:COLUMN: error: `.
std::string describe(const Problem& problem, Advice advice);

} // namespace lazuli::jobs
