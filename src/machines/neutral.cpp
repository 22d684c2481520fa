#include "machines/neutral.h"

#include "machines/primitives.h"

namespace lazuli::machines {
namespace {

using namespace runtime;

LAZULI_CODE Result extend(Word* heap, Value* roots, Value self, Value argument, Value, Value, Value, Value, Value,
                          Value);

constexpr Info variableInfo{{.functionCode = extend}, 2, 0, Info::Function, 1, {0}};
constexpr Info applicationInfo{{.functionCode = extend}, 3, 2, Info::Function, 1, {0}};

LAZULI_CODE Result extend(Word* heap, Value* roots, Value self, Value argument, Value, Value, Value, Value, Value,
                          Value) {
    Mutator mutator{heap, roots};
    mutator.root(self);
    mutator.root(argument);
    mutator.reserve(3);
    Value application = mutator.make(FirstTag, headerOf(applicationInfo), roots[0], roots[1]);
    return mutator.result(application);
}

Value applyAnything(Mutator& mutator, Value function, Value argument) {
    if (!isFunction(function))
        stuck(nullptr, "a function");
    return callFunction(mutator, function, argument);
}

LAZULI_CODE Result applyToTwo(Word* heap, Value* roots, Value function, Value first, Value second, Value, Value, Value,
                              Value, Value) {
    Mutator mutator{heap, roots};
    mutator.root(second);
    function = callFunction(mutator, function, first);
    Value result = applyAnything(mutator, function, mutator.pop());
    return mutator.result(result);
}

} // namespace

const reduce::Calculus& calculus() {
    static const core::Variable probe{.name = Symbol("?")};
    static const reduce::Calculus calculus{
        applyAnything, applyToTwo, [](Mutator& mutator) { return makeVariable(mutator, probe); },
        [](Value value) -> const Value* { return isNeutralApplication(value) ? &value.field(0) : nullptr; }};
    return calculus;
}

Value freeVariable(Constants& constants, const core::Variable& variable) {
    return constants.staticObject(FirstTag, {{headerOf(variableInfo), reinterpret_cast<Word>(&variable)}});
}

Value makeVariable(Mutator& mutator, const core::Variable& variable) {
    mutator.reserve(2);
    return mutator.make(FirstTag, headerOf(variableInfo), reinterpret_cast<Word>(&variable));
}

const core::Variable* variableIn(Value value) {
    bool isVariable = value.isPointer() && value.header() == headerOf(variableInfo);
    return isVariable ? reinterpret_cast<const core::Variable*>(value.field(0).bits) : nullptr;
}

bool isNeutralApplication(Value value) {
    return value.isPointer() && value.header() == headerOf(applicationInfo);
}

Value callFunction(Mutator& mutator, Value function, Value argument) {
    *mutator.roots = protocol::topOfFrame(false);
    return mutator.take(infoOf(function.header())
                            .functionCode(mutator.heap, mutator.roots + 1, function, argument, {}, {}, {}, {}, {}, {}));
}

} // namespace lazuli::machines
