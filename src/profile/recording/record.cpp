// The program runs on this thread. Another looks at the account in use every so often, and gives it the processor
// time that this one has taken since. So waiting for input costs nothing, and no signal disturbs the program.
#include "profile/recording.h"
#include "profile/recording/ledger.h"
#include "runtime/platform/shared_setting.h"

#include <pthread.h>

#include <chrono>
#include <csignal>
#include <thread>

namespace lazuli::profile {
namespace {

using namespace runtime;
using namespace std::chrono_literals;

constexpr auto samplePeriod = 500us;
// A program that has been asked to end, and does not allocate for so many samples, is ended where it stands.
constexpr int patience = 200;
constexpr int endSignal = SIGPROF;

// These take no context.
constinit thread_local Ledger* theLedger = nullptr;
constinit thread_local Program::Main programMain = {};

LAZULI_CODE Result profiledMain(Word* heap, Value* roots, Value) {
    theLedger->open();
    Result result = programMain.code(heap, roots, programMain.self);
    Ledger::charge(Printing, result.heap);
    return result;
}

// A collection will end the program by itself, and off the program's stack it has ended already.
void endAtOnce(int) {
    if (!theLedger || !active.runtime)
        return;
    std::span<char> stack = currentStacks().machineStack();
    bool isRunning = size_t(static_cast<char*>(__builtin_frame_address(0)) - stack.data()) < stack.size();
    bool isCollecting = registers().account == Collecting || registers().account == Profiling;
    if (std::optional<int> status = theLedger->requestedEnd(); status && isRunning && !isCollecting)
        finish(*status);
}

struct sigaction earlierAction;
constinit SharedSetting endHandler(
    [] {
        struct sigaction action = {};
        action.sa_handler = endAtOnce;
        action.sa_flags = SA_RESTART;
        sigaction(endSignal, &action, &earlierAction);
    },
    [] { sigaction(endSignal, &earlierAction, nullptr); });

class Sampler {
public:
    Sampler(Runtime& runtime, Ledger& ledger, std::vector<double>& seconds)
        : runtime_(runtime), ledger_(ledger), seconds_(seconds) {
        pthread_getcpuclockid(program_, &clock_);
        endHandler.need();
        // Every signal is the program's, so the thread starts with them all blocked.
        sigset_t all, saved;
        sigfillset(&all);
        pthread_sigmask(SIG_SETMASK, &all, &saved);
        thread_ = std::jthread([this](const std::stop_token& over) { sample(over); });
        pthread_sigmask(SIG_SETMASK, &saved, nullptr);
    }
    ~Sampler() {
        thread_ = {};
        endHandler.release();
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
            core::Account account = __atomic_load_n(&runtime_.registers().account, __ATOMIC_RELAXED);
            double after = processorTime();
            seconds_[account] += after - std::exchange(before, after);

            if (std::optional<int> status = runtime_.host.endRequested()) {
                ledger_.requestEnd(*status);
                if (++waited % patience == 0)
                    pthread_kill(program_, endSignal);
            }
        }
    }

    Runtime& runtime_;
    Ledger& ledger_;
    std::vector<double>& seconds_;
    pthread_t program_ = pthread_self();
    clockid_t clock_ = {};
    std::jthread thread_;
};

} // namespace

Recording record(Runtime& runtime, const Program& program, const ShowStyle* style, size_t accounts) {
    Recording recording{Done, std::vector<double>(accounts), std::vector<uint64_t>(accounts)};
    Ledger ledger(recording, runtime.registers());
    theLedger = &ledger;
    programMain = program.main;
    runtime.registers().account = Profiling;
    {
        Sampler sampler(runtime, ledger, recording.seconds);
        runtime.start([&](Mutator& mutator) { printMain(mutator, {{profiledMain}, program.names}, style); });
    }
    theLedger = nullptr;
    recording.status = runtime.report().status;
    return recording;
}

} // namespace lazuli::profile
