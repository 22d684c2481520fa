#include "runtime/runtime.h"

#include "runtime/platform/faults.h"

#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <utility>

namespace lazuli::runtime {

constinit thread_local Active active = {};

namespace {

constexpr size_t longestMessage = 1024;

// For its lifetime, the runtime is the one that this thread's code sees.
class Activation {
public:
    explicit Activation(const Active& wanted) : earlier_(std::exchange(active, wanted)) {}
    ~Activation() { active = earlier_; }

private:
    Active earlier_;
};

void onFault(const void* address) {
    if (currentStacks().unseal(address))
        return;
    if (currentStacks().isGuard(address))
        exhaust(Remedy::MoreStack);
    stop(nullptr, "invalid memory access: a NOTCHK pragma or a hand-written import gave a value the wrong type, "
                  "or this is a fault in Lazuli");
}

Options withDefaults(Options options) {
    options.memory = options.memory.withDefaults();
    return options;
}

// Compiled code keeps a place as one string. A file's name may itself hold colons.
void locate(Fault& fault, Site site) {
    fault.file = site ? site : "";
    for (uint32_t* number : {&fault.column, &fault.line}) {
        size_t colon = fault.file.rfind(':');
        if (colon == std::string_view::npos)
            return;
        *number = strtoul(&fault.file[colon + 1], nullptr, 10);
        fault.file.remove_suffix(fault.file.size() - colon);
    }
}

[[noreturn]] void stopWith(Remedy remedy, Site site, const char* format, va_list arguments) {
    Runtime& runtime = current();
    char text[longestMessage];
    vsnprintf(text, sizeof text, format, arguments);
    runtime.standardOutput.close();
    runtime.message.truncate(0);
    runtime.message.append(text, strlen(text));
    runtime.fail({.remedy = remedy}, site);
}

} // namespace

Memory Memory::withDefaults() const {
    size_t available = maxHeap && maxStack ? 0 : availableMemory();
    return {maxHeap ? maxHeap : available / 2, maxStack ? maxStack : available / 4, stress};
}

Runtime::Runtime(Host& host, const Options& options)
    : host(host), options(withDefaults(options)), standardOutput(host, StandardOutput),
      standardError(host, StandardError), input(host), messageOutput(host, message),
      registers_(options.registers ? *options.registers : ownRegisters_) {}

Runtime::~Runtime() {
    heap.close();
    stacks.close();
}

bool Runtime::start(void (*work)(Mutator&, const void*), const void* context) {
    Activation activation({&registers_, &heap, &stacks, this});
    const Memory& memory = options.memory;
    // A failure may be that there is no more memory, so its message has room from the start.
    if (!message.tryToReserve(longestMessage) || !heap.open(memory.maxHeap, memory.stress, options.compact) ||
        !stacks.open(memory.maxStack)) {
        report_ = {Failed, Fault{"cannot reserve memory for the heap and stack: Cannot allocate memory"}};
        return ended_ = true;
    }
    work_ = work;
    context_ = context;
    fiber_.prepare(stacks.machineStack(), begin);
    return resume();
}

// The bottom of the program's machine stack.
void Runtime::begin() {
    Runtime& runtime = current();
    Mutator mutator{runtime.heap.start(), runtime.stacks.roots().front().base()};
    runtime.integers.open();
    runtime.work_(mutator, runtime.context_);
    runtime.heap.noteEnd(mutator.heap);
    runtime.finish(Done);
}

bool Runtime::resume() {
    Activation activation({&registers_, &heap, &stacks, this});
    double began = now();
    ended_ = false;
    report_ = {};
    {
        FaultTrap trap(onFault, stacks.handlerStack());
        Integers::Allocation allocation;
        host.willRun(standardOutput);
        fiber_.enter();
        host.hasRun();
    }
    report_.heap = heap.statistics();
    report_.seconds = now() - began;
    if (ended_)
        heap.dismissObserver();
    return ended_;
}

void Runtime::finish(int status) {
    standardOutput.close();
    report_.status = status;
    ended_ = true;
    fiber_.leave();
}

void Runtime::fail(Fault fault, Site site) {
    fault.message = {message.data(), message.size()};
    locate(fault, site);
    report_.fault = fault;
    finish(Failed);
}

const Memory& currentMemory() {
    return current().options.memory;
}

void finish(int status) {
    current().finish(status);
}

void stop(Site site, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    stopWith(Remedy::None, site, format, arguments);
}

void stop(Remedy remedy, Site site, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    stopWith(remedy, site, format, arguments);
}

void exhaust(Remedy lack) {
    const Memory& memory = currentMemory();
    stop(lack, nullptr, "%s", ExhaustionText(lack, lack == Remedy::MoreHeap ? memory.maxHeap : memory.maxStack).text);
}

void poll() {
    if (std::optional<int> status = current().host.endRequested())
        finish(*status);
}

void pause(Value* roots) {
    currentStacks().roots().front().top = roots;
    current().pause();
}

void lz_exit(Word*, Value*, Value status) {
    finish(int(status.toInt() & 0xFF));
}

} // namespace lazuli::runtime
