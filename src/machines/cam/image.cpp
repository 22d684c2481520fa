#include "machines/cam/image.h"

#include "machines/neutral.h"
#include "runtime/evaluation/thunk.h"

namespace lazuli::machines::cam {

using namespace runtime;

Image::Image(const Listing& listing, Constants& constants, bool typed, Entrances entrances)
    : listing_(listing), constants_(constants), typed_(typed), entrances_(entrances),
      steps_(listing.lines().size() + 1, {Opcode::Stop}) {
    for (size_t address = 0; address < listing.lines().size(); ++address)
        steps_[address] = load(listing.lines()[address].instruction);
}

template <typename T, typename Make>
const T* Image::tableOf(const std::vector<Branch>& branches, Make make) {
    auto* table = memory_.make<std::vector<T>>();
    table->reserve(branches.size());
    for (const Branch& branch : branches)
        table->push_back(make(branch));
    return table->data();
}

Step Image::load(const Instruction& instruction) {
    using enum Opcode;
    const auto& [opcode, label, number, function, atom, branches, span] = instruction;
    Step step{opcode, function, false, branches.empty() ? number : uint32_t(branches.size())};
    switch (opcode) {
    case Quote: step.value = valueOf(atom); break;
    case Prim1:
    case Prim2:
    case PrimN:
        step.operation = memory_.make<Operation>(function.op, function.reversed, typed_, constants_.siteOf(span));
        break;
    case Pack:
        step.shape = &constants_.shapeOf(*std::get<const core::Constructor*>(atom));
        step.number = fieldCount(step.shape->header);
        break;
    case Cur: step.entry = memory_.make<Entry>(closureEntry(label, false)); break;
    case Comb:
        step.value = constants_.staticObject(FirstTag, {{memory_.make<Entry>(closureEntry(label, true))->header(), 0}});
        break;
    case Freeze: step.entry = memory_.make<Entry>(frozenEntry(label)); break;
    case Wind:
        step.entry = tableOf<Entry>(branches, [&](const Branch& each) { return frozenEntry(each.label); });
        break;
    case Switch:
    case Switchi: step.ways = tableOf<Way>(branches, [&](const Branch& each) { return wayOf(each); }); break;
    case Call:
    case Goto:
    case Gotofalse:
    case Gotoifalse:
        step.target = stepAt(label);
        step.isCall = listing_.lines()[listing_.addressOf(label)].startsSubroutine;
        break;
    default: break;
    }
    return step;
}

Value Image::valueOf(const Atom& atom) {
    if (const auto* constant = std::get_if<core::Constant>(&atom))
        return constants_.valueOf(*constant);
    if (const auto* constructor = std::get_if<const core::Constructor*>(&atom))
        return constants_.shapeOf(**constructor).constant;
    return freeVariable(constants_, *std::get<const core::Variable*>(atom));
}

Way Image::wayOf(const Branch& branch) {
    const Step* code = stepAt(branch.label);
    if (std::holds_alternative<std::monostate>(branch.key))
        return {.code = code, .takesAny = true};
    const auto* constructor = std::get_if<const core::Constructor*>(&branch.key);
    if (!constructor || (*constructor)->arity() == 0)
        return {valueOf(branch.key).bits, code};
    return {.key = constants_.shapeOf(**constructor).header, .code = code, .takesField = (*constructor)->arity() == 1};
}

Entry Image::closureEntry(Label label, bool simple) const {
    return {{{{.functionCode = entrances_.apply}, 2, 1, Info::Function, 1, {0}}},
            stepAt(label),
            entrances_.processor,
            simple};
}

Entry Image::frozenEntry(Label label) const {
    Info blackHole = thunkInfo(lz_black_hole, 2, 0, Info::BlackHole);
    blackHole.site = constants_.siteOf(listing_.lines()[listing_.addressOf(label)].origin.span);
    return {{thunkInfo(entrances_.unfreeze, 2, 1), blackHole}, stepAt(label), entrances_.processor, false};
}

} // namespace lazuli::machines::cam
