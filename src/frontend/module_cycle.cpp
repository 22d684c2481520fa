// The interfaces of modules that include each other's.
#include "frontend/modules.h"
#include "syntax/lml/lexer.h"
#include "syntax/lml/lexicon.h"
#include "types/cycle.h"

#include <algorithm>

namespace lazuli::frontend {
namespace {

using types::InterfaceLine;

std::vector<InterfaceLine> declaredFixities(const SourceFile& file) {
    Diagnostics ignored;
    std::vector<lml::Token> tokens = lml::tokenize(file, ignored);
    std::vector<lml::Identifier> names;
    for (size_t i = 1; i < tokens.size(); ++i) {
        const lml::Token& spelling = tokens[i];
        if (tokens[i - 1].is(lml::TokenKind::FixityWord) && spelling.is(lml::TokenKind::String) &&
            !spelling.text.empty())
            names.push_back({spelling.text, spelling.span, lml::fixityDeclaredBy(tokens[i - 1].text)});
    }
    return types::fixitiesOf(names);
}

} // namespace

bool Modules::inferTogether(std::span<const uint32_t> cycle) {
    library();
    settleFixities(cycle);
    std::vector<std::unique_ptr<lml::Unit>> units;
    bool parsed = withoutWarnings([&](Diagnostics& diagnostics) {
        for (uint32_t member : cycle)
            units.push_back(parse(modules_[member], diagnostics));
    });
    if (!parsed)
        return false;

    std::vector<types::CycleMember> members;
    for (size_t i = 0; i < cycle.size(); ++i) {
        if (!requireModule(modules_[cycle[i]], *units[i]))
            return false;
        members.push_back({units[i].get()});
        for (uint32_t supplier : modules_[cycle[i]].suppliers)
            if (auto peer = std::ranges::find(cycle, supplier); peer != cycle.end())
                members.back().peers.push_back(peer - cycle.begin());
    }
    return withoutWarnings([&](Diagnostics& diagnostics) {
        std::vector<types::Analysis> analyses = types::analyseTogether(members, environment_, diagnostics);
        for (size_t i = 0; i < cycle.size() && !diagnostics.hasErrors(); ++i)
            modules_[cycle[i]].interface = types::interfaceOf(analyses[i], environment_.store);
    });
}

// Parsing a module takes the fixities that its peers export, and which those are is known only from parsing them. So
// each member first offers all that it declares, and once it parses, just what it exports.
void Modules::settleFixities(std::span<const uint32_t> cycle) {
    std::vector<std::vector<InterfaceLine>> declared;
    for (uint32_t member : cycle)
        declared.push_back(declaredFixities(textOf(modules_[member])));
    for (size_t i = 0; i < cycle.size(); ++i)
        modules_[cycle[i]].interface = declared[i];

    bool changed = true;
    for (size_t round = 0; changed && round <= cycle.size(); ++round) {
        changed = false;
        for (size_t i = 0; i < cycle.size(); ++i) {
            Module& module = modules_[cycle[i]];
            Diagnostics trial;
            std::unique_ptr<lml::Unit> unit = parse(module, trial);
            if (trial.hasErrors())
                continue;
            auto exported = types::fixitiesOf(types::namesOf(types::exportedNames(*unit, environment_)));
            changed |= !std::ranges::equal(exported, declared[i], {}, &InterfaceLine::text, &InterfaceLine::text);
            module.interface = declared[i] = std::move(exported);
        }
    }
}

} // namespace lazuli::frontend
