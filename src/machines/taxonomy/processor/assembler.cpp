#include "machines/taxonomy/processor/assembler.h"

#include <algorithm>
#include <map>
#include <set>

namespace lazuli::machines::taxonomy {

using Code = Op::Code;

Register Assembler::pop(uint8_t stack) {
    auto& [taken, pushed] = stacks_[stack];
    if (pushed.empty())
        return taken.emplace_back(compute({.code = Code::Load, .stack = stack, .n = -1 - int32_t(taken.size())}));
    Register top = pushed.back();
    pushed.pop_back();
    return top;
}

// Whatever is put off has to be saved at each collection, so there is a limit.
void Assembler::push(uint8_t stack, Register value) {
    constexpr size_t mostPutOff = 32;
    stacks_[stack].pushed.push_back(value);
    if (stacks_[stack].pushed.size() > stacks_[stack].taken.size() + mostPutOff)
        settle();
}

void Assembler::settle() {
    for (uint8_t stack = 0; stack < stackCount; ++stack) {
        auto [taken, pushed] = std::exchange(stacks_[stack], {});
        int32_t place = -int32_t(taken.size());
        for (Register value : pushed) {
            if (place >= 0 || taken[-1 - place] != value)
                emit({.code = Code::Save, .stack = stack, .a = value, .n = place});
            ++place;
        }
        if (place != 0)
            emit({.code = Code::Adjust, .stack = stack, .n = place});
    }
}

bool Assembler::wasLoaded(Register value) const {
    return value >= 0 && loaded_[value];
}

Register Assembler::compute(Op op, std::vector<Register> operands) {
    op.to = Register(loaded_.size());
    loaded_.push_back(op.code == Code::Load);
    drafts_.push_back({op, std::move(operands)});
    return op.to;
}

void Assembler::unless(Op op, const std::function<void()>& code) {
    size_t place = drafts_.size();
    auto before = stacks_;
    emit(op);
    code();
    stacks_ = std::move(before);
    drafts_[place].op.n = int32_t(drafts_.size() - place);
}

size_t Assembler::depart() {
    leave({Code::Goto});
    return drafts_.size() - 1;
}

void Assembler::land(size_t departure) {
    settle();
    drafts_[departure].op.n = int32_t(drafts_.size() - departure);
}

// Every jump is forward, so one pass from the end is enough.
void Assembler::findLiveness() {
    std::map<size_t, std::set<Register>> atTargets;
    for (size_t i = 0; i < drafts_.size(); ++i)
        if (drafts_[i].op.goesForward())
            atTargets[i + drafts_[i].op.n];

    std::set<Register> live;
    for (size_t i = drafts_.size(); i-- > 0;) {
        auto& [op, operands, kept, isDead] = drafts_[i];
        if (!op.fallsThrough())
            live.clear();
        if (op.goesForward())
            live.insert(atTargets[i + op.n].begin(), atTargets[i + op.n].end());
        bool isUsed = op.to != selfRegister && live.erase(op.to) > 0;
        isDead = op.isPure() && !isUsed;
        if (op.mayCollect())
            kept.assign(live.begin(), live.end());
        if (!isDead) {
            live.insert({op.a, op.b});
            live.insert(operands.begin(), operands.end());
            live.erase(live.begin(), live.lower_bound(0));
        }
        if (auto target = atTargets.find(i); target != atTargets.end())
            target->second = live;
    }
}

const Op* Assembler::finish(Image& image) {
    findLiveness();
    image.registerCount = std::max(image.registerCount, loaded_.size());
    std::vector<int32_t> places{0};
    for (const Draft& draft : drafts_)
        places.push_back(places.back() + !draft.isDead);

    auto* ops = static_cast<Op*>(image.memory.allocate(places.back() * sizeof(Op)));
    for (size_t i = 0; i < drafts_.size(); ++i) {
        auto& [op, operands, live, isDead] = drafts_[i];
        if (isDead)
            continue;
        if (op.goesForward())
            op.n = places[i + op.n] - places[i];
        op.operandCount = operands.size();
        op.liveCount = live.size();
        if (size_t count = operands.size() + live.size()) {
            auto* registers = static_cast<Register*>(image.memory.allocate(count * sizeof(Register)));
            std::ranges::copy(live, std::ranges::copy(operands, registers).out);
            op.registers = registers;
        }
        ops[places[i]] = op;
    }
    return ops;
}

} // namespace lazuli::machines::taxonomy
