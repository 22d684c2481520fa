// Looks up the operands of each instruction, once, before the program runs.
#include "core/forms.h"
#include "machines/fmc/processor.h"
#include "machines/neutral.h"
#include "runtime/evaluation/thunk.h"

namespace lazuli::machines::fmc {

using namespace runtime;

Processor::Processor(Machine& machine, const Code& code, const Settings& settings)
    : machine_(machine), settings_(settings) {
    const Block& id = builtIn("id", {Opcode::Id});
    id_ = starts_.at(&id);
    eval_ = starts_.at(&builtIn("eval", {Opcode::Eval}));
    idAddress_ = addressOf(id);
    updtAddress_ = addressOf(builtIn("updt", {Opcode::Updt}));
    for (const auto& block : code)
        starts_[block.get()] = steps_.emplace_back(block->instructions.size()).data();
    for (const auto& block : code)
        load(*block, starts_.at(block.get()));
    main_ = starts_.at(code.front().get());
}

const Block& Processor::builtIn(std::string_view name, Instruction instruction) {
    Block& block = builtIns_.emplace_back(Block::Kind::Shared, Symbol(name), Symbol(name));
    block.instructions.push_back(std::move(instruction));
    load(block, starts_[&block] = steps_.emplace_back(1).data());
    return block;
}

void Processor::load(const Block& block, Step* steps) {
    for (size_t i = 0; i < block.instructions.size(); ++i) {
        const Instruction& each = block.instructions[i];
        Step& step = steps[i] = {.opcode = each.opcode,
                                 .isCall = i == 0 && block.kind == Block::Kind::Function,
                                 .m = each.m,
                                 .n = each.n,
                                 .site = "",
                                 .block = &block};
        // An untyped program may apply what is no function, and is told where.
        bool isApplication = !settings_.typed && each.span.known();
        switch (each.opcode) {
        case Opcode::Id: step.site = isApplication ? machine_.constants.siteOf(each.span) : ""; break;
        case Opcode::Push:
            step.value = each.source             ? constantOf(*each.source)
                         : !each.targets.empty() ? addressOf(*each.targets.front())
                         : isApplication         ? addressOf(builtIn("id", {.opcode = Opcode::Id, .span = each.span}))
                                                 : idAddress_;
            break;
        case Opcode::Jump: step.target = starts_.at(each.targets.front()); break;
        case Opcode::Op:
            step.operation = &operations_.emplace_back(
                Operation::of(each.source->to<core::Primitive>(), settings_.typed, machine_.constants));
            step.op = step.operation->op;
            break;
        case Opcode::Cond:
        case Opcode::Case: loadBranches(each, step); break;
        case Opcode::Pack:
            step.shape = &machine_.constants.shapeOf(*each.source->to<core::Construct>().constructor);
            break;
        case Opcode::Delay:
        case Opcode::Fix: step.suspension = suspensionFor(each); break;
        default: break;
        }
    }
}

void Processor::loadBranches(const Instruction& instruction, Step& step) {
    const auto& match = instruction.source->to<core::Case>();
    std::vector<Branch>& branches = branches_.emplace_back();
    for (const Block* target : instruction.targets)
        branches.push_back({nullptr, {}, starts_.at(target)});
    branches.resize(match.alternatives.size() + 1);
    for (size_t i = 0; i < match.alternatives.size(); ++i) {
        if (const core::Constructor* constructor = match.alternatives[i].constructor)
            branches[i].shape = &machine_.constants.shapeOf(*constructor);
        else
            branches[i].constant = machine_.constants.valueOf(match.alternatives[i].constant);
    }
    step.n = match.alternatives.size();
    step.branches = branches.data();
    if (!settings_.typed)
        step.site = machine_.constants.siteOf(match.span);
}

const Processor::Suspension* Processor::suspensionFor(const Instruction& instruction) {
    Suspension& made =
        suspensions_.emplace_back(thunkInfo(resume, 2, 1), thunkInfo(lz_black_hole, 2, 0, Info::BlackHole));
    made.blackHole.site = machine_.constants.siteOf(instruction.span);
    // The collector does not check that the subject of a selection has the right shape.
    if (instruction.opcode == Opcode::Delay && settings_.typed && settings_.strategy == core::Strategy::Need) {
        if (std::optional<size_t> field = core::selectedField(*instruction.source)) {
            made.info.kind = Info::Selector;
            made.info.number = *field;
            made.selection = starts_.at(instruction.targets.front());
        }
    }
    return &made;
}

Value Processor::addressOf(const Block& block) {
    return machine_.constants.staticObject(FirstTag,
                                           {{headerOf(addressInfo), reinterpret_cast<Word>(starts_.at(&block))}});
}

Value Processor::constantOf(const core::Expr& atom) {
    Constants& constants = machine_.constants;
    if (const auto* construct = atom.as<core::Construct>())
        return constants.shapeOf(*construct->constructor).constant;
    if (const core::Variable* variable = core::variableOf(atom))
        return freeVariable(constants, *variable);
    auto [entry, isNew] = constants_.try_emplace(&atom);
    if (isNew)
        entry->second = constants.valueOf(atom.to<core::Literal>().value);
    return entry->second;
}

} // namespace lazuli::machines::fmc
