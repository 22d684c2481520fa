// The names by which open code reaches the engine.
#include "reduce/engine.h"
#include "reduce/engine/entry_points.h"
#include "reduce/engine/session.h"

namespace lazuli::reduce {
namespace {

// Compiled code has counted the steps, and found the fuel short.
Result refuel(Word* heap, Value* roots, Value steps) {
    session->budget.refund(steps.toInt());
    bool granted = session->budget.spend(steps.toInt(), roots);
    if (!granted && session->code.bare)
        runtime::finish(runtime::Interrupted);
    return {heap, {granted}};
}

Result watch(Word* heap, Value*) {
    return {heap, {session->budget.watch()}};
}

Result beginStride(Word* heap, Value*, Value hasStepped) {
    session->budget.beginStride(hasStepped.toInt());
    return {heap, {}};
}

Result endStride(Word* heap, Value*) {
    session->budget.endStride();
    return {heap, {}};
}

} // namespace

std::vector<mcode::External> externals(const mcode::open::Code& code) {
    std::vector<mcode::External> all{
        {"lz_open_refuel", refuel},
        {"lz_open_watch", watch},
        {"lz_open_begin_stride", beginStride},
        {"lz_open_end_stride", endStride},
        {"lz_open_receive", receive},
        {"lz_open_inherit", inherit},
        {"lz_open_inert", inert},
        {"lz_open_refuse_call", refuseCall},
        {"lz_open_wait", wait},
        {"lz_open_abort", abort},
        {"lz_open_black_hole", blackHole},
        {"lz_open_string", string},
        {"lz_open_integer", integer},
        {"lz_open_alike", alike},
        {"lz_open_examine", examine},
        {"lz_open_primitive", primitive},
        {"lz_open_variable", &variableInfo(code.bare).info},
        {"lz_open_applied", &bareApplicationInfo.info},
        {"lz_open_delayed", &bareThunkInfo.info},
        {"lz_open_part", &partInfo.info},
        {"lz_open_loop", &loopInfo.info},
    };
    for (size_t count = 0; runtime::FunctionCode applier : appliers(code.bare))
        all.emplace_back(Symbol("lz_open_apply" + std::to_string(++count)).text(), applier);
    return all;
}

} // namespace lazuli::reduce
