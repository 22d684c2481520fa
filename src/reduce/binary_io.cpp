#include "reduce/binary_io.h"

#include "reduce/engine/objects.h"
#include "runtime/io/input.h"
#include "runtime/io/output.h"

namespace lazuli::reduce {
namespace {

using runtime::FirstTag;
using runtime::headerOf;

constinit thread_local const Calculus* engine = nullptr;

// These objects are laid out as open code would have them, with notes and traits. No other engine looks at those.

#define LAZULI_UNARY LAZULI_MANAGED, Value self, Value argument, Value, Value, Value, Value, Value, Value

// \y.y, or if it holds a value, \y.x.
template <bool Holds>
LAZULI_CODE Result choose(LAZULI_UNARY) {
    Value chosen = Holds ? self.field(1) : argument;
    return chosen.isThunk() ? runtime::lz_enter(heap, roots, chosen) : Result{heap, chosen};
}

template <bool Holds>
constexpr FunctionInfo choiceInfo = functionInfo(choose<Holds>, 2, 1, {0, Role::Builtin});

// The bit that gives its first argument, or the one that does not.
template <bool Holds>
LAZULI_CODE Result takeFirst(Word* heap, Value* roots, Value, Value argument, Value, Value, Value, Value, Value,
                             Value) {
    Mutator mutator{heap, roots};
    mutator.root(Holds ? argument : Value());
    mutator.reserve(3);
    Value choice = mutator.make(FirstTag, headerOf(choiceInfo<Holds>.info), noNote, mutator.pop());
    return mutator.result(choice);
}

LAZULI_CODE Result openCell(LAZULI_UNARY) {
    Mutator mutator{heap, roots};
    Value& cell = mutator.root(self);
    Value z = mutator.evaluate(argument);
    if (!runtime::isFunction(z))
        runtime::stop(nullptr, "the program gives its input something that is not a function");
    [[clang::musttail]] return engine->applyToTwo(mutator.heap, roots, z, cell.field(1), cell.field(2), {}, {}, {}, {},
                                                  {});
}

constexpr FunctionInfo bitInfos[] = {functionInfo(takeFirst<true>, 1, 1, {0, Role::Builtin}),
                                     functionInfo(takeFirst<false>, 1, 1, {0, Role::Builtin})};
constexpr FunctionInfo cellInfo = functionInfo(openCell, 3, 1, {0, Role::Builtin});

Value makeBit(Mutator& mutator, bool bit) {
    return mutator.make(FirstTag, headerOf(bitInfos[bit].info), noNote);
}

Value makeCell(Mutator& mutator, Value head, Value tail) {
    return mutator.make(FirstTag, headerOf(cellInfo.info), noNote, head, tail);
}

template <bool Bytes>
LAZULI_CODE Result readMore(Word* heap, Value* roots, Value self);

// The rest of the input, whose field is that as a string of closed code. It is read once, under every strategy.
template <bool Bytes>
constexpr Info inputInfo = runtime::thunkInfo(readMore<Bytes>, 3, 2);

template <bool Bytes>
LAZULI_CODE Result readMore(Word* heap, Value* roots, Value self) {
    Mutator mutator{heap, roots};
    Value& thunk = mutator.root(self);
    Value& text = mutator.root(mutator.evaluate(self.field(1)));
    mutator.reserve(64);
    if (text == runtime::nil)
        return mutator.result(runtime::update(thunk, makeBit(mutator, true)));
    int64_t byte = text.field(0).payload();
    Value element = makeBit(mutator, Bytes || byte & 1);
    for (int i = 0; Bytes && i < 8; ++i)
        element = makeCell(mutator, makeBit(mutator, byte >> i & 1), element);
    Value rest = mutator.make(runtime::ThunkTag, headerOf(inputInfo<Bytes>), noNote, text.field(1));
    return mutator.result(runtime::update(thunk, makeCell(mutator, element, rest)));
}

// Tells values apart by applying them to two variables.
class Decoder {
public:
    explicit Decoder(Mutator& mutator) : mutator_(mutator), first_(variable()), second_(variable()) {}

    // Takes the head off a list, or says that it is empty.
    bool next(Value& list, Value& head) {
        Value result = probe(std::exchange(list, {}));
        if (result == second_)
            return false;
        Value parts[3] = {};
        for (size_t i = 3; i-- > 0;) {
            const Value* application = engine->partsOf(result);
            if (!application)
                reject("a list");
            result = application[0];
            parts[i] = application[1];
        }
        if (result != first_)
            reject("a list");
        head = parts[0];
        list = parts[1];
        return true;
    }

    bool bit(Value value) {
        Value result = probe(value);
        if (result != first_ && result != second_) {
            engine->partsOf(result); // it may be a failure, which has more to say
            reject("a bit");
        }
        return result == second_;
    }

private:
    Value& variable() {
        Value made = engine->makeVariable(mutator_);
        return mutator_.root(made);
    }

    Value probe(Value value) {
        value = mutator_.evaluate(value);
        value = engine->apply(mutator_, value, first_);
        return engine->apply(mutator_, value, second_);
    }

    [[noreturn]] static void reject(const char* wanted) {
        runtime::stop(Remedy::ReduceInstead, nullptr, "the output has something that is not %s where one should be",
                      wanted);
    }

    Mutator& mutator_;
    Value& first_;
    Value& second_;
};

} // namespace

void filter(const Calculus& calculus, Mutator& mutator, Value program, bool bytes, std::string_view before) {
    engine = &calculus;
    Value& list = mutator.root(program);
    Value& element = mutator.root(runtime::lazyContents(mutator, runtime::StandardInput));
    if (!before.empty())
        element = mutator.take(runtime::lz_string(mutator.heap, mutator.roots, before.data(), before.size(), element));
    mutator.reserve(3);
    Value input = mutator.make(runtime::ThunkTag, headerOf(bytes ? inputInfo<true> : inputInfo<false>), noNote,
                               std::exchange(element, {}));
    list = engine->apply(mutator, std::exchange(list, {}), input);

    Decoder decoder(mutator);
    for (Value& bit = mutator.root({}); decoder.next(list, element);) {
        int byte = bytes ? 0 : '0' + decoder.bit(element);
        while (bytes && decoder.next(element, bit))
            byte = (byte << 1 | decoder.bit(bit)) & 0xFF;
        runtime::standardOutput().put(char(byte));
    }
}

} // namespace lazuli::reduce
