#include "machines/taxonomy/composition.h"

#include "support/failure.h"

#include <fmt/format.h>

#include <algorithm>

namespace lazuli::machines::taxonomy {
namespace {

// Each list is in the order of its enumeration.
constexpr Choice controls[] = {
    {"Nm", "by name, push-enter"},
    {"Nml", "by name, push-enter with marks"},
    {"Na", "by name, eval-apply"},
    {"Nasf", "by name, eval-apply with no stack of arguments"},
    {"Va", "by value, eval-apply"},
    {"Vm", "by value, push-enter with marks"},
    {"GNm", "graph reduction by name, push-enter"},
    {"GNml", "graph reduction by name, push-enter with marks"},
    {"GNa", "graph reduction by name, eval-apply"},
    {"GVa", "graph reduction by value, eval-apply"},
};
constexpr Choice environments[] = {
    {"As", "shared linked lists"},
    {"Ac1", "vectors, copied on entering a function"},
    {"Ac1m", "as Ac1, and a closure is shared through the slot that holds it"},
    {"Ac2", "vectors, copied on building and on opening a closure"},
    {"Ac3", "vectors, copied on building a closure, with the local variables apart"},
    {"Adsb", "unfolded on the stack"},
    {"SKI", "none: S, K and I carry each argument to its uses"},
    {"SKIBC", "none, with Turner's B, C, S', B' and C' too"},
};
constexpr Choice updates[] = {
    {"none", "no sharing"},
    {"Ucaller", "whoever evaluates a closure updates it"},
    {"Ucallee", "a closure updates itself"},
    {"Uspine", "each function overwrites the root of its redex"},
};
constexpr Choice representations[] = {
    {"code", "a node is a closure that does its own unwinding"},
    {"constructor", "a node is data, which unwind examines"},
    {"tagged", "a node is data with a pointer to code"},
};
constexpr Choice merges[] = {
    {"none", "a stack for each component"},
    {"s=e", "environments among the arguments"},
    {"s=k", "return addresses among the arguments"},
    {"e=k", "return addresses among the environments"},
    {"s=e=k", "one stack"},
};

template <auto Member>
constexpr Axis axis(std::string_view name, std::span<const Choice> choices) {
    return {name, choices, [](const Composition& composition) { return size_t(composition.*Member); },
            [](Composition& composition, size_t index) {
                composition.*Member = std::remove_reference_t<decltype(composition.*Member)>(index);
            }};
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (size_t begin = 0; begin <= text.size(); begin += parts.back().size() + 1)
        parts.push_back(text.substr(begin, text.find(separator, begin) - begin));
    return parts;
}

// `k=s` is `s=k`.
std::string inOrder(std::string_view merged) {
    std::vector<std::string_view> components = split(merged, '=');
    std::ranges::sort(components, {}, [](std::string_view each) { return std::string_view("sek").find(each); });
    return fmt::to_string(fmt::join(components, "="));
}

// The first rule that a composition breaks, and the least change that mends that.
std::optional<Objection> firstObjection(Composition c) {
    using enum Control;
    std::string_view control = controls[size_t(c.control)].name;
    auto object = [&]<typename T>(T& choice, T better, std::string reason) {
        choice = better;
        return Objection{std::move(reason), c};
    };
    bool isSki = c.environment == Environment::SKI || c.environment == Environment::SKIBC;

    if (c.isByValue() && c.update != Update::None)
        return object(c.update, Update::None, fmt::format("{} passes values, so there is nothing to update", control));
    if (!c.buildsGraphs() && c.nodes != Nodes::Code)
        return object(c.nodes, Nodes::Code, fmt::format("{} builds no graph, so it has no nodes", control));
    if (c.update == Update::Spine && c.control == GNml)
        return object(c.update, Update::Callee, "GNml keeps only arguments on its stack, so Uspine finds no spine");
    if (c.update == Update::Spine && c.control != GNm)
        return object(c.update, Update::Callee, fmt::format("{} unwinds no spine for Uspine to update", control));
    if (c.isUnmarked() && (c.update == Update::Caller || c.update == Update::Callee))
        return object(
            c.control, c.control == Nm ? Nml : GNml,
            fmt::format("{} has no marks, so a function cannot tell when a closure is waiting to be updated", control));
    if (c.environment == Environment::Adsb && !c.buildsGraphs() && c.isPushEnter())
        return object(c.control, c.isByValue() ? Va : Na,
                      fmt::format("Adsb needs arities, and those of {} code do not follow from its syntax", control));
    if (c.environment == Environment::Adsb && !c.buildsGraphs() && c.mergesSK())
        return object(c.merge, c.mergesSE() ? Merge::SE : Merge::None,
                      "Adsb finds a variable by its depth in s, which return addresses would change");
    if (c.environment == Environment::Ac1m && (c.isByValue() || c.buildsGraphs()))
        return object(c.environment, Environment::Ac1,
                      fmt::format("Ac1m's frames hold suspended closures, and {} passes none", control));
    if (isSki && c.control == GVa)
        return object(c.environment, Environment::Adsb,
                      "the body of a function becomes an argument of S or K, which GVa would evaluate before the call");
    if (isSki && c.buildsGraphs() && c.update == Update::Caller)
        return object(c.update, Update::Callee,
                      "in a graph it is a variable's node that updates, and combinator graphs have no variables");
    return std::nullopt;
}

} // namespace

core::Strategy Composition::strategy() const {
    if (isByValue())
        return core::Strategy::Value;
    return update == Update::None ? core::Strategy::Name : core::Strategy::Need;
}

std::string Composition::text(Spelling spelling) const {
    std::string_view lead = spelling == Spelling::WithFlags ? "--" : "with ";
    std::string text = fmt::format("{},{}", controls[size_t(control)].name, environments[size_t(environment)].name);
    if (update != Update::None)
        text += fmt::format(",{}", updates[size_t(update)].name);
    if (nodes != Nodes::Code)
        text += fmt::format(" {}nodes {}", lead, representations[size_t(nodes)].name);
    if (merge != Merge::None)
        text += fmt::format(" {}merge {}", lead, merges[size_t(merge)].name);
    return text;
}

void Axis::choose(Composition& composition, std::string_view choice) const {
    bool isMerge = choices.data() == merges;
    auto found = std::ranges::find(choices, isMerge ? inOrder(choice) : std::string(choice), &Choice::name);
    if (found != choices.end())
        return set(composition, found - choices.begin());
    std::vector<std::string_view> names;
    for (const Choice& each : choices)
        names.push_back(each.name);
    bool namesHeap = isMerge && std::ranges::count(split(choice, '='), "h") > 0;
    throw Failure(fmt::format("'{}' is no choice of {}{}; the choices are {}", choice, name,
                              namesHeap ? ", since the heap is reached by a pointer and is no stack" : "",
                              fmt::join(names, ", ")));
}

const std::array<Axis, 5>& axes() {
    static constexpr std::array all{
        axis<&Composition::control>("control", controls), axis<&Composition::environment>("environment", environments),
        axis<&Composition::update>("update", updates),    axis<&Composition::nodes>("nodes", representations),
        axis<&Composition::merge>("merge", merges),
    };
    return all;
}

const Axis* axisNamed(std::string_view name) {
    const auto* found = std::ranges::find(axes(), name, &Axis::name);
    return found == axes().end() ? nullptr : found;
}

std::span<const NamedComposition> namedCompositions() {
    using enum Control;
    using enum Environment;
    static constexpr NamedComposition all[] = {
        {"clean", "a model of Clean", {Nml, Ac1, Update::Callee}},
        {"g-model", "a model of the G-machine", {GNm, Adsb, Update::Spine}},
        {"spineless-g", "a model of the spineless G-machine", {GNml, Adsb, Update::Callee}},
        {"stg", "a model of the spineless tagless G-machine", {Nml, Ac3, Update::Callee, Nodes::Code, Merge::SK}},
        {"krivine", "the lazy Krivine machine", {Nml, As, Update::Callee, Nodes::Code, Merge::SEK}},
        {"ski", "a model of Turner's SKI machine", {GNm, SKI, Update::Spine}},
        {"tabac", "a model of Tabac", {Na, Adsb, Update::Callee, Nodes::Code, Merge::SE}},
        {"tim", "a model of the three instruction machine", {Nml, Ac1m, Update::Callee}},
    };
    return all;
}

std::optional<Composition> parseComposition(std::string_view text) {
    std::vector<std::string_view> parts = split(text, ',');
    if (std::ranges::count(controls, parts.front(), &Choice::name) == 0)
        return std::nullopt;
    if (parts.size() < 2 || parts.size() > 3)
        throw Failure(fmt::format("'{}' is not of the form CONTROL,ENVIRONMENT[,UPDATE], as {},As is", text, parts[0]));
    Composition composition;
    for (size_t i = 0; i < parts.size(); ++i)
        axes()[i].choose(composition, parts[i]);
    return composition;
}

std::optional<Objection> objectionTo(const Composition& composition) {
    std::optional<Objection> objection = firstObjection(composition);
    while (std::optional<Objection> further = objection ? firstObjection(objection->nearest) : std::nullopt)
        objection->nearest = further->nearest;
    return objection;
}

std::vector<Composition> acceptedCompositions() {
    std::vector<Composition> all(1);
    for (const Axis& axis : axes()) {
        std::vector<Composition> longer;
        for (Composition composition : all)
            for (size_t i = 0; i < axis.choices.size(); ++i)
                axis.set(composition, i), longer.push_back(composition);
        all = std::move(longer);
    }
    std::erase_if(all, [](const Composition& each) { return firstObjection(each).has_value(); });
    return all;
}

} // namespace lazuli::machines::taxonomy
