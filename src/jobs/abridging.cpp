#include "jobs/abridging.h"

namespace lazuli::jobs {
namespace {

using terms::Term;

// Each stop takes memory to read back, so they are few.
constexpr uint64_t trialSteps[] = {20'000, 500'000};

// A character of a string is two nodes, and nothing prints shorter.
constexpr size_t mostNodesInByte = 2;

// Whether no step will change the term itself, though one may change its parts.
bool isFinished(Term* term) {
    bool isApplied = false;
    for (size_t arguments = 0; term->kind == Term::Kind::Apply; term = follow((*term)[0])) {
        isApplied = true;
        if (++arguments > trialSteps[0]) // it may be its own function
            return false;
    }
    if (term->kind == Term::Kind::Variable)
        return !isApplied || !term->variable->library;
    return !isApplied && (term->kind == Term::Kind::Constant || term->kind == Term::Kind::Construct ||
                          term->kind == Term::Kind::Lambda);
}

// Counts the nodes from the left up to the first that is not finished, or up to `enough`.
size_t finishedNodes(const terms::Outcome& stop, size_t enough) {
    std::vector<bool> seen(stop.terms.count());
    size_t count = 0;
    for (std::vector pending{stop.program}; !pending.empty() && count < enough;) {
        Term* term = follow(pending.back());
        pending.pop_back();
        if (!isFinished(term))
            break;
        if (seen[term->id])
            continue;
        seen[term->id] = true;
        ++count;
        pending.insert(pending.end(), term->parts().rbegin(), term->parts().rend());
    }
    return count;
}

} // namespace

std::string abridged(std::string text, size_t limit) {
    if (text.size() <= limit)
        return text;
    size_t space = text.find_last_of(" \n", limit);
    size_t end = space != std::string::npos && space > limit / 2 ? space : limit;
    while (end > 0 && (text[end] & 0xC0) == 0x80)
        --end;
    text.erase(text.find_last_not_of(" \n", end > 0 ? end - 1 : 0) + 1);
    return text + " ...";
}

Stop reduceAsFarAsShown(Reduction& reduction, const Goal& goal, size_t limit, uint64_t stepsTaken) {
    for (uint64_t steps : trialSteps) {
        if (limit == noLimit)
            break;
        Stop stop = reduction.run({.steps = stepsTaken + steps, .goOn = goal.goOn});
        size_t enough = mostNodesInByte * limit;
        if (stop.ending != Ending::Budget || finishedNodes(reduction.outcome(), enough) == enough)
            return stop;
    }
    return reduction.run(goal);
}

} // namespace lazuli::jobs
