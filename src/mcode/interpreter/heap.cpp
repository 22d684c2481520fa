// The steps of runtime/protocol.h as operations, and the stamps of a profile.
#include "mcode/interpreter/translator.h"

namespace lazuli::mcode::interpreter {

namespace protocol = runtime::protocol;
using protocol::direct;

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
        *to = protocol::allocate(direct, machine.heap, tag, words);
    });
}

void Translator::blackHole(const Instruction& instruction) {
    Source thunk = source(instruction.operands[0]), header = source(instruction.operands[1]);
    if (!module_.catches)
        return code_.emit([=](Machine&) { protocol::blackHole(direct, *thunk, *header); });
    code_.emit([=](Machine& machine) {
        protocol::blackHole(direct, *thunk, *header);
        protocol::noteFrame(direct, *thunk, machine.roots);
    });
}

void Translator::reserve(const Instruction& instruction) {
    detours_.push_back({&instruction, {}, code_.newLabel(), code_.newLabel()});
    code_.emit([words = instruction.immediate, collect = detours_.back().start](Machine& machine) {
        if (protocol::lacksRoom(direct, machine.heap, words)) [[unlikely]]
            machine.next = *collect;
    });
    code_.place(detours_.back().resume);
}

void Translator::evaluate(const Instruction& instruction, Live live) {
    detours_.push_back({&instruction, {live.begin(), live.end()}, code_.newLabel(), code_.newLabel()});
    Source from = source(instruction.operands[0]);
    code_.emit([from, to = result(instruction), force = detours_.back().start](Machine& machine) {
        auto notYet = [](Word) { return std::optional<Word>(); };
        if (std::optional<Word> value = protocol::evaluate(direct, *from, runtime::TagMask, notYet))
            *to = *value;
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
    code_.emit([from = source(instruction.operands[0])](Machine&) { return protocol::tailEvaluate(direct, *from); });
}

void Translator::update(const Instruction& instruction) {
    Source thunk = source(instruction.operands[0]), value = source(instruction.operands[1]);
    if (instruction.opcode == Opcode::Update)
        code_.emit([=](Machine&) { return protocol::update(direct, *thunk, *value); });
    else
        code_.emit([=](Machine&) { return protocol::redirect(direct, *thunk, *value); });
}

// Another thread samples the account.
void Translator::charge(const Instruction& instruction) {
    code_.emit([from = source(instruction.operands[0]), allocates = function_.managed](Machine& machine) {
        auto account = uint32_t(*from);
        __atomic_store_n(&runtime::registers().account, account, __ATOMIC_RELAXED);
        if (allocates)
            protocol::stampOf(direct.wordOf(machine.heap)) = account;
    });
}

void Translator::charged(const Instruction& instruction) {
    Word* to = result(instruction);
    if (instruction.operands.empty())
        code_.emit([to](Machine&) { *to = runtime::registers().account; });
    else
        code_.emit([to, object = source(instruction.operands[0])](Machine&) { *to = protocol::stampOf(*object); });
}

} // namespace lazuli::mcode::interpreter
