// What belongs to the whole program: its sites, its static values and the queue of bodies.
#include "mcode/open/lowering.h"
#include "mcode/passes/passes.h"

#include <algorithm>

namespace lazuli::mcode::open {

using namespace core;

namespace {

bool isPureTerm(const Expr& expr, bool mayCycle) {
    if (const auto* let = expr.as<Let>(); let && let->group.recursive && !mayCycle)
        for (const Binding& binding : let->group.bindings)
            if (!binding.value->is<Lambda>())
                return false;
    bool pure = expr.is<Name>() || expr.is<Lambda>() || expr.is<Apply>() || expr.is<Let>();
    forEachChild(expr, [&](const Expr* child) { pure = pure && isPureTerm(*child, mayCycle); });
    return pure;
}

} // namespace

ModuleLowering::ModuleLowering(const Program& program, const Sources& sources, const Rules& rules, bool bare)
    : program(program), code{.rules = rules, .bare = bare}, data(code.module, sources, Linkage::WholeProgram),
      bound(program), noteWords(bare ? 0 : 1), pure(isPure(program, true)) {
    code.module.open = true;
    code.module.byName = rules.strategy == Strategy::Name;
    addSite({Site::Kind::BlackHole, nullptr, 1});
    remember(listType());
    remember(boolType());
}

Code ModuleLowering::run() {
    defineStatics();
    FunctionId main = code.module.functions.size();
    code.module.functions.push_back({data.uniqueName("main"), Function::Kind::Closure, {Type::Value}});
    for (pending_.push_back({main, nullptr}); !pending_.empty(); pending_.pop_front()) {
        Function function = BodyLowering(*this, pending_.front()).run();
        function.span = pending_.front().source ? pending_.front().source->span : Span();
        code.module.functions[pending_.front().id] = std::move(function);
    }
    statics_.emplace_back();
    Operand table = Operand::ofStatic(data.add("statics", Static::Kind::Table, statics_), 0);
    code.module.program = data.add("program", Static::Kind::Table, {Operand::ofFunction(main), Operand(), table});
    return std::move(code);
}

void ModuleLowering::makeStatic(const Variable* variable, Operand value) {
    code.statics.emplace(variable, statics_.size());
    statics_.push_back(bound[variable].value = value);
}

// The outermost `let`s are entered once, so a closed function that one binds needs only one closure.
void ModuleLowering::defineStatics() {
    code.freeVariables = free.of(*program.main);
    for (size_t i = 0; i < code.freeVariables.size(); ++i) {
        Operands words{Operand(), Operand::ofExternal("lz_open_variable"), Operand::ofValue(neverNoted), intOperand(i)};
        StaticId id = data.add(code.freeVariables[i]->name.text(), Static::Kind::Object, std::move(words));
        makeStatic(code.freeVariables[i], Operand::ofStatic(id, staticHeaderOffset + runtime::FirstTag));
    }
    for (const Let* let = program.main->as<Let>(); let; let = let->body->as<Let>()) {
        const std::vector<Binding>& bindings = let->group.bindings;
        if (!std::ranges::all_of(bindings, [](const Binding& each) { return isFunction(*each.value); }))
            continue;
        for (const Binding& binding : bindings)
            code.statics.emplace(binding.variable, 0);
        bool closed = std::ranges::all_of(
            bindings, [&](const Binding& each) { return unlessStatic(free.of(*each.value)).empty(); });
        for (size_t i = 0; i < bindings.size() && !closed; ++i)
            code.statics.erase(bindings[i].variable);
        for (size_t i = 0; i < bindings.size() && closed; ++i) {
            const Variable* variable = bindings[i].variable;
            code.statics[variable] = statics_.size();
            bound[variable] = {staticClosure(*bindings[i].value, variable->name, noNote), bindings[i].value};
            statics_.push_back(bound[variable].value);
        }
    }
}

SiteId ModuleLowering::addSite(Site site) {
    code.sites.push_back(std::move(site));
    return code.sites.size() - 1;
}

Variables ModuleLowering::unlessStatic(const Variables& variables) const {
    Variables stored;
    std::ranges::copy_if(variables, std::back_inserter(stored),
                         [&](const Variable* variable) { return !code.statics.contains(variable); });
    return stored;
}

FunctionId ModuleLowering::codeOf(const Expr& source, Symbol name) {
    auto [entry, isNew] = functions_.try_emplace(&source, code.module.functions.size());
    if (isNew) {
        bool isThunk = !source.is<Lambda>() && !source.is<Equations>();
        code.module.functions.push_back({data.uniqueName(!name.empty() ? name.text()
                                                         : isThunk     ? "thunk"
                                                                       : "lambda"),
                                         isThunk ? Function::Kind::Thunk : Function::Kind::Closure,
                                         {Type::Value}});
    }
    return entry->second;
}

const Body& ModuleLowering::declare(const Expr& source, Symbol name, bool recursive) {
    Body body{codeOf(source, name), &source, unlessStatic(free.of(source)), {}, recursive};
    Traits traits{addSite({Site::Kind::Closure, &source, 0, free.of(source)})};
    // The collector takes every object to have a field.
    auto values = uint32_t(noteWords + body.captured.size());
    Data::Layout layout{1 + std::max(values, 1U), values};
    std::string label = code.module.functions[body.id].name;
    Operand entry = Operand::ofFunction(body.id);
    if (const auto* lambda = source.as<Lambda>()) {
        body.info = data.functionInfo(label, entry, layout, lambda->parameters.size());
        if (code.rules.countsAll() && !lambda->isOperator) {
            traits.role = Role::Binders;
            code.sites.back().index = code.binders.size();
            code.binders.insert(code.binders.end(), lambda->parameters.begin(), lambda->parameters.end());
        }
    } else if (const auto* equations = source.as<Equations>()) {
        body.info = data.functionInfo(label, entry, layout, equations->arity());
    } else {
        body.info = data.thunkInfo(label, entry, layout, {});
    }
    code.module.statics[body.info.index].words.push_back(Operand::ofWord(std::bit_cast<runtime::Word>(traits)));
    return pending_.emplace_back(std::move(body));
}

Operand ModuleLowering::staticClosure(const Expr& function, Symbol name, runtime::Value note) {
    const Body& body = declare(function, name);
    StaticId id = data.add(code.module.functions[body.id].name + ".object", Static::Kind::Object,
                           {Operand(), body.info, Operand::ofValue(note)});
    return Operand::ofStatic(id, staticHeaderOffset + runtime::FirstTag);
}

void ModuleLowering::remember(const DataType& type) {
    bool isNew = code.families.emplace(&type, runtime::familyOf(data.constant(type.constructors[0]))).second;
    if (!isNew || type.kind == DataType::Kind::Tuple)
        return;
    for (const Constructor& constructor : type.constructors)
        code.constructors.emplace(data.constant(constructor).bits, &constructor);
}

Operand ModuleLowering::constant(const Constructor& constructor) {
    remember(*constructor.type);
    return Operand::ofValue(data.constant(constructor));
}

Operand ModuleLowering::header(const Constructor& constructor) {
    remember(*constructor.type);
    return Operand::ofWord(data.header(constructor, 1));
}

bool ModuleLowering::isImmediate(const Expr& expr) {
    const auto* construct = expr.as<Construct>();
    if (!construct)
        return expr.is<Literal>() || expr.is<Lambda>() || expr.is<Equations>();
    if (std::ranges::count(construct->constructor->strict, true) > 0)
        return false;
    if (code.rules.strategy != Strategy::Value)
        return true;
    if (auto known = immediate_.find(&expr); known != immediate_.end())
        return known->second;
    bool immediate = std::ranges::all_of(construct->fields,
                                         [&](const Expr* field) { return field->is<Name>() || isImmediate(*field); });
    return immediate_[&expr] = immediate;
}

bool isPure(const Program& program, bool mayCycle) {
    return isPureTerm(*program.main, mayCycle);
}

Code lower(const Program& program, const Sources& sources, const Rules& rules, bool bare) {
    Code code = ModuleLowering(program, sources, rules, bare).run();
    finish(code.module);
    return code;
}

} // namespace lazuli::mcode::open
