// Application. Compiled code enters whatever has the right arity by itself, so everything that can be applied is made
// to look like a function: a neutral value takes one argument, and a partial application those that it lacks.
//
// The templates' `Notes` is the number of words that a note takes: none in bare code.
#include "reduce/engine/entry_points.h"
#include "reduce/engine/session.h"
#include "terms/shared_rules.h"

#include <mutex>

namespace lazuli::reduce {
namespace {

using runtime::FirstTag;
using runtime::infoOf;
using runtime::lacksRoom;
using runtime::maxApplied;
using runtime::registers;
using runtime::protocol::topOfFrame;
using Arguments = std::array<Value, maxApplied>;

#define LAZULI_PARAMETERS LAZULI_MANAGED, Value self, Value a, Value b, Value c, Value d, Value e, Value f, Value g
#define LAZULI_SPREAD(array) (array)[0], (array)[1], (array)[2], (array)[3], (array)[4], (array)[5], (array)[6]

// What the unused argument registers hold is of no interest.
[[gnu::always_inline]] inline Arguments unspecified() {
    Value any{__builtin_nondeterministic_value(Word())};
    return {any, any, any, any, any, any, any};
}

// Collects, keeping a function and its arguments, and tries the call again.
template <size_t Count, size_t Words, runtime::FunctionCode Again>
[[gnu::noinline]] LAZULI_CODE Result collectAndRetry(LAZULI_PARAMETERS) {
    Arguments given{a, b, c, d, e, f, g};
    roots[0] = self;
    std::copy_n(given.begin(), Count, roots + 1);
    heap = runtime::currentHeap().collect(heap, roots + 1 + Count, Words);
    std::copy_n(roots + 1, Count, given.begin());
    [[clang::musttail]] return Again(heap, roots, roots[0], LAZULI_SPREAD(given));
}

template <size_t Notes, size_t Count>
[[gnu::always_inline]] inline Result makeApplied(Word* heap, const FunctionInfo& info, Value function,
                                                 const Arguments& arguments) {
    heap[0] = runtime::headerOf(info.info);
    if (Notes)
        heap[1] = noNote.bits;
    heap[1 + Notes] = function.bits;
    for (size_t i = 0; i < Count; ++i)
        heap[2 + Notes + i] = arguments[i].bits;
    return {heap + 2 + Notes + Count, Value::ofObject(heap, FirstTag)};
}

// Neutral values

template <size_t Notes, Status Inherited, bool Inert = false>
LAZULI_CODE Result extend(LAZULI_PARAMETERS);

template <size_t Notes, Status Own>
constexpr FunctionInfo applicationInfo = functionInfo(extend<Notes, Own>, Notes + 2, 1, {0, Role::Application, Own});
template <Status Own>
constexpr FunctionInfo waitingInfo = functionInfo(extend<1, Own>, 3, 1, {0, Role::Waiting, Own});
template <size_t Notes>
constexpr FunctionInfo neutralVariable =
    functionInfo(extend<Notes, Status::Stuck>, 2, 1, {0, Role::Variable, Status::Stuck});
// Data on its way to being applied.
constexpr FunctionInfo inertInfo =
    functionInfo(extend<1, Status::Stuck, true>, 1, 1, {0, Role::Builtin, Status::Stuck});

template <size_t Notes, Status Inherited, bool Inert>
LAZULI_CODE Result extend(LAZULI_PARAMETERS) {
    if (lacksRoom(heap, 3 + Notes)) [[unlikely]]
        [[clang::musttail]] return collectAndRetry<1, 3 + Notes, extend<Notes, Inherited, Inert>>(heap, roots, self, a,
                                                                                                  b, c, d, e, f, g);
    return makeApplied<Notes, 1>(heap, applicationInfo<Notes, Inherited>, Inert ? self.field(0) : self, {a});
}

// Partial applications, by whether their arguments were steps, how many they lack, and how many they hold.
template <size_t Notes>
constinit FunctionInfo partialInfos[2][runtime::maxArity][maxApplied + 1] = {};

size_t arityOf(Value function) {
    return infoOf(function.header()).number;
}

bool bindsOneByOne(Value function) {
    Role role = traitsOf(function).role;
    return role == Role::Binders || role == Role::BoundPartly;
}

// The binders that a partial application has passed receive their arguments.
[[gnu::noinline]] void receiveHeld(Value partial) {
    auto [closure, held] = closureOf(partial);
    size_t own = traitsOf(partial).held;
    int64_t firstBinder = session->code.sites[traitsOf(closure).site].index + held - own;
    for (size_t i = 0; i < own && !session->byName(); ++i)
        if (!session->code.binders[firstBinder + i]->generated)
            receive(nullptr, nullptr, Value::ofInt(firstBinder + int64_t(i)), partial.field(2 + i), {}, {});
}

Value applyToAll(Mutator& mutator, Value function, Value* arguments, const Value* end) {
    for (; arguments != end; ++arguments)
        function = apply(mutator, function, std::exchange(*arguments, {}));
    return function;
}

// There are not enough steps for all the arguments, which are the roots from `arguments` on. Those that are left
// take one binder each.
Value bindWhilePossible(Mutator& mutator, Value function, Value* arguments) {
    if (session->code.bare)
        runtime::finish(runtime::Interrupted);
    for (const Value* end = mutator.roots;; ++arguments) {
        bool granted = arguments + 1 != end && session->budget.spend(1, mutator.roots);
        mutator.root(function);
        mutator.reserve(4);
        function = mutator.pop();
        if (granted) {
            function = mutator.take(
                makeApplied<1, 1>(mutator.heap, partialInfos<1>[1][arityOf(function) - 1][1], function, {*arguments}));
            receiveHeld(function);
            continue;
        }
        auto [closure, held] = closureOf(function);
        core::Step step{core::Step::Kind::Beta, session->code.sites[traitsOf(closure).site].source, uint32_t(held)};
        Value redex = mutator.take(
            makeApplied<1, 1>(mutator.heap, applicationInfo<1, Status::Suspended>, function, {*arguments}));
        return applyToAll(mutator, session->refuse(redex, step), arguments + 1, end);
    }
}

template <size_t Count, runtime::FunctionCode Again>
[[gnu::noinline]] LAZULI_CODE Result refuelAndRetry(LAZULI_PARAMETERS) {
    if (session->budget.refuel(Count, roots)) [[clang::musttail]]
        return Again(heap, roots, self, a, b, c, d, e, f, g);
    Arguments given{a, b, c, d, e, f, g};
    Mutator mutator{heap, std::copy_n(given.begin(), Count, roots)};
    Value suspended = bindWhilePossible(mutator, self, roots);
    return mutator.result(suspended);
}

template <size_t Notes, size_t Count>
LAZULI_CODE Result makePartial(LAZULI_PARAMETERS) {
    constexpr size_t words = 2 + Notes + Count;
    constexpr runtime::FunctionCode again = makePartial<Notes, Count>;
    if (lacksRoom(heap, words)) [[unlikely]]
        [[clang::musttail]] return collectAndRetry<Count, words, again>(heap, roots, self, a, b, c, d, e, f, g);
    bool counted = bindsOneByOne(self);
    if (counted) {
        if (registers().fuel < int64_t(Count)) [[unlikely]]
            [[clang::musttail]] return refuelAndRetry<Count, again>(heap, roots, self, a, b, c, d, e, f, g);
        registers().fuel -= Count;
    }
    const FunctionInfo& info = partialInfos<Notes>[counted][arityOf(self) - Count][Count];
    Result made = makeApplied<Notes, Count>(heap, info, self, {a, b, c, d, e, f, g});
    if (Notes && counted)
        receiveHeld(made.value);
    return made;
}

// The function will count all its binders, of which `Held` have been paid for.
template <size_t Notes, bool Counted, size_t Held, size_t Lacking>
LAZULI_CODE Result enterPartial(LAZULI_PARAMETERS) {
    if (Counted) {
        constexpr runtime::FunctionCode again = enterPartial<Notes, Counted, Held, Lacking>;
        if (registers().fuel < int64_t(Lacking)) [[unlikely]]
            [[clang::musttail]] return refuelAndRetry<Lacking, again>(heap, roots, self, a, b, c, d, e, f, g);
        registers().fuel += Held;
    }
    Arguments given{a, b, c, d, e, f, g}, all = unspecified();
    for (size_t i = 0; i < Held + Lacking; ++i)
        all[i] = i < Held ? self.field(Notes + 1 + i) : given[i - Held];
    Value function = self.field(Notes);
    [[clang::musttail]] return infoOf(function.header()).functionCode(heap, roots, function, LAZULI_SPREAD(all));
}

Arguments passThroughOverflow(const Value* arguments, size_t count) {
    Arguments first{};
    for (size_t i = 0; i < count; ++i)
        (i < maxApplied ? first[i].bits : registers().overflow[i - maxApplied]) = arguments[i].bits;
    return first;
}

// The same, where not all the arguments fit in registers.
LAZULI_CODE Result enterLargePartial(LAZULI_PARAMETERS) {
    size_t held = traitsOf(self).held, lacking = arityOf(self), notes = !session->code.bare;
    Arguments given{a, b, c, d, e, f, g};
    std::copy_n(&self.field(notes + 1), held, roots);
    for (size_t i = 0; i < lacking; ++i)
        roots[held + i] = i < maxApplied ? given[i] : Value{registers().overflow[i - maxApplied]};
    if (bindsOneByOne(self)) {
        if (!session->budget.spend(int64_t(lacking), roots + held + lacking)) {
            Mutator mutator{heap, roots + held + lacking};
            Value suspended = bindWhilePossible(mutator, self, roots + held);
            return mutator.result(suspended);
        }
        session->budget.refund(int64_t(held + lacking));
    }
    given = passThroughOverflow(roots, held + lacking);
    Value function = self.field(notes);
    [[clang::musttail]] return infoOf(function.header()).functionCode(heap, roots, function, LAZULI_SPREAD(given));
}

template <size_t Notes, bool Counted>
void prepare() {
    auto codeFor = []<size_t... Cell>(std::index_sequence<Cell...>) {
        auto pick = []<size_t Held, size_t Lacking>() -> runtime::FunctionCode {
            if constexpr (Held + Lacking <= maxApplied)
                return enterPartial<Notes, Counted, Held, Lacking>;
            else
                return enterLargePartial;
        };
        return std::array { pick.template operator()<1 + Cell / maxApplied, 1 + Cell % maxApplied>()... };
    }(std::make_index_sequence<maxApplied * maxApplied>());
    for (uint16_t held = 1; held <= maxApplied; ++held)
        for (size_t lacking = 1; held + lacking <= runtime::maxArity; ++lacking)
            partialInfos<Notes>[Counted][lacking][held] =
                functionInfo(codeFor[(held - 1) * maxApplied + std::min(lacking, maxApplied) - 1], Notes + 1 + held,
                             lacking, {0, Counted ? Role::BoundPartly : Role::Partial, Status::Value, held});
}

// Eval/apply (Marlow and Peyton Jones, "Making a fast curry")

template <size_t Notes, size_t Count>
LAZULI_CODE Result applyUnknown(LAZULI_PARAMETERS);

// The arguments beyond the first `Arity` wait on the root stack for the function's result.
template <size_t Notes, size_t Count, size_t Arity>
LAZULI_CODE Result applyInTwo(LAZULI_PARAMETERS) {
    constexpr size_t rest = Count - Arity;
    Arguments given{a, b, c, d, e, f, g}, part = unspecified();
    for (size_t i = 0; i < Count; ++i)
        (i < Arity ? part[i] : roots[i - Arity]) = given[i];
    Result result = infoOf(self.header()).functionCode(heap, roots + rest, self, LAZULI_SPREAD(part));
    if (Notes && !isApplicable(result.value)) [[unlikely]]
        result = inert(result.heap, roots + rest, result.value);
    part = unspecified();
    std::copy_n(roots, rest, part.begin());
    const Info& info = infoOf(result.value.header());
    runtime::FunctionCode next = info.number == rest ? info.functionCode : applyUnknown<Notes, rest>;
    [[clang::musttail]] return next(result.heap, roots, result.value, LAZULI_SPREAD(part));
}

template <size_t Notes, size_t Count>
LAZULI_CODE Result applyUnknown(LAZULI_PARAMETERS) {
    static constexpr auto inTwo = []<size_t... Fewer>(std::index_sequence<Fewer...>) {
        return std::array<runtime::FunctionCode, Count>{nullptr, applyInTwo<Notes, Count, Fewer + 1>...};
    }(std::make_index_sequence<Count - 1>());
    const Info& info = infoOf(self.header());
    if (info.number > Count) [[clang::musttail]]
        return makePartial<Notes, Count>(heap, roots, self, a, b, c, d, e, f, g);
    if (info.functionCode == extend<Notes, Status::Stuck> && !lacksRoom(heap, Count * (3 + Notes))) {
        Arguments given{a, b, c, d, e, f, g};
        Result made{heap, self};
        for (size_t i = 0; i < Count; ++i)
            made = makeApplied<Notes, 1>(made.heap, applicationInfo<Notes, Status::Stuck>, made.value, {given[i]});
        return made;
    }
    runtime::FunctionCode code = info.number == Count ? info.functionCode : inTwo[info.number];
    [[clang::musttail]] return code(heap, roots, self, a, b, c, d, e, f, g);
}

LAZULI_CODE Result evaluateBareApplication(Word* heap, Value* roots, Value self) {
    Value function = self.field(0), argument = self.field(1);
    runtime::blackHole(self);
    roots[0] = self;
    function = runtime::evaluate(function, [&](runtime::ThunkCode code) {
        roots[1] = argument;
        Result evaluated = code(heap, roots + 2, function);
        heap = evaluated.heap;
        argument = roots[1];
        return evaluated.value;
    });
    roots[1] = topOfFrame(true);
    const Info& info = infoOf(function.header());
    Arguments given = unspecified();
    given[0] = argument;
    Result result =
        (info.number == 1 ? info.functionCode : makePartial<0, 1>)(heap, roots + 2, function, LAZULI_SPREAD(given));
    LAZULI_TAKE_EXIT(result.heap, roots, runtime::redirect(roots[0], result.value));
}

} // namespace

constinit const FunctionInfo& bareApplicationInfo = applicationInfo<0, Status::Stuck>;
constinit const ThunkInfo bareThunkInfo = thunkInfo(evaluateBareApplication, 2, Role::Application);

const FunctionInfo& variableInfo(bool bare) {
    return bare ? neutralVariable<0> : neutralVariable<1>;
}

void preparePartials(bool bare) {
    static std::once_flag prepared[2];
    std::call_once(prepared[bare], [=] {
        (bare ? prepare<0, false> : prepare<1, false>)();
        (bare ? prepare<0, true> : prepare<1, true>)();
    });
}

std::array<runtime::FunctionCode, maxApplied> appliers(bool bare) {
    return [&]<size_t... Index>(std::index_sequence<Index...>) {
        return std::array{(bare ? applyUnknown<0, Index + 1> : applyUnknown<1, Index + 1>)...};
    }(std::make_index_sequence<maxApplied>());
}

Value apply(Mutator& mutator, Value function, Value argument) {
    mutator.root(argument);
    if (!isApplicable(function))
        function = mutator.take(inert(mutator.heap, mutator.roots, function));
    argument = std::exchange(mutator.roots[-1], topOfFrame(false));
    runtime::FunctionCode code = session->code.bare ? applyUnknown<0, 1> : applyUnknown<1, 1>;
    Value result = mutator.take(code(mutator.heap, mutator.roots, function, argument, {}, {}, {}, {}, {}, {}));
    mutator.pop();
    return result;
}

Value call(Mutator& mutator, Value function) {
    mutator.roots -= arityOf(function);
    Arguments first = passThroughOverflow(mutator.roots, arityOf(function));
    *mutator.roots = topOfFrame(false);
    return mutator.take(
        infoOf(function.header()).functionCode(mutator.heap, mutator.roots + 1, function, LAZULI_SPREAD(first)));
}

std::pair<Value, size_t> closureOf(Value function) {
    size_t held = 0;
    for (; isPartial(traitsOf(function).role); function = function.field(!session->code.bare))
        held += traitsOf(function).held;
    return {function, held};
}

Result inert(Word* heap, Value* roots, Value data) {
    Mutator mutator{heap, roots};
    mutator.root(data);
    mutator.reserve(2);
    return mutator.result(mutator.make(FirstTag, runtime::headerOf(inertInfo.info), mutator.pop()));
}

Result refuseCall(Word* heap, Value* roots, Value frame) {
    Mutator mutator{heap, roots};
    const Site& site = session->siteOf(frame);
    Value function = operandOf(frame, 0), suspended;
    if (bindsOneByOne(function)) {
        mutator.roots = std::copy_n(&operandOf(frame, 1), site.operands - 1, roots);
        suspended = bindWhilePossible(mutator, function, roots);
    } else {
        suspended =
            session->refuse(makeWaiting(mutator, frame, Status::Suspended), {core::Step::Kind::Call, site.source});
    }
    return mutator.result(suspended);
}

Value makeWaiting(Mutator& mutator, Value frame, Status status, Value fault) {
    const FunctionInfo& info = status == Status::Stuck    ? waitingInfo<Status::Stuck>
                               : status == Status::Failed ? waitingInfo<Status::Failed>
                                                          : waitingInfo<Status::Suspended>;
    mutator.root(fault);
    mutator.root(frame);
    mutator.reserve(4);
    mutator.roots -= 2;
    return mutator.make(FirstTag, runtime::headerOf(info.info), noNote, mutator.roots[1], mutator.roots[0]);
}

} // namespace lazuli::reduce
