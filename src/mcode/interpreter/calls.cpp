// Calls and returns, and what is saved round them.
#include "mcode/interpreter/translator.h"

#include <stdexcept>

namespace lazuli::mcode::interpreter {
namespace {

// A closure of just the right arity is entered directly, and any other goes to `generic`.
template <size_t Length>
EnterFunction application(const std::array<const Word*, Length>& operands, FunctionCode generic) {
    const runtime::Info& info = runtime::infoOf(Value{*operands[0]}.header());
    EnterFunction call{info.number == Length - 1 ? info.functionCode : generic, {}};
    for (size_t i = 0; i < Length; ++i)
        call.words[i] = {*operands[i]};
    return call;
}

} // namespace

Translator::Frame Translator::save(const Instruction& instruction, Live live) {
    Frame frame;
    bool collects = needsRoots(module_, instruction);
    for (Register index : live) {
        if (!collects)
            frame.registers.push_back(slots_[index]);
        else if (function_.registers[index] != Type::Value)
            frame.raw.push_back(slots_[index]);
    }
    for (const Operand& root : instruction.roots) {
        if (root.isRegister())
            frame.registers.push_back(slots_[root.index]);
        else
            frame.constants.push_back(source(root));
    }
    bool updates = (instruction.opcode == Opcode::Call || instruction.opcode == Opcode::Apply) && instruction.immediate;
    if (updates || (collects && instruction.roots.empty() && frame.raw.empty()))
        frame.constants.push_back(code_.keep(runtime::protocol::topOfFrame(updates).bits));

    // A raw word is split into two Ints, which the collector leaves alone.
    inPieces(frame.raw, [&](auto piece) {
        code_.emit([piece](Machine& machine) {
            for (Source slot : piece) {
                Word word = *slot;
                machine.root({word & ~Word(1)});
                machine.root({word << 63});
            }
        });
    });
    std::vector<Source> whole(frame.registers.begin(), frame.registers.end());
    whole.insert(whole.end(), frame.constants.begin(), frame.constants.end());
    inPieces(whole, [&](auto piece) {
        code_.emit([piece](Machine& machine) {
            for (Source slot : piece)
                machine.root({*slot});
        });
    });
    return frame;
}

void Translator::restore(const Frame& frame) {
    std::vector<Word*> whole(frame.constants.size(), registers_.spare(0));
    whole.insert(whole.end(), frame.registers.rbegin(), frame.registers.rend());
    inPieces(whole, [&](auto piece) {
        code_.emit([piece](Machine& machine) {
            for (Word* slot : piece)
                *slot = machine.pop().bits;
        });
    });
    inPieces(std::vector(frame.raw.rbegin(), frame.raw.rend()), [&](auto piece) {
        code_.emit([piece](Machine& machine) {
            for (Word* slot : piece) {
                Word lowest = machine.pop().bits >> 63;
                *slot = machine.pop().bits | lowest;
            }
        });
    });
}

void Translator::call(const Instruction& instruction, Live live) {
    Label callee = starts_[instruction.operands.front().index];
    std::vector<Copy> arguments;
    for (const Operand& argument : std::span(instruction.operands).subspan(1))
        arguments.push_back({registers_.slot(arguments.size()), source(argument)});
    if (instruction.opcode == Opcode::TailCall) {
        copyAtOnce(std::move(arguments));
        return code_.emit([callee](Machine& machine) { machine.next = *callee; });
    }

    Frame frame = save(instruction, live);
    copyAtOnce(std::move(arguments));
    code_.emit([callee, to = result(instruction)](Machine& machine) {
        *to = machine.take(handlerAt(*callee)(machine.heap, machine.roots, asSelf(*callee))).bits;
    });
    std::vector<Copy> results;
    for (size_t i = 1; i < instruction.results.size(); ++i)
        results.push_back({slots_[instruction.results[i]], registers_.spare(i)});
    copy(results);
    restore(frame);
}

void Translator::giveBack(const Instruction& instruction) {
    const std::vector<Operand>& operands = instruction.operands;
    std::vector<Copy> results;
    for (size_t i = 1; i < operands.size(); ++i)
        results.push_back({registers_.spare(i), source(operands[i])});
    copy(results);
    code_.emit([first = source(operands.empty() ? Operand() : operands.front())](Machine& machine) {
        return machine.result({*first});
    });
}

void Translator::apply(const Instruction& instruction, Live live) {
    std::string name = (module_.open ? "lz_open_apply" : "lz_apply") + std::to_string(instruction.operands.size() - 1);
    auto generic = image_.external(Symbol(name)).as<FunctionCode>();
    if (instruction.opcode == Opcode::TailApply)
        return inPieces(sources(instruction.operands),
                        [&](auto operands) { code_.emit([=](Machine&) { return application(operands, generic); }); });

    Frame frame = save(instruction, live);
    inPieces(sources(instruction.operands), [&](auto operands) {
        code_.emit([operands, generic, to = result(instruction)](Machine& machine) {
            auto [code, w] = application(operands, generic);
            *to = machine.take(code(machine.heap, machine.roots, w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7])).bits;
        });
    });
    restore(frame);
}

void Translator::callRuntime(const Instruction& instruction, Live live) {
    const External& callee = image_.external(instruction.operands.front().name);
    if (!callee.adapter || callee.arity != instruction.operands.size() - 1)
        throw std::logic_error("the entry point " + std::string(callee.name) + " does not take these operands");
    External::Operands operands{};
    std::ranges::copy(sources(std::span(instruction.operands).subspan(1)), operands.begin());
    auto enter = [operands, adapter = callee.adapter, code = callee.address](Word* heap, Value* roots) {
        return adapter(heap, roots, operands, code);
    };

    // The root stack may hold raw words here, so an entry point that needs none is given none.
    if (!needsRoots(module_, instruction))
        return code_.emit([enter](Machine&) { return enter(nullptr, nullptr); });
    Frame frame = save(instruction, live);
    code_.emit([enter, to = result(instruction)](Machine& machine) {
        *to = machine.take(enter(machine.heap, machine.roots)).bits;
    });
    if (instruction.opcode != Opcode::Fail)
        restore(frame);
}

} // namespace lazuli::mcode::interpreter
