#include "machines/g/design.h"

#include "core/print.h"
#include "machines/g/lifting.h"
#include "machines/g/listing.h"
#include "machines/g/nodes.h"
#include "machines/g/processor.h"
#include "machines/g/schemes.h"

#include <fmt/core.h>

namespace lazuli::machines::g {
namespace {

using namespace runtime;

Column::Entry entryOf(Value value) {
    return {value};
}

// The code that it will go back to, as a global and how far into it.
Column::Entry entryOf(const Saved& saved) {
    const Global& global = *saved.code->owner;
    return {std::nullopt, fmt::format("{}+{}", global.label.text(), saved.code - global.code.data())};
}

template <typename T>
Column columnOf(const char* name, std::span<const T> stack) {
    Column column{.name = name, .omitted = stack.size() - std::min(stack.size(), shownEntries), .topFirst = true};
    for (const T& entry : stack.subspan(column.omitted))
        column.entries.push_back(entryOf(entry));
    return column;
}

class GMachine : public Machine {
public:
    GMachine(core::Program program, const Sources& sources, const Settings& settings)
        : Machine(sources), program_(std::move(program)), level_(settings.level),
          processor_(*this, code_, settings.typed) {
        flatten(program_, settings.level, settings.typed);
        compile(program_, settings, constants, code_);
    }

    std::string print(std::string_view stage) const override {
        return stage == "lifted" ? core::print(program_) : listingOf(code_);
    }

    Value start(Mutator& mutator, Monitor* monitor) override { return processor_.start(mutator, monitor); }

    Row view() const override {
        const State& state = processor_.state();
        Row row{state.instruction->owner->name.str(), state.unwinding ? "UNWIND" : textOf(*state.instruction)};
        row.columns.push_back(columnOf("S", state.stack));
        if (level_ > 0)
            row.columns.push_back(columnOf("V", state.values));
        row.columns.push_back(columnOf("D", state.dump));
        return row;
    }

    std::optional<size_t> line() const override { return lineOf(code_, *processor_.state().instruction); }

    std::optional<Node> describe(Value value) const override {
        if (value == forgotten)
            return Node{"_"};
        if (!value.isThunk() && !isFunction(value))
            return std::nullopt;
        if (isApply(value.header()))
            return Node{"@", {value.field(0), value.field(1)}, "($ $)"};
        if (isBlackHole(value))
            return Node{"HOLE"};
        const Info& info = infoOf(value.header());
        const Global* global = value.isThunk() ? globalOfVector(info) : globalOfFunction(info);
        if (!global)
            return std::nullopt;
        return Node{global->label.str(), {&value.field(0), &value.field(0) + info.values}};
    }

    const core::Variable* parameterOf(Value function) const override {
        size_t given = 0;
        for (; isApply(function.header()); ++given)
            function = function.field(0);
        const Global* global = globalOfFunction(infoOf(function.header()));
        return global ? global->parameters[given] : nullptr;
    }

private:
    core::Program program_;
    int level_;
    Code code_;
    Processor processor_;
};

#define LAZULI_HELP(opcode, spelling, meaning) {spelling, meaning},
constexpr InstructionHelp instructions[] = {LAZULI_G_INSTRUCTIONS(LAZULI_HELP)};
#undef LAZULI_HELP

} // namespace

const Design& design() {
    static const Design g{
        .name = "g",
        .title = "the G-machine",
        .paper = "Augustsson and Johnsson, \"The Chalmers Lazy-ML Compiler\"",
        .strategies = {core::Strategy::Need},
        .stages = {"lifted", "code"},
        .instructions = instructions,
        .compile = [](core::Program program, const Sources& sources, const Settings& settings)
            -> std::unique_ptr<Machine> { return std::make_unique<GMachine>(std::move(program), sources, settings); },
    };
    return g;
}

} // namespace lazuli::machines::g
