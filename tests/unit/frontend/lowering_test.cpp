#include "compilation.h"

#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

using namespace core;

Program lowered(std::string text) {
    Compilation checked(std::move(text));
    if (!checked.check())
        throw std::runtime_error(checked.messages());
    return checked.lower().value();
}

const Variable& calleeOf(const Expr& call) {
    return *call.to<Apply>().function->to<Name>().variable;
}

TEST(Lowering, ReachesEveryPrimitiveAtItsArity) {
#define LAZULI_ELEMENT(op, ...) Op::op,
    for (Op op : {LAZULI_PRIMITIVES(LAZULI_ELEMENT)}) {
        if (info(op).name.starts_with('$'))
            continue;
        Program program = lowered("(" + std::string(info(op).name) + ")");
        const auto& lambda = program.main->to<Lambda>();
        EXPECT_EQ(lambda.parameters.size(), info(op).arity());
        EXPECT_EQ(lambda.body->to<Primitive>().op, op);
    }
#undef LAZULI_ELEMENT
}

TEST(Lowering, NotesTheTypeOfAComparison) {
    auto comparedIn = [](std::string text) { return lowered(std::move(text)).main->to<Primitive>().compared; };
    EXPECT_EQ(comparedIn("1 < 2"), Compared::Int);
    EXPECT_EQ(comparedIn("hd [] = 'a'"), Compared::Char);
    EXPECT_EQ(comparedIn("1.0 ~= 2.0"), Compared::Double);
    EXPECT_EQ(comparedIn("1# >= 2#"), Compared::Integer);
    EXPECT_EQ(comparedIn("[1] > []"), Compared::Any);
}

TEST(Lowering, PlacesAPrimitiveAtItsOperator) {
    EXPECT_EQ(lowered("10 / 2").main->span, (Span{4, 5}));
}

TEST(Lowering, SharesTheArgumentsOfAPartialConstructor) {
    Program program = lowered("(.) (1 + 2)");
    EXPECT_TRUE(program.main->to<Apply>().arguments.at(0)->is<Primitive>());
    EXPECT_TRUE(program.main->to<Apply>().function->to<Lambda>().body->is<Construct>());
}

TEST(Lowering, TranslatesIntoTheLibraryWhateverIsShadowed) {
    for (auto [notation, function] : {std::pair{"[1..]", "from"},
                                      {"[1..2]", "count"},
                                      {"[1;2..]", "from_by"},
                                      {"[1;2..3]", "from_by_to"},
                                      {"(+1)", "section"},
                                      {"[x ;; x <- []]", "concmap"}}) {
        Program program = lowered(std::string("let ") + function + " = 0 in " + notation);
        const Variable& callee = calleeOf(*program.main->to<Let>().body);
        EXPECT_EQ(callee.name, function);
        EXPECT_TRUE(callee.global);
    }
}

TEST(Lowering, SkipsElementsOnlyForAPatternThatCanFail) {
    auto clausesOf = [](std::string text) {
        return lowered(std::move(text)).main->to<Apply>().arguments.at(0)->to<Equations>().clauses.size();
    };
    EXPECT_EQ(clausesOf("[a ;; (a, _) <- []]"), 1U);
    EXPECT_EQ(clausesOf("[a ;; (a, None) <- []]"), 2U);
}

TEST(Lowering, FlattensDeclarationsInOrderOfScope) {
    Program program = lowered("let local a = 1 in rec f x = g a and g x = f x end in f");
    const Let& outer = program.main->to<Let>();
    EXPECT_FALSE(outer.group.recursive);
    EXPECT_EQ(outer.group.bindings.at(0).variable->name, "a");
    EXPECT_TRUE(outer.body->to<Let>().group.recursive);
    EXPECT_EQ(outer.body->to<Let>().group.bindings.size(), 2U);
}

TEST(Lowering, ListsAModulesImportsAndExports) {
    Program program = lowered("module import base : Int; export next; next = base + 1 and other = 2 end");
    EXPECT_EQ(program.main, nullptr);
    ASSERT_EQ(program.imports.size(), 1U);
    ASSERT_EQ(program.exports.size(), 1U);
    EXPECT_EQ(program.imports[0]->name, "base");
    EXPECT_EQ(program.exports[0], program.definitions.back().bindings.at(0).variable);
}

} // namespace
} // namespace lazuli::test
