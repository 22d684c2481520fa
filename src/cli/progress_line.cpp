#include "cli/progress_line.h"

#include "os/console.h"
#include "os/interrupts.h"

#include <unistd.h>

#include <cstdio>

namespace lazuli::cli {
namespace {

using namespace std::chrono_literals;

constexpr auto patience = 500ms;
constexpr auto redrawPeriod = 100ms;
constexpr const char* eraseLine = "\r\033[K";

// A job in the background would draw over the user's typing.
bool isWatched() {
    return os::errorsGoToScreen() && tcgetpgrp(STDERR_FILENO) == getpgrp();
}

} // namespace

ProgressLine::ProgressLine(std::string activity) : activity_(std::move(activity)) {
    if (isWatched())
        painter_ = std::thread(&ProgressLine::keepDrawing, this);
}

ProgressLine::~ProgressLine() {
    if (!painter_.joinable())
        return;
    {
        std::lock_guard lock(mutex_);
        hasEnded_ = true;
    }
    ended_.notify_one();
    painter_.join();
}

void ProgressLine::update(std::string activity) {
    std::lock_guard lock(mutex_);
    activity_ = std::move(activity);
}

void ProgressLine::keepDrawing() {
    std::unique_lock lock(mutex_);
    auto endsWithin = [&](auto time) { return ended_.wait_for(lock, time, [&] { return hasEnded_; }); };
    if (endsWithin(patience))
        return;
    os::setPartingText(eraseLine);
    size_t frame = 0;
    do
        fprintf(stderr, "%s%c %s", eraseLine, "|/-\\"[frame++ % 4], activity_.c_str());
    while (!endsWithin(redrawPeriod));
    fputs(eraseLine, stderr);
    os::setPartingText(nullptr);
}

} // namespace lazuli::cli
