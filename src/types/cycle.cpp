#include "types/cycle.h"

#include "types/identity.h"
#include "types/inference.h"
#include "types/resolver.h"

#include <algorithm>
#include <deque>

namespace lazuli::types {
namespace {

class Cycle {
public:
    Cycle(std::span<const CycleMember> members, Environment& environment, Diagnostics& diagnostics)
        : members_(members), environment_(environment), diagnostics_(diagnostics) {
        for (const CycleMember& member : members)
            analyses_.push_back(Analysis::of(*member.unit));
        for (Analysis& analysis : analyses_) {
            resolvers_.emplace_back(analysis, Origin::User, environment, diagnostics);
            inferences_.emplace_back(analysis, Origin::User, environment, diagnostics);
        }
    }

    std::vector<Analysis> run() {
        size_t nodes = 0;
        for (const CycleMember& member : members_)
            nodes += member.unit->nodeCount();
        environment_.store.budgetFor(nodes);
        resolve();
        identifyTypes();
        infer();
        return std::move(analyses_);
    }

private:
    Bindings fromPeers(size_t member) const {
        Bindings all;
        for (uint32_t peer : members_[member].peers)
            all.add(offered_[peer]);
        return all;
    }

    // Constructors are offered first, because they decide what an equation defines.
    void resolve() {
        for (Resolver& resolver : resolvers_)
            offered_.push_back(resolver.exportedTypes());
        for (size_t i = 0; i < members_.size(); ++i)
            resolvers_[i].declareUnit(fromPeers(i));
        std::ranges::transform(analyses_, offered_.begin(), &Analysis::exports);
        for (size_t i = 0; i < members_.size(); ++i)
            resolvers_[i].defineUnit(fromPeers(i));
    }

    // Of the types of one name, an exported one is the original, or else one that a header spells out.
    void identifyTypes() {
        std::vector<TypeName*> types;
        for (const Bindings& exports : offered_)
            std::ranges::copy(exports.types, std::back_inserter(types));
        for (bool abstract : {false, true})
            for (const Resolver& resolver : resolvers_)
                for (TypeName* type : resolver.importedTypes())
                    if ((type->kind == TypeName::Kind::Abstract) == abstract)
                        types.push_back(type);

        std::vector<TypeName*> synonyms;
        for (Resolver& resolver : resolvers_) {
            resolver.identifyTypes(types);
            std::ranges::copy(resolver.synonyms(), std::back_inserter(synonyms));
        }
        breakSynonymCycles(synonyms, environment_.store, diagnostics_);
    }

    void infer() {
        std::vector<Inference::Member> definitions;
        std::unordered_map<const Definition*, uint32_t> indices;
        for (size_t i = 0; i < members_.size(); ++i) {
            for (const Group* group : analyses_[i].groups.at(members_[i].unit->declaration)) {
                for (const Definition* definition : group->definitions) {
                    indices.emplace(definition, definitions.size());
                    definitions.push_back({&inferences_[i], definition});
                }
            }
        }
        std::vector<std::vector<uint32_t>> needs(definitions.size());
        for (const Analysis& analysis : analyses_)
            for (const auto& [user, values] : analysis.uses)
                for (const Value* used : values)
                    if (!used->signature && indices.contains(used->definition))
                        needs[indices.at(user)].push_back(indices.at(used->definition));

        Inference::inferInOrder(definitions, needs);
        for (Inference& inference : inferences_)
            inference.finish();
    }

    std::span<const CycleMember> members_;
    Environment& environment_;
    Diagnostics& diagnostics_;
    std::vector<Analysis> analyses_;
    std::vector<Bindings> offered_;
    std::deque<Resolver> resolvers_;
    std::deque<Inference> inferences_;
};

} // namespace

Bindings exportedNames(const lml::Unit& unit, Environment& environment) {
    Analysis analysis = Analysis::of(unit);
    Diagnostics ignored;
    Resolver(analysis, Origin::User, environment, ignored).declareUnit({});
    return std::move(analysis.exports);
}

std::vector<Analysis> analyseTogether(std::span<const CycleMember> members, Environment& environment,
                                      Diagnostics& diagnostics) {
    return Cycle(members, environment, diagnostics).run();
}

} // namespace lazuli::types
