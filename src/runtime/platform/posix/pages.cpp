#include "runtime/platform/pages.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdint>
#include <cstdio>
#include <cstring>

namespace lazuli::runtime {
namespace {

void advise(void* begin, void* end, int advice) {
    uintptr_t from = roundUp(reinterpret_cast<uintptr_t>(begin), pageSize);
    uintptr_t to = roundDown(reinterpret_cast<uintptr_t>(end), pageSize);
    if (from < to)
        madvise(reinterpret_cast<void*>(from), to - from, advice);
}

// The least limit of a cgroup and its ancestors.
size_t limitAlong(const char* mount, char* group, const char* file) {
    size_t least = SIZE_MAX;
    while (true) {
        char path[PATH_MAX + 64];
        snprintf(path, sizeof path, "%s%s/%s", mount, group, file);
        if (FILE* stream = fopen(path, "re")) {
            if (size_t limit = 0; fscanf(stream, "%zu", &limit) == 1)
                least = std::min(least, limit);
            fclose(stream);
        }
        char* slash = strrchr(group, '/');
        if (!slash)
            return least;
        *slash = '\0';
    }
}

size_t cgroupLimit() {
    size_t least = SIZE_MAX;
    FILE* groups = fopen("/proc/self/cgroup", "re");
    if (!groups)
        return least;
    for (char line[PATH_MAX]; fgets(line, sizeof line, groups);) {
        line[strcspn(line, "\n")] = '\0';
        if (strncmp(line, "0::", 3) == 0)
            least = std::min(least, limitAlong("/sys/fs/cgroup", line + 3, "memory.max"));
        else if (char* version1 = strstr(line, ":memory:"))
            least = std::min(least, limitAlong("/sys/fs/cgroup/memory", version1 + 8, "memory.limit_in_bytes"));
    }
    fclose(groups);
    return least;
}

// What a limit leaves once the pages that are already mapped are counted. `field` finds their number in `statm`.
size_t leftUnder(int resource, const char* field) {
    rlimit limit = {};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return SIZE_MAX;
    size_t pages = 0;
    if (FILE* usage = fopen("/proc/self/statm", "re")) {
        if (fscanf(usage, field, &pages) != 1)
            pages = 0;
        fclose(usage);
    }
    return limit.rlim_cur - std::min<size_t>(limit.rlim_cur, pages * getpagesize());
}

} // namespace

bool Reservation::open(size_t bytes) {
    // Over-reserve, so that the start can be aligned for huge pages.
    size_t padded = bytes + hugePageSize;
    void* mapped = mmap(nullptr, padded, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapped == MAP_FAILED)
        return false;
    char* raw = static_cast<char*>(mapped);
    begin_ = reinterpret_cast<char*>(roundUp(reinterpret_cast<uintptr_t>(raw), hugePageSize));
    size_ = bytes;
    if (begin_ != raw)
        munmap(raw, begin_ - raw);
    munmap(end(), raw + padded - end());
    return true;
}

void Reservation::close() {
    if (begin_)
        munmap(begin_, size_);
    *this = {};
}

void preferHugePages(void* begin, void* end) {
    advise(begin, end, MADV_HUGEPAGE);
}

void releasePages(void* begin, void* end) {
    advise(begin, end, MADV_DONTNEED);
}

void protectPages(void* begin, void* end, Protection allowed) {
    constexpr int flags[] = {PROT_NONE, PROT_READ, PROT_READ | PROT_WRITE};
    mprotect(begin, static_cast<char*>(end) - static_cast<char*>(begin), flags[int(allowed)]);
}

size_t reservableMemory() {
    return std::min(leftUnder(RLIMIT_AS, "%zu"), leftUnder(RLIMIT_DATA, "%*u %*u %*u %*u %*u %zu"));
}

size_t availableMemory() {
    static size_t memory = std::min(size_t(sysconf(_SC_PHYS_PAGES)) * getpagesize(), cgroupLimit());
    return std::min(memory, reservableMemory()); // which compiling lessens
}

} // namespace lazuli::runtime
