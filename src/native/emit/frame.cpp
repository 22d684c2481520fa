// The function's frame on the root stack. At a collection it holds exactly the live values, and zeros between them.
#include "native/emit/function_emitter.h"

#include <algorithm>

namespace lazuli::native {

using namespace mcode;

namespace {

// Roots are in the order of their registers, with any static last.
bool isAmong(const std::vector<Operand>& roots, const Operand& operand) {
    if (!operand.isRegister())
        return !roots.empty() && roots.back() == operand;
    auto key = [](const Operand& root) { return root.isRegister() ? root.index : UINT32_MAX; };
    return std::ranges::binary_search(roots, operand.index, {}, key);
}

} // namespace

FunctionEmitter::Text FunctionEmitter::use(const Operand& operand) {
    if (!operand.isRegister())
        return part_.constant(operand);
    if (function_.typeOf(operand) != Type::Value)
        return others_[operand.index];
    Text& value = state_.values[operand.index];
    if (value.empty())
        value = let("load i64, ptr {}", slot(std::ranges::find(state_.slots, operand) - state_.slots.begin()));
    return value;
}

void FunctionEmitter::define(Register index, Text value) {
    (function_.registers[index] == Type::Value ? state_.values[index] : others_[index]) = std::move(value);
}

FunctionEmitter::Text FunctionEmitter::slot(size_t index) {
    return index == 0 ? "%roots" : let("getelementptr inbounds i64, ptr %roots, i64 {}", index);
}

FunctionEmitter::Text FunctionEmitter::pushRoots(const std::vector<Operand>& roots,
                                                 std::optional<runtime::Value> onTop) {
    std::vector<std::optional<Operand>>& slots = state_.slots;
    auto put = [&](size_t index, const Operand& operand) {
        Text value = use(operand);
        line("store i64 {}, ptr {}", value, slot(index));
        slots.resize(std::max(slots.size(), index + 1));
        slots[index] = operand;
    };
    auto holdsRoot = [&](size_t index) { return slots[index] && isAmong(roots, *slots[index]); };

    std::vector<Operand> stored;
    for (size_t i = 0; i < slots.size(); ++i)
        if (holdsRoot(i))
            stored.push_back(*slots[i]);
    std::ranges::sort(stored, {}, [](const Operand& root) { return std::pair(!root.isRegister(), root.index); });
    size_t next = 0;
    for (const Operand& root : roots) {
        if (isAmong(stored, root))
            continue;
        while (next < slots.size() && holdsRoot(next))
            ++next;
        put(next, root);
    }
    while (!slots.empty() && !holdsRoot(slots.size() - 1))
        slots.pop_back();
    for (size_t i = 0; i < slots.size(); ++i)
        if (!holdsRoot(i) && slots[i] != Operand())
            put(i, Operand());
    if (onTop)
        put(slots.size(), Operand::ofValue(*onTop));
    return slot(slots.size());
}

// Drops all that a collection would not keep, and returns what is left.
FunctionEmitter::State FunctionEmitter::keepOnly(const std::vector<Operand>& roots) {
    std::erase_if(state_.values, [&](const auto& value) { return !isAmong(roots, Operand::ofRegister(value.first)); });
    for (std::optional<Operand>& content : state_.slots)
        if (content && !isAmong(roots, *content))
            content.reset();
    return state_;
}

// Returns the label on which the slow path arrives.
FunctionEmitter::Text FunctionEmitter::rejoin(State before, const std::vector<Text>& from, const Text& done) {
    forgetValues();
    for (const auto& [index, value] : before.values)
        use(Operand::ofRegister(index));
    line("br label %{}", done);
    Text slow = label_;
    startBlock(done);
    auto merge = [&](const char* type, Text& fast, const Text& afterCollection) {
        Text inputs;
        for (const Text& label : from)
            inputs += fmt::format("[{}, %{}], ", fast, label);
        fast = let("phi {} {}[{}, %{}]", type, inputs, afterCollection, slow);
    };
    merge("ptr", before.heap, state_.heap);
    for (auto& [index, value] : before.values)
        merge("i64", value, state_.values[index]);
    state_ = std::move(before);
    return slow;
}

} // namespace lazuli::native
