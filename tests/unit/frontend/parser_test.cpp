// The printer parenthesises every operand, so its text shows how the parser grouped the source.
#include "compilation.h"

#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

struct Grouping {
    std::string written;
    std::string parsed;
};

void expectGroupings(const std::string& header, const std::vector<Grouping>& groupings) {
    for (const auto& [written, parsed] : groupings)
        EXPECT_EQ(reprinted(header + written), header + parsed + "\n");
}

TEST(Parser, SplitsSymbolsByLongestMatch) {
    expectGroupings("", {
                            {"x=-1", "x = (-1)"},
                            {"a@~b", "a @ (~ b)"},
                            {"1.xs", "1 . xs"},
                            {"1.2.[]", "1.2 . []"},
                            {"[1..9]", "[1 .. 9]"},
                            {"a--b", "a"},
                            {"f 0x2A 007# 42I 2e10", "f 42 7# 42# 2e10"},
                            {R"(f ''' '\e' "\101\q")", R"(f '\'' '\033' "Aq")"},
                            {"\xEF\xBB\xBF"
                             "f\r\n{# STRICT #} x",
                             "f x"},
                        });
}

TEST(Parser, FollowsTheTableOfPrecedence) {
    expectGroupings("", {
                            {"~a = b", "~ (a = b)"},
                            {"a = b . c", "(a = b) . c"},
                            {"a . b @ c", "(a . b) @ c"},
                            {"-a ^ 2", "(- a) ^ 2"},
                            {"a - b - c", "(a - b) - c"},
                            {"a ^ b ^ c", "a ^ (b ^ c)"},
                            {"f -1", "f - 1"},
                            {"-f o g", "- (f o g)"},
                            {"a, b, c", "(a, b, c)"},
                            {"a, (b, c)", "(a, (b, c))"},
                            {"a, b : T", "((a, b) : T)"},
                            {"if a then b else c, d", "if a then b else (c, d)"},
                            {"s @ if a then b else c @ d", "s @ (if a then b else c @ d)"},
                            {"\\x.x.y where y = 1", "(\\x. x . y)\n    where y = 1"},
                            {"f (1-) (-1) (-) (* 2) (,)", "f (1 -) (-1) (-) (* 2) (,)"},
                            {"(a; x := b; c)", "THEN a (BIND b (\\x. c))"},
                        });
}

TEST(Parser, UsesDeclaredOperators) {
    expectGroupings("infix \"mod\";\ninfixr \"::\";\npostfix \"!\";\nnonfix \"%%\";\n",
                    {
                        {"modulo mod b mod c", "(modulo mod b) mod c"},
                        {"a mod b :: c :: d", "a mod (b :: (c :: d))"},
                        {"f n ! * 2", "(f n !) * 2"},
                        {"%% 1", "%% 1"},
                    });
}

TEST(Parser, GroupsDeclarationsAndPatterns) {
    expectGroupings(
        "", {
                {"let a = 1 and rec b = 2 and c = 3 in a", "let a = 1\n    and (rec b = 2\n    and c = 3)\nin a"},
                {"let ((a = 1)) in a", "let a = 1\nin a"},
                {"let ((a, b)) = p in a", "let (a, b) = p\nin a"},
                {"let (=) a b = 1 in a", "let (=) a b = 1\nin a"},
                {"\\(p as a, b).p", "\\(p as (a, b)). p"},
                {"\\(C a . b : #2 T U -> V).a", "\\(C a . b : T # U -> V). a"},
                {"let type P = {x : Int} in \\x.x.x", "let type P = {x : Int}\nin \\x. x .x"},
            });
}

} // namespace
} // namespace lazuli::test
