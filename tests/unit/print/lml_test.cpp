// Lazy ML: its syntax, and what a program must declare to be read back in.
#include "unit/reduce/subject.h"

#include <gmock/gmock.h>

namespace lazuli::test {
namespace {

using core::Strategy;

// Whatever is printed must also be accepted.
std::string lml(const std::string& text, uint64_t steps = terms::unlimited, Strategy strategy = Strategy::Need) {
    std::string printed = Subject(text, Notation::Lml, strategy).after(steps);
    EXPECT_NO_THROW(Subject{printed});
    return printed;
}

void expectUnchanged(const std::string& text) {
    EXPECT_EQ(lml(text, 0), text);
}

TEST(PrintLml, ShowsSharedWorkOnce) {
    Subject program("let double x = x + x in double (3 * 4)");
    EXPECT_EQ(program.after(1), "let x = 3 * 4 in x + x");
    EXPECT_EQ(program.redexAfter(1), "3 * 4");
}

TEST(PrintLml, WritesOperatorsByPrecedence) {
    expectUnchanged(R"(\a.\b.(a - b - (a - b)) * -a + (if a = b then 2 ^ b ^ (a % 2) else (a ^ 2) ^ 2))");
    expectUnchanged(R"(\a.\b.\c.~a = b & (a | c) | ~(~c))");
    expectUnchanged(R"(\a.\f.\l.(a . l @ l) @ a . a . (f o f) l)");
    expectUnchanged(R"(\f.(f (-1), -(-1), (+) 1, (,) 1, (.), (\x.x), \x.x))");
}

TEST(PrintLml, WritesLiteralsThatReadBackExactly) {
    EXPECT_EQ(lml("(0.1 +. 0.2, 1e100, 5e-324, -.0.0, 1.0 /. 0.0, 0.0 /. 0.0, 0# -# 5#)"),
              "(0.30000000000000004, 1e100, 4.94065645841247e-324, -.0.0, 1.0 /. 0.0, 0.0 /. 0.0, -#5#)");
    EXPECT_EQ(lml(R"(("a\n\"é\200", '\'', 'a' . [TOSTDERR], [[1]; []], 'a' . input, argv))"),
              R"(("a\n\"é\200", '\'', ['a'; chr (-254)], [[1]; []], 'a' . input, argv))");
    expectUnchanged(R"((\1. 5) 1)");
}

TEST(PrintLml, WritesAGuardUnderEvaluationAsAConditional) {
    EXPECT_EQ(lml("let f x y & (x < y) = x || f _ 0 = 1 in f 1 2", 0),
              "if 1 < 2 then 1 else case (1, 2) in (_, 0) : 1 end");
    EXPECT_EQ(lml("let f x & (x < 0) = x in f 1", 0), R"(if 1 < 0 then 1 else fail "No match in f")");
}

TEST(PrintLml, WritesPatternBindings) {
    expectUnchanged(R"(\p.let (a, (b as Some c)) & (a > c) = p in (a, b))");
    EXPECT_EQ(lml("let (a, b, c) = hd [(1, 2, 3)] in a + c", 0), "let (a, _, c) = hd [(1, 2, 3)] in a + c");
    EXPECT_EQ(lml("let Some x = hd [None] in 1", 0, Strategy::Value), "let Some _ = hd [None] in 1");
    EXPECT_EQ(lml("let [] & (1 < 2) = [] in 1", 0, Strategy::Value),
              R"(let _ = if 1 < 2 then [] else fail "No match in pattern" in 1)");
}

TEST(PrintLml, DefinesWhatIsStillUsedInSourceOrder) {
    EXPECT_EQ(lml("let rec g x = x and unused x = x and f x = x in f (g 1)", 0),
              "let g x = x in let f x = x in f (g 1)");
    EXPECT_EQ(lml("let f x = x in let g x = f x in let f x = g x in f (g 1)", 0),
              "let f x = x in let g x = f x in let f x = g x in f (g 1)");
}

TEST(PrintLml, KeepsTheLibrarysNamesInSight) {
    EXPECT_EQ(lml(R"((\f.\count.\(+).f count) (\y.[y + 1..3]))", 1), R"(\count1.\op1.(\y.count (y + 1) 3) count1)");
    EXPECT_EQ(lml("let type T = count + other in (count, 1 + 1, [1..2])", 0),
              "let type T = count1 + other in (count1, 1 + 1, count 1 2)");
}

TEST(PrintLml, DeclaresOperatorsAndTypes) {
    expectUnchanged(R"(infixr "+++"; let rec type T *a = Nil + *a +++ (T *a)! in (1 + 1) +++ 2 +++ Nil)");
    expectUnchanged(R"(infix "!"; let a ! b = a in 1 ! 2 ! (3 ! 4))");
    expectUnchanged("let type N == Int # [Char] in let type F = F (N -> N) in F (\\x.x)");
    EXPECT_EQ(lml("let type Unused = U in let type T = A in (A, let type T = A + B in B)"),
              "let type T = A in let type T1 = A1 + B in (A, B)");
    EXPECT_EQ(lml(R"(((let type T = x in x), \x.x))"), R"(let type T = x in (x, \x1.x1))");
}

TEST(PrintLml, DeclaresRecords) {
    expectUnchanged("let type P = {x : Int; y : Int} in ((P 1 2).x:= 3).y");
    EXPECT_EQ(lml("(let type P = {x : Int} in (P 1).x, let type P = {x : Char} in (P 'a').x)", 0),
              "let type P = {x : Int} in let type P1 = {x1 : Char} in ((P 1).x, (P1 'a').x1)");
}

TEST(PrintLml, KeepsWhatTheCheckerNeeds) {
    expectUnchanged("let rec type N *a = E + C (N [*a]) in let rec size :: N *a -> Int and size E = 0 || "
                    "size (C r) = 1 + size r in size (C E)");
    EXPECT_EQ(lml("[1; 'a'{# NOTCHK #}]"), "([1; 'a']){# NOTCHK #}");
    EXPECT_EQ(lml("(1, 'a'{# NOTCHK #})"), "(1, 'a')");
}

TEST(PrintLml, RebuildsArrays) {
    EXPECT_EQ(lml("array 1 2 Sum [1, 5; 1, 6]"), "array 1 2 hd [(1, 11); (2, 0)]");
    // By value, the second element must stay unevaluated.
    std::string stop = lml("array 1 2 hd [1, 5] ? 1", 1, Strategy::Value);
    EXPECT_EQ(Subject(stop, Notation::Lml, Strategy::Value).normalForm(), "5") << stop;
}

TEST(PrintLml, PutsDefinitionsOnTheirOwnLines) {
    Subject program("let rec type T = L + N T T and even 0 = true || even n = odd (n - 1) and odd n = ~even n in "
                    "case N L L in L : even 1000000 || N left right : odd 1000000 end");
    program.options.width = 40;
    EXPECT_EQ(program.after(0), R"(let rec type T = L + N T T in
let rec even 0 = true
     || even n = odd (n - 1)
    and odd n = ~even n in
case N L L in
   L : even 1000000
|| N left right : odd 1000000
end)");
}

} // namespace
} // namespace lazuli::test
