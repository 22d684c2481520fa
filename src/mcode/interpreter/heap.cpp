// Allocation, and the evaluation and update of thunks. runtime/evaluation/thunk.h describes the protocol.
#include "mcode/interpreter/translator.h"
#include "runtime/evaluation/thunk.h"

namespace lazuli::mcode::interpreter {
namespace {

LAZULI_CODE Result alreadyEvaluated(Word* heap, Value*, Value value) {
    return {heap, value};
}

} // namespace

// Stores to neighbouring words of one object make one operation.
size_t Translator::store(Instructions rest) {
    const Instruction& first = rest.front();
    std::vector<Source> words;
    for (const Instruction& each : rest) {
        if (each.opcode != Opcode::Store || each.operands[0] != first.operands[0] || words.size() == longestList ||
            each.immediate != first.immediate + int64_t(words.size() * sizeof(Word)))
            break;
        words.push_back(source(each.operands[1]));
    }
    inPieces(words, [&](auto piece) {
        code_.emit([piece, object = source(first.operands[0]), offset = first.immediate](Machine&) {
            auto* to = reinterpret_cast<Word*>(*object + offset);
            for (Source word : piece)
                *to++ = *word;
        });
    });
    return words.size();
}

void Translator::allocate(const Instruction& instruction) {
    auto tag = runtime::Tag(instruction.operands[0].bits);
    code_.emit([tag, to = result(instruction), words = instruction.immediate](Machine& machine) {
        *to = Value::ofObject(machine.heap, tag).bits;
        machine.heap += words;
    });
}

void Translator::blackHole(const Instruction& instruction) {
    Source thunk = source(instruction.operands[0]), header = source(instruction.operands[1]);
    if (!module_.catches)
        return code_.emit([=](Machine&) { Value{*thunk}.header() = *header; });
    code_.emit([=](Machine& machine) {
        Value{*thunk}.header() = *header;
        Value{*thunk}.field(0) = std::bit_cast<Value>(machine.roots);
    });
}

void Translator::reserve(const Instruction& instruction) {
    detours_.push_back({&instruction, {}, code_.newLabel(), code_.newLabel()});
    code_.emit([words = instruction.immediate, collect = detours_.back().start](Machine& machine) {
        if (machine.heap + words > runtime::registers().heapLimit) [[unlikely]]
            machine.next = *collect;
    });
    code_.place(detours_.back().resume);
}

void Translator::evaluate(const Instruction& instruction, Live live) {
    detours_.push_back({&instruction, {live.begin(), live.end()}, code_.newLabel(), code_.newLabel()});
    Source from = source(instruction.operands[0]);
    code_.emit([from, to = result(instruction), force = detours_.back().start](Machine& machine) {
        if (Value value{*from}; !value.isThunk())
            *to = value.bits;
        else if (value.header() == runtime::Indirection)
            *to = value.field(0).bits;
        else
            machine.next = *force;
    });
    code_.place(detours_.back().resume);
}

void Translator::takeDetour(const Detour& detour) {
    const Instruction& instruction = *detour.instruction;
    code_.place(detour.start);
    Frame frame = save(instruction, detour.live);
    if (instruction.opcode == Opcode::Reserve) {
        code_.emit([words = instruction.immediate](Machine& machine) {
            machine.heap = runtime::lz_collect(machine.heap, machine.roots, words);
        });
    } else {
        code_.emit([to = result(instruction), from = source(instruction.operands[0])](Machine& machine) {
            Value thunk{*from};
            *to = machine.take(runtime::infoOf(thunk.header()).thunkCode(machine.heap, machine.roots, thunk)).bits;
        });
    }
    restore(frame);
    code_.emit([resume = detour.resume](Machine& machine) { machine.next = *resume; });
}

void Translator::tailEvaluate(const Instruction& instruction) {
    code_.emit([from = source(instruction.operands[0])](Machine&) {
        Value value{*from};
        return EnterThunk{value.isThunk() ? runtime::lz_enter : alreadyEvaluated, value};
    });
}

void Translator::update(const Instruction& instruction) {
    Source thunk = source(instruction.operands[0]), value = source(instruction.operands[1]);
    if (instruction.opcode == Opcode::Update)
        return code_.emit([=](Machine& machine) { return machine.result(runtime::update({*thunk}, {*value})); });
    code_.emit([=](Machine&) {
        Value{*thunk}.field(0) = {*value};
        return EnterThunk{runtime::lz_redirect, {*thunk}};
    });
}

} // namespace lazuli::mcode::interpreter
