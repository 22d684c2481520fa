// The command line, parsed.
#pragma once

#include "build/cache.h"
#include "jobs/reduction.h"
#include "jobs/source.h"
#include "jobs/trace.h"
#include "os/disk.h"
#include "repl/repl.h"
#include "server/server.h"

#include <variant>

namespace lazuli::cli {

enum class Command {
    Run,
    Build,
    Compile,
    Link,
    Check,
    Reduce,
    Step,
    Show,
    Trace,
    Compare,
    Machines,
    Profile,
    Repl,
    Serve
};

struct Request {
    Command command = Command::Run;
    std::string file; // `-` is standard input
    std::optional<std::string> text;
    std::vector<std::string> modules; // further files of the program
    std::vector<std::string> objects;
    std::string output;
    std::string depfile;
    std::string stage;
    bool interface = false;
    bool json = false;
    bool stats = false;
    bool eachLine = false;
    bool noCache = false;
    size_t cacheSize = build::Cache::defaultCapacity;
    jobs::SourceOptions reading{.files = &os::disk()};
    jobs::Settings settings;
    jobs::RunOptions running;
    jobs::ReductionOptions reduction;
    jobs::Goal goal;
    jobs::PrintOptions printing;
    jobs::TraceOptions tracing;
    std::vector<jobs::Machine> machines; // to compare or to list
    double seconds = 20;                 // that each may take
    std::string html;                    // where a profile's page goes
    std::optional<uint64_t> top;         // the rows of a profile's tables
    repl::Options repl;
    server::Options server;

    bool namesFile() const { return !text && file != "-"; }
};

// A request, or the exit status once the help, the version or a complaint has been printed.
std::variant<Request, int> parseArguments(int count, char** arguments);

} // namespace lazuli::cli
