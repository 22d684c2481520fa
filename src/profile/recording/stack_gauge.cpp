#include "profile/recording/stack_gauge.h"

#include "runtime/memory/stacks.h"
#include "runtime/run.h"

#include <algorithm>
#include <iterator>
#include <span>

namespace lazuli::profile {
namespace {

using runtime::currentStacks;
using runtime::Word;

// So many zeros in a row have never been used.
constexpr ptrdiff_t gap = 8 * kilobyte / sizeof(Word);
// Left alone beyond the gauge's own frame, for the collector and the profiler.
constexpr ptrdiff_t ownRoom = 32 * kilobyte / sizeof(Word);

// Wipes what was used beyond `top`, and gives its length.
template <typename Outwards>
size_t wipe(const Outwards& top, const Outwards& limit) {
    Outwards mark = top;
    for (Outwards next = top; next < limit && next - mark < gap; ++next)
        if (*next)
            mark = next + 1;
    std::fill(top, mark, 0);
    return mark - top;
}

std::span<Word> machineStack() {
    std::span<char> stack = currentStacks().machineStack();
    return {reinterpret_cast<Word*>(stack.data()), stack.size() / sizeof(Word)};
}

uint64_t depth(Word* frame, runtime::Value* rootTop) {
    std::span<Word> machine = machineStack();
    size_t beyond = wipe(std::reverse_iterator(frame - ownRoom), std::reverse_iterator(machine.data()));
    size_t words = machine.data() + machine.size() - frame + (beyond ? ownRoom + beyond : 0);

    auto* base = reinterpret_cast<Word*>(currentStacks().roots().front().base());
    auto* top = reinterpret_cast<Word*>(rootTop);
    size_t capacity = runtime::currentMemory().maxStack / 2 / sizeof(Word);
    words += top - base + wipe(top, base + capacity);
    return words * sizeof(Word);
}

} // namespace

uint64_t takeStackDepth() {
    auto* frame = static_cast<Word*>(__builtin_frame_address(0));
    // If the stack is to run out, let it be now, and not in the middle of the profiler's bookkeeping.
    (void)*static_cast<volatile Word*>(frame - ownRoom);
    return depth(frame, currentStacks().roots().front().top);
}

uint64_t lastStackDepth() {
    runtime::RootStack& roots = currentStacks().roots().front();
    roots.sealBelow(roots.base());
    std::span<Word> machine = machineStack();
    return depth(machine.data() + machine.size(), roots.base());
}

} // namespace lazuli::profile
