// Following an abstract machine instruction by instruction.
#pragma once

#include "jobs/run.h"

namespace lazuli::jobs {

struct TraceOptions {
    uint64_t from = 1;        // the first instruction that is shown
    std::string fromFunction; // or else the first of this function
    uint64_t rows = 1000;
    std::optional<uint64_t> reductions;
    std::optional<uint64_t> graphAt; // the heap at this instruction is wanted, and no rows
};

// A machine's state, with its values as text.
struct TraceRow {
    struct Column {
        std::string name;
        std::string heading;
        std::vector<std::string> entries; // the top of a stack comes first
        size_t omitted;
        bool topFirst; // in the paper

        std::vector<std::string> asInPaper() const;
    };

    uint64_t number;
    std::string function;
    std::string instruction;
    std::vector<Column> columns;
};

struct Trace {
    Run run;           // Stopped unless the program came to its end
    uint64_t rows = 0; // how many were given
    std::string graph;
};

// Takes source forms, and needs a deep stack. `take` says whether more rows are wanted.
Trace trace(Program program, const Sources& sources, const Settings& settings, const RunOptions& running,
            const TraceOptions& options, Host& host, const std::function<bool(const TraceRow&)>& take);

TraceRow inText(const machines::Machine& machine, const machines::Row& row, uint64_t number);

} // namespace lazuli::jobs
