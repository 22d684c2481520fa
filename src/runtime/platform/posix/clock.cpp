#include "runtime/platform/clock.h"

#include <cerrno>
#include <ctime>

namespace lazuli::runtime {

double now() {
    timespec time = {};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return double(time.tv_sec) + double(time.tv_nsec) * 1e-9;
}

void sleepFor(int64_t milliseconds) {
    timespec left = {milliseconds / 1000, milliseconds % 1000 * 1'000'000};
    while (nanosleep(&left, &left) != 0 && errno == EINTR) {
    }
}

} // namespace lazuli::runtime
