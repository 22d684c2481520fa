// Reading and making the objects of open code. mcode/open/layout.h describes them.
#pragma once

#include "mcode/open/code.h"
#include "runtime/evaluation/mutator.h"
#include "runtime/evaluation/thunk.h"
#include "terms/outcome.h"

#include <array>

namespace lazuli::reduce {

using namespace terms;
using core::Status;
using mcode::open::noNote;
using mcode::open::Role;
using mcode::open::Site;
using mcode::open::Traits;
using runtime::Info;
using runtime::Mutator;
using runtime::Result;
using runtime::Value;
using runtime::Word;

struct FunctionInfo {
    Info info;
    Traits traits;
};
struct ThunkInfo {
    Info info;
    Info blackHole;
    Traits traits;
};

constexpr FunctionInfo functionInfo(runtime::FunctionCode code, uint32_t fields, uint32_t arity, Traits traits) {
    return {{{.functionCode = code}, 1 + std::max(fields, 1U), fields, Info::Function, arity, {0}}, traits};
}

inline bool isApplicable(Value evaluated) {
    return evaluated.tag() == runtime::FirstTag;
}

// Of something that can be applied, or of a thunk that has not been entered.
inline const Traits& traitsOf(Value object) {
    return object.isThunk() ? reinterpret_cast<const ThunkInfo*>(object.header())->traits
                            : reinterpret_cast<const FunctionInfo*>(object.header())->traits;
}

inline Status statusOf(Value evaluated) {
    return isApplicable(evaluated) ? traitsOf(evaluated).status : Status::Value;
}

inline bool isPartial(Role role) {
    return role == Role::Partial || role == Role::BoundPartly;
}

// Constructors and arrays have their parts after the note.
inline bool hasParts(Value evaluated) {
    return evaluated.tag() == runtime::LaterTag && runtime::partCount(evaluated) > 0;
}
inline size_t countParts(Value evaluated) {
    return hasParts(evaluated) ? runtime::partCount(evaluated) - 1 : 0;
}
inline Value& partOf(Value data, size_t index) {
    return data.field(1 + index);
}

// A closed primitive gives a Double or a large Integer the tag that here means "can be applied".
inline Value asData(Value value) {
    return value.isPointer() ? Value::ofObject(value.object(), runtime::LaterTag) : value;
}

constexpr Word consHeader = runtime::constructorHeader(runtime::ListFamily, 1, 3);

inline Value makeCons(Mutator& mutator, Value head, Value tail) {
    return mutator.make(runtime::LaterTag, consHeader, noNote, head, tail);
}

inline Value& operandOf(Value frame, size_t index) {
    return frame.field(mcode::open::FrameValues + index);
}

// An aligned address has the tag of an Int, so the collector leaves it alone.
template <typename T>
Value hide(const T* address) {
    return {reinterpret_cast<Word>(address)};
}
template <typename T>
const T* reveal(Value hidden) {
    return reinterpret_cast<const T*>(hidden.bits);
}

// A failure is a constructor of these fields.
enum FaultField : size_t { FaultSpan, FaultKind, FaultMessage };
enum class Fault : int64_t { Ordinary, Itself, Fatal };

} // namespace lazuli::reduce
