#include "os/threads.h"

#include "support/failure.h"

#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <deque>
#include <mutex>
#include <string_view>
#include <thread>
#include <vector>

namespace lazuli::os {
namespace {

constexpr size_t deepStack = size_t(__has_feature(address_sanitizer) ? 8 : 1) << 30; // ASan's frames are larger
constexpr size_t guardSize = size_t(1) << 20;

thread_local char* stackLimit = nullptr;

struct sigaction earlierOnFault = {};

void passOnFault(int number, siginfo_t* fault, void* context) {
    if (earlierOnFault.sa_handler == SIG_DFL || earlierOnFault.sa_handler == SIG_IGN) {
        signal(number, SIG_DFL);
        raise(number);
    } else if (earlierOnFault.sa_flags & SA_SIGINFO) {
        earlierOnFault.sa_sigaction(number, fault, context);
    } else {
        earlierOnFault.sa_handler(number);
    }
}

void onFault(int number, siginfo_t* fault, void* context) {
    auto* address = static_cast<char*>(fault->si_addr);
    if (!stackLimit || address < stackLimit - guardSize || address > stackLimit + guardSize)
        return passOnFault(number, fault, context);
    std::string_view message = "lazuli: error: the program is nested too deeply to compile\n";
    (void)!write(STDERR_FILENO, message.data(), message.size());
    _exit(2);
}

void watchForOverflow() {
    static std::once_flag installed;
    std::call_once(installed, [] {
        struct sigaction action = {};
        action.sa_sigaction = onFault;
        action.sa_flags = SA_SIGINFO | SA_ONSTACK;
        sigaction(SIGSEGV, nullptr, &earlierOnFault); // first, since another thread may fault at any moment
        sigaction(SIGSEGV, &action, nullptr);
    });
}

// A stack counts in full against either limit, however little of it is used.
size_t affordable(size_t stackSize) {
    for (auto resource : {RLIMIT_AS, RLIMIT_DATA})
        if (rlimit limit = {}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
            stackSize = std::min<size_t>(stackSize, limit.rlim_cur / 16 / guardSize * guardSize);
    return stackSize;
}

class Thread {
public:
    Thread(std::function<void()> work, size_t stackSize) : work_(std::move(work)), stackSize_(affordable(stackSize)) {
        pthread_attr_t attributes;
        pthread_attr_init(&attributes);
        pthread_attr_setstacksize(&attributes, stackSize_);
        pthread_attr_setguardsize(&attributes, guardSize);
        started_ = pthread_create(&handle_, &attributes, start, this) == 0;
        pthread_attr_destroy(&attributes);
    }

    std::exception_ptr join() {
        if (!started_)
            return std::make_exception_ptr(Failure("cannot start a thread: the system is out of memory or processes"));
        pthread_join(handle_, nullptr);
        return thrown_;
    }

private:
    static void* start(void* erased) {
        auto& thread = *static_cast<Thread*>(erased);
        stackLimit = static_cast<char*>(__builtin_frame_address(0)) - thread.stackSize_;
        std::vector<char> handlerStack(64 * 1024);
        stack_t stack = {handlerStack.data(), 0, handlerStack.size()};
        sigaltstack(&stack, nullptr);
        try {
            thread.work_();
        } catch (...) {
            thread.thrown_ = std::current_exception();
        }
        stack.ss_flags = SS_DISABLE;
        sigaltstack(&stack, nullptr);
        return nullptr;
    }

    std::function<void()> work_;
    size_t stackSize_;
    pthread_t handle_ = {};
    bool started_ = false;
    std::exception_ptr thrown_;
};

size_t coreCount() {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

} // namespace

void onDeepStack(const std::function<void()>& work) {
    watchForOverflow();
    // The timer that flushes a program's output must interrupt the program, and not run beside it.
    sigset_t timer, before;
    sigemptyset(&timer);
    sigaddset(&timer, SIGALRM);
    pthread_sigmask(SIG_BLOCK, &timer, &before);
    auto withTimer = [&] {
        pthread_sigmask(SIG_SETMASK, &before, nullptr);
        work();
    };
    std::exception_ptr thrown = Thread(withTimer, deepStack).join();
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    if (thrown)
        std::rethrow_exception(thrown);
}

bool inBackground(std::function<void()> work) {
    // The signals that are sent to the process are for the thread that is waited on.
    sigset_t all, before;
    sigfillset(&all);
    sigdelset(&all, SIGSEGV);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    bool started = true;
    try {
        std::thread(std::move(work)).detach();
    } catch (const std::system_error&) {
        started = false;
    }
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    return started;
}

void inParallel(size_t count, const std::function<void(size_t)>& work) {
    if (count == 1)
        return work(0);
    std::atomic<size_t> next = 0;
    auto takeWork = [&] {
        for (size_t index = next++; index < count; index = next++)
            work(index);
    };
    std::deque<Thread> threads;
    while (threads.size() < std::min(count, coreCount()))
        threads.emplace_back(takeWork, deepStack / 4);
    std::exception_ptr first;
    for (Thread& thread : threads)
        if (std::exception_ptr thrown = thread.join(); !first)
            first = thrown;
    if (first)
        std::rethrow_exception(first);
}

} // namespace lazuli::os
