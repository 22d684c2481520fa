// Lays out a program's definitions as static data, then lowers every body that they lead to.
#include "core/free_variables.h"
#include "core/passes/passes.h"
#include "mcode/lower/lowering.h"
#include "mcode/passes/passes.h"

#include <fmt/core.h>

namespace lazuli::mcode {

using namespace core;

static_assert(maxParameters <= runtime::maxArity);

ModuleLowering::ModuleLowering(const Program& program, const Sources& sources, Linkage linkage, Strategy strategy)
    : program(program), data(module, sources, linkage), representations(program), free(freeVariables(program)),
      bound(program) {
    module.byName = strategy == Strategy::Name;
    module.catches = linkage == Linkage::Separate;
}

Module ModuleLowering::run() {
    for (const Variable* imported : program.imports) {
        StaticId id = data.add(imported->name.text(), Static::Kind::Import);
        bound[imported].held = Held::ofThunk(Operand::ofStatic(id, staticHeaderOffset + runtime::ThunkTag));
    }
    for (const Binding& constant : program.constants)
        defineConstant(constant);
    for (const Group& group : program.definitions)
        define(group);
    defineExports();
    FunctionId main = module.functions.size();
    if (program.main) {
        module.functions.push_back({data.uniqueName("main"), Function::Kind::Closure, {Type::Value}});
        pending.push_back({main, nullptr, program.main});
    }
    for (; !pending.empty(); pending.pop_front()) {
        Function function = BodyLowering(*this, pending.front()).run();
        function.span = pending.front().value->span;
        module.functions[pending.front().id] = std::move(function);
    }
    if (program.main)
        module.program =
            data.add("program", Static::Kind::Table,
                     {Operand::ofFunction(main), Operand(), data.constructorNames(), data.site(program.mainSpan)});
    return std::move(module);
}

bool ModuleLowering::takesClosure(const Variable* function) const {
    return !function->global || representations.escapes(function);
}

FunctionId ModuleLowering::declare(const Variable* variable, const Expr& value, std::string_view within) {
    // Only the outermost name is kept, or deep nesting would make the names quadratic.
    std::string_view outer = within.substr(0, within.find('.', 1));
    Function function{data.uniqueName(fmt::format("{}{}{}", outer, outer.empty() ? "" : ".", variable->name.text())),
                      Function::Kind::Thunk,
                      {Type::Value}};
    if (const auto* lambda = value.as<Lambda>()) {
        function.kind = representations.escapes(variable) ? Function::Kind::Closure : Function::Kind::Worker;
        function.results.resize(lambda->results);
        for (size_t i = 0; i < lambda->results; ++i)
            function.results[i] = typeOf(representations.ofResult(variable, i));
    }
    module.functions.push_back(std::move(function));
    return bound[variable].function = module.functions.size() - 1;
}

std::optional<Held> ModuleLowering::constant(const Expr& atom) {
    using runtime::Value;
    if (const Variable* variable = variableOf(atom))
        return bound[variable].held;
    if (const auto* construct = atom.as<Construct>())
        return Held::ofValue(Operand::ofValue(data.constant(*construct->constructor)));
    if (const auto* number = constantOf<int64_t>(atom))
        return Held::ofValue(Operand::ofValue(Value::ofInt(*number)));
    if (const auto* character = constantOf<Char>(atom))
        return Held::ofValue(Operand::ofValue(Value::ofChar(character->code)));
    if (const auto* real = constantOf<double>(atom))
        return Held::ofDouble(Operand::ofDouble(*real));
    if (const auto* integer = constantOf<BigInteger>(atom))
        return Held::ofValue(Operand::ofValue(Value::ofSmallInteger(std::stoll(integer->digits.str()))));
    std::optional<Operand> cells = data.shortString(constantOf<String>(atom)->bytes);
    return cells ? std::optional(Held::ofValue(*cells)) : std::nullopt;
}

// Every address in a group is settled before any of its objects is filled in.
void ModuleLowering::define(const Group& group) {
    std::vector<std::pair<const Binding*, StaticId>> objects;
    for (const Binding& binding : group.bindings) {
        const Expr& value = *binding.value;
        if (isAtom(value) && !value.is<Name>()) {
            if (std::optional<Held> same = constant(value)) {
                bound[binding.variable].held = *same;
                continue;
            }
        }
        if (value.is<Lambda>()) {
            pending.push_back({declare(binding.variable, value, ""), binding.variable, &value});
            if (!takesClosure(binding.variable))
                continue;
        }
        runtime::Tag tag = value.is<Lambda>() ? runtime::FirstTag : runtime::ThunkTag;
        if (const auto* construct = value.as<Construct>())
            tag = Data::tag(*construct->constructor);
        StaticId id = data.add(binding.variable->name.str() + ".object",
                               isValue(value) ? Static::Kind::Object : Static::Kind::Thunk);
        bound[binding.variable].held = {Operand::ofStatic(id, staticHeaderOffset + tag), std::nullopt, isValue(value)};
        objects.emplace_back(&binding, id);
    }
    for (auto [binding, id] : objects) {
        std::vector<Operand> words = layOut(*binding);
        words.insert(words.begin(), Operand::ofWord(0));
        module.statics[id].words = std::move(words);
    }
}

std::vector<Operand> ModuleLowering::layOut(const Binding& binding) {
    const Variable* variable = binding.variable;
    const Expr& value = *binding.value;
    if (const auto* construct = value.as<Construct>()) {
        std::vector<Operand> words{Operand::ofWord(data.header(*construct->constructor))};
        for (const Expr* field : construct->fields)
            words.push_back(staticField(*field));
        return words;
    }
    if (const auto* lambda = value.as<Lambda>()) {
        Operand code = Operand::ofFunction(bound[variable].function);
        return {data.functionInfo(variable->name.text(), code, {1, 0}, lambda->parameters.size())};
    }
    if (const auto* string = constantOf<String>(value); string && !string->bytes.empty())
        return data.stringThunk(string->bytes);
    if (std::optional<size_t> field = selectedField(value); field && !module.byName)
        return {data.selectorInfo(*field, variable->span), staticField(*value.to<Case>().subject)};
    FunctionId code = declare(variable, value, "");
    Operand info = data.thunkInfo(variable->name.text(), Operand::ofFunction(code), {2, 0}, variable->span);
    pending.push_back({code, variable, &value, {}, info});
    return {info, Operand::ofWord(0)};
}

Operand ModuleLowering::staticWord(const Held& held) {
    return held.word ? *held.word : data.boxedDouble(held.real->bits);
}

Operand ModuleLowering::staticField(const Expr& atom) {
    if (std::optional<Held> held = constant(atom))
        return staticWord(*held);
    std::vector<Operand> words = data.stringThunk(constantOf<String>(atom)->bytes);
    words.insert(words.begin(), Operand::ofWord(0));
    return Operand::ofStatic(data.add("string", Static::Kind::Thunk, std::move(words)),
                             staticHeaderOffset + runtime::ThunkTag);
}

// An importer knows only a name's type, so every export is a thunk, even if it starts out evaluated.
void ModuleLowering::defineExports() {
    for (const Variable* exported : program.exports) {
        const Held& held = bound[exported].held;
        if (!held.evaluated) {
            module.exports.push_back({exported->name, held.word->index});
            continue;
        }
        std::vector<Operand> words{Operand::ofWord(0), Operand::ofWord(runtime::Indirection), staticWord(held)};
        module.exports.push_back(
            {exported->name, data.add(exported->name.str() + ".export", Static::Kind::Object, words)});
    }
}

Module lower(const Program& program, const Sources& sources, Linkage linkage, Strategy strategy) {
    Module module = ModuleLowering(program, sources, linkage, strategy).run();
    finish(module);
    return module;
}

} // namespace lazuli::mcode
