#include "core/lower/lowering.h"

#include <ranges>

namespace lazuli::core {

using lml::PatternKind;

Pattern* Lowering::pattern(const lml::Pattern& source) {
    switch (source.kind) {
    case PatternKind::Wildcard: return program_.pattern({source.span});
    case PatternKind::Restricted: return pattern(*source.to<lml::RestrictedPattern>().pattern);
    case PatternKind::As: return asPattern(source.to<lml::AsPattern>());
    case PatternKind::Literal:
        return program_.pattern({.span = source.span, .constant = constant(source.to<lml::LiteralPattern>().value)});
    case PatternKind::Tuple: {
        const auto& components = source.to<lml::TuplePattern>().components;
        return constructorPattern(source.span, tupleConstructor(components.size()), components);
    }
    case PatternKind::List: {
        Pattern* rest = constructorPattern(source.span, nilConstructor(), {});
        for (const lml::Pattern* element : std::views::reverse(source.to<lml::ListPattern>().elements))
            rest = program_.pattern({source.span, nullptr, &consConstructor(), {pattern(*element), rest}});
        return rest;
    }
    case PatternKind::Named: break;
    }
    const types::Value& value = *analysis_->valueOf(source);
    if (value.isConstructor())
        return constructorPattern(source.span, constructor(value), source.to<lml::NamedPattern>().arguments);
    return program_.pattern({source.span, variable(value)});
}

Pattern* Lowering::constructorPattern(Span span, const Constructor& constructor,
                                      std::span<lml::Pattern* const> fields) {
    Pattern* result = program_.pattern({span, nullptr, &constructor});
    for (const lml::Pattern* field : fields)
        result->fields.push_back(pattern(*field));
    return result;
}

// A Core pattern has room for one variable, so in `x as y` both names refer to it.
Pattern* Lowering::asPattern(const lml::AsPattern& source) {
    const types::Value& value = *analysis_->valueOf(source);
    Pattern* inner = pattern(*source.pattern);
    if (inner->variable)
        variables_[&value] = inner->variable;
    inner->variable = variable(value);
    inner->span = source.span;
    return inner;
}

Constant Lowering::constant(const lml::Constant& source) {
    switch (source.kind) {
    case lml::Constant::Kind::Int: return source.number;
    case lml::Constant::Kind::Integer: return BigInteger{source.text};
    case lml::Constant::Kind::Double: return source.real;
    case lml::Constant::Kind::Char: return Char{source.number};
    case lml::Constant::Kind::String: break;
    }
    return String{source.text};
}

} // namespace lazuli::core
