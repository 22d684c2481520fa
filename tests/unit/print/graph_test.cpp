// Graphs that are easier to build than to reach by reduction.
#include "support/failure.h"
#include "terms/print.h"

#include <gmock/gmock.h>

namespace lazuli::test {
namespace {

using terms::Format;
using terms::Term;
using Kind = Term::Kind;

class PrintGraph : public testing::Test {
protected:
    const core::Variable* named(std::string_view name) { return program.variable(Symbol(name), {}); }
    Term* variable(std::string_view name) { return terms.variable(named(name)); }
    Term* apply(Term* function, Term* argument) { return terms.make(Kind::Apply, {function, argument}); }
    Term* lambda(Term* parameter, Term* body) { return terms.make(Kind::Lambda, {parameter, body}); }
    Term* link(Term* term) { return terms.make(Kind::Link, {term}); }
    Term* cons(Term* head, Term* tail) { return terms.construct(core::consConstructor(), {{head, tail}}); }
    Term* received(std::string_view name, uint64_t time, Term* term) {
        term->binder = named(name);
        term->time = time;
        return term;
    }
    std::string print(Term* root) { return terms::print(root, terms, program, options).text; }

    core::Program program;
    terms::Terms terms;
    terms::PrintOptions options{.notation = Notation::Lam};
};

TEST_F(PrintGraph, LinksDoNotShow) {
    options.shares = true;
    Term* shared = received("s", 1, apply(variable("g"), variable("a")));
    EXPECT_EQ(print(link(apply(apply(link(variable("f")), received("t", 0, link(link(shared)))), shared))),
              "let s = g a in f s s");
}

TEST_F(PrintGraph, ACycleOfLinksIsDefinedAsItself) {
    Term* loop = received("loop", 1, link(nullptr));
    (*loop)[0] = link(loop);
    EXPECT_EQ(print(apply(variable("f"), link((*loop)[0]))), "f (letrec loop = loop in loop)");
}

TEST_F(PrintGraph, OneLambdaIsNamedAfreshEachTimeThatItIsExpanded) {
    Term *x = variable("x"), *free = variable("x");
    Term* inner = lambda(x, apply(x, free));
    EXPECT_EQ(print(apply(lambda(x, apply(x, inner)), inner)), R"((\x1.x1 (\x1.x1 x)) (\x1.x1 x))");
}

TEST_F(PrintGraph, WhatAMovedDefinitionNeedsMovesWithIt) {
    options.shares = true;
    Term* y = terms.enter({.variable = const_cast<core::Variable*>(named("y"))}, 5).argument;
    Term* late = received("late", 9, apply(variable("g"), variable("a")));
    Term* early = received("early", 1, apply(lambda(variable("z"), variable("b")), late));
    EXPECT_EQ(print(lambda(y, apply(apply(y, early), late))),
              R"(let late = g a; early = (\z.b) late in \y.y early late)");
}

TEST_F(PrintGraph, AnAwaitedNodeIsBoundEvenIfItIsUnused) {
    options.shares = true;
    Term* work = received("w", 1, apply(variable("g"), variable("a")));
    EXPECT_EQ(print(terms.make(Kind::Await, {work, variable("b")})), "let w = g a in b");
    EXPECT_EQ(print(terms.make(Kind::Await, {variable("a"), variable("b")})), "b");
}

TEST_F(PrintGraph, AnExponentialTreeIsMeasuredButNotExpanded) {
    Term* term = variable("a");
    for (int i = 0; i < 40; ++i)
        term = apply(term, term);
    options.maxBytes = 1 << 20;
    EXPECT_THROW(print(term), Failure);
    options.format = Format::Size;
    EXPECT_EQ(print(term), std::to_string((uint64_t{1} << 41) - 1));
    for (int i = 0; i < 40; ++i)
        term = apply(term, term);
    EXPECT_EQ(print(term), std::to_string(UINT64_MAX));
    options.format = Format::Text;
    options.shares = true;
    EXPECT_LT(print(term).size(), 80 * 20);
}

// Each would overflow this thread's stack, or take quadratic time or space, if any stage did.
TEST_F(PrintGraph, DeepTermsPrintInLinearSpace) {
    constexpr size_t depth = 300'000;
    Term *f = variable("f"), *nil = terms.construct(core::nilConstructor());
    Term *left = f, *right = f, *list = nil, *stream = f, *nested = nil, *uses = f;
    std::vector<Term*> binders;
    for (size_t i = 0; i < depth; ++i) {
        left = apply(left, f);
        right = apply(f, right);
        list = cons(f, list);
        stream = cons(f, stream);
        nested = cons(nested, nil);
        uses = apply(uses, binders.emplace_back(variable("x")));
    }
    for (Term* binder : binders)
        uses = lambda(binder, uses);

    for (Notation notation : {Notation::Lam, Notation::Lml}) {
        options.notation = notation;
        options.width = 0;
        EXPECT_EQ(print(left).size(), 2 * depth + 1);
        EXPECT_EQ(print(right).size(), 4 * depth - 1);
        EXPECT_THAT(print(uses), testing::EndsWith(" x2 x1 x"));
        options.width = 80;
        for (Term* term : {left, right, list, stream, nested, uses})
            EXPECT_LT(print(term).size(), 20 * depth);
    }
    options.width = 0;
    EXPECT_EQ(print(list).size(), 3 * depth);
    EXPECT_EQ(print(nested), std::string(depth + 1, '[') + std::string(depth + 1, ']'));
}

} // namespace
} // namespace lazuli::test
