#include "jobs/engines/plain_value.h"

#include "support/failure.h"
#include "terms/shared_rules.h"

#include <fmt/core.h>

#include <utility>

namespace lazuli::jobs {
namespace {

using Kind = terms::Term::Kind;

constexpr size_t chunk = 4096;

std::string textOf(const core::Constant& constant) {
    if (const auto* number = std::get_if<int64_t>(&constant))
        return std::to_string(*number);
    if (const auto* real = std::get_if<double>(&constant))
        return fmt::format("{:g}", *real);
    if (const auto* integer = std::get_if<core::BigInteger>(&constant))
        return integer->digits.str();
    int64_t code = std::get<core::Char>(constant).code;
    if (code < 0)
        throw Failure("this machine only reduces, so it cannot obey the control characters in the result");
    return {static_cast<char>(code)};
}

} // namespace

void writePlainValue(const terms::Outcome& outcome, const std::function<bool(std::string_view)>& write) {
    std::string text;
    for (std::vector pending{outcome.program}; !pending.empty();) {
        const terms::Term& term = *terms::follow(pending.back());
        pending.pop_back();
        if (term.kind == Kind::Constant)
            text += textOf(*term.constant);
        else if (term.kind == Kind::Construct || term.kind == Kind::Array)
            pending.insert(pending.end(), term.parts().rbegin(),
                           term.parts().rend() - (term.kind == Kind::Array ? 2 : 0));
        else
            throw Failure("the result is a function, or depends on input that this machine does not read",
                          Remedy::ShowValue);
        // More parts wait than all the terms have, so a cycle is adding them.
        if (pending.size() > outcome.terms.bytes())
            throw Failure("the result is nested without end", Remedy::ShowValue);
        if (text.size() >= chunk && !write(std::exchange(text, {})))
            return;
    }
    write(text);
}

bool waitsForTheWorld(const terms::Outcome& outcome) {
    std::vector<bool> seen(outcome.terms.count());
    for (std::vector pending{outcome.program}; !pending.empty();) {
        const terms::Term* term = pending.back();
        pending.pop_back();
        if (!term || seen[term->id] || term->kind == Kind::Lambda || term->kind == Kind::Equations)
            continue;
        seen[term->id] = true;
        if (term->kind == Kind::Primitive && terms::asksTheWorld(term->source->to<core::Primitive>().op))
            return true;
        pending.insert(pending.end(), term->parts().begin(), term->parts().end());
    }
    return false;
}

} // namespace lazuli::jobs
