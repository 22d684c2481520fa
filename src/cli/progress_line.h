#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace lazuli::cli {

// Says on standard error what a slow command is doing, if that is a terminal. It appears after half a second and is
// erased at the end; nothing else may be printed meanwhile.
class ProgressLine {
public:
    explicit ProgressLine(std::string activity);
    ~ProgressLine();

    // From any thread.
    void update(std::string activity);

private:
    void keepDrawing();

    std::mutex mutex_;
    std::condition_variable ended_;
    bool hasEnded_ = false;
    std::string activity_;
    std::thread painter_;
};

} // namespace lazuli::cli
