// Where the subterms and the shared values of a program lie in its text. A stopped program can be read back in, so
// that is how they are found.
#pragma once

#include "jobs/api/source.h"

namespace lazuli::jobs::api {

struct Outline {
    struct Subterm {
        Range range;
        std::vector<uint32_t> path; // as --focus takes it
    };
    struct Shared {
        Range name, value;
        std::vector<Range> uses;
    };

    // Throws a Refusal unless the source is a program.
    Outline(Source& source, const core::Rules& rules);

    std::vector<Subterm> subterms; // each after its parts, so that the last is the main expression
    std::vector<Shared> sharing;
};

Range withParentheses(Range range, std::string_view text);

} // namespace lazuli::jobs::api
