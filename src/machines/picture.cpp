#include "machines/picture.h"

#include "machines/neutral.h"
#include "runtime/evaluation/thunk.h"
#include "runtime/primitives/integer.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

namespace lazuli::machines {
namespace {

using namespace runtime;

constexpr size_t mostNodesDrawn = 500;
constexpr size_t deepestText = 12;

std::string textOfChar(int64_t code) {
    if (code == '\n')
        return "'\\n'";
    return code >= ' ' && code <= '~' ? fmt::format("'{}'", char(code)) : fmt::format("chr {}", code);
}

Node dataNode(const Machine& machine, Value value) {
    Node node;
    for (size_t i = 0; i < partCount(value); ++i)
        node.children.push_back(value.field(i));
    if (!isConstructor(value))
        return {"array", std::move(node.children)};
    const core::Constructor& constructor = machine.constants.constructorOf(value);
    node.label = constructor.name.str();
    if (familyOf(value) == TupleFamily) {
        node.label = node.children.empty() ? "()" : "(,)";
        node.form = fmt::format("({})", fmt::join(std::vector(node.children.size(), '$'), ", "));
    } else if (value.isPointer() && familyOf(value) == ListFamily) {
        node.form = "($ . $)";
    }
    return node;
}

void write(const Machine& machine, Value value, size_t depth, size_t room, std::string& text) {
    Node node = nodeOf(machine, value);
    if (node.children.empty()) {
        text += node.form.empty() ? node.label : node.form;
        return;
    }
    if (text.size() >= room || depth == deepestText) {
        text += "…";
        return;
    }
    if (node.form.empty())
        node.form =
            fmt::format("{}({})", node.label, fmt::join(std::vector(std::min(node.children.size(), room), '$'), ", "));
    size_t next = 0;
    for (char letter : node.form) {
        if (letter == '$' && next < node.children.size())
            write(machine, node.children[next++], depth + 1, room, text);
        else
            text += letter;
    }
}

// For the label of a record.
std::string escaped(std::string_view text) {
    std::string safe;
    for (char letter : text)
        safe += std::string_view("\"\\{}|<> ").find(letter) == std::string_view::npos ? std::string{letter}
                                                                                      : std::string{'\\', letter};
    return safe;
}

} // namespace

std::string digitsOf(Value integer) {
    std::string room(roomForDigits(integer), '\0');
    return std::string(writeDigits(room.data(), integer));
}

Node nodeOf(const Machine& machine, Value value) {
    value = endOfAliases(value);
    if (std::optional<Node> own = machine.describe(value))
        return std::move(*own);
    if (value.isInt())
        return {std::to_string(value.toInt())};
    if (value.is(CharKind))
        return {textOfChar(value.payload())};
    if (value.isThunk())
        return {"<thunk>"};
    if (isInteger(value))
        return {digitsOf(value)};
    if (isBlock(value, Block::Double))
        return {fmt::format("{:#g}", doubleOf(value))};
    if (const core::Variable* variable = variableIn(value))
        return {variable->name.str()};
    if (isNeutralApplication(value))
        return {"@", {value.field(0), value.field(1)}, "($ $)"};
    return isFunction(value) ? Node{"<function>"} : dataNode(machine, value);
}

std::string textOf(const Machine& machine, Value value, size_t room) {
    std::string text;
    write(machine, value, 0, room, text);
    return text;
}

HeapGraph::HeapGraph(const Machine& machine, const Row& row, size_t mostObjects) {
    std::unordered_map<Word, size_t> numbers;
    auto cellOf = [&](Value value) -> Cell {
        value = endOfAliases(value);
        if (!value.isPointer())
            return {nodeOf(machine, value).label};
        if (!numbers.contains(value.bits) && numbers.size() == mostObjects)
            return isWhole = false, Cell{"…"};
        auto [entry, isNew] = numbers.try_emplace(value.bits, numbers.size());
        if (isNew)
            objects.push_back({value});
        return {"", entry->second};
    };
    for (const Column& column : row.columns) {
        std::vector<Cell>& cells = columns.emplace_back();
        for (const Column::Entry& entry : std::views::reverse(column.entries))
            cells.push_back(entry.value ? cellOf(*entry.value) : Cell{entry.text});
    }
    // NOLINTNEXTLINE(modernize-loop-convert): `cellOf` adds to the objects
    for (size_t done = 0; done < objects.size(); ++done) {
        Node node = nodeOf(machine, objects[done].value);
        std::vector<Cell> fields(std::min(node.children.size(), shownEntries));
        std::ranges::transform(std::span(node.children).first(fields.size()), fields.begin(), cellOf);
        objects[done].label = std::move(node.label);
        objects[done].fields = std::move(fields);
    }
}

std::string graphOf(const Machine& machine, const Row& row) {
    HeapGraph graph(machine, row, mostNodesDrawn);
    std::string edges;
    auto record = [&](const std::string& owner, std::string_view label, std::span<const HeapGraph::Cell> cells) {
        std::string fields = escaped(label);
        for (size_t i = 0; i < cells.size(); ++i) {
            fields += cells[i].target ? fmt::format("|<p{}>•", i) : "|" + escaped(cells[i].text);
            if (cells[i].target)
                edges += fmt::format("  {}:p{} -> n{};\n", owner, i, *cells[i].target);
        }
        return fmt::format("  {} [label=\"{}", owner, fields);
    };
    std::string text =
        fmt::format("digraph heap {{\n  label=\"{}\";\n  labelloc=t;\n  rankdir=LR;\n  node [shape=record];\n",
                    escaped(row.instruction));
    for (size_t i = 0; i < row.columns.size(); ++i)
        text += record(fmt::format("c{}", i), row.columns[i].name, graph.columns[i]) +
                (row.columns[i].omitted ? "|…" : "") + "\", style=filled];\n";
    for (size_t i = 0; i < graph.objects.size(); ++i)
        text += record(fmt::format("n{}", i), graph.objects[i].label, graph.objects[i].fields) + "\"];\n";
    return text + edges + "}\n";
}

} // namespace lazuli::machines
