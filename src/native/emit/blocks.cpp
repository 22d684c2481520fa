// Control flow. A block with one way in continues with its predecessor's state. One with several starts with a φ for
// everything that can move, and an empty frame.
#include "native/emit/function_emitter.h"

#include <algorithm>
#include <utility>

namespace lazuli::native {

using namespace mcode;

namespace {

// LLVM can turn the last recursive call of `1 + f x` into a loop. That is allowed only where another call remains, so
// that runaway recursion still ends by exhausting the stack.
bool branches(const Function& function, FunctionId self) {
    auto recurses = [&](const Instruction& each) {
        return each.opcode == Opcode::Call && each.operands.front().index == self;
    };
    return std::ranges::any_of(
        function.blocks, [&](const Block& block) { return std::ranges::count_if(block.instructions, recurses) > 1; });
}

} // namespace

std::string emitFunction(Part& part, FunctionId id) {
    return FunctionEmitter(part, id).emit();
}

FunctionEmitter::FunctionEmitter(Part& part, FunctionId id)
    : part_(part), id_(id), function_(part.module.functions[id]), prototype_(part.prototypes[id]),
      resultType_(resultType(function_.results, function_.managed)), sections_(1), others_(function_.registers.size()),
      predecessors_(function_.blocks.size()) {
    for (const Block& block : function_.blocks)
        if (!block.instructions.empty())
            for (BlockId target : block.instructions.back().targets)
                ++predecessors_[target];
}

std::string FunctionEmitter::emit() {
    Text text = header();
    for (const Instruction& instruction : function_.blocks.front().instructions)
        emit(instruction);
    while (!pending_.empty()) {
        auto [id, state] = std::move(pending_.back());
        pending_.pop_back();
        emitBlock(id, std::move(state));
    }
    for (auto& [id, merge] : merges_)
        for (const Text& phi : merge.phis)
            sections_[merge.section] += phi.substr(0, phi.size() - 1) + '\n';
    for (const Text& section : sections_)
        text += section;
    return text + "}\n\n";
}

FunctionEmitter::Text FunctionEmitter::header() {
    std::vector<Text> words(prototype_.words), doubles(prototype_.doubles);
    for (size_t i = 0; i < words.size(); ++i)
        words[i] = fmt::format("%w{}", i);
    for (size_t i = 0; i < doubles.size(); ++i)
        doubles[i] = fmt::format("%d{}", i);
    state_.heap = "%heap";
    startBlock("entry");

    const std::vector<Register>& parameters = function_.parameters();
    Placement placement = placeParameters(parameterTypes(function_), function_.managed);
    for (size_t i = 0; i < placement.words.size(); ++i)
        define(parameters[placement.words[i]], words[i]);
    for (size_t i = 0; i < placement.doubles.size(); ++i)
        define(parameters[placement.doubles[i]], doubles[i]);
    for (size_t i = 0; i < placement.overflow.size(); ++i) {
        Register parameter = parameters[placement.overflow[i]];
        define(parameter, let("load {}, ptr {}", llvmType(function_.registers[parameter]), overflowSlot(i)));
    }
    return fmt::format("define {} {} {} {}({}) nounwind{} {{\n", part_.linkage(), prototype_.convention(), resultType_,
                       part_.function(id_), arguments(prototype_, "%roots", words, doubles),
                       branches(function_, id_) ? "" : R"( "disable-tail-calls"="true")");
}

void FunctionEmitter::startBlock(const Text& label) {
    sections_.back() += label + ":\n";
    label_ = label;
}

void FunctionEmitter::emitBlock(BlockId id, State state) {
    state_ = std::move(state);
    startBlock(fmt::format("b{}", id));
    if (predecessors_[id] > 1) {
        merges_[id].section = sections_.size() - 1;
        sections_.emplace_back();
    }
    for (const Instruction& instruction : function_.blocks[id].instructions)
        emit(instruction);
}

FunctionEmitter::Merge& FunctionEmitter::mergeFor(BlockId target) {
    auto [entry, isNew] = merges_.try_emplace(target);
    if (!isNew)
        return entry->second;
    auto phi = [&](const char* type) {
        Text name = fresh("%m");
        entry->second.phis.push_back(fmt::format("  {} = phi {}", name, type));
        return name;
    };
    State outer = std::exchange(state_, {});
    if (function_.managed)
        state_.heap = phi("ptr");
    const Block& block = function_.blocks[target];
    for (Register parameter : block.parameters)
        define(parameter, phi(llvmType(function_.registers[parameter])));
    for (Register live : block.liveIn)
        define(live, phi("i64"));
    pending_.emplace_back(target, std::exchange(state_, std::move(outer)));
    return entry->second;
}

void FunctionEmitter::goTo(BlockId target, const std::vector<Operand>& arguments) {
    const Block& block = function_.blocks[target];
    std::vector<Text> values;
    values.reserve(arguments.size());
    for (const Operand& argument : arguments)
        values.push_back(use(argument));
    if (predecessors_[target] == 1) {
        for (size_t i = 0; i < values.size(); ++i)
            define(block.parameters[i], values[i]);
        pending_.emplace_back(target, state_);
    } else {
        if (function_.managed)
            values.insert(values.begin(), state_.heap);
        for (Register live : block.liveIn)
            values.push_back(use(Operand::ofRegister(live)));
        Merge& merge = mergeFor(target);
        for (size_t i = 0; i < values.size(); ++i)
            merge.phis[i] += fmt::format(" [{}, %{}],", values[i], label_);
    }
    line("br label %b{}", target);
}

// An edge to a merge gets a block of its own, where it can load what the φs need.
void FunctionEmitter::emitBranch(const Instruction& instruction) {
    const std::vector<BlockId>& targets = instruction.targets;
    Text subject = use(instruction.operands.front());
    std::vector<Text> labels;
    labels.reserve(targets.size());
    for (BlockId target : targets)
        labels.push_back(predecessors_[target] == 1 ? fmt::format("b{}", target) : fresh("edge"));
    if (instruction.opcode == Opcode::Branch) {
        line("br i1 {}, label %{}, label %{}", subject, labels[0], labels[1]);
    } else {
        Text cases;
        for (size_t i = 1; i < targets.size(); ++i)
            cases += fmt::format(" i64 {}, label %{}", use(instruction.operands[i]), labels[i]);
        line("switch i64 {}, label %{} [{} ]", subject, labels[0], cases);
    }

    const State atBranch = state_;
    for (size_t i = targets.size(); i-- > 0;) {
        state_ = atBranch;
        const std::vector<Register>& live = function_.blocks[targets[i]].liveIn;
        std::erase_if(state_.values, [&](const auto& value) { return !std::ranges::binary_search(live, value.first); });
        if (predecessors_[targets[i]] == 1) {
            pending_.emplace_back(targets[i], std::move(state_));
        } else {
            startBlock(labels[i]);
            goTo(targets[i], {});
        }
    }
}

} // namespace lazuli::native
