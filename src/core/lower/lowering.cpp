#include "core/lower/lowering.h"

namespace lazuli::core {

Lowering::Lowering(types::Environment& environment) : environment_(environment) {
    const auto& predefined = environment.predefined();
    dataTypes_ = {
        {predefined.boolType->head, &boolType()},
        {predefined.list, &listType()},
        {predefined.option, &optionType()},
        {predefined.ok, &okType()},
    };
}

void Lowering::addPrimitives(const types::Analysis& analysis) {
    for (const types::Value* value : analysis.imports)
        primitives_.emplace(value, primitiveNamed(value->identifier.name.text()).value());
}

void Lowering::addLibraryModule(const types::Analysis& analysis) {
    analysis_ = &analysis;
    // A module may itself use the notations that its exports implement.
    for (const types::Value* value : analysis.exports.values)
        if (!value->isConstructor())
            library_[value->identifier.name.text()] = variable(*value);
    addDefinitions(*analysis.unit->declaration);
}

Program Lowering::finish(const types::Analysis& analysis) {
    analysis_ = &analysis;
    for (const types::Value* value : analysis.imports)
        program_.imports.emplace_back(variable(*value))->global = true;
    if (const lml::Expr* main = analysis.unit->main) {
        Variable* input = variable(*analysis.input);
        input->global = true;
        program_.definitions.push_back({false, {{input, program_.make<Primitive>(Span{}, Op::Input)}}});
        program_.main = expression(*main);
    } else {
        addDefinitions(*analysis.unit->declaration);
        for (const types::Value* value : analysis.exports.values)
            if (!value->isConstructor())
                program_.exports.push_back(variable(*value));
    }
    return std::move(program_);
}

void Lowering::addDefinitions(const lml::Decl& decl) {
    for (const types::Group* source : analysis_->groups.at(&decl)) {
        if (source->definitions.empty())
            continue;
        program_.definitions.push_back(group(*source));
        for (const types::Definition* definition : source->definitions)
            for (const types::Value* value : definition->values)
                variable(*value)->global = true;
    }
}

Variable* Lowering::variable(const types::Value& value) {
    Variable*& variable = variables_[&value];
    if (!variable) {
        variable = program_.variable(value.identifier.name, value.identifier.span);
        variable->fixity = value.identifier.fixity;
    }
    return variable;
}

const Constructor& Lowering::constructor(const types::Value& value) {
    if (value.owner->kind == types::TypeName::Kind::Tuple)
        return tupleConstructor(value.arity());
    const DataType*& known = dataTypes_[value.owner];
    if (!known) {
        DataType* type = program_.dataType(value.owner->identifier.name);
        for (const types::Value* each : value.owner->constructors)
            type->constructors.push_back(
                {type, each->identifier.name, each->position, each->strict, each->identifier.fixity});
        known = type;
    }
    return known->constructors[value.position];
}

} // namespace lazuli::core
