#include "machines/result.h"

#include "machines/neutral.h"
#include "runtime/primitives/integer.h"

namespace lazuli::machines {

using terms::Term;
using namespace runtime;

Term* ResultReader::read(Mutator& mutator, Value value) {
    Term* whole = nullptr;
    mutator.root(value);
    for (places_.push_back(&whole); !places_.empty();) {
        Term** place = places_.back();
        places_.pop_back();
        value = mutator.evaluate(mutator.pop());
        *place = readOutermost(mutator, value);
        if (terms.bytes() > currentMemory().maxHeap)
            exhaust(Remedy::MoreHeap);
    }
    return whole;
}

Term* ResultReader::readOutermost(Mutator& mutator, Value value) {
    static const core::Variable someFunction{.name = Symbol("<function>")};
    auto withFields = [&](Term* term) {
        for (size_t i = term->size; i-- > 0;) {
            mutator.root(value.field(i));
            places_.push_back(&(*term)[i]);
        }
        return term;
    };
    if (isInteger(value))
        return terms.constant(core::BigInteger{Symbol(integerDigits(value))});
    if (isConstructor(value)) {
        Term* data = terms.make(Term::Kind::Construct, partCount(value));
        data->constructor = &machine_.constants.constructorOf(value);
        return withFields(data);
    }
    if (const core::Variable* variable = variableIn(value))
        return terms.variable(variable);
    if (isNeutralApplication(value))
        return withFields(terms.make(Term::Kind::Apply, 2));
    if (!pure_)
        return terms.variable(&someFunction);

    auto [lambda, variable] = terms.enter({.variable = const_cast<core::Variable*>(machine_.parameterOf(value))}, 0);
    mutator.root(value);
    Value argument = makeVariable(mutator, *variable->variable);
    Value body = callFunction(mutator, mutator.pop(), argument);
    mutator.root(body);
    places_.push_back(&(*lambda)[1]);
    return lambda;
}

} // namespace lazuli::machines
