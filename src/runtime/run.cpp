#include "runtime/run.h"

#include "runtime/context.h"
#include "runtime/evaluation/failure.h"
#include "runtime/io/input.h"
#include "runtime/io/output.h"
#include "runtime/io/print.h"
#include "runtime/io/terminal.h"
#include "runtime/memory/heap.h"
#include "runtime/memory/stacks.h"
#include "runtime/primitives/integer.h"
#include "runtime/signals.h"

#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace lazuli::runtime {

Registers lz_registers;

namespace {

void (*runningWork)(Mutator&, const void*);
const void* runningContext;
Options runningOptions;
volatile int exitStatus;

// The bottom of the program's machine stack.
void start() {
    Mutator mutator{currentHeap().start(), currentStacks().roots().front().base()};
    runningWork(mutator, runningContext);
    currentHeap().noteEnd(mutator.heap);
    finish(Done);
}

void printValue(Mutator& mutator, const void* context) {
    const auto& program = *static_cast<const Program*>(context);
    Value value = mutator.enter(program.main);
    if (runningOptions.show)
        show(mutator, value, program.names);
    else
        print(mutator, value, standardOutput, program.site);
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

bool Options::readEnvironment() {
    stats = isSet("LAZULI_STATS");
    stress = isSet("LAZULI_GC_STRESS");
    return readSize("LAZULI_MAX_HEAP", maxHeap) && readSize("LAZULI_MAX_STACK", maxStack);
}

const Options& currentOptions() {
    return runningOptions;
}

StatisticsText::StatisticsText(double seconds) {
    const Heap::Statistics& heap = currentHeap().statistics();
    snprintf(text, sizeof text,
             "allocation: %zu\ncollections: %zu\nmajor collections: %zu\ncopied: %zu\npeak heap: %zu\n"
             "collection time: %.3f\ntime: %.3f\n",
             heap.allocated, heap.collections, heap.majorCollections, heap.copied, heap.peak, heap.seconds, seconds);
}

int run(const Program& program, const Options& options) {
    return execute(printValue, &program, options);
}

int execute(void (*work)(Mutator&, const void*), const void* workContext, const Options& options) {
    runningWork = work;
    runningContext = workContext;
    runningOptions = options;
    if (!options.maxHeap)
        runningOptions.maxHeap = availableMemory() / 2;
    if (!options.maxStack)
        runningOptions.maxStack = availableMemory() / 4;
    if (!currentHeap().open(runningOptions.maxHeap, options.stress) || !currentStacks().open(runningOptions.maxStack)) {
        const char* problem = "cannot reserve memory for the heap and stack";
        if (options.failure)
            snprintf(options.failure, longestFailure, "%s: %s", problem, strerror(errno));
        else
            dprintf(2, "error: %s: %s\n", problem, strerror(errno));
        currentHeap().close();
        return Failed;
    }

    standardOutput.setHome(options.output);
    double began = now();
    {
        SignalHandlers handlers(options.takesInterrupts);
        IntegerMemory integerMemory;
        enterStack(currentStacks().machineStack(), start);
    }
    restoreTerminal();
    if (options.stats)
        dprintf(2, "%s", StatisticsText(now() - began).text);

    forgetHandlers();
    setInputTimeout(-1);
    currentHeap().close();
    currentStacks().close();
    return exitStatus;
}

void finish(int status) {
    standardOutput.close();
    exitStatus = status;
    leaveStack();
}

void stop(Site site, const char* format, ...) {
    standardOutput.close();
    char message[longestFailure];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    bool located = site && *site;
    if (runningOptions.failure)
        memcpy(runningOptions.failure, message, sizeof message);
    else
        dprintf(2, "%s%serror: %s\n", located ? site : "", located ? ": " : "", message);
    finish(Failed);
}

void exhaust(const char* problem, size_t limit, const char* flag) {
    const char* note = runningOptions.exhaustionNote;
    stop(nullptr, "%s the limit of %s (see %s)%s%s", problem, SizeText(limit).text, flag, note ? "; " : "",
         note ? note : "");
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
