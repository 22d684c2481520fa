// A summary is an interface whose names are spelt ROLE_NAME. The role tells imports from exports, and two types of one
// name from each other. The name has `'` and two hexadecimal digits for each byte that is not a letter or a digit.
#include "types/summary.h"

#include "support/failure.h"
#include "syntax/lml/lexer.h"
#include "syntax/lml/parse.h"
#include "types/import_writer.h"

#include <fmt/core.h>

#include <cctype>
#include <charconv>

namespace lazuli::types {
namespace {

lml::Identifier encode(std::string_view role, Symbol name) {
    std::string text = fmt::format("{}_", role);
    for (unsigned char byte : name.text())
        text += std::isalnum(byte) ? std::string(1, static_cast<char>(byte)) : fmt::format("'{:02x}", byte);
    return {Symbol(text)};
}

// Restores the name, and gives its role.
std::string_view decode(lml::Identifier& identifier) {
    std::string_view text = identifier.name.text();
    size_t separator = text.find('_');
    std::string name;
    for (size_t i = separator + 1; i < text.size(); ++i) {
        unsigned char byte = text[i];
        if (byte == '\'' && i + 2 < text.size()) {
            std::from_chars(text.begin() + i + 1, text.begin() + i + 3, byte, 16);
            i += 2;
        }
        name += static_cast<char>(byte);
    }
    identifier = {Symbol(name)};
    return text.substr(0, separator);
}

} // namespace

std::string writeSummary(const Linkable& module, TypeStore& store) {
    std::vector<const TypeName*> mentioned;
    std::unordered_map<const TypeName*, size_t> serials;
    auto nameType = [&](const TypeName& type) {
        if (type.predefined)
            return type.identifier;
        auto [entry, fresh] = serials.try_emplace(&type, mentioned.size());
        if (fresh)
            mentioned.push_back(&type);
        return encode(fmt::format("type{}", entry->second), type.identifier.name);
    };
    auto nameValue = [](const Value& value) {
        bool imported = value.kind == Value::Kind::Import;
        return encode(imported ? "uses" : value.isConstructor() ? "constructor" : "defines", value.identifier.name);
    };
    ImportWriter writer(store, {nameType, nameValue, [](const TypeName&) { return false; }});

    std::string text;
    for (const auto* values : {&module.imports, &module.exports})
        for (const Value* value : *values)
            text += writer.line(*value);
    for (const TypeName* synonym : module.synonyms)
        nameType(*synonym);
    // Each declaration may mention more.
    for (size_t written = 0; written < mentioned.size();)
        text += writer.line(*mentioned[written++]);
    return text;
}

Linkable readSummary(const std::string& path, const std::string& text, Sources& sources, Environment& environment) {
    Diagnostics diagnostics;
    auto unit = lml::parseInterface(lml::tokenize(sources.add(path, text), diagnostics), diagnostics);
    Analysis analysis;
    if (!diagnostics.hasErrors())
        analysis = analyse(*unit, Origin::User, environment, diagnostics);
    if (diagnostics.hasErrors())
        throw Failure(fmt::format("cannot read the types in '{}'; compile it again", path));

    Linkable module{path};
    for (Value* value : analysis.exports.values) {
        std::string_view role = decode(value->identifier);
        if (!value->isConstructor())
            (role == "uses" ? module.imports : module.exports).push_back(value);
    }
    for (TypeName* type : analysis.exports.types) {
        decode(type->identifier);
        if (type->expansion)
            module.synonyms.push_back(type);
    }
    return module;
}

} // namespace lazuli::types
