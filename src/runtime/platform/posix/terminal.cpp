#include "runtime/platform/posix/terminal.h"

#include <termios.h>
#include <unistd.h>

#include <csignal>

namespace lazuli::runtime {
namespace {

termios original;
volatile sig_atomic_t byKey = false;

// The terminal is then another job's, and touching it would stop this one.
bool isInBackground() {
    pid_t foreground = tcgetpgrp(STDIN_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

} // namespace

void readTerminalByKey() {
    if (byKey || tcgetattr(STDIN_FILENO, &original) != 0)
        return;
    byKey = true;
    resumeTerminal();
}

void restoreTerminal() {
    suspendTerminal();
    byKey = false;
}

void suspendTerminal() {
    if (byKey && !isInBackground())
        tcsetattr(STDIN_FILENO, TCSANOW, &original);
}

void resumeTerminal() {
    if (!byKey)
        return;
    termios mode = original;
    mode.c_lflag &= ~(ICANON | ECHO);
    mode.c_cc[VMIN] = 1;
    mode.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSANOW, &mode);
}

} // namespace lazuli::runtime
