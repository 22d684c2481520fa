#include "runtime/run.h"

#include "runtime/evaluation/failure.h"
#include "runtime/io/input.h"
#include "runtime/io/output.h"
#include "runtime/io/print.h"
#include "runtime/io/terminal.h"
#include "runtime/memory/heap.h"
#include "runtime/memory/stacks.h"
#include "runtime/primitives/integer.h"
#include "runtime/signals.h"

#include <ucontext.h>

#include <cctype>
#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace lazuli::runtime {

Registers lz_registers;

namespace {

const Program* running;
Options runningOptions;
ucontext_t caller;
volatile int exitStatus;

// The bottom of the program's machine stack.
void start() {
    Mutator mutator{theHeap.start(), theStacks.rootBase()};
    Value value = mutator.enter(running->main, {});
    if (runningOptions.show)
        show(mutator, value, running->names);
    else
        print(mutator, value, standardOutput);
    theHeap.noteEnd(mutator.heap);
    finish(Done);
}

void printStats(double seconds) {
    const Heap::Statistics& heap = theHeap.statistics();
    dprintf(2, "allocation: %zu\ncollections: %zu\nmajor collections: %zu\ncopied: %zu\npeak heap: %zu\n",
            heap.allocated, heap.collections, heap.majorCollections, heap.copied, heap.peak);
    dprintf(2, "collection time: %.3f\ntime: %.3f\n", heap.seconds, seconds);
}

bool readSize(const char* variable, size_t& size) {
    const char* text = getenv(variable);
    if (!text || !*text)
        return true;
    std::optional<size_t> parsed = parseSize(text);
    if (!parsed)
        dprintf(2, "error: %s is '%s', which is not a size such as 64M or 2G\n", variable, text);
    size = parsed.value_or(0);
    return parsed.has_value();
}

bool isSet(const char* variable) {
    const char* text = getenv(variable);
    return text && *text && strcmp(text, "0") != 0;
}

} // namespace

std::optional<size_t> parseSize(const char* text) {
    if (!isdigit(static_cast<unsigned char>(*text)))
        return std::nullopt;
    char* rest = nullptr;
    size_t number = strtoull(text, &rest, 10);
    const char* units = "KMGT";
    const char* unit = *rest ? strchr(units, toupper(static_cast<unsigned char>(*rest))) : nullptr;
    unsigned shift = unit ? 10 * (unit - units + 1) : 0;
    if (rest[unit ? 1 : 0] != '\0' || number == 0 || number > size_t(1) << (44 - shift))
        return std::nullopt;
    return number << shift;
}

bool Options::readEnvironment() {
    stats = isSet("LAZULI_STATS");
    stress = isSet("LAZULI_GC_STRESS");
    return readSize("LAZULI_MAX_HEAP", maxHeap) && readSize("LAZULI_MAX_STACK", maxStack);
}

const Options& currentOptions() {
    return runningOptions;
}

int run(const Program& program, const Options& options) {
    running = &program;
    runningOptions = options;
    if (!options.maxHeap)
        runningOptions.maxHeap = availableMemory() / 2;
    if (!options.maxStack)
        runningOptions.maxStack = availableMemory() / 4;
    if (!theHeap.open(runningOptions.maxHeap, options.stress) || !theStacks.open(runningOptions.maxStack)) {
        dprintf(2, "error: cannot reserve memory for the heap and stack: %s\n", strerror(errno));
        theHeap.close();
        return Failed;
    }

    double began = now();
    {
        SignalHandlers handlers;
        IntegerMemory integerMemory;
        ucontext_t context;
        getcontext(&context);
        context.uc_stack = theStacks.machineStack();
        context.uc_link = nullptr;
        makecontext(&context, start, 0);
        swapcontext(&caller, &context);
    }
    restoreTerminal();
    if (options.stats)
        printStats(now() - began);

    forgetHandlers();
    setInputTimeout(-1);
    theStacks.close();
    theHeap.close();
    return exitStatus;
}

void finish(int status) {
    standardOutput.close();
    exitStatus = status;
    setcontext(&caller);
    abort();
}

void stop(Site site, const char* format, ...) {
    standardOutput.close();
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    bool located = site && *site;
    dprintf(2, "%s%serror: %s\n", located ? site : "", located ? ": " : "", message);
    finish(Failed);
}

// The `main` of a built program.
int lz_main(int count, char** arguments, const Program* program) {
    Options options;
    if (!options.readEnvironment())
        return Rejected;
    options.programName = count > 0 ? arguments[0] : "";
    options.arguments = arguments + (count > 0);
    return run(*program, options);
}

void lz_exit(Word*, Value*, Value status) {
    finish(int(status.toInt() & 0xFF));
}

} // namespace lazuli::runtime
