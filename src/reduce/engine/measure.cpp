#include "reduce/engine/measure.h"

#include "reduce/engine/entry_points.h"

namespace lazuli::reduce {
namespace {

// Counting need not tell one bound variable from another.
[[gnu::noinline]] Result goUnder(Session& session, Mutator mutator, Value function, Value variable) {
    auto [closure, held] = closureOf(function);
    const auto& lambda = session.code.sites[traitsOf(closure).site].source->to<core::Lambda>();
    if (session.payToEnter(lambda, held, false, mutator.roots))
        runtime::finish(runtime::Interrupted);
    mutator.roots = std::fill_n(mutator.roots, lambda.parameters.size() - held, variable);
    Value body = call(mutator, function);
    return mutator.result(body);
}

[[gnu::noinline]] void report(Session& session, Size nodes) {
    *session.outcome.size += nodes;
    session.budget.poll();
    if (session.halted())
        runtime::finish(runtime::Interrupted);
}

} // namespace

void measure(Session& session, Mutator& outer) {
    session.outcome.size = 0;
    outer.reserve(3);
    const Word variableHeader = runtime::headerOf(variableInfo(true).info);
    const Word applicationHeader = runtime::headerOf(bareApplicationInfo.info);
    const Value& variable = outer.root(outer.make(runtime::FirstTag, variableHeader, Value(), Value()));
    Value value = session.start(outer);

    // The arguments that are still to be counted wait on the root stack.
    Mutator mutator = outer;
    for (Size nodes = 0;;) {
        if (value.isThunk())
            value = mutator.evaluate(value);
        auto headerOf = [](Value applicable) {
            return *reinterpret_cast<const Word*>(applicable.bits - runtime::FirstTag);
        };
        if (headerOf(value) == applicationHeader) [[likely]] {
            Value function = value.field(0);
            value = value.field(1);
            for (; headerOf(function) == applicationHeader; ++nodes) {
                mutator.root(value);
                value = function.field(1);
                function = function.field(0);
            }
            nodes += 2;
        } else if (headerOf(value) != variableHeader) {
            nodes += runtime::infoOf(headerOf(value)).number;
            value = mutator.take(goUnder(session, mutator, value, variable));
        } else if (mutator.roots != outer.roots) {
            ++nodes;
            value = mutator.pop();
        } else {
            *session.outcome.size += nodes + 1;
            break;
        }
        if (nodes >= visitsBetweenPolls) [[unlikely]]
            report(session, std::exchange(nodes, 0));
    }
    outer.heap = mutator.heap;
}

} // namespace lazuli::reduce
