#include "runtime/evaluation/thunk.h"

#include "runtime/evaluation/mutator.h"

#include <utility>

namespace lazuli::runtime {
namespace {

LAZULI_CODE Result application(Word* heap, Value* roots, Value self) {
    Mutator mutator{heap, roots};
    Value function = self.field(0);
    Value& thunk = mutator.root(self);
    mutator.root(self.field(1));
    blackHole(thunk, roots);
    function = mutator.evaluate(function);
    Value argument = std::exchange(roots[1], protocol::topOfFrame(true));
    Value value = mutator.take(lz_apply1(mutator.heap, mutator.roots, function, argument, {}, {}, {}, {}, {}, {}));
    LAZULI_TAKE_EXIT(mutator.heap, roots, redirect(thunk, value));
}

// The black hole might be `self`, which must not become its own alias. In closed code it ends the program.
[[gnu::noinline]] LAZULI_CODE Result redirectToBlackHole(Word* heap, Value* roots, Value self) {
    Mutator mutator{heap, roots};
    Value target = endOfAliases(self.field(0));
    Value& thunk = mutator.root(self);
    thunk.field(0) = {};
    Value value = mutator.evaluate(target);
    return mutator.result(update(thunk, value));
}

} // namespace

constinit const Info aliasInfo = thunkInfo(lz_alias, 2, 1, Info::Alias);
constinit const Info applicationInfo[2] = {thunkInfo(application, 3, 2),
                                           thunkInfo(lz_black_hole, 2, 0, Info::BlackHole)};

LAZULI_CODE Result lz_black_hole(Word*, Value*, Value self) {
    stop(infoOf(self.header()).site, "infinite loop: this value depends on itself");
}

// Evaluates a thunk as the last act of a function.
LAZULI_CODE Result lz_enter(Word* heap, Value* roots, Value self) {
    if (isUpdated(self))
        return {heap, self.field(0)};
    if (protocol::returnsToUpdate(roots))
        return {heap, self};
    [[clang::musttail]] return infoOf(self.header()).thunkCode(heap, roots, self);
}

LAZULI_CODE Result lz_alias(Word* heap, Value* roots, Value self) {
    Value end = endOfAliases(self);
    for (Value link = self; link != end && !isUpdated(link);) {
        Value next = link.field(0);
        if (end.isThunk())
            alias(link, end);
        else
            update(link, end);
        link = next;
    }
    if (!end.isThunk())
        return {heap, end};
    [[clang::musttail]] return infoOf(end.header()).thunkCode(heap, roots, end);
}

// Finishes the black hole `self`, whose value is that of whatever its field now holds.
LAZULI_CODE Result lz_redirect(Word* heap, Value* roots, Value self) {
    Value target = endOfAliases(self.field(0));
    if (!target.isThunk())
        return {heap, update(self, target)};
    const Info& info = infoOf(target.header());
    if (info.kind == Info::BlackHole) [[unlikely]]
        [[clang::musttail]] return redirectToBlackHole(heap, roots, self);
    alias(self, target);
    [[clang::musttail]] return info.thunkCode(heap, roots, target);
}

LAZULI_CODE Result lz_select(Word* heap, Value* roots, Value self) {
    Mutator mutator{heap, roots};
    uint32_t index = infoOf(self.header()).number;
    Value subject = self.field(0);
    Value& thunk = mutator.root(self);
    blackHole(thunk, roots);
    Value field = mutator.evaluate(subject).field(index);
    LAZULI_TAKE_EXIT(mutator.heap, roots, redirect(thunk, field));
}

} // namespace lazuli::runtime
