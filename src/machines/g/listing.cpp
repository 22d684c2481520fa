#include "machines/g/listing.h"

#include "core/print.h"
#include "machines/g/assembler.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace lazuli::machines::g {
namespace {

std::string_view mnemonicOf(Opcode opcode) {
#define LAZULI_SPELLING(opcode, spelling, meaning) spelling,
    static constexpr std::string_view spellings[] = {LAZULI_G_INSTRUCTIONS(LAZULI_SPELLING) "[]"};
#undef LAZULI_SPELLING
    std::string_view spelling = spellings[size_t(opcode)];
    return spelling.substr(0, spelling.find(' '));
}

std::string nameOf(core::Op op) {
    using core::Op;
    switch (op) {
    case Op::Subtract: return "sub";
    case Op::Multiply: return "mul";
    case Op::Divide: return "div";
    case Op::Remainder: return "mod";
    case Op::Negate: return "neg";
    case Op::Equal: return "eq";
    case Op::NotEqual: return "ne";
    case Op::Less: return "lt";
    case Op::LessEqual: return "le";
    case Op::Greater: return "gt";
    case Op::GreaterEqual: return "ge";
    default: break;
    }
#define LAZULI_NAME(op, ...) #op,
    static constexpr const char* enumerators[] = {LAZULI_PRIMITIVES(LAZULI_NAME)};
#undef LAZULI_NAME
    std::string name = enumerators[size_t(op)];
    name.front() = char(std::tolower(name.front()));
    return name;
}

std::string labelText(Label label) {
    return fmt::format("L{}", label + 1);
}

std::string constructorText(const core::Constructor& constructor) {
    if (constructor.type->kind == core::DataType::Kind::List)
        return constructor.arity() ? "cons" : "nil";
    return constructor.type->kind == core::DataType::Kind::Tuple ? "tuple" : constructor.name.str();
}

std::string constantText(const core::Expr& constant) {
    if (const auto* literal = constant.as<core::Literal>())
        return core::textOf(literal->value);
    if (const auto* construct = constant.as<core::Construct>())
        return constructorText(*construct->constructor);
    return constant.to<core::Name>().variable->name.str();
}

std::string choiceText(Choice choice) {
    std::ranges::sort(choice.arms, {}, &Choice::Arm::label);
    std::string text;
    forEachArm(choice, [&](const Choice::Arm& arm) {
        std::string key = "_";
        if (const core::Alternative* test = arm.source)
            key = test->constructor ? constructorText(*test->constructor) : core::textOf(test->constant);
        text += fmt::format(" {}:{}", key, labelText(arm.label));
    });
    return text;
}

// Only what comes before `stop`, if that is in it.
void list(const Global& global, std::string& text, const Instruction* stop = nullptr) {
    std::multimap<size_t, Label> labels;
    for (Label label = 0; label < global.labels.size(); ++label)
        labels.emplace(global.labels[label], label);
    text += fmt::format("{}{}:\n", text.empty() ? "" : "\n", global.label.text());
    for (size_t i = 0; i < global.code.size(); ++i) {
        for (auto [entry, end] = labels.equal_range(i); entry != end; ++entry)
            text += fmt::format("  {}:\n", labelText(entry->second));
        if (&global.code[i] == stop)
            return;
        if (global.code[i].opcode != Opcode::End)
            text += fmt::format("    {}\n", textOf(global.code[i]));
    }
}

} // namespace

std::string nameOf(const Operation& operation) {
    return nameOf(operation.op) + (operation.reversed ? "'" : "");
}

std::string textOf(const Instruction& instruction) {
    std::string name(mnemonicOf(instruction.opcode));
    using enum Opcode;
    switch (instruction.opcode) {
    case Push:
    case Pop:
    case Update:
    case Split:
    case Allocate:
    case UpdateApply:
    case UpdateBasic:
    case PushEval:
    case Return: return fmt::format("{} {}", name, instruction.m);
    case Slide: return fmt::format("{} {} {}", name, instruction.m, instruction.n);
    case PushGlobal:
    case MakeVector:
    case Call:
    case TailCall: return fmt::format("{} {}", name, instruction.global->label.text());
    case Construct:
        return fmt::format("{} {} {}", name, constructorText(*instruction.shape->constructor), instruction.m);
    case Constant: return fmt::format("{} {} 0", name, constantText(*instruction.source));
    case PushBasic: return fmt::format("{} {}", name, constantText(*instruction.source));
    case Jump:
    case JumpUnless:
    case JumpIfZero: return fmt::format("{} {}", name, labelText(instruction.m));
    case Case: return name + choiceText(*instruction.choice);
    case Primitive:
    case Basic:
        name = nameOf(*instruction.operation);
        std::ranges::transform(name, name.begin(), [](char letter) { return char(std::toupper(letter)); });
        break;
    case Eval:
    case Unwind:
    case MakeApply:
    case Get:
    case Box:
    case End: break;
    }
    return name;
}

std::string listingOf(const Code& code) {
    std::string text;
    std::unordered_set<std::string_view> listed;
    for (const Global& global : code.globals)
        if (listed.insert(global.label.text()).second)
            list(global, text);
    return text;
}

// Globals with one label have the same code, and the first is listed.
std::optional<size_t> lineOf(const Code& code, const Instruction& instruction) {
    const Global& owner = *instruction.owner;
    std::string text;
    std::unordered_set<std::string_view> listed;
    for (const Global& global : code.globals) {
        if (global.label == owner.label && instruction.opcode != Opcode::End) {
            list(owner, text, &instruction);
            return std::ranges::count(text, '\n');
        }
        if (listed.insert(global.label.text()).second)
            list(global, text);
    }
    return std::nullopt;
}

} // namespace lazuli::machines::g
