#include "terms/print/prelude.h"

#include "support/graph.h"
#include "syntax/lml/printer.h"
#include "terms/print/passes.h"

#include <algorithm>
#include <unordered_set>

namespace lazuli::terms::printing {
namespace {

using core::WrittenType;
using MemberKind = Tree::Member::Kind;

const lml::Token* exactly(const lml::Lexicon& lexicon, std::string_view spelling) {
    const lml::Token* token = lexicon.match(spelling);
    return token && token->text == spelling ? token : nullptr;
}

void forEachNamed(const WrittenType& type, const auto& visit) {
    if (type.kind == WrittenType::Kind::Named)
        visit(type);
    for (const WrittenType* argument : type.arguments)
        forEachNamed(*argument, visit);
}

void forEachNamed(const core::DataType& type, const auto& visit) {
    if (type.expansion)
        forEachNamed(*type.expansion, visit);
    for (const core::Constructor& constructor : type.constructors)
        for (const WrittenType* field : constructor.fields)
            forEachNamed(*field, visit);
}

lml::TypeKind syntaxOf(WrittenType::Kind kind) {
    using enum lml::TypeKind;
    constexpr lml::TypeKind kinds[] = {Variable, Named, Function, Tuple, List}; // in the order of WrittenType::Kind
    return kinds[size_t(kind)];
}

bool isAbstract(const core::DataType& type) {
    return !type.expansion && type.constructors.empty();
}

Symbol accessor(Symbol field, bool updates) {
    return Symbol("." + field.str() + (updates ? ":=" : ""));
}

Symbol firstFree(Symbol wanted, const auto& isTaken) {
    std::string spelling = wanted.str();
    for (uint32_t suffix = 1; isTaken(spelling); ++suffix)
        spelling = stemOf(wanted) + std::to_string(suffix);
    return Symbol(spelling);
}

} // namespace

const lml::Token* Operators::find(Symbol spelling) {
    auto [known, fresh] = tokens_.try_emplace(spelling);
    if (const lml::Token* token = fresh ? exactly(lexicon_, spelling.text()) : nullptr)
        known->second = *token;
    return known->second ? &*known->second : nullptr;
}

const lml::Token* Operators::operatorSpelt(Symbol spelling) {
    const lml::Token* token = find(spelling);
    return token && token->isOperator() ? token : nullptr;
}

void Operators::declare(Symbol spelling, Fixity fixity, bool inHeader) {
    const lml::Token* known = find(spelling);
    if (known ? known->isOperator() || known->is(lml::TokenKind::Name) : lml::needsNoDeclaration(spelling, fixity))
        return;
    lexicon_.declare(spelling, fixity);
    tokens_.erase(spelling);
    anyStartsWithDot_ |= spelling.text().starts_with('.');
    if (inHeader)
        header_.push_back(lml::printFixity({spelling, {}, fixity}));
}

std::string Operators::alone(Symbol spelling) {
    return operatorSpelt(spelling) ? "(" + spelling.str() + ")" : spelling.str();
}

Prelude::Prelude(Tree& tree, Operators& operators) : operators_(operators) {
    collect(tree);
    chooseSpellings(tree);
    declareOperators();
    for (auto [kind, source, position, name] : tree.members) {
        const Type& type = types_[positions_.at(source)];
        tree.names[name].spelling = kind == MemberKind::Constructor
                                        ? type.constructors[position]
                                        : accessor(type.fields[position], kind == MemberKind::Update);
        tree.names[name].fixity = Fixity::Nonfix; // it has been declared
    }
}

void Prelude::collect(const Tree& tree) {
    auto add = [&](const core::DataType* type) {
        if (positions_.emplace(type, 0).second)
            types_.push_back({type});
    };
    auto mention = [&](const WrittenType& named) {
        if (named.declared)
            add(named.declared);
        else
            typeNames_.insert(named.name.text());
    };
    for (const Tree::Member& member : tree.members)
        add(member.type);
    for (auto [name, signature] : tree.signatures)
        forEachNamed(*signature, mention);
    for (size_t i = 0; i < types_.size(); ++i) // NOLINT(modernize-loop-convert): it grows
        forEachNamed(*types_[i].source, mention);

    std::ranges::sort(types_, {}, [](const Type& type) { return type.source->span.begin; });
    for (uint32_t i = 0; i < types_.size(); ++i)
        positions_[types_[i].source] = i;
    mentionsTypes_ = !types_.empty() || !tree.signatures.empty();
}

// The library's names and the predefined constructors cannot give way, so the program's do.
void Prelude::chooseSpellings(const Tree& tree) {
    std::unordered_set<NameId> members;
    for (const Tree::Member& member : tree.members)
        members.insert(member.name);
    std::set<std::string_view> values, fields;
    for (NameId id = 0; id < tree.names.size(); ++id)
        if (!tree.names[id].bound && !members.contains(id))
            values.insert(tree.names[id].spelling.text());

    auto isTakenType = [&](std::string_view name) { return typeNames_.contains(name) || isSyntax(name); };
    auto isTakenValue = [&](std::string_view name) {
        const lml::Token* token = exactly(builtIn_, name); // a pattern cannot have such an operator between its fields
        return values.contains(name) || constructors_.contains(name) || isSyntax(name) ||
               (token && token->isOperator());
    };
    for (Type& type : types_) {
        bool isRecord = !type.source->fieldNames.empty();
        type.name = firstFree(type.source->name, [&](std::string_view name) {
            return isTakenType(name) || (isRecord && isTakenValue(name));
        });
        typeNames_.insert(type.name.text());
        for (const core::Constructor& constructor : type.source->constructors) {
            type.constructors.push_back(isRecord ? type.name : firstFree(constructor.name, isTakenValue));
            constructors_.insert(type.constructors.back().text());
        }
        for (Symbol field : type.source->fieldNames) {
            type.fields.push_back(firstFree(field, [&](std::string_view name) { return fields.contains(name); }));
            fields.insert(type.fields.back().text());
        }
    }
    for (const core::DataType* type : {&core::boolType(), &core::listType(), &core::optionType(), &core::okType()})
        for (const core::Constructor& constructor : type->constructors)
            constructors_.insert(constructor.name.text());
}

void Prelude::declareOperators() {
    for (const Type& type : types_) {
        for (Symbol field : type.fields) {
            operators_.declare(accessor(field, false), Fixity::Postfix, false);
            operators_.declare(accessor(field, true), Fixity::InfixLeft, false);
        }
        if (type.name == type.source->name)
            operators_.declare(type.name, type.source->fixity);
        for (const core::Constructor& constructor : type.source->constructors)
            if (type.constructors[constructor.position] == constructor.name)
                operators_.declare(constructor.name, constructor.fixity);
    }
}

// A program may declare a reserved word or a sign as an operator, but the library's code may need it.
bool Prelude::isSyntax(std::string_view spelling) const {
    using enum lml::TokenKind;
    const lml::Token* token = exactly(builtIn_, spelling);
    switch (token ? token->kind : Name) {
    case Comma: return true;
    case Arrow:
    case Bang:
    case DoubleColon:
    case Hash: return mentionsTypes_;
    case Name:
    case Assign:
    case DotDot:
    case DoubleSemicolon:
    case GrammarWord:
    case LeftArrow: return false;
    default: return !token->isOperator() && spelling != "$";
    }
}

bool Prelude::isReserved(std::string_view spelling) const {
    return constructors_.contains(spelling) || isSyntax(spelling);
}

std::vector<std::string> Prelude::imports() {
    std::vector<std::string> lines;
    for (const Type& type : types_)
        if (isAbstract(*type.source))
            lines.push_back("import " + head(type) + ";");
    return lines;
}

std::vector<Prelude::Group> Prelude::groups() {
    std::vector<std::vector<uint32_t>> needs(types_.size());
    for (size_t i = 0; i < types_.size(); ++i)
        forEachNamed(*types_[i].source, [&](const WrittenType& named) {
            if (named.declared)
                needs[i].push_back(positions_.at(named.declared));
        });
    std::vector<Group> groups;
    for (const std::vector<uint32_t>& component : stronglyConnectedComponents(needs)) {
        uint32_t first = component.front();
        if (isAbstract(*types_[first].source))
            continue;
        Group& group = groups.emplace_back(Group{component.size() > 1 || std::ranges::count(needs[first], first) > 0});
        for (uint32_t member : component)
            group.declarations.push_back(declaration(types_[member]));
    }
    return groups;
}

std::string Prelude::head(const Type& type) {
    std::string text = "type " + operators_.alone(type.name);
    // An abstract type's parameters may have no names.
    for (size_t i = 0; Symbol parameter : type.source->parameters)
        text += " *" + (parameter.empty() ? "a" + std::to_string(++i) : parameter.str());
    return text;
}

Prelude::Declaration Prelude::declaration(const Type& type) {
    const core::DataType& source = *type.source;
    if (source.expansion)
        return {head(type) + " ==", {spell(*source.expansion)}};
    Declaration made{head(type) + " ="};
    if (type.fields.empty()) {
        for (const core::Constructor& constructor : source.constructors)
            made.alternatives.push_back(alternative(constructor, type.constructors[constructor.position]));
        return made;
    }
    std::string record;
    for (size_t i = 0; i < type.fields.size(); ++i)
        record += (i == 0 ? "{" : "; ") + type.fields[i].str() + " : " + spell(*source.constructors[0].fields[i]);
    made.alternatives.push_back(record + "}");
    return made;
}

std::string Prelude::alternative(const core::Constructor& constructor, Symbol name) {
    const lml::Token* token = operators_.operatorSpelt(name);
    bool isInfix = token && token->isInfix() && constructor.arity() == 2;
    std::string text;
    lml::writeConstructor(text, isInfix ? name.str() : operators_.alone(name), isInfix, constructor.arity(),
                          [&](size_t i) -> bool {
                              spell(*constructor.fields[i], Room::Atom, text);
                              return constructor.strict[i];
                          });
    return text;
}

std::string Prelude::spell(const WrittenType& type) {
    std::string text;
    spell(type, Room::Anything, text);
    return text;
}

void Prelude::spell(const WrittenType& type, Room room, std::string& out) {
    lml::OutermostType outermost{syntaxOf(type.kind), "", type.arguments.size()};
    if (type.kind == WrittenType::Kind::Variable)
        outermost.name = type.name.str();
    if (type.kind == WrittenType::Kind::Named)
        outermost.name = operators_.alone(type.declared ? types_[positions_.at(type.declared)].name : type.name);
    lml::writeType(out, outermost, room,
                   [&](size_t i, Room inner) { return spell(*type.arguments[i], inner, out), true; });
}

} // namespace lazuli::terms::printing
