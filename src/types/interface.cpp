#include "types/interface.h"

#include "syntax/lml/lexicon.h"
#include "syntax/lml/printer.h"
#include "types/type_printer.h"

#include <fmt/core.h>

#include <unordered_set>

namespace lazuli::types {
namespace {

constexpr size_t LongestType = 20'000;

std::string print(const Type* type) {
    return TypePrinter(LongestType).print(type);
}

std::string printDeclaration(const TypeName& type) {
    TypePrinter printer(LongestType);
    std::string text = "type " + lml::print(type.identifier);
    for (const Type* parameter : type.parameters)
        text += " " + printer.print(parameter);
    if (type.expansion)
        text += " == " + printer.print(type.expansion);
    for (const Value* constructor : type.constructors) {
        text += (constructor->position == 0 ? " = " : " + ") + lml::print(constructor->identifier);
        const Type* rest = constructor->type;
        for (bool strict : constructor->strict) {
            text += " " + printer.printAtom(rest->arguments[0]) + (strict ? "!" : "");
            rest = rest->arguments[1];
        }
    }
    return text;
}

std::string printFixities(const Bindings& exports) {
    std::string text;
    std::unordered_set<Symbol> declared;
    auto declare = [&](const lml::Identifier& identifier) {
        if (!lml::needsNoDeclaration(identifier.name, identifier.fixity) && declared.insert(identifier.name).second)
            text += lml::printFixity(identifier) + "\n";
    };
    for (const TypeName* type : exports.types)
        declare(type->identifier);
    for (const Value* value : exports.values)
        declare(value->identifier);
    return text;
}

std::string printDefinitions(const Analysis& analysis, const lml::Decl& decl) {
    std::string text;
    for (const Group* group : analysis.groups.at(&decl))
        for (const Definition* definition : group->definitions)
            for (const Value* value : definition->values)
                text += fmt::format("{} : {}\n", lml::print(value->identifier), print(value->type));
    return text;
}

} // namespace

std::string printInterface(const Analysis& analysis) {
    if (analysis.mainType)
        return print(analysis.mainType) + "\n";
    std::string text = printFixities(analysis.exports);
    for (const TypeName* type : analysis.exports.types)
        text += fmt::format("import {};\n", printDeclaration(*type));
    for (const Value* value : analysis.exports.values)
        if (!value->isConstructor())
            text += fmt::format("import {}: {};\n", lml::print(value->identifier), print(value->type));
    return text;
}

std::string printTypes(const Analysis& analysis) {
    if (!analysis.mainType)
        return printDefinitions(analysis, *analysis.unit->declaration);
    std::string text;
    for (const auto* let = analysis.unit->main->as<lml::Let>(); let; let = let->body->as<lml::Let>())
        text += printDefinitions(analysis, *let->declaration);
    return text + printInterface(analysis);
}

} // namespace lazuli::types
