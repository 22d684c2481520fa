// A definition goes round the nearest node that dominates it, but stays outside
// - a λ that it was made outside of, where its work would be repeated, and
// - a branch, which is left as it is if its condition is stuck, and whatever may yet be substituted in one. A `let`
//   there would show in the normal form.
// To move a definition out of a node, the node is given an edge to it, and the dominators are found again. Whatever the
// definition needs then moves with it.
#include "terms/print/sharing.h"

#include "support/dominators.h"
#include "terms/shared_rules.h"

#include <algorithm>

namespace lazuli::terms::printing {
namespace {

using Kind = Term::Kind;
using Edge = Dominators::Edge;

// When reduction went into a node's body or branches. It goes into none but a λ's, unless the focus is there.
uint64_t entryTime(const Term& term) {
    if (term.kind == Kind::Lambda)
        return enteredAt(term);
    return term.binder || term.time == 0 ? never : term.time == never ? 0 : term.time;
}

bool isBranch(const Term& term, size_t index) {
    switch (term.kind) {
    case Kind::If: return index > 0;
    case Kind::Match: return index >= subjectCount(*term.source);
    case Kind::Primitive: return index >= reducedOperands(term.source->to<core::Primitive>());
    default: return false;
    }
}

// Whether its parts may be substituted as they are, unless they are evaluated by value first.
bool passesOn(const Term& term, bool isNeutral) {
    if (term.kind == Kind::Primitive)
        return core::info(term.source->to<core::Primitive>().op).result == 'v';
    return term.kind == Kind::Match || term.kind == Kind::Let || (term.kind == Kind::Apply && !isNeutral);
}

// Nested functions and branches, each with a way to the outer ones in logarithmic time (Myers, "An Applicative
// Random-Access Stack").
class Nesting {
public:
    static constexpr uint32_t outside = 0;

    struct Level {
        uint64_t time;
        uint64_t earliest; // of this and those that `jump` passes over, since a branch may hold a λ that was entered
        uint32_t vertex, outer, jump, depth;
        uint32_t functions; // among this and the outer ones
    };

    uint32_t enter(uint32_t outer, uint32_t vertex, const Term& term) {
        const Level &above = levels_[outer], &far = levels_[above.jump];
        bool merges = above.depth - far.depth == far.depth - levels_[far.jump].depth;
        uint64_t time = entryTime(term), earliest = merges ? std::min({time, above.earliest, far.earliest}) : time;
        levels_.push_back({time, earliest, vertex, outer, merges ? far.jump : outer, above.depth + 1,
                           above.functions + isFunction(term)});
        return levels_.size() - 1;
    }

    // The last of the unbroken run from `level` out that were entered after `time`, or `outside` if there is none.
    uint32_t outermostAfter(uint32_t level, uint64_t time) const {
        uint32_t found = outside;
        while (levels_[level].time > time) {
            found = level;
            const Level& here = levels_[level];
            level = std::min(here.earliest, levels_[here.jump].time) > time ? here.jump : here.outer;
        }
        return found;
    }

    const Level& operator[](uint32_t level) const { return levels_[level]; }

private:
    StableVector<Level> levels_{1, Level{}};
};

class Finder {
public:
    Finder(uint32_t count, View& view) : view_(view), vertexOf_(count, top) {}

    Sharing run(Term* root) {
        search(root);
        bool mayHoist = view_.options().shares && anyFunction_ && anyBinder_;
        if (!mayHoist && std::ranges::none_of(facts_, [](Facts facts) { return facts.bound; }))
            return std::move(result_);
        Dominators dominators(parents_, edges_);
        if (hoist(dominators))
            dominators = Dominators(parents_, edges_);
        place(dominators);
        return std::move(result_);
    }

private:
    // Vertex 0 stands above the root and the top-level functions.
    static constexpr uint32_t top = 0;

    struct Facts {
        bool open : 1; // the search is below it
        bool bound : 1;
        bool cyclic : 1;    // a cycle is entered here
        bool attached : 1;  // no `let` may come between it and its parent
        bool branch : 1;    // of its parent
        bool neutral : 1;   // an application of a free variable, as far as is known yet
        bool holdsWork : 1; // copying it would copy a step
        bool reentered : 1; // its parent's edge is not the only way in
    };
    struct Visit {
        uint32_t vertex;
        uint32_t next = 0;
    };

    void search(Term* root) {
        reach(root, top, 0);
        while (!path_.empty()) {
            uint32_t vertex = path_.back().vertex, index = path_.back().next++;
            Term& term = *terms_[vertex];
            if (index == term.size)
                leave(vertex);
            else if (Term* part = view_.part(term, index))
                reach(part, vertex, index);
        }
    }

    // The Parts of a matcher are only names that it defines.
    void reach(Term* term, uint32_t from, uint32_t index) {
        const Term* part = term->kind == Kind::Part ? term : nullptr;
        if (part)
            term = view_.resolve((*part)[0]);
        else if (view_.isAtom(*term))
            return;

        uint32_t vertex = vertexOf_[term->id];
        if (vertex == top)
            vertex = enter(term, from, index);
        else
            reachAgain(vertex, from);

        if (part) {
            const Term*& earliest = parts_[vertex];
            if (!earliest || (part->binder && (!earliest->binder || part->time < earliest->time)))
                earliest = part;
            facts_[vertex].bound = true;
        }
        if (from != top && terms_[from]->kind == Kind::Await && index == 0)
            bindOutside(from, vertex);
    }

    uint32_t enter(Term* term, uint32_t from, uint32_t index) {
        uint32_t vertex = vertexOf_[term->id] = terms_.size();
        const Term* parent = terms_[from];
        bool written = parent && isWrittenIn(*parent, index, *term);
        bool needsName = term->kind == Kind::Equations && !term->source->to<core::Equations>().name.empty();
        terms_.push_back(term);
        parents_.push_back(from);
        facts_.push_back(
            {.open = true,
             .bound = needsName && !written,
             .attached = written || (parent && parent->kind == Kind::Apply && index == 0),
             .branch = parent && (isBranch(*parent, index) || (isLazy() && passesOn(*parent, facts_[from].neutral)))});
        // On a cycle, an application may be its own head.
        facts_[vertex].neutral = term->kind == Kind::Apply && isNeutralHead(*view_.part(*term, 0));
        anyFunction_ |= isFunction(*term);
        anyBinder_ |= term->binder != nullptr;
        if (view_.isTopLevel(*term))
            bindOutside(top, vertex);
        if (hasName(*term))
            namedOnPath_.push_back(vertex);
        path_.push_back({vertex});
        return vertex;
    }

    // A cycle is cut where it is entered. Anywhere else, a λ on it could come to be expanded within itself.
    void reachAgain(uint32_t vertex, uint32_t from) {
        edges_.push_back({from, vertex});
        Facts& facts = facts_[vertex];
        facts.cyclic |= facts.open;
        facts.bound |= facts.open || view_.options().shares;
        if (facts.open && !namedOnPath_.empty() && namedOnPath_.back() > vertex && !hasName(*terms_[vertex]))
            borrowed_.emplace(vertex, terms_[namedOnPath_.back()]->binder);
    }

    void leave(uint32_t vertex) {
        path_.pop_back();
        if (!namedOnPath_.empty() && namedOnPath_.back() == vertex)
            namedOnPath_.pop_back();
        facts_[vertex].open = false;
        if (uint32_t parent = parents_[vertex]; facts_[vertex].attached && terms_[parent]->kind == Kind::Apply)
            facts_[parent].neutral = facts_[vertex].neutral;
        facts_[vertex].holdsWork = view_.options().shares && holdsWork(*terms_[vertex]);
        result_.postorder.push_back(terms_[vertex]);
    }

    bool isLazy() const { return view_.options().strategy != core::Strategy::Value; }

    bool isNeutralHead(const Term& head) const {
        return head.kind == Kind::Variable ? !head.variable->library : facts_[vertexOf_[head.id]].neutral;
    }

    static bool hasName(const Term& term) { return term.binder && !term.binder->generated; }

    void bindOutside(uint32_t outer, uint32_t vertex) {
        edges_.push_back({outer, vertex});
        facts_[vertex].bound = true;
    }

    // A part that has a binder can be moved by itself, under its own name.
    bool holdsWork(const Term& term) {
        if (isFunction(term))
            return false;
        if (term.kind == Kind::Apply) {
            const Term& head = *view_.part(term, 0);
            if (!isNeutralHead(head) || (head.kind == Kind::Apply && facts_[vertexOf_[head.id]].holdsWork))
                return true;
        } else if (term.kind != Kind::Construct && term.kind != Kind::Array) {
            return true;
        }
        return std::ranges::any_of(term.parts(), [&](Term* each) {
            const Term& part = *view_.resolve(each);
            return !part.binder && facts_[vertexOf_[part.id]].holdsWork;
        });
    }

    // When it was made, if it is to stay outside the functions that were entered since. A node that is bound is no part
    // of a function's own text, even if it has no binder.
    uint64_t ageOf(uint32_t vertex) const {
        Facts facts = facts_[vertex];
        if (!facts.bound && !facts.holdsWork)
            return never;
        uint64_t age = terms_[vertex]->binder ? terms_[vertex]->time : facts.bound ? never - 1 : never;
        if (const Term* part = partOf(vertex); part && part->binder)
            age = std::min(age, part->time);
        return age;
    }

    const Term* partOf(uint32_t vertex) const {
        auto found = parts_.find(vertex);
        return found == parts_.end() ? nullptr : found->second;
    }

    // A matcher that is only awaited has no Parts.
    const core::Pattern* patternOf(uint32_t vertex) const {
        const Term* part = partOf(vertex);
        return part ? part->pattern : untouchedPattern(*terms_[vertex]);
    }

    bool hoist(const Dominators& dominators) {
        size_t edgesBefore = edges_.size();
        Nesting nesting;
        std::vector<uint32_t> levelBelow(terms_.size(), Nesting::outside);
        for (uint32_t vertex = 1; vertex < terms_.size(); ++vertex) {
            uint32_t above = dominators.immediate(vertex), level = levelBelow[above];
            if (facts_[vertex].branch && above == parents_[vertex])
                level = nesting.enter(level, above, *terms_[above]);
            if (uint32_t left = nesting.outermostAfter(level, ageOf(vertex)); left != Nesting::outside) {
                uint32_t outer = nesting[left].outer;
                if (facts_[vertex].bound || nesting[outer].functions < nesting[level].functions) {
                    bindOutside(nesting[left].vertex, vertex);
                    level = outer;
                }
            }
            if (isFunction(*terms_[vertex]))
                level = nesting.enter(level, vertex, *terms_[vertex]);
            levelBelow[vertex] = level;
        }
        return edges_.size() > edgesBefore;
    }

    // A place before it has any definitions: one side of a vertex.
    struct Site {
        uint32_t vertex = top;
        bool outside = false;
    };

    void place(const Dominators& dominators) {
        for (auto [from, to] : edges_)
            facts_[to].reentered |= !dominators.dominates(to, from);

        StableVector<Site> round(terms_.size(), {}); // where the definitions go that each vertex dominates
        for (uint32_t vertex = 1; vertex < terms_.size(); ++vertex) {
            Facts facts = facts_[vertex];
            Site above = round[dominators.immediate(vertex)];
            if (!facts.bound) {
                round[vertex] = facts.attached && !facts.reentered ? above : Site{vertex};
                continue;
            }
            Site site = facts.attached || facts.reentered ? above : Site{vertex, true};
            define(vertex, site);
            round[vertex] = holdsDefinitions(vertex) ? Site{vertex} : site;
        }
        if (result_.outermost != Sharing::none)
            sortBySource(result_.places[result_.outermost]);
    }

    // A definition has what it needs beside it, unless it is evaluated at once, or that would take mutual recursion and
    // the notation has none.
    bool holdsDefinitions(uint32_t vertex) const {
        if (patternOf(vertex))
            return false;
        const PrintOptions& options = view_.options();
        bool nests = options.notation == Notation::Ait || isBinary(options.notation) || options.format == Format::Blc;
        return (!isLazy() && !isFunction(*terms_[vertex])) || (nests && facts_[vertex].cyclic);
    }

    void define(uint32_t vertex, Site site) {
        result_.roles.resize(vertexOf_.size());
        uint32_t& place = site.vertex == top ? result_.outermost
                          : site.outside     ? result_.roles[terms_[site.vertex]->id].placeOutside
                                             : result_.roles[terms_[site.vertex]->id].placeInside;
        if (place == Sharing::none) {
            place = result_.places.size();
            result_.places.emplace_back();
        }
        Term* term = terms_[vertex];
        const Term* part = partOf(vertex);
        auto borrowed = borrowed_.find(vertex);
        const core::Variable* model = borrowed == borrowed_.end() ? term->binder : borrowed->second;
        auto& neighbours = result_.places[place];
        result_.roles[term->id].definition = result_.definitions.size();
        result_.definitions.push_back(
            {term, part ? part->binder : model, patternOf(vertex), place, uint32_t(neighbours.size())});
        neighbours.push_back(result_.roles[term->id].definition);
    }

    void sortBySource(std::vector<uint32_t>& place) {
        std::ranges::sort(place, {}, [&](uint32_t definition) {
            const core::Variable* model = result_.definitions[definition].model;
            return std::pair(model ? model->span.begin : UINT32_MAX, definition);
        });
        for (uint32_t position = 0; position < place.size(); ++position)
            result_.definitions[place[position]].position = position;
    }

    View& view_;
    Sharing result_;
    StableVector<uint32_t> vertexOf_; // by Term::id

    // By vertex.
    StableVector<Term*> terms_{1, nullptr};
    std::pmr::vector<uint32_t> parents_{1, top, &bulkMemory()};
    std::vector<Facts> facts_{Facts{}};
    std::unordered_map<uint32_t, const Term*> parts_;              // of a matcher, the Part that was made first
    std::unordered_map<uint32_t, const core::Variable*> borrowed_; // a binder on its cycle, if it has none itself

    std::vector<Edge> edges_; // that are not in the search tree
    StableVector<Visit> path_;
    std::vector<uint32_t> namedOnPath_;
    bool anyFunction_ = false, anyBinder_ = false;
};

} // namespace

Sharing findSharing(Term* root, uint32_t count, View& view) {
    return Finder(count, view).run(root);
}

} // namespace lazuli::terms::printing
