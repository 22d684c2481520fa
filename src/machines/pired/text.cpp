#include "machines/pired/text.h"

#include "machines/picture.h"
#include "machines/pired/closer.h"

#include <fmt/format.h>

namespace lazuli::machines::pired {
namespace {

using Kind = Closed::Kind;

constexpr InstructionHelp help[] = {
#define LAZULI_HELP(opcode, spelling, meaning) {spelling, meaning},
    LAZULI_ASM_INSTRUCTIONS(LAZULI_HELP)
#undef LAZULI_HELP
};

// A constant, or what a descriptor names or looks for.
std::string constantText(const State& state, Value constant, const Descriptor* descriptor) {
    if (descriptor && !descriptor->label.empty())
        return descriptor->label;
    return textOf(state.machine, descriptor ? descriptor->value : constant);
}

std::string instructionText(const State& state, const Instruction& instruction) {
    std::string text;
    for (char letter : help[size_t(instruction.opcode)].name) {
        if (letter == 'c')
            text +=
                constantText(state, instruction.descriptor ? Value() : instruction.constant, instruction.descriptor);
        else if (letter == 'p')
            text += instruction.label->name;
        else
            text += letter == 'i' || letter == 'n' ? std::to_string(instruction.number) : std::string{letter};
    }
    return text;
}

// It names the instruction that it leads to, and has the tail flag as a superscript.
std::string returnText(const State& state, Value link) {
    Opcode opcode = addressIn(link)->opcode;
    std::string name = instructionText(state, *addressIn(link));
    name = opcode == Opcode::Exit    ? "EX"
           : opcode == Opcode::FreeT ? "FT"
           : opcode == Opcode::FreeA ? "FA"
                                     : name.substr(0, name.find(' '));
    return "&" + name + (link.bits & tailFlag ? "¹" : "⁰");
}

class TermWriter {
public:
    explicit TermWriter(const State& state) : state_(state) {}

    std::string text;

    void define(const Descriptor& code) {
        auto binders = [&](std::string_view binder, const Variables& variables) {
            for (size_t i = 0; i < variables.size(); ++i)
                text += fmt::format("{}{}{}", i == 0 ? binder : " ",
                                    variables[i] && !variables[i]->name.empty() ? variables[i]->name.text() : "_",
                                    i + 1 == variables.size() ? "." : "");
        };
        text += code.label + " = ";
        if (code.kind == Descriptor::Kind::Context || code.freesFrame)
            binders("~Λ", code.frame->lifted);
        bool isFunction = code.arity > 0 && code.step.source;
        binders("Λ", isFunction ? asPlainFunction(*code.source)->parameters : Variables(code.arity));
        write(*code.body, false);
        text += '\n';
    }

private:
    // In a form, `$` is the next part, `%` the same as an operand, and `*` all the other parts as operands.
    std::string formOf(const Closed& term) const {
        switch (term.kind) {
        case Kind::Apply: return "%*";
        case Kind::TildeApply: return "~ @*";
        case Kind::If: return "IF $ THEN $ ELSE $";
        case Kind::Let: return "LET $ IN $";
        case Kind::Force: return "FORCE $ IN $";
        case Kind::Test: return fmt::format("MATCH #{} @ THEN $", term.index);
        case Kind::Guard: return "WHEN $ THEN $";
        case Kind::Count: return "$";
        case Kind::Alternatives: return fmt::to_string(fmt::join(std::vector(term.parts.size(), '%'), " OR "));
        case Kind::NoMatch: return "NOMATCH";
        case Kind::Select: return fmt::format("SELECT {} %", term.index);
        case Kind::Delay: return "DELAY %";
        case Kind::Fill: return fmt::format("FILL #{} % IN $", term.index);
        case Kind::AIndex: return fmt::format("#{}", term.index);
        case Kind::TIndex: return fmt::format("~{}", term.index);
        case Kind::Definition: return fmt::format("DEFINITION.{}", term.index);
        case Kind::Constant: break;
        }
        return "@";
    }

    void write(const Closed& term, bool isOperand) {
        bool bracketed = term.kind == Kind::TildeApply || (isOperand && !term.parts.empty());
        text += bracketed ? "(" : "";
        auto part = term.parts.begin();
        for (char letter : formOf(term)) {
            if (letter == '$' || letter == '%')
                write(**part++, letter == '%');
            else if (letter == '@')
                text += constantText(state_, term.constant, term.descriptor);
            else if (letter != '*')
                text += letter;
            while (letter == '*' && part != term.parts.end()) {
                text += ' ';
                write(**part++, true);
            }
        }
        text += bracketed ? ")" : "";
    }

    const State& state_;
};

} // namespace

std::span<const InstructionHelp> instructionHelp() {
    return help;
}

std::string closedText(const State& state) {
    TermWriter writer(state);
    for (const Descriptor& code : state.program.descriptors)
        if (code.body)
            writer.define(code);
    return std::move(writer.text);
}

std::string codeText(const State& state) {
    std::string text;
    for (const Block* block : std::span(state.code.layout).first(state.code.listed)) {
        text += block->name + ":\n";
        for (const Instruction& instruction : std::span(block->address, block->code.size()))
            text += "    " + instructionText(state, instruction) + '\n';
    }
    return text;
}

std::optional<size_t> lineOf(const State& state) {
    size_t lines = 0;
    for (const Block* block : std::span(state.code.layout).first(state.code.listed)) {
        if (block == &state.code.blockOf(state.executed))
            return lines + 1 + (state.executed - block->address);
        lines += 1 + block->code.size();
    }
    return std::nullopt;
}

Row rowOf(const State& state) {
    const Descriptor* owner = state.code.blockOf(state.executed).owner;
    Row row{!owner          ? "-"
            : owner->binder ? owner->binder->name.str()
                            : owner->label,
            instructionText(state, *state.executed)};
    const char* roles[] = {state.switchedAW ? "A" : "W", state.switchedAW ? "W" : "A", state.switchedTR ? "R" : "T",
                           state.switchedTR ? "T" : "R"};
    for (size_t i = 0; i < std::size(roles); ++i) {
        std::span<const Value> stack(state.segments[i]->base(), state.segments[i]->top);
        Column column{.name = roles[i], .heading = fmt::format("S{}", i + 1)};
        column.omitted = stack.size() - std::min(stack.size(), shownEntries);
        for (Value entry : stack.subspan(column.omitted)) {
            bool isLink = entry.isInt() && state.code.contains(addressIn(entry));
            column.entries.push_back(isLink ? Column::Entry{{}, returnText(state, entry)} : Column::Entry{entry});
        }
        row.columns.push_back(std::move(column));
    }
    if (state.counter)
        row.columns.push_back({"r", {{{}, std::to_string(state.counter->left())}}});
    return row;
}

std::optional<Node> nodeFor(Value value) {
    if (value == Value::ofBool(true) || value == Value::ofBool(false))
        return Node{value == Value::ofBool(true) ? "TRUE" : "FALSE"};
    if (value.isThunk() || !Closure::is(value))
        return std::nullopt;
    Closure closure(value);
    const std::string& label = closure.descriptor().label;
    if (closure.entries().empty() && closure.status() == Status::Value)
        return Node{label};
    return Node{label.empty() ? "p_clos" : label, {closure.entries().begin(), closure.entries().end()}, "p_clos"};
}

} // namespace lazuli::machines::pired
