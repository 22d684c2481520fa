// The loop takes signals only while it waits, as events beside its input, so that none can catch it half way.
#pragma once

#include <csignal>
#include <functional>

namespace lazuli::repl {

// Runs the loop on a deep stack, on the one thread that receives signals. Ctrl-C is held until a SignalWatch takes it.
// Gives the exit status.
int withInterruptsHeld(const std::function<void()>& loop);

// In a child process: lets Ctrl-C and the rest do what they do to any other command.
void releaseSignals();
void unblockSignals();

// Whether the terminal has answered a Ctrl-C with `^C`, which leaves a line open.
bool echoesInterrupt();

// While it lives, Ctrl-C, the requests to end, and `more` are held for `take`.
class SignalWatch {
public:
    explicit SignalWatch(std::initializer_list<int> more = {});
    ~SignalWatch();
    SignalWatch(const SignalWatch&) = delete;
    SignalWatch& operator=(const SignalWatch&) = delete;

    // The next signal, or 0 if none has come. Throws a Departure for a request to end.
    int take() const;
    // Waits for the next signal, or gives 0 once the descriptor can be read.
    int await(int descriptor) const;

private:
    sigset_t before_ = {};
    int descriptor_;
};

bool isInputWaiting();

} // namespace lazuli::repl
