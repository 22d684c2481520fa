#include "native/emit/convention.h"

#include "support/graph.h"

#include <algorithm>

namespace lazuli::native {

using namespace mcode;

namespace {

// The limits of x86-64, which other 64-bit targets meet.
constexpr size_t pureWords = 6;
constexpr size_t parameterDoubles = 8;
constexpr size_t resultWords = 2;
constexpr size_t resultDoubles = 2;

Placement place(const std::vector<Type>& types, size_t words, size_t doubles) {
    Placement placement;
    for (size_t i = 0; i < types.size(); ++i) {
        if (types[i] == Type::Double)
            (placement.doubles.size() < doubles ? placement.doubles : placement.overflow).push_back(i);
        else
            (placement.words.size() < words ? placement.words : placement.overflow).push_back(i);
    }
    return placement;
}

} // namespace

Placement placeParameters(const std::vector<Type>& types, bool managed) {
    return place(types, managed ? runtime::registerWords : pureWords, parameterDoubles);
}

Placement placeResults(const std::vector<Type>& types) {
    return place(types, resultWords, resultDoubles);
}

std::vector<Type> parameterTypes(const Function& function) {
    std::vector<Type> types;
    for (Register parameter : function.parameters())
        types.push_back(function.registers[parameter]);
    return types;
}

std::vector<Prototype> prototypes(const Module& module) {
    std::vector<Prototype> all;
    std::vector<std::vector<uint32_t>> partners(module.functions.size());
    for (FunctionId id = 0; id < module.functions.size(); ++id) {
        const Function& function = module.functions[id];
        Placement placement = placeParameters(parameterTypes(function), function.managed);
        Prototype& own =
            all.emplace_back(Prototype{function.managed, placement.words.size(), placement.doubles.size()});
        for (const Block& block : function.blocks) {
            if (block.instructions.empty())
                continue;
            const Instruction& last = block.instructions.back();
            if (last.opcode == Opcode::TailApply || last.opcode == Opcode::TailEval)
                own.words = std::max(own.words, last.operands.size());
            if (last.opcode == Opcode::TailCall) {
                partners[id].push_back(last.operands.front().index);
                partners[last.operands.front().index].push_back(id);
            }
        }
    }
    for (const std::vector<uint32_t>& component : stronglyConnectedComponents(partners)) {
        Prototype shared = all[component.front()];
        for (FunctionId id : component) {
            shared.words = std::max(shared.words, all[id].words);
            shared.doubles = std::max(shared.doubles, all[id].doubles);
        }
        for (FunctionId id : component)
            all[id] = shared;
    }
    return all;
}

std::string resultType(const std::vector<Type>& types, bool managed) {
    Placement placement = placeResults(types);
    if (!managed && types.size() == 1)
        return llvmType(types.front());
    std::string text = managed ? "{ptr," : "{";
    for (size_t i = 0; i < placement.words.size() + placement.doubles.size(); ++i)
        text += i < placement.words.size() ? "i64," : "double,";
    text.back() = '}';
    return text;
}

const char* llvmType(Type type) {
    return type == Type::Double ? "double" : type == Type::Flag ? "i1" : "i64";
}

} // namespace lazuli::native
