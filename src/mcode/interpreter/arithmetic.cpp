// The instructions that only compute a word. A register holds a Double as its bits, and a Flag as 0 or 1.
#include "mcode/interpreter/translator.h"

#include <cmath>
#include <functional>
#include <stdexcept>

namespace lazuli::mcode::interpreter {
namespace {

using std::bit_cast;

int64_t truncate(double number) {
    if (std::fabs(number) < 0x1p63)
        return int64_t(number);
    return std::isnan(number) ? 0 : number < 0 ? INT64_MIN : INT64_MAX;
}

} // namespace

// `compute` has no state, so the operation need not hold a copy of it.
template <typename Number>
void Translator::unary(const Instruction& instruction, auto compute) {
    code_.emit([to = result(instruction), a = source(instruction.operands[0])](Machine&) {
        *to = bit_cast<Word>(decltype(compute)()(bit_cast<Number>(*a)));
    });
}

template <typename Number>
void Translator::binary(const Instruction& instruction, auto compute) {
    Source a = source(instruction.operands[0]), b = source(instruction.operands[1]);
    code_.emit([to = result(instruction), a, b](Machine&) {
        *to = bit_cast<Word>(decltype(compute)()(bit_cast<Number>(*a), bit_cast<Number>(*b)));
    });
}

void Translator::arithmetic(const Instruction& instruction) {
    const std::vector<Operand>& operands = instruction.operands;
    Word* to = result(instruction);
    switch (instruction.opcode) {
    case Opcode::Add: return binary<Word>(instruction, std::plus());
    case Opcode::Subtract: return binary<Word>(instruction, std::minus());
    case Opcode::Multiply: return binary<Word>(instruction, std::multiplies());
    case Opcode::Divide: return binary<int64_t>(instruction, std::divides());
    case Opcode::Remainder: return binary<int64_t>(instruction, std::modulus());
    case Opcode::And: return binary<Word>(instruction, std::bit_and());
    case Opcode::Or: return binary<Word>(instruction, std::bit_or());
    case Opcode::Xor: return binary<Word>(instruction, std::bit_xor());
    case Opcode::ShiftLeft: return binary<Word>(instruction, [](Word a, Word b) { return a << b; });
    case Opcode::ShiftRight: return binary<Word>(instruction, [](Word a, Word b) { return a >> b; });
    case Opcode::ShiftSigned: return binary<int64_t>(instruction, [](int64_t a, int64_t b) { return a >> b; });
    case Opcode::FAdd: return binary<double>(instruction, std::plus());
    case Opcode::FSubtract: return binary<double>(instruction, std::minus());
    case Opcode::FMultiply: return binary<double>(instruction, std::multiplies());
    case Opcode::FDivide: return binary<double>(instruction, std::divides());
    case Opcode::FNegate: return unary<double>(instruction, std::negate());
    case Opcode::ToDouble: return unary<int64_t>(instruction, [](int64_t a) { return double(a); });
    case Opcode::ToWord: return unary<double>(instruction, [](double a) { return truncate(a); });
    case Opcode::Move: return copy({{to, source(operands[0])}});
    case Opcode::Select:
        return code_.emit([to, flag = source(operands[0]), yes = source(operands[1]),
                           no = source(operands[2])](Machine&) { *to = *flag ? *yes : *no; });
    case Opcode::Load:
        return code_.emit([to, object = source(operands[0]), offset = instruction.immediate](Machine&) {
            *to = *reinterpret_cast<const Word*>(*object + offset);
        });
    case Opcode::Math: {
        const External& function = image_.external(operands[0].name);
        Source a = source(operands[1]);
        if (operands.size() == 2)
            return code_.emit([to, a, code = function.as<double (*)(double)>()](Machine&) {
                *to = bit_cast<Word>(code(bit_cast<double>(*a)));
            });
        return code_.emit([to, a, b = source(operands[2]), code = function.as<double (*)(double, double)>()](Machine&) {
            *to = bit_cast<Word>(code(bit_cast<double>(*a), bit_cast<double>(*b)));
        });
    }
    default: throw std::logic_error("cannot interpret " + std::string(mnemonic(instruction.opcode)));
    }
}

} // namespace lazuli::mcode::interpreter
