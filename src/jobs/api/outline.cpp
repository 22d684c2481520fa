#include "jobs/api/outline.h"

#include "core/forms.h"
#include "core/passes/passes.h"
#include "terms/focus.h"

#include <map>

namespace lazuli::jobs::api {
namespace {

std::optional<Range> united(std::optional<Range> some, std::optional<Range> more) {
    if (!some || !more)
        return some ? some : more;
    return Range{std::min(some->begin, more->begin), std::max(some->end, more->end)};
}

} // namespace

Range withParentheses(Range range, std::string_view text) {
    constexpr std::string_view blank = " \t\r\n";
    while (range.begin > 0) {
        size_t before = text.find_last_not_of(blank, range.begin - 1), after = text.find_first_not_of(blank, range.end);
        if (before == std::string_view::npos || after == std::string_view::npos || text[before] != '(' ||
            text[after] != ')')
            break;
        range = {before, after + 1};
    }
    return range;
}

// A primitive's span is only its operator, so a subterm is taken to reach as far as its parts do.
Outline::Outline(Source& source, const core::Rules& rules) {
    core::Program program = source.program();
    core::prepareForSteps(program, rules);
    std::vector<std::optional<Range>> finished;
    std::map<const core::Expr*, Range> extents;
    std::map<const core::Variable*, std::vector<Range>> uses;

    terms::forEachSubterm(program, [&](const core::Expr& subterm, std::span<const uint32_t> path, size_t parts) {
        std::optional<Range> range = source.rangeOf(subterm.span);
        for (; parts > 0; --parts, finished.pop_back())
            if (finished.back())
                range = united(range, withParentheses(*finished.back(), source.file().text));
        finished.push_back(range);
        if (!range)
            return;
        extents[&subterm] = *range;
        subterms.push_back({*range, {path.begin(), path.end()}});
        if (const core::Variable* variable = variableOf(subterm))
            uses[variable].push_back(*range);
        const auto* let = subterm.as<core::Let>();
        if (!let || rules.strategy == core::Strategy::Name)
            return;
        for (const core::Binding& binding : let->group.bindings)
            if (std::optional<Range> name = binding.variable ? source.rangeOf(binding.variable->span) : std::nullopt;
                name && extents.contains(binding.value) && !core::isFunction(*binding.value))
                sharing.push_back({*name, extents[binding.value], uses[binding.variable]});
    });
}

} // namespace lazuli::jobs::api
