#pragma once

#include "golden/execute.h"

#include <functional>
#include <string>

namespace lazuli::test {

// One test, which may run at the same time as any other.
struct Job {
    std::string name;
    std::string location; // FILE:LINE, where known
    std::function<Verdict()> run;
};

} // namespace lazuli::test
