#include "compilation.h"

#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

TEST(Inference, FindsPrincipalTypes) {
    EXPECT_EQ(interfaceOf("\\f.\\g.\\x.f x (g x)"), "(*a -> *b -> *c) -> (*a -> *b) -> *a -> *c\n");
    EXPECT_EQ(interfaceOf("\\x.let y = x in (y, [y], Some (y, 1))"), "*a -> *a # [*a] # (Option (*a # Int))\n");
    EXPECT_EQ(interfaceOf("let (a, b) = ([], \\x.x) in (1.a, 'c'.a, b b)"), "[Int] # [Char] # (*a -> *a)\n");
    EXPECT_EQ(interfaceOf("(1){# NOTCHK #}"), "*a\n");
}

TEST(Inference, SplitsRecursiveGroups) {
    EXPECT_EQ(interfaceOf("let rec both = (same 1, same 'c') and same x = x in both"), "Int # Char\n");
    EXPECT_EQ(interfaceOf("let rec local same x = x in both = (same one, same 'c') end and one = 1 in both"),
              "Int # Char\n");
}

TEST(Inference, InstantiatesRestrictions) {
    EXPECT_EQ(interfaceOf("([] : [*a]) @ [1]"), "[Int]\n");
    EXPECT_EQ(interfaceOf("\\(x : *item).x"), "*item -> *item\n");
}

TEST(Inference, SeesThroughSynonymsButKeepsThem) {
    EXPECT_EQ(interfaceOf("let type Same *a == *a in \\x.(x : Same Int) + x"), "Same Int -> Int\n");
    EXPECT_EQ(interfaceOf("let type Phantom *a == Int in ((1 : Phantom Bool) : Phantom Char)"), "Phantom Char\n");
}

TEST(Inference, ListsTheTypesOfTopLevelNames) {
    Compilation checked("let one = 1 in let rec (@) a b = a and (p, q) = (one, \"s\") in q");
    ASSERT_TRUE(checked.check()) << checked.messages();
    EXPECT_EQ(checked.printTypes(), "one : Int\n(@) : *a -> *b -> *a\np : Int\nq : String\nString\n");
}

TEST(Interface, CanBeImported) {
    std::string interface = interfaceOf(R"(
        module
        infixr "+++";
        import seed : Seed;
        export Bag, Name, +++, start;
        rec type Bag *a = none + more *a! (Bag *a)
        and type Name == [Char]
        and a +++ b = more a b
        and start = seed
        and hidden = 1
        end)");
    EXPECT_EQ(interface, "infixr \"+++\";\n"
                         "import type Bag *a = none + more *a! (Bag *a);\n"
                         "import type Name == (List Char);\n"
                         "import (+++): (*a->((Bag *a)->(Bag *a)));\n"
                         "import start: Seed;\n");
    EXPECT_EQ(interfaceOf(interface + interface + "import type Bag *a; start +++ start +++ none"), "Bag Seed\n");
}

} // namespace
} // namespace lazuli::test
