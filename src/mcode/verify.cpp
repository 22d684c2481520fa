// Follows every path through a function with the set of registers that may be used. A collection takes out of it each
// Value that is not a root, so a missing root shows as a use of an unavailable register, without trusting liveness.
#include "mcode/verify.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace lazuli::mcode {
namespace {

struct Broken {
    std::string problem;
};

void require(bool holds, std::string_view problem) {
    if (!holds)
        throw Broken{std::string(problem)};
}

class Verifier {
public:
    Verifier(const Module& module, const Function& function)
        : module_(module), function_(function), atEntry_(function.blocks.size()) {}

    void run() {
        checkDefinitions();
        flowTo(0, {});
        while (!pending_.empty()) {
            BlockId id = *pending_.begin();
            pending_.erase(pending_.begin());
            check(function_.blocks[id], *atEntry_[id]);
        }
    }

private:
    using Available = std::set<Register>;

    void checkDefinitions() const {
        std::vector<bool> defined(function_.registers.size());
        auto define = [&](Register index) {
            require(index < defined.size() && !defined[index], "a register is defined twice");
            defined[index] = true;
        };
        for (const Block& block : function_.blocks) {
            std::ranges::for_each(block.parameters, define);
            for (const Instruction& instruction : block.instructions)
                std::ranges::for_each(instruction.results, define);
        }
        require(function_.kind == Function::Kind::Worker ||
                    (function_.managed && function_.results.size() == 1 && function_.results[0] != Type::Double),
                "code that is called indirectly does not have the standard shape");
    }

    void flowTo(BlockId target, const Available& available) {
        std::optional<Available>& known = atEntry_.at(target);
        if (!known)
            known = available;
        else if (std::erase_if(*known, [&](Register index) { return !available.contains(index); }) == 0)
            return;
        pending_.insert(target);
    }

    void check(const Block& block, Available available) {
        require(!block.instructions.empty(), "a block is empty");
        available.insert(block.parameters.begin(), block.parameters.end());
        int64_t reserved = 0;
        for (const Instruction& instruction : block.instructions) {
            require((roleOf(instruction.opcode) == Role::Ends) == (&instruction == &block.instructions.back()),
                    "a block does not end exactly once");
            for (const auto* operands : {&instruction.operands, &instruction.roots})
                for (const Operand& operand : *operands)
                    require(!operand.isRegister() || available.contains(operand.index),
                            "a register is undefined, or was not a root of a collection");
            if (needsRoots(module_, instruction)) {
                require(function_.managed, "a pure function can collect");
                std::erase_if(available, [&](Register index) {
                    return function_.registers[index] == Type::Value &&
                           std::ranges::count(instruction.roots, Operand::ofRegister(index)) == 0;
                });
                reserved = instruction.opcode == Opcode::Reserve ? instruction.immediate : 0;
            }
            if (instruction.opcode == Opcode::Allocate)
                require((reserved -= instruction.immediate) >= 0, "an allocation was not reserved");
            checkTransfer(instruction);
            available.insert(instruction.results.begin(), instruction.results.end());
            for (BlockId target : instruction.targets)
                flowTo(target, available);
        }
    }

    void checkTypes(const std::vector<Operand>& operands, size_t from, const std::vector<Type>& types) const {
        require(operands.size() - from == types.size(), "the wrong number of values is passed");
        for (size_t i = 0; i < types.size(); ++i)
            require((function_.typeOf(operands[from + i]) == Type::Double) == (types[i] == Type::Double),
                    "a Double and a word are confused");
    }

    static std::vector<Type> typesOf(const Function& function, const std::vector<Register>& registers) {
        std::vector<Type> types;
        types.reserve(registers.size());
        for (Register index : registers)
            types.push_back(function.registers[index]);
        return types;
    }

    void checkTransfer(const Instruction& instruction) const {
        const std::vector<Operand>& operands = instruction.operands;
        for (BlockId target : instruction.targets)
            require(target != 0 &&
                        (instruction.opcode == Opcode::Jump || function_.blocks.at(target).parameters.empty()),
                    "a branch goes to the entry, or to a block with parameters");
        switch (instruction.opcode) {
        case Opcode::Jump:
            return checkTypes(operands, 0, typesOf(function_, function_.blocks[instruction.targets.at(0)].parameters));
        case Opcode::Return: return checkTypes(operands, 0, function_.results);
        case Opcode::Call:
        case Opcode::TailCall: {
            const Function& callee = module_.functions.at(operands.at(0).index);
            checkTypes(operands, 1, typesOf(callee, callee.parameters()));
            if (instruction.opcode == Opcode::TailCall)
                return require(sameResultShape(function_, callee), "a tail call changes the shape of the result");
            return require(instruction.results.size() == callee.results.size(), "a call drops results");
        }
        case Opcode::TailApply:
        case Opcode::TailEval:
            return require(function_.managed && function_.results == std::vector{Type::Value},
                           "a tail call of unknown code is made without the standard shape");
        default: return;
        }
    }

    const Module& module_;
    const Function& function_;
    std::vector<std::optional<Available>> atEntry_;
    std::set<BlockId> pending_;
};

} // namespace

std::optional<std::string> verify(const Module& module) {
    for (const Function& function : module.functions) {
        try {
            Verifier(module, function).run();
        } catch (const Broken& broken) {
            return fmt::format("{}: {}", function.name, broken.problem);
        }
    }
    return std::nullopt;
}

} // namespace lazuli::mcode
