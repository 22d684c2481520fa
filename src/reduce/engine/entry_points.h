// What open code calls, and what the engine's parts call of each other. Arguments are evaluated only where it says so.
#pragma once

#include "mcode/external.h"
#include "reduce/engine/objects.h"

namespace lazuli::reduce {

// session.cpp
Result receive(LAZULI_MANAGED, Value firstBinder, Value a, Value b, Value c);
Result inherit(LAZULI_MANAGED, Value thunk, Value value);

// apply.cpp
const FunctionInfo& variableInfo(bool bare);
// In bare code, an application that is neutral, and one that is still to be evaluated.
extern const FunctionInfo& bareApplicationInfo;
extern const ThunkInfo bareThunkInfo;
void preparePartials(bool bare);
// `lz_open_apply1` and so on.
std::array<runtime::FunctionCode, runtime::maxApplied> appliers(bool bare);
// An evaluated value of any kind, applied to one argument.
Value apply(Mutator& mutator, Value function, Value argument);
// A function, applied to exactly the arguments that it lacks. They are popped from the root stack, the last on top.
Value call(Mutator& mutator, Value function);
// The closure inside a partial application, and how many arguments that holds.
std::pair<Value, size_t> closureOf(Value function);
Result inert(LAZULI_MANAGED, Value data);
Result refuseCall(LAZULI_MANAGED, Value frame);
// A neutral value whose fields are a frame, and a fault if it is Failed.
Value makeWaiting(Mutator& mutator, Value frame, Status status, Value fault = {});

// waiting.cpp
extern const ThunkInfo partInfo, loopInfo;
Value makeApplication(Mutator& mutator, Value function, Value argument); // a thunk
Value makeFailure(Mutator& mutator, Value frame, const Span& span, Fault kind, Value message);
// Of a Failed value.
Value faultOf(Value failed);
Result wait(LAZULI_MANAGED, Value frame, Value blocker);
Result abort(LAZULI_MANAGED, Value frame, Value blocker);
LAZULI_CODE Result blackHole(LAZULI_MANAGED, Value self);

constexpr ThunkInfo thunkInfo(runtime::ThunkCode code, uint32_t fields, Role role) {
    return {
        runtime::thunkInfo(code, 1 + fields, fields), runtime::thunkInfo(blackHole, 2, 0, Info::BlackHole), {0, role}};
}

// data.cpp
Value makeString(Mutator& mutator, std::string_view text);
// Of a string that has been evaluated, in cells of open code or of closed.
std::string textOf(Value list);
Result string(LAZULI_MANAGED, const char* bytes, size_t length);
Result integer(LAZULI_MANAGED, const char* digits, size_t length);
Result alike(LAZULI_MANAGED, Value value, Value constructor);
Result examine(LAZULI_MANAGED, Value value, Value site);
// Each evaluates the values in some roots as far as a primitive needs, and gives what it is held up by, if anything.
using Blocker = std::optional<Value>;
Blocker compare(Mutator& mutator, Value& left, Value& right, std::partial_ordering& order);
Blocker force(Mutator& mutator, Value& value);
Blocker forceIndices(Mutator& mutator, Value& pairs);

// primitives.cpp
Result primitive(LAZULI_MANAGED, Value frame);

} // namespace lazuli::reduce
