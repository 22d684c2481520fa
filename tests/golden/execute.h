// Runs one case and judges it.
#pragma once

#include "golden/configuration.h"
#include "golden/format.h"

#include <string>

namespace lazuli::test {

struct Verdict {
    enum Kind { Passed, Failed, Skipped } kind = Passed;
    std::string explanation;
};

Verdict checkCase(const Case& test, const Configuration& configuration);

// Like checkCase, but first makes each command's status and exact output the expected ones.
Verdict updateCase(Case& test, const Configuration& configuration);

} // namespace lazuli::test
