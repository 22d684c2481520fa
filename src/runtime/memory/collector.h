// One collection: Cheney's copying algorithm, which needs no stack however deep the data is. On the way it removes
// indirections and aliases, and performs the selections of selector thunks whose subject has been evaluated (Wadler,
// "Fixing some space leaks with a garbage collector").
#pragma once

#include "runtime/evaluation/thunk.h"
#include "runtime/memory/heap.h"
#include "runtime/memory/stacks.h"

#include <algorithm>

namespace lazuli::runtime {

struct IgnoreMoves {
    void operator()(const Word*, const Word*, size_t) const {}
};

// `OnMove` is told where each object was, where it is now, and its size in words.
template <bool Major, typename OnMove = IgnoreMoves>
class Collector {
public:
    Collector(Heap& heap, Space& old, OnMove onMove = {})
        : onMove_(onMove), heap_(heap), oldResult_(old), old_(old), young_(heap.spareSurvivors_), oldScan_(old.top),
          youngScan_(young_.begin), nursery_(heap.nursery_), condemnedOld_(heap.old_),
          // The nursery lies between the survivor spaces, so it makes one range with either.
          condemnedYoung_{std::min(heap.survivors_.begin, nursery_.begin), nullptr,
                          std::max(heap.survivors_.end, nursery_.end)} {}

    void collect() {
        // Whatever old objects or the sealed stack reach would grow old anyway, and goes there at once.
        if (Major) {
            for (RootStack& stack : currentStacks().roots())
                stack.sealBelow(stack.base());
            heap_.remembered_.truncate(0);
        }
        while (!heap_.remembered_.empty()) {
            Value* slot = heap_.remembered_.pop();
            *slot = evacuate<true>(*slot);
        }
        for (RootStack& stack : currentStacks().roots()) {
            Value* seal = stack.sealable();
            for (Value* slot = stack.sealedEnd(); slot < seal; ++slot)
                *slot = evacuate<true>(*slot);
            stack.sealBelow(seal);
        }
        drain();

        for (RootStack& stack : currentStacks().roots())
            for (Value *slot = stack.sealedEnd(), *top = stack.top; slot < top; ++slot)
                *slot = evacuate<false>(*slot);
        drain();
        oldResult_.top = old_.top;
        heap_.spareSurvivors_.top = young_.top;
    }

private:
    // How many selectors may wait on one another's subjects before the outermost is copied as it is.
    static constexpr int selectorDepth = 64;

    bool isCondemned(const Word* object) const {
        return condemnedYoung_.contains(object) || (Major && condemnedOld_.contains(object));
    }

    void drain() {
        do {
            while (oldScan_ < old_.top)
                oldScan_ = scan<true>(oldScan_);
            while (youngScan_ < young_.top)
                youngScan_ = scan<false>(youngScan_);
            while (Major && !heap_.markedStatics_.empty())
                scanStatic(heap_.markedStatics_.pop());
        } while (oldScan_ < old_.top || youngScan_ < young_.top);
    }

    // Evacuates what an object points to, and returns the object's end.
    template <bool Old>
    [[gnu::always_inline]] Word* scan(Word* object) {
        Word header = *object;
        size_t values = 0;
        size_t words = 0;
        if (kindOf(header) == ConstructorHeader) [[likely]] {
            values = fieldCount(header);
            words = values + 1;
        } else if (kindOf(header) == InfoHeader) {
            const Info& info = infoOf(header);
            values = info.values;
            words = info.words;
            if (Major && info.kind != Info::BlackHole && info.reach)
                markStatic(Value{info.reach}.object());
        } else if (header == Indirection) { // a top-level thunk
            values = 1;
            words = 2;
        } else {
            values = blockOf(header) == Block::Array ? blockLength(header) : 0;
            words = blockLength(header) + 1;
        }
        for (auto *slot = reinterpret_cast<Value*>(object + 1), *end = slot + values; slot != end; ++slot) {
            if (!slot->isPointer())
                continue;
            *slot = evacuate<Old>(*slot);
            if (Old && young_.contains(slot->object()) && slot->isPointer()) [[unlikely]]
                heap_.remember(slot);
        }
        return object + words;
    }

    void scanStatic(Word* object) {
        if (kindOf(*object) == InfoHeader)
            select(Value::ofObject(object, ThunkTag), selectorDepth);
        scan<true>(object);
    }

    void markStatic(Word* object) {
        if (object[-1] < heap_.epoch_) {
            object[-1] = heap_.epoch_;
            heap_.markedStatics_.push(object);
        }
    }

    template <bool Promote>
    [[gnu::always_inline]] Value evacuate(Value value) {
        while (value.isPointer()) {
            Word* object = value.object();
            if (!isCondemned(object)) {
                if (Major && !heap_.memory_.contains(object))
                    markStatic(object);
                break;
            }
            Word header = *object;
            if (kindOf(header) == ConstructorHeader)
                return copy<Promote>(value, fieldCount(header) + 1);
            if (header == Indirection) {
                value = value.field(0);
                continue;
            }
            if (header & 1)
                return {header};
            if (kindOf(header) == BlockHeader)
                return copy<Promote>(value, blockLength(header) + 1);
            const Info& info = infoOf(header);
            if (info.kind == Info::Alias || info.kind == Info::Selector) {
                if (Value shorter = shortCut(value, selectorDepth); shorter != value) {
                    value = shorter;
                    continue;
                }
            }
            return copy<Promote>(value, info.words);
        }
        return value;
    }

    template <bool Promote>
    [[gnu::always_inline]] Value copy(Value value, size_t words) {
        Word* from = value.object();
        Word* to = nullptr;
        if (!Promote && nursery_.contains(from)) {
            to = young_.top;
            young_.top += words;
        } else {
            if (words > old_.room()) [[unlikely]]
                exhaust(Remedy::MoreHeap);
            to = old_.top;
            old_.top += words;
        }
        to[0] = from[0];
#pragma clang loop vectorize(disable) unroll(disable)
        for (size_t i = 1; i < words; ++i) {
            to[i] = from[i];
            // Whatever the field points to will be read when the scan gets here.
            if (Major)
                __builtin_prefetch(reinterpret_cast<const void*>(from[i]));
        }
        onMove_(from, to, words);
        Value moved = Value::ofObject(to, value.tag());
        from[0] = moved.bits;
        return moved;
    }

    // Follows indirections, aliases and selections as far as they go without running code. Every condemned thunk on
    // the way becomes an alias of the end, so that no chain is walked twice.
    [[gnu::noinline]] Value shortCut(Value start, int depth) {
        Value end = start;
        while (end.isThunk() && isCondemned(end.object())) {
            Word header = end.header();
            if (header & 1)
                break;
            if (header != Indirection && infoOf(header).kind != Info::Alias && !select(end, depth))
                break;
            end = end.field(0);
        }
        for (Value link = start; link != end;) {
            Value next = link.field(0);
            link.field(0) = end;
            link = next;
        }
        return end;
    }

    // Turns a selector thunk into an alias of the field that it selects, if that is known.
    bool select(Value thunk, int depth) {
        Word header = thunk.header();
        if (infoOf(header).kind != Info::Selector || depth == 0)
            return false;
        // As a black hole, the thunk ends any chain that leads back to it.
        thunk.header() = header + protocol::toBlackHole;
        Value subject = shortCut(thunk.field(0), depth - 1);
        if (subject.isThunk() && subject.header() == Indirection)
            subject = subject.field(0);
        Value field = thunk;
        if (!subject.isThunk()) {
            if (subject.header() & 1)
                subject = {subject.header()};
            field = skipAliases(subject.field(infoOf(header).number));
        }
        bool known = field != thunk;
        thunk.header() = known ? headerOf(aliasInfo) : header;
        if (known)
            thunk.field(0) = field;
        return known;
    }

    Value skipAliases(Value value) const {
        while (value.isThunk() && value.header() == headerOf(aliasInfo))
            value = value.field(0);
        return value;
    }

    [[no_unique_address]] OnMove onMove_;
    // Copies of the heap's fields, which the compiler can keep in registers.
    Heap& heap_;
    Space& oldResult_;
    Space old_, young_;
    Word* oldScan_;
    Word* youngScan_;
    const Space nursery_, condemnedOld_, condemnedYoung_;
};

} // namespace lazuli::runtime
