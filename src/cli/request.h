// The command line, parsed.
#pragma once

#include "driver/backend.h"
#include "driver/cache.h"
#include "driver/comparison.h"
#include "driver/reduction.h"
#include "driver/tracing.h"
#include "frontend/options.h"
#include "os/disk.h"
#include "repl/repl.h"
#include "runtime/run.h"
#include "server/server.h"
#include "terms/print.h"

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
    std::vector<std::string> programArguments;
    std::string output;
    std::string depfile;
    std::string stage;
    bool interface = false;
    bool json = false;
    bool eachLine = false;
    bool noCache = false;
    size_t cacheSize = driver::Cache::defaultCapacity;
    frontend::Options frontend{.files = &os::disk()};
    driver::BackendOptions backend;
    runtime::Options running;
    driver::ReductionOptions reduction;
    terms::Limits limits;
    terms::PrintOptions printing;
    std::optional<driver::Io> io;
    driver::TraceOptions tracing;
    driver::ComparisonOptions comparison;
    std::vector<driver::Machine> machines; // to compare or to list
    std::string html;                      // where a profile's page goes
    std::optional<uint64_t> top;           // the rows of a profile's tables
    repl::Options repl;
    server::Options server;

    bool namesFile() const { return !text && file != "-"; }
    bool runsByReducing() const { return !isTyped(frontend.notation) || reduction.engine == driver::Engine::Reference; }
};

// A request, or the exit status once the help, the version or a complaint has been printed.
std::variant<Request, int> parseArguments(int count, char** arguments);

} // namespace lazuli::cli
