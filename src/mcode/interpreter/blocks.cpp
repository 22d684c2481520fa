// The order of blocks, the choice of an operation for each instruction, and control flow within a function.
#include "mcode/interpreter/translator.h"
#include "runtime/run.h"

#include <functional>
#include <map>

namespace lazuli::mcode::interpreter {
namespace {

// Depth first, so that most blocks are followed by one of their targets.
std::vector<BlockId> layOut(const Function& function) {
    std::vector<BlockId> order;
    std::vector<bool> seen(function.blocks.size());
    for (std::vector<BlockId> pending{0}; !pending.empty();) {
        BlockId id = pending.back();
        pending.pop_back();
        if (seen[id])
            continue;
        seen[id] = true;
        order.push_back(id);
        const std::vector<BlockId>& targets = function.blocks[id].instructions.back().targets;
        pending.insert(pending.end(), targets.begin(), targets.end());
    }
    return order;
}

// The entry, and each block that is jumped back to. Whatever runs for ever passes one of them again and again.
std::vector<bool> loopHeads(const Function& function, const std::vector<BlockId>& order) {
    std::vector<bool> laid(function.blocks.size()), heads(function.blocks.size());
    heads.front() = true;
    for (BlockId id : order) {
        laid[id] = true;
        for (BlockId target : function.blocks[id].instructions.back().targets)
            heads[target] = heads[target] || laid[target];
    }
    return heads;
}

bool runsOtherCode(const Instruction& instruction) {
    return roleOf(instruction.opcode) == Role::Collects && instruction.opcode != Opcode::Reserve;
}

} // namespace

Translator::Translator(const Module& module, const Function& function, std::span<const Label> starts,
                       RegisterFile& registers, Image& image, Poller& poller, ThreadedCode& code)
    : module_(module), function_(function), starts_(starts), registers_(registers), image_(image), poller_(poller),
      code_(code), liveness_(function, Liveness::Of::All), slots_(function.registers.size()),
      labels_(function.blocks.size()) {
    size_t used = 0;
    for (Register parameter : function.parameters())
        slots_[parameter] = registers.slot(used++);
    for (Word*& slot : slots_)
        if (!slot)
            slot = registers.slot(used++);
    for (Label& label : labels_)
        label = code.newLabel();
}

void Translator::run() {
    std::vector<BlockId> order = layOut(function_);
    std::vector<bool> polls = poller_.poll ? loopHeads(function_, order) : std::vector<bool>(function_.blocks.size());
    for (size_t i = 0; i < order.size(); ++i) {
        following_ = i + 1 < order.size() ? std::optional(order[i + 1]) : std::nullopt;
        code_.place(labels_[order[i]]);
        if (polls[order[i]])
            poll();
        translateBlock(function_.blocks[order[i]]);
    }
    for (const Detour& detour : detours_)
        takeDetour(detour);
}

Translator::Source Translator::source(const Operand& operand) {
    return operand.isRegister() ? slots_[operand.index] : code_.keep(image_.resolve(operand));
}

std::vector<Translator::Source> Translator::sources(std::span<const Operand> operands) {
    std::vector<Source> all;
    all.reserve(operands.size());
    for (const Operand& operand : operands)
        all.push_back(source(operand));
    return all;
}

Word* Translator::result(const Instruction& instruction) {
    return instruction.results.empty() ? registers_.spare(0) : slots_[instruction.results.front()];
}

void Translator::poll() {
    code_.emit([poller = &poller_](Machine&) {
        if (--poller->countdown == 0) [[unlikely]] {
            poller->countdown = Poller::interval;
            poller->poll();
        }
    });
}

void Translator::translateBlock(const Block& block) {
    std::vector<Liveness::Registers> live = liveness_.across(block, runsOtherCode);
    for (size_t i = 0; i < block.instructions.size();)
        i += translate(std::span(block.instructions).subspan(i), live[i]);
}

void Translator::branch(const Instruction& instruction, auto test) {
    BlockId yes = instruction.targets[0], no = instruction.targets[1];
    auto leaveIf = [&](auto outcome, Label target) {
        code_.emit([=](Machine& machine) {
            if (test() == outcome.value)
                machine.next = *target;
        });
    };
    if (yes == following_)
        return leaveIf(std::false_type(), labels_[no]);
    leaveIf(std::true_type(), labels_[yes]);
    goTo(no);
}

// An instruction that gives a Flag makes one operation with a branch on that Flag.
size_t Translator::condition(Instructions rest, auto test) {
    auto setFlag = [test, flag = result(rest[0])] { return bool(*flag = test()); };
    if (rest[1].opcode == Opcode::Branch && rest[1].operands[0] == Operand::ofRegister(rest[0].results[0])) {
        branch(rest[1], setFlag);
        return 2;
    }
    code_.emit([=](Machine&) { setFlag(); });
    return 1;
}

size_t Translator::comparison(Instructions rest, auto holds) {
    Source a = source(rest[0].operands[0]), b = source(rest[0].operands[1]);
    if (function_.typeOf(rest[0].operands[0]) == Type::Double)
        return condition(rest, [=] { return decltype(holds)()(std::bit_cast<double>(*a), std::bit_cast<double>(*b)); });
    return condition(rest, [=] { return decltype(holds)()(int64_t(*a), int64_t(*b)); });
}

// Translates the first instruction, and any that can be fused with it. Returns how many that made.
size_t Translator::translate(Instructions rest, Live live) {
    const Instruction& instruction = rest.front();
    const std::vector<Operand>& operands = instruction.operands;
    switch (instruction.opcode) {
    case Opcode::Equal: return comparison(rest, std::equal_to());
    case Opcode::NotEqual: return comparison(rest, std::not_equal_to());
    case Opcode::Less: return comparison(rest, std::less());
    case Opcode::LessEqual: return comparison(rest, std::less_equal());
    case Opcode::Below: return condition(rest, [a = source(operands[0]), b = source(operands[1])] { return *a < *b; });
    case Opcode::Spend:
        return condition(rest, [cost = instruction.immediate] { return (runtime::registers().fuel -= cost) < 0; });
    case Opcode::Store: return store(rest);
    case Opcode::Allocate: allocate(instruction); break;
    case Opcode::BlackHole: blackHole(instruction); break;
    case Opcode::Charge: charge(instruction); break;
    case Opcode::Charged: charged(instruction); break;
    case Opcode::Reserve: reserve(instruction); break;
    case Opcode::Eval: evaluate(instruction, live); break;
    case Opcode::TailEval: tailEvaluate(instruction); break;
    case Opcode::Update:
    case Opcode::Redirect: update(instruction); break;
    case Opcode::Call:
    case Opcode::TailCall: call(instruction, live); break;
    case Opcode::Apply:
    case Opcode::TailApply: apply(instruction, live); break;
    case Opcode::Runtime:
    case Opcode::Fail: callRuntime(instruction, live); break;
    case Opcode::Return: giveBack(instruction); break;
    case Opcode::Jump: jump(instruction); break;
    case Opcode::Branch: branch(instruction, [flag = source(operands[0])] { return *flag != 0; }); break;
    case Opcode::Switch: select(instruction); break;
    case Opcode::Unreachable:
        code_.emit([](Machine&) -> Result { runtime::stop(nullptr, "a value has the wrong type for its case"); });
        break;
    default: arithmetic(instruction);
    }
    return 1;
}

// Each piece reads all its sources before it writes.
void Translator::copy(const std::vector<Copy>& copies) {
    inPieces(copies, [&]<size_t Length>(std::array<Copy, Length> piece) {
        code_.emit([piece](Machine&) {
            Word words[Length];
            for (size_t i = 0; i < Length; ++i)
                words[i] = *piece[i].from;
            for (size_t i = 0; i < Length; ++i)
                *piece[i].to = words[i];
        });
    });
}

// For copies that may overwrite each other's sources.
void Translator::copyAtOnce(std::vector<Copy> copies) {
    std::erase_if(copies, [](Copy each) { return each.to == each.from; });
    if (copies.size() > longestList) {
        std::vector<Copy> aside;
        for (Copy& each : copies) {
            aside.push_back({registers_.spare(aside.size()), each.from});
            each.from = aside.back().to;
        }
        copy(aside);
    }
    copy(copies);
}

void Translator::goTo(BlockId target) {
    if (target != following_)
        code_.emit([label = labels_[target]](Machine& machine) { machine.next = *label; });
}

void Translator::jump(const Instruction& instruction) {
    BlockId target = instruction.targets.front();
    std::vector<Copy> copies;
    for (Register parameter : function_.blocks[target].parameters)
        copies.push_back({slots_[parameter], source(instruction.operands[copies.size()])});
    copyAtOnce(std::move(copies));
    goTo(target);
}

// Close keys index a table of labels, and scattered ones are searched. Any other key falls through.
void Translator::select(const Instruction& instruction) {
    std::map<Word, Word> cases;
    for (size_t i = 1; i < instruction.targets.size(); ++i)
        cases.emplace(image_.resolve(instruction.operands[i]), std::bit_cast<Word>(labels_[instruction.targets[i]]));
    Source subject = source(instruction.operands.front());
    if (!cases.empty() && cases.rbegin()->first - cases.begin()->first < 4 * cases.size()) {
        Word least = cases.begin()->first;
        size_t count = cases.rbegin()->first - least + 1;
        std::vector<Word> labels(count, std::bit_cast<Word>(labels_[instruction.targets.front()]));
        for (auto [key, label] : cases)
            labels[key - least] = label;
        code_.emit([=, labels = code_.keep(std::move(labels))](Machine& machine) {
            if (Word index = *subject - least; index < count)
                machine.next = *std::bit_cast<Label>(labels[index]);
        });
    } else {
        std::vector<Word> keys, labels;
        for (auto [key, label] : cases) {
            keys.push_back(key);
            labels.push_back(label);
        }
        code_.emit([subject, count = cases.size(), keys = code_.keep(std::move(keys)),
                    labels = code_.keep(std::move(labels))](Machine& machine) {
            size_t index = std::lower_bound(keys, keys + count, *subject) - keys;
            if (index < count && keys[index] == *subject)
                machine.next = *std::bit_cast<Label>(labels[index]);
        });
    }
    goTo(instruction.targets.front());
}

} // namespace lazuli::mcode::interpreter
