// A binder captures if the name that its spelling would hide is used in its scope. The uses of all names are numbered
// so that a scope is a range of them, and scopes are named in the order in which they start. Each name then has only to
// keep its place in the list of its own uses.
#include "terms/print/passes.h"
#include "terms/print/scopes.h"

#include <algorithm>
#include <cctype>
#include <unordered_set>
#include <utility>

namespace lazuli::terms::printing {
namespace {

constexpr uint32_t none = UINT32_MAX;

// The uses and scopes of a tree.
class Scopes final : ScopeWalker {
public:
    struct Scope {
        uint32_t begin, end;  // in uses
        uint32_t firstBinder; // its binders run up to the next scope's
        uint32_t depth;
    };

    Scopes(const Tree& tree, bool everyLetIsRecursive)
        : firstUse(tree.names.size(), none), tree_(tree), lastUse_(tree.names.size(), none) {
        walk(tree, everyLetIsRecursive);
    }

    StableVector<uint32_t> firstUse; // by name
    StableVector<uint32_t> nextUse;  // by use
    StableVector<Scope> list;
    StableVector<NameId> binders;

private:
    void open(Node) override {
        list.push_back({uint32_t(nextUse.size()), none, uint32_t(binders.size()), uint32_t(open_.size())});
        open_.push_back(list.size() - 1);
    }
    void bind(NameId binder) override { binders.push_back(binder); }
    void use(NodeId node) override {
        NameId name = tree_[node].value;
        uint32_t position = nextUse.size(), last = std::exchange(lastUse_[name], position);
        nextUse.push_back(none);
        (last == none ? firstUse[name] : nextUse[last]) = position;
    }
    void close() override {
        list[open_.back()].end = nextUse.size();
        open_.pop_back();
    }

    const Tree& tree_;
    StableVector<uint32_t> lastUse_;
    StableVector<uint32_t> open_;
};

class Namer {
public:
    Namer(Tree& tree, const NamingRules& rules)
        : tree_(tree), rules_(rules), scopes_(tree, rules.everyLetIsRecursive), scopeOf_(tree.names.size(), none) {}

    void run() {
        for (NameId id = 0; id < tree_.names.size(); ++id) {
            Name& name = tree_.names[id];
            if (name.isWildcard())
                name.spelling = wildcard_;
            auto [word, fresh] = words_.try_emplace(name.spelling);
            if (fresh) {
                written_.insert(name.spelling.text());
                word->second.reserved = isReserved(name.spelling.text());
            }
            if (!name.bound)
                word->second.meaning = id;
        }
        for (scope_ = 0; scope_ < scopes_.list.size(); ++scope_) {
            const Scopes::Scope& scope = scopes_.list[scope_];
            for (; !undo_.empty() && undo_.back().depth >= scope.depth; undo_.pop_back())
                *undo_.back().cell = undo_.back().value;
            size_t end =
                scope_ + 1 < scopes_.list.size() ? scopes_.list[scope_ + 1].firstBinder : scopes_.binders.size();
            for (size_t i = scope.firstBinder; i < end; ++i)
                choose(scopes_.binders[i]);
        }
    }

private:
    // The spellings with one stem and a suffix. They avoid all that the user wrote, so none of those need give way.
    struct Family {
        struct Member {
            uint32_t suffix;
            NameId meaning = none;
        };
        Symbol stem;
        StableVector<Member> members;
        uint32_t inScope = 0; // no later member has a meaning here
    };
    struct Word {
        NameId meaning = none;
        bool reserved = false;
        Family* family = nullptr;
    };
    struct Undo {
        uint32_t* cell;
        uint32_t value;
        uint32_t depth;
    };

    void choose(NameId id) {
        Name& name = tree_.names[id];
        Word& word = words_.at(name.spelling);
        if (name.isWildcard() && (word.meaning == none || !isUsedHere(word.meaning)))
            return;
        scopeOf_[id] = scope_;
        if (!word.reserved && mayHide(word.meaning))
            return assign(word.meaning, id);

        if (!word.family) {
            Symbol stem(stemOf(name.spelling));
            word.family = &families_.try_emplace(stem, Family{stem}).first->second;
        }
        Family::Member& member = spareMember(*word.family);
        assign(member.meaning, id);
        name.spelling = word.family->stem;
        name.suffix = member.suffix;
        name.fixity = Fixity::Nonfix;
    }

    // Only the first few are tried for a second use, which keeps the search short.
    Family::Member& spareMember(Family& family) {
        constexpr uint32_t reusable = 9;
        for (uint32_t i = 0; i < std::min(family.inScope, reusable); ++i)
            if (mayHide(family.members[i].meaning))
                return family.members[i];
        if (family.inScope == family.members.size()) {
            uint32_t suffix = family.members.empty() ? 1 : family.members.back().suffix + 1;
            while (isTaken(family.stem.str() + std::to_string(suffix)))
                ++suffix;
            family.members.push_back({suffix});
        }
        assign(family.inScope, family.inScope + 1);
        return family.members[family.inScope - 1];
    }

    bool isTaken(const std::string& spelling) const { return written_.contains(spelling) || isReserved(spelling); }
    bool isReserved(std::string_view spelling) const { return rules_.isReserved && rules_.isReserved(spelling); }

    bool mayHide(NameId outer) { return outer == none || (scopeOf_[outer] != scope_ && !isUsedHere(outer)); }

    bool isUsedHere(NameId name) {
        const Scopes::Scope& scope = scopes_.list[scope_];
        uint32_t& use = scopes_.firstUse[name];
        while (use < scope.begin)
            use = scopes_.nextUse[use];
        return use < scope.end;
    }

    // Until the scope ends.
    void assign(uint32_t& cell, uint32_t value) {
        undo_.push_back({&cell, std::exchange(cell, value), scopes_.list[scope_].depth});
    }

    Tree& tree_;
    const NamingRules& rules_;
    Scopes scopes_;
    StableVector<uint32_t> scopeOf_; // by name
    uint32_t scope_ = 0;
    std::unordered_map<Symbol, Word> words_;
    std::unordered_set<std::string_view> written_;
    std::unordered_map<Symbol, Family> families_;
    StableVector<Undo> undo_;
    Symbol wildcard_{"_"};
};

} // namespace

std::string stemOf(Symbol spelling) {
    std::string_view text = spelling.text();
    auto isSymbol = [](unsigned char c) { return c < 0x80 && !std::isalnum(c) && c != '_' && c != '\''; };
    if (std::ranges::any_of(text, isSymbol))
        return "op";
    size_t end = text.find_last_not_of("0123456789");
    return end == text.npos ? std::string(text) + "_" : std::string(text.substr(0, end + 1));
}

void chooseNames(Tree& tree, const NamingRules& rules) {
    Namer(tree, rules).run();
}

} // namespace lazuli::terms::printing
