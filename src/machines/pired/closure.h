// Closures: `(~ (p_f a1 ... ar) b1 ... bs)`, and the others of section 7.
//
// To the runtime a closure is a function object. Its fields are its descriptor, and its time and status, which look
// like Ints, and then its entries: the frame from T, and whatever else the kind of its descriptor says.
#pragma once

#include "machines/neutral.h"
#include "machines/pired/descriptor.h"

#include <array>
#include <deque>

namespace lazuli::machines::pired {

using core::Status;
using runtime::Value;

// Enters the machine again, to apply a closure for the runtime.
LAZULI_CODE runtime::Result enterClosure(runtime::Word* heap, Value* roots, Value self, Value argument, Value, Value,
                                         Value, Value, Value, Value);

class Closure {
public:
    static constexpr size_t overhead = 3;
    // For what is made anew by each call, though it is one object here.
    static constexpr uint64_t late = uint64_t(1) << 56;

    // Of an evaluated value.
    static bool is(Value value) {
        return runtime::isFunction(value) && runtime::infoOf(value.header()).functionCode == enterClosure;
    }
    explicit Closure(Value value) : value_(value) {}

    static constexpr runtime::Info infoFor(size_t entries) {
        auto words = uint32_t(overhead + entries);
        return {{.functionCode = enterClosure}, words, words - 1, runtime::Info::Function, 1, {0}};
    }
    // The words before the entries. `time` tells which η-extensions it was made inside of.
    static std::array<runtime::Word, overhead> start(const runtime::Info& info, const Descriptor& descriptor,
                                                     Status status, uint64_t time) {
        return {headerOf(info), reinterpret_cast<runtime::Word>(&descriptor),
                Value::ofInt(int64_t(time << 2) | int64_t(status)).bits};
    }
    // One with no entries, outside the heap.
    static Value constant(Constants& constants, const Descriptor& descriptor, uint64_t time) {
        static constexpr runtime::Info info = infoFor(0);
        return constants.staticObject(runtime::FirstTag, start(info, descriptor, Status::Value, time));
    }

    Value value() const { return value_; }
    const Descriptor& descriptor() const { return *reinterpret_cast<const Descriptor*>(value_.field(0).bits); }
    Status status() const { return Status(value_.field(1).toInt() & 3); }
    uint64_t time() const { return value_.field(1).toInt() >> 2; }

    std::span<Value> entries() const { return {&value_.field(2), runtime::infoOf(value_.header()).words - overhead}; }
    // A plain pointer to a function of a LETREC has no frame: that is on top of T.
    bool lacksFrame() const { return entries().size() < descriptor().lifted; }
    std::span<Value> frame() const { return entries().first(lacksFrame() ? 0 : descriptor().lifted); }
    std::span<Value> held() const { return entries().subspan(frame().size()); }

private:
    Value value_;
};

// The Info of each size of closure, made when it is first needed.
class ClosureInfos {
public:
    const runtime::Info& of(size_t entries) {
        while (infos_.size() <= entries)
            infos_.push_back(Closure::infoFor(infos_.size()));
        return infos_[entries];
    }

private:
    std::deque<runtime::Info> infos_;
};

// A suspended definition counts as a value until it is looked at.
inline Status statusOf(Value value) {
    if (value.isThunk())
        return Status::Value;
    return Closure::is(value) ? Closure(value).status() : variableIn(value) ? Status::Stuck : Status::Value;
}

} // namespace lazuli::machines::pired
