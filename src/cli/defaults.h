// How flags bear on one another: the defaults that depend on the command or the notation, and what cannot be combined.
#pragma once

#include "cli/request.h"

namespace lazuli::cli {

// The flags that have such a default, if they were given.
struct Chosen {
    std::optional<Notation> notation;
    std::optional<std::string> machine, machines, vary;
    jobs::Adjustments adjustments;
    std::optional<uint64_t> steps;
    std::optional<uint64_t> width;
    std::optional<bool> brief;
};

// Completes the request, and gives a complaint if it makes no sense.
std::optional<std::string> settle(Request& request, const Chosen& chosen);

} // namespace lazuli::cli
