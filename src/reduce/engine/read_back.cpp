#include "reduce/engine/read_back.h"

#include "reduce/engine/entry_points.h"
#include "runtime/primitives/integer.h"
#include "terms/shared_rules.h"

#include <algorithm>

namespace lazuli::reduce {
namespace {

using Kind = Term::Kind;

const core::Constructor& constructorOf(const Session& session, Value value) {
    if (familyOf(value) == runtime::TupleFamily)
        return core::tupleConstructor(countParts(value));
    return *session.code.constructors.at(Value::ofConstant(familyOf(value), positionOf(value)).bits);
}

class Reader {
public:
    Reader(Session& session, std::vector<Gap>& gaps) : session_(session), terms_(session.outcome.terms), gaps_(gaps) {}

    Term* read(Value value) {
        if (hasParts(value))
            return readData(value);
        const Traits& traits = traitsOf(value);
        switch (traits.role) {
        case Role::Closure:
        case Role::Binders: return instantiate(*closureSite(value).source, closureSite(value), &value.field(1));
        case Role::Partial:
        case Role::BoundPartly: return readPartial(value);
        case Role::Application: return applied(&value.field(1), 2, true);
        case Role::Part: return readPart(session_.code.sites[value.field(2).toInt()], value.field(1));
        case Role::Waiting: return readFrame(value.field(1));
        default: {
            Term* loop = terms_.make(Kind::Link, 1);
            return (*loop)[0] = loop;
        }
        }
    }

private:
    const Site& closureSite(Value closure) const { return session_.code.sites[traitsOf(closure).site]; }

    Term* fill(Term* term, const Value* values, size_t count, size_t reduced) {
        for (size_t i = 0; i < count; ++i)
            gaps_.push_back({values[i], &(*term)[i], i < reduced});
        return term;
    }

    Term* link(Value value) { return fill(terms_.make(Kind::Link, 1), &value, 1, 0); }

    Term* readData(Value value) {
        size_t count = countParts(value);
        Term* term = terms_.make(isConstructor(value) ? Kind::Construct : Kind::Array, count);
        if (isConstructor(value))
            term->constructor = &constructorOf(session_, value);
        return fill(term, &partOf(value, 0), count, count);
    }

    // A function and its arguments.
    Term* applied(const Value* values, size_t count, bool functionIsReduced) {
        Term* term = fill(terms_.make(Kind::Apply, 2), values, 2, 2);
        gaps_[gaps_.size() - 2].reduced = functionIsReduced;
        for (size_t i = 2; i < count; ++i) {
            term = terms_.make(Kind::Apply, {term, nullptr});
            gaps_.push_back({values[i], &(*term)[1], true});
        }
        return term;
    }

    using Bindings = std::vector<std::pair<const core::Variable*, Term*>>;

    Term* instantiate(const core::Expr& source, const Site& site, const Value* stored, Bindings bindings = {}) {
        for (const core::Variable* variable : site.variables) {
            auto index = session_.code.statics.find(variable);
            bindings.emplace_back(
                variable, link(index == session_.code.statics.end() ? *stored++ : session_.staticValue(index->second)));
        }
        std::ranges::sort(bindings);
        return terms_.instantiate(source, [&](const core::Variable* variable) {
            auto found = std::ranges::lower_bound(bindings, variable, {}, &Bindings::value_type::first);
            return found != bindings.end() && found->first == variable ? found->second : nullptr;
        });
    }

    // Unless a call is one step, a λ has taken the arguments that it holds.
    Term* readPartial(Value partial) {
        auto [closure, held] = closureOf(partial);
        const Site& site = closureSite(closure);
        const auto* lambda = site.source->as<core::Lambda>();
        if (!lambda || lambda->isOperator || session_.code.rules.count == core::Count::Calls)
            return applied(&partial.field(1), 1 + traitsOf(partial).held, true);
        Bindings taken;
        for (size_t next = held; partial != closure; partial = partial.field(1))
            for (size_t i = traitsOf(partial).held; i > 0; --i)
                taken.emplace_back(lambda->parameters[--next], link(partial.field(1 + i)));
        Term* term = instantiate(*lambda, site, &closure.field(1), std::move(taken));
        while (held-- > 0)
            term = (*term)[1];
        return term;
    }

    Term* readPart(const Site& site, Value matcher) {
        Term* part = terms_.make(Kind::Part, 1, nullptr, site.index);
        part->pattern = site.pattern;
        return fill(part, &matcher, 1, 1);
    }

    // A Match of the clauses of `whole` from `first` on, with no subjects yet.
    Term* remaining(const Term& whole, uint32_t first) {
        std::span<Term*> clauses = whole.parts().last(2 * (clausesOf(*whole.source).size() - first));
        Term* match = terms_.make(Kind::Match, subjectCount(*whole.source) + clauses.size(), whole.source, first);
        std::ranges::copy(clauses, match->parts().last(clauses.size()).begin());
        return match;
    }

    Term* readFrame(Value frame) {
        const Site& site = session_.siteOf(frame);
        const Value* operands = &operandOf(frame, 0);
        auto number = uint32_t(frame.field(mcode::open::FrameNumber).toInt());
        auto rest = [&](const core::Expr& source) { return instantiate(source, site, operands + site.operands); };
        switch (site.kind) {
        case Site::Kind::Call: return applied(operands, site.operands, false);
        case Site::Kind::Part: return readPart(site, operands[0]);
        case Site::Kind::Clauses: {
            size_t count = subjectCount(*site.source);
            if (site.source->is<core::Equations>() && number == 0)
                return applied(operands, site.operands, false);
            return fill(remaining(*rest(*site.source), number), operands + site.operands - count, count, count);
        }
        case Site::Kind::Guard: {
            // The guard's own clause has its variables bound, and no other clause uses those.
            const Term& whole = *rest(*site.source);
            Term* body = whole.parts().last(2 * (clausesOf(*site.source).size() - site.index))[1];
            Term* others = fill(remaining(whole, site.index + 1), operands + 1, site.operands - 1, 0);
            return fill(terms_.make(Kind::If, {nullptr, body, others}, site.source, site.index), operands, 1, 1);
        }
        case Site::Kind::Await: {
            Term* body = rest(*site.source->to<core::Let>().body);
            for (size_t i = site.operands; i-- > number;)
                body = fill(terms_.make(Kind::Await, {nullptr, body}), operands + i, 1, 0);
            return body;
        }
        case Site::Kind::Operands: break;
        default: return link(operands[0]);
        }
        const auto* primitive = site.source->as<core::Primitive>();
        size_t reduced = primitive ? reducedOperands(*primitive) : 1;
        if (primitive && primitive->operands.size() == site.operands)
            return fill(terms_.make(Kind::Primitive, site.operands, primitive), operands, site.operands, reduced);
        if (const auto* construct = site.source->as<core::Construct>())
            return fill(terms_.construct(*construct->constructor, std::vector<Term*>(site.operands)), operands,
                        site.operands, 0);
        return fill(rest(*site.source), operands, site.operands, reduced);
    }

    Session& session_;
    Terms& terms_;
    std::vector<Gap>& gaps_;
};

} // namespace

Term* readAtom(Session& session, Value value) {
    Terms& terms = session.outcome.terms;
    if (value.isThunk() || hasParts(value))
        return nullptr;
    if (isApplicable(value)) {
        const Traits& traits = traitsOf(value);
        if (traits.role == Role::Variable) {
            auto number = size_t(value.field(1).toInt());
            return number < session.freeVariables.size() ? session.freeVariables[number]
                                                         : const_cast<Term*>(reveal<Term>(value.field(1)));
        }
        const core::Expr* source = traits.role == Role::Closure ? session.code.sites[traits.site].source : nullptr;
        bool isOperator = source && source->is<core::Lambda>() && source->to<core::Lambda>().isOperator;
        return isOperator ? terms.make(Kind::Operator, 0, source) : nullptr;
    }
    if (isConstructor(value))
        return terms.construct(constructorOf(session, value));
    if (runtime::isInteger(value))
        return terms.constant(core::BigInteger{Symbol(runtime::integerDigits(value))});
    if (value.isPointer())
        return terms.constant(runtime::doubleOf(value));
    return value.isInt() ? terms.constant(value.toInt()) : terms.constant(core::Char{value.payload()});
}

Term* readNode(Session& session, Value value, std::vector<Gap>& gaps) {
    session.checkMemory(gaps.size() * sizeof(Gap));
    return Reader(session, gaps).read(value);
}

void readAll(Session& session, std::vector<Gap>& gaps) {
    while (!gaps.empty()) {
        auto [value, place, reduced] = gaps.back();
        gaps.pop_back();
        value = runtime::endOfAliases(value);
        if (Term* atom = readAtom(session, value))
            *place = atom;
        else if (const Session::Reading* reading = session.readingOf(value))
            *place = reading->term;
        else
            session.addReading(value, *place = readNode(session, value, gaps));
    }
}

} // namespace lazuli::reduce
