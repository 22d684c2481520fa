#include "runtime/platform/shared_setting.h"
#include "runtime/runtime.h"

#include <algorithm>
#include <climits>

namespace lazuli::runtime {
namespace {

// GMP counts limbs in an int, and aborts at a result that has more. No product of two numbers of this size does.
constexpr size_t mostLimbs = INT_MAX / 2;

// For the rest of the process, which may use GMP itself.
struct {
    void* (*allocate)(size_t);
    void* (*reallocate)(void*, size_t, size_t);
    void (*release)(void*, size_t);
} earlier;

// Where a block is listed, or null if it is not this run's. There are few at a time.
void** entryOf(void* block) {
    if (!active.runtime)
        return nullptr;
    Buffer<void*>& blocks = current().integers.blocks;
    void** found = std::ranges::find(blocks, block);
    return found == blocks.end() ? nullptr : found;
}

void* resize(void*& entry, size_t bytes) {
    bool fits = bytes / sizeof(Word) <= std::min(currentHeap().largestObject(), mostLimbs);
    void* grown = fits ? realloc(entry, bytes) : nullptr;
    if (!grown)
        exhaust(Remedy::MoreHeap);
    return entry = grown;
}

void* allocate(size_t bytes) {
    if (!active.runtime)
        return earlier.allocate(bytes);
    Buffer<void*>& blocks = current().integers.blocks;
    blocks.push(nullptr);
    return resize(blocks.end()[-1], bytes);
}

void* reallocate(void* block, size_t before, size_t bytes) {
    void** entry = entryOf(block);
    return entry ? resize(*entry, bytes) : earlier.reallocate(block, before, bytes);
}

void release(void* block, size_t bytes) {
    void** entry = entryOf(block);
    if (!entry)
        return earlier.release(block, bytes);
    *entry = current().integers.blocks.pop();
    free(block);
}

constinit SharedSetting functions(
    [] {
        mp_get_memory_functions(&earlier.allocate, &earlier.reallocate, &earlier.release);
        mp_set_memory_functions(allocate, reallocate, release);
    },
    [] { mp_set_memory_functions(earlier.allocate, earlier.reallocate, earlier.release); });

} // namespace

Integers::Allocation::Allocation() {
    functions.need();
}

Integers::Allocation::~Allocation() {
    functions.release();
}

Integers::~Integers() {
    for (void* block : blocks)
        free(block);
}

} // namespace lazuli::runtime
