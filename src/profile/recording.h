// Running profiled code, and what comes of it.
#pragma once

#include "profile/accounts.h"
#include "runtime/io/print.h"
#include "runtime/runtime.h"

namespace lazuli::profile {

// What an object is. A constructor is `FirstConstructor` plus its place in the program's table of names.
enum Kind : uint32_t { Suspension, Closure, BoxedDouble, LargeInteger, Array, FirstConstructor };

// The live heap at one moment. All sizes are in bytes.
struct Census {
    struct Share {
        core::Account producer;
        Kind kind;
        uint64_t size;
    };

    uint64_t allocated = 0; // so far; this is a profile's clock, being the same in every run
    uint64_t live = 0;
    uint64_t stack = 0; // the deepest since the census before
    std::vector<Share> shares;
};

struct Recording {
    int status = 0;
    std::vector<double> seconds;     // of processor time, by account
    std::vector<uint64_t> allocated; // by account
    std::vector<Census> censuses;
    uint64_t lastStack = 0; // the deepest since the last census
};

// Starts the runtime on the program, whose value is shown if there is a style. However it ends, there is a recording.
// Its host is asked from another thread whether it should end.
Recording record(runtime::Runtime& runtime, const runtime::Program& program, const runtime::ShowStyle* style,
                 size_t accounts);

} // namespace lazuli::profile
