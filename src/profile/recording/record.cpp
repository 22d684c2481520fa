// The program runs on this thread. Another looks at the account in use every so often, and gives it the processor
// time that this one has taken since. So waiting for input costs nothing, and no signal disturbs the program.
#include "os/interrupts.h"
#include "profile/recording.h"
#include "profile/recording/ledger.h"
#include "runtime/memory/stacks.h"

#include <pthread.h>

#include <chrono>
#include <thread>

namespace lazuli::profile {
namespace {

using namespace runtime;
using namespace std::chrono_literals;

constexpr auto samplePeriod = 500us;
// A program that has been asked to end, and does not allocate for so many samples, is ended where it stands.
constexpr int patience = 200;
constexpr int endSignal = SIGPROF;

// The runtime's callbacks take no context, and one program runs at a time.
Ledger* theLedger = nullptr;
Program::Main programMain;

LAZULI_CODE Result profiledMain(Word* heap, Value* roots, Value) {
    theLedger->open();
    Result result = programMain.code(heap, roots, programMain.self);
    Ledger::charge(Printing, result.heap);
    return result;
}

// A collection will end the program by itself, and off the program's stack it has ended already.
void endAtOnce(int) {
    stack_t stack = currentStacks().machineStack();
    bool isRunning =
        size_t(static_cast<char*>(__builtin_frame_address(0)) - static_cast<char*>(stack.ss_sp)) < stack.ss_size;
    bool isCollecting = registers().account == Collecting || registers().account == Profiling;
    if (std::optional<int> status = theLedger->requestedEnd(); status && isRunning && !isCollecting)
        finish(*status);
}

class Sampler {
public:
    Sampler(Ledger& ledger, std::vector<double>& seconds) : ledger_(ledger), seconds_(seconds) {
        pthread_getcpuclockid(program_, &clock_);
        struct sigaction action = {};
        action.sa_handler = endAtOnce;
        action.sa_flags = SA_RESTART;
        sigaction(endSignal, &action, &savedAction_);

        // Every signal is the program's, so the thread starts with them all blocked.
        sigset_t all, saved;
        sigfillset(&all);
        pthread_sigmask(SIG_SETMASK, &all, &saved);
        thread_ = std::jthread([this](const std::stop_token& over) { sample(over); });
        pthread_sigmask(SIG_SETMASK, &saved, nullptr);
    }

    ~Sampler() {
        thread_ = {};
        sigaction(endSignal, &savedAction_, nullptr);
    }

private:
    double processorTime() const {
        timespec time = {};
        clock_gettime(clock_, &time);
        return double(time.tv_sec) + double(time.tv_nsec) * 1e-9;
    }

    void sample(const std::stop_token& over) {
        double before = processorTime();
        for (int waited = 0; !over.stop_requested();) {
            std::this_thread::sleep_for(samplePeriod);
            core::Account account = __atomic_load_n(&registers().account, __ATOMIC_RELAXED);
            double after = processorTime();
            seconds_[account] += after - std::exchange(before, after);

            if (interrupt_.made() || ledger_.requestedEnd()) {
                ledger_.requestEnd(Interrupted);
                if (++waited % patience == 0)
                    pthread_kill(program_, endSignal);
            }
        }
    }

    Ledger& ledger_;
    std::vector<double>& seconds_;
    os::StopRequest interrupt_;
    pthread_t program_ = pthread_self();
    clockid_t clock_ = {};
    struct sigaction savedAction_ = {};
    std::jthread thread_;
};

} // namespace

Recording record(const Program& program, size_t accounts, Options options) {
    Recording recording{Done, std::vector<double>(accounts), std::vector<uint64_t>(accounts)};
    Ledger ledger(recording);
    theLedger = &ledger;
    programMain = program.main;
    registers().account = Profiling;
    if (!options.maxHeap) // with its stamps, it takes the half that it would have had
        options.maxHeap = availableMemory() / 3;
    options.takesInterrupts = false;
    options.onClosedPipe = [] { theLedger->requestEnd(Done); };
    {
        Sampler sampler(ledger, recording.seconds);
        recording.status = run({{profiledMain}, program.names}, options);
    }
    theLedger = nullptr;
    return recording;
}

} // namespace lazuli::profile
