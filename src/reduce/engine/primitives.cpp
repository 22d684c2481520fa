// Any primitive, from a frame of its operands. It evaluates them from the left as far as it needs, and is then one
// step.
#include "core/arithmetic.h"
#include "reduce/closed_primitives.h"
#include "reduce/engine/entry_points.h"
#include "reduce/engine/session.h"
#include "runtime/evaluation/failure.h"
#include "runtime/primitives/integer.h"
#include "runtime/primitives/text.h"
#include "terms/shared_rules.h"

namespace lazuli::reduce {
namespace {

using core::Op;
using namespace runtime;

class Operation {
public:
    Operation(Mutator& mutator, Value frame)
        : mutator_(mutator), source_(session->siteOf(frame).source->to<core::Primitive>()), op_(source_.op),
          count_(source_.operands.size()), frame_(mutator.root(frame)), operands_(mutator.roots) {
        for (size_t i = 0; i < count_; ++i)
            mutator.root(operandOf(frame, i));
    }

    // May give a thunk.
    Value perform() {
        Blocker blocker = op_ == Op::Catch ? prepareCatch() : prepare();
        for (size_t i = 0; i < count_; ++i)
            currentHeap().store(operandOf(frame_, i), operands_[i]);
        bool incomparable = blocker && statusOf(*blocker) == Status::Value && session->code.rules.typed;
        if (blocker && !incomparable)
            return waitFor(*blocker);
        if (asksTheWorld(op_))
            return makeWaiting(mutator_, frame_, Status::Stuck);
        if (session->code.rules.countsAll() && !session->budget.spend(1, mutator_.roots))
            return waitFor(Value::ofInt(0));
        if (incomparable)
            return fail("functions cannot be compared");
        if (source_.reversed) {
            std::reverse(operands_, operands_ + count_);
            order_ = 0 <=> order_;
        }
        return delta();
    }

private:
    Value waitFor(Value blocker) { return mutator_.take(wait(mutator_.heap, mutator_.roots, frame_, blocker)); }

    Value fail(std::string message, Fault kind = Fault::Ordinary) {
        Value text = makeString(mutator_, session->hold(std::move(message)));
        return makeFailure(mutator_, frame_, source_.span, kind, text);
    }

    // Untyped programs have only Integers, constructors and functions.
    bool accepts(Value value) const {
        if (op_ == Op::Not)
            return value == Value::ofBool(true) || value == Value::ofBool(false);
        return core::isComparison(op_) ? !isApplicable(value) : isInteger(value);
    }

    Blocker prepare() {
        for (size_t i = 0; i < count_; ++i) {
            if (core::info(op_).operands[i] == 'l')
                continue;
            operands_[i] = mutator_.evaluate(operands_[i]);
            if (statusOf(operands_[i]) != Status::Value || (!session->code.rules.typed && !accepts(operands_[i])))
                return operands_[i];
        }
        if (core::isComparison(op_))
            return compare(mutator_, operands_[0], operands_[1], order_);
        if (op_ == Op::Force || op_ == Op::FormatDouble || op_ == Op::ParseDouble || op_ == Op::ParseInteger)
            return force(mutator_, operands_[0]);
        return op_ == Op::MakeArray ? forceIndices(mutator_, operands_[3]) : Blocker();
    }

    Blocker prepareCatch() {
        Value body = operands_[0] = mutator_.evaluate(operands_[0]);
        bool caught = statusOf(body) == Status::Failed && Fault(faultOf(body).field(FaultKind).toInt()) != Fault::Fatal;
        return caught || statusOf(body) == Status::Value ? Blocker() : body;
    }

    Value delta() {
        Value first = operands_[0];
        if (core::isComparison(op_))
            return Value::ofBool(core::holds(op_, order_));
        if (core::isWordArithmetic(op_))
            return arithmetic();
        switch (op_) {
        case Op::Not: return Value::ofBool(first == Value::ofBool(false));
        case Op::Force: return first;
        case Op::Trace: return operands_[1];
        case Op::Fail: return makeFailure(mutator_, frame_, source_.span, Fault::Itself, first);
        case Op::Exit: return fail(exitMessage(first.toInt()), Fault::Fatal);
        case Op::Catch:
            if (statusOf(first) == Status::Value)
                return first;
            return makeApplication(mutator_, operands_[1], faultOf(first).field(FaultMessage));
        case Op::MakeArray: return makeArray();
        case Op::LowerBound: return partOf(first, 0);
        case Op::UpperBound: return partOf(first, 1);
        case Op::Index: {
            int64_t index = operands_[1].toInt(), lower = partOf(first, 0).toInt(), upper = partOf(first, 1).toInt();
            return index < lower || index > upper ? fail(boundsMessage(index, lower, upper))
                                                  : partOf(first, 2 + index - lower);
        }
        default: return viaClosedCode();
        }
    }

    Value arithmetic() {
        std::optional<Value> value = computeWords(mutator_, op_, operands_[0], operands_[count_ - 1]);
        return value ? asData(*value) : fail("division by zero");
    }

    // Integers and text are the runtime's business.
    Value viaClosedCode() {
        if (op_ == Op::FormatDouble || op_ == Op::ParseDouble || op_ == Op::ParseInteger)
            operands_[0] = makeText(mutator_, session->hold(textOf(operands_[0])));
        auto work = [](Mutator& mutator, const void* self) {
            const auto& operation = *static_cast<const Operation*>(self);
            return mutator.take(callRuntime(mutator.heap, mutator.roots, operation.op_, operation.operands_, nullptr));
        };
        auto [value, failed] = attempt(mutator_, work, this);
        if (failed)
            return fail(textOf(value));
        return op_ == Op::FormatDouble || op_ == Op::FormatInteger ? makeString(mutator_, session->hold(textOf(value)))
                                                                   : asData(value);
    }

    // Each element is the function applied to the list of the values that are paired with its index.
    Value makeArray() {
        int64_t lower = operands_[0].toInt(), upper = operands_[1].toInt();
        size_t length = upper < lower ? 0 : upper - lower + 1;
        Value* pairs = mutator_.roots;
        for (Value rest = operands_[3]; rest != nil; rest = endOfAliases(partOf(rest, 1))) {
            int64_t index = endOfAliases(partOf(mutator_.root(endOfAliases(partOf(rest, 0))), 0)).toInt();
            if (index < lower || index > upper)
                return fail(boundsMessage(index, lower, upper));
        }
        Value* end = mutator_.roots;
        Value& array = mutator_.root(asData(mutator_.allocateBlock(Block::Array, 3 + length)));
        array.field(0) = noNote;
        std::fill_n(std::copy_n(operands_, 2, &partOf(array, 0)), length, nil);
        while (end-- != pairs) {
            mutator_.reserve(4);
            Value& element = partOf(array, 2 + endOfAliases(partOf(*end, 0)).toInt() - lower);
            currentHeap().store(element, makeCons(mutator_, partOf(*end, 1), element));
        }
        for (size_t i = 2; i < 2 + length; ++i) {
            Value element = makeApplication(mutator_, operands_[2], partOf(array, i));
            currentHeap().store(partOf(array, i), element);
        }
        return array;
    }

    Mutator& mutator_;
    const core::Primitive& source_;
    const Op op_;
    const size_t count_;
    Value& frame_;
    Value* operands_;
    std::partial_ordering order_ = std::partial_ordering::equivalent;
};

} // namespace

Result primitive(Word* heap, Value* roots, Value frame) {
    Mutator mutator{heap, roots};
    Value value = Operation(mutator, frame).perform();
    return mutator.result(value);
}

} // namespace lazuli::reduce
