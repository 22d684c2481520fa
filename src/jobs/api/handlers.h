// One function for each of the page's jobs.
#pragma once

#include "jobs/api/request.h"
#include "jobs/api/source.h"
#include "jobs/stepper.h"

namespace lazuli::jobs {

struct Api::State {
    Caps caps;
    const CodeGenerator* generator;

    struct Stepping {
        Json program; // the fields of the request that chose it
        std::unique_ptr<api::Source> source;
        std::unique_ptr<Stepper> stepper;
    };
    std::optional<Stepping> stepping;
};

namespace api {

// editing.cpp
Json catalogue(const Request& request, Api::State&);
Json check(const Request& request, Api::State&);
Json type(const Request& request, Api::State&);
Json stage(const Request& request, Api::State&);

// stepping.cpp
Json step(const Request& request, Api::State& state);

// running.cpp
Json run(const Request& request, Api::State&);
Json state(const Request& request, Api::State&);
Json trace(const Request& request, Api::State&);

} // namespace api
} // namespace lazuli::jobs
