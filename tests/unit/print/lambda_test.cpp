// The untyped notations: sharing, names, and each format.
#include "support/failure.h"
#include "unit/reduce/subject.h"

#include <gmock/gmock.h>

namespace lazuli::test {
namespace {

using core::Strategy;
using terms::Format;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::string lam(const std::string& text, uint64_t steps = terms::unlimited, Strategy strategy = Strategy::Need) {
    return Subject(text, Notation::Lam, strategy).after(steps);
}

std::string inFormat(Format format, const std::string& text, uint64_t steps = 0, Notation notation = Notation::Lam) {
    Subject program(text, notation);
    program.options.format = format;
    return program.after(steps);
}

TEST(PrintLambda, UsesParenthesesOnlyWhereTheyAreNeeded) {
    EXPECT_EQ(lam(R"(((f a) (g b)) (\x y. (x) y))"), R"(f a (g b) (\x.\y.x y))");
    EXPECT_EQ(lam("(-3) (- 0 1) ((a, b), ())"), "(-3) (-1) ((a, b), ())");
    EXPECT_EQ(lam(R"(case a of p -> \x.(case x of p -> 1) | q -> (case b of q -> 2))"),
              R"(case a of p -> \x.(case x of p -> 1) | q -> case b of q -> 2)");
}

TEST(PrintLambda, RenamesOnlyWhatWouldCapture) {
    EXPECT_EQ(lam(R"((\x.\y.y x) y)"), R"(\y1.y1 y)");
    EXPECT_EQ(lam(R"(\x.\x.x)"), R"(\x.\x.x)");
    EXPECT_EQ(lam(R"((\x.\y.\y1.x y y1) y)"), R"(\y2.\y1.y y2 y1)");
    EXPECT_EQ(lam(R"((\f.\if.\not.f if) (\x.if x then not x else 1))"), R"(\if1.\not1.if if1 then not if1 else 1)");
    EXPECT_EQ(lam(R"(\if.\not.if not)"), R"(\if.\not.if not)");
}

TEST(PrintLambda, BindsASharedNodeInTheInnermostPlace) {
    EXPECT_EQ(lam(R"(f a ((\x.g x x) (h b)))", 1), "f a (g (h b) (h b))"); // a normal form is a tree
    EXPECT_EQ(lam(R"(f a ((\x.g x x) (+ 1 2)))", 1), "f a (let x = + 1 2 in g x x)");
    EXPECT_EQ(lam(R"(f a ((\x.g x x) (+ 1 2)))", 1, Strategy::Name), "f a (g (+ 1 2) (+ 1 2))");
}

TEST(PrintLambda, KeepsWorkOutsideTheLambdaThatItWasMadeOutsideOf) {
    EXPECT_EQ(lam(R"((\x.\y.x) (+ 1 2))", 1), R"(let x = + 1 2 in \y.x)");
    EXPECT_EQ(lam(R"((\p.\y.p) (+ 1 2, 3))", 1), R"(let p = (+ 1 2, 3) in \y.p)");
    EXPECT_EQ(lam(R"((\p.\y.(+ 1 2, p)) (f 1, 3))", 1), R"(\y.(+ 1 2, (f 1, 3)))");
    EXPECT_EQ(lam(R"(\a.(\x.\y.x) (+ (+ 1 2) a))", 1), R"(\a.let x = + (+ 1 2) a in \y.x)");
}

// Were the condition stuck, the `let` would never be reduced.
TEST(PrintLambda, BindsNothingInsideABranch) {
    EXPECT_EQ(lam(R"((\x.if < c (inc 1) then f x x else 0) (+ 1 2))", 1),
              "let x = + 1 2 in if < c (inc 1) then f x x else 0");
    EXPECT_EQ(lam(R"((\x.if < c (inc 1) then x else 0) (+ 1 2))", 1), "if < c (inc 1) then + 1 2 else 0");
}

TEST(PrintLambda, BindsNothingOutsideTheFocus) {
    auto focused = [](const std::string& text, std::vector<uint32_t> path) {
        return Subject(text, Notation::Lam, Strategy::Need, std::move(path)).after(1);
    };
    EXPECT_EQ(focused(R"(\(a, b).(\x.f x x) (+ (inc 1) a))", {1}), R"(\(a, b).let x = + (inc 1) a in f x x)");
    EXPECT_EQ(focused(R"(case v of c a -> (\x.f x x) (+ (inc 1) a))", {2}),
              "case v of c a -> let x = + (inc 1) a in f x x");
}

TEST(PrintLambda, BindsOnlyTheCyclesOfANormalForm) {
    EXPECT_EQ(lam("letrec ones = (1, ones) in f ones ones"), "letrec ones = (1, ones) in f ones ones");
    EXPECT_EQ(lam(R"(letrec p = (1, (2, p)) in (\(a, b).b) p)"), "letrec b = (2, (1, b)) in b");
}

// Figure 1 of Gärtner and Kluge, "π-RED⁺: An interactive compiling graph reduction system for an applied λ-calculus".
TEST(PrintLambda, LeavesOutAndFoldsDefinitionsInBrief) {
    Subject program("LETREC f = λu v.LETREC g = λw z.IF GT u w THEN g (- 1 u) z ELSE f v (+ 1 w) IN g v u IN f 1 2",
                    Notation::Red, Strategy::Value);
    program.options.brief = true;
    EXPECT_EQ(program.after(0), "f 1 2");
    EXPECT_EQ(program.after(1), "LETREC g = λw z.IF GT 1 w THEN g (- 1 1) z ELSE f 2 (+ 1 w) IN g 2 1");
    EXPECT_EQ(program.redexAfter(1), "g 2 1");

    Subject twice(R"((\k.(k 1, k 2)) (\n.letrec g = \x.g n in if c then g else n))", Notation::Lam);
    twice.options.brief = true;
    EXPECT_EQ(twice.normalForm(), R"((letrec g = \x.g 1 in if c then g else 1, letrec g = ... in if c then g else 2))");
}

TEST(PrintLambda, NestsMutualRecursionInAit) {
    std::string nested = R"(let a = let b = \z.z a b in \z.z b a in \k.a k)";
    EXPECT_EQ(Subject(nested, Notation::Ait).after(0), nested);

    // Both functions are named from outside now.
    std::string text = R"(let a = (let b = \z.z a b in \z.z b a) in a (\p\q\k.(\i.i) k p q))";
    Subject program(text, Notation::Ait);
    std::string stop = program.after(3);
    EXPECT_THAT(stop, testing::Not(HasSubstr("letrec")));
    EXPECT_EQ(inFormat(Format::DeBruijn, stop, 0, Notation::Ait).find_first_of("abkz"), std::string::npos) << stop;
}

TEST(PrintLambda, ReducesByEta) {
    Subject program(R"(\f.\x.f x (\y.\z.g y z) (\z.+ 1 z) (\z.z z) (\z.h z z))", Notation::Lam);
    program.options.eta = true;
    EXPECT_EQ(program.normalForm(), R"(\f.\x.f x g (+ 1) (\z.z z) (\z.h z z))");
    program.options.format = Format::Size;
    EXPECT_EQ(program.normalForm(), "23");
}

TEST(PrintLambda, WritesDeBruijnIndices) {
    EXPECT_EQ(inFormat(Format::DeBruijn, R"(\f.\x.f (f x) y 1)"), R"(\ \ 2 (2 1) y #1)");
    EXPECT_EQ(inFormat(Format::DeBruijn, R"(\z.case z of c (a, b) -> a z)"), R"(\ case 1 of c (_, _) -> 2 3)");
}

TEST(PrintLambda, WritesBits) {
    // S, as Tromp gives it.
    EXPECT_EQ(inFormat(Format::Blc, R"(\x y z.x z (y z))"), "00000001011110100111010");
    // (\a.a a) (\x.x)
    EXPECT_EQ(inFormat(Format::Blc, R"(let a = \x.x in a a)"), "01"
                                                               "00011010"
                                                               "0010");
    // (\f.f) ((\x.x x) (\f.\x.f f))
    EXPECT_EQ(inFormat(Format::Blc, R"(letrec f = \x.f in f)"), "01"
                                                                "0010"
                                                                "01"
                                                                "00011010"
                                                                "0000"
                                                                "01110110");
    EXPECT_EQ(Subject("\x46\x88", Notation::Blc8).normalForm(), "\x20");
    EXPECT_THAT([] { inFormat(Format::Blc, R"(\x.y)"); }, ThrowsMessage<Failure>(HasSubstr("`y`")));
    EXPECT_THAT([] { inFormat(Format::Blc, R"(\x.1)"); }, ThrowsMessage<Failure>(HasSubstr("a constant")));
}

TEST(PrintLambda, CountsSize) {
    EXPECT_EQ(inFormat(Format::Size, R"(\f x.f (f x))"), "7");
    EXPECT_EQ(inFormat(Format::Size, "+ a 1"), "5");
}

} // namespace
} // namespace lazuli::test
