// Seeded tests over generated and damaged programs.
#include "compilation.h"
#include "harness/files.h"

#include <gtest/gtest.h>

#include <map>
#include <random>

namespace lazuli::test {
namespace {

// In a rule, `E`, `P`, `T` and `D` stand for an expression, a pattern, a type and a declaration. The first two rules
// of each are the ones that end.
const std::map<char, std::vector<std::string_view>> grammar = {
    {'E',
     {"x",
      "1",
      "'a'",
      "\"s\\n\"",
      "2.5",
      "3#",
      "(+)",
      "(E)",
      "f (E) (E)",
      "E + E",
      "E * E",
      "E . E",
      "E @ E",
      "E = E",
      "E , E",
      "E & E",
      "E o E",
      "E +++ E",
      "- E",
      "-. E",
      "~ E",
      "!! E",
      "E %%",
      "(E +)",
      "(@ E)",
      "(E : T)",
      "\\(P). E",
      "if E then E else E",
      "let D in E",
      "(E where D)",
      "let! (P) = E in E",
      "[E; E]",
      "[E .. E]",
      "[E; E ..]",
      "[E ;; (P) <- E; E]",
      "case E in (P) : E || (P) & (E) : E end"}},
    {'P',
     {"x", "_", "-1", "\"s\"", "[]", "(P)", "P . P", "P , P", "P +++ P", "Some (P)", "[P; P]", "y as P", "(P : T)"}},
    {'T', {"Int", "*a", "[T]", "T -> T", "(T) # (T)", "Option (T)", "(T) +++ (T)"}},
    {'D',
     {"x = 1", "f x = x", "f (P) = (E) || f (P) & (E) = E", "(P), (P) = E", "(P) +++ (P) = E", "D and D", "rec D",
      "(D)", "local D in D end", "f :: T", "type U *a = A (T)! + (T) +++ (T)", "type S == T", "type R = {r : T}"}},
};

std::string generate(char symbol, int depth, std::mt19937& random) {
    auto rules = grammar.find(symbol);
    if (rules == grammar.end())
        return {symbol};
    std::string_view rule = rules->second[random() % (depth == 0 ? 2 : rules->second.size())];
    std::string text;
    for (char part : rule)
        text += generate(part, depth - 1, random);
    return text;
}

std::string generatedProgram(std::mt19937& random) {
    return R"(infixr "+++"; prefix "!!"; postfix "%%"; let x = hd [] and f = hd [] in )" + generate('E', 4, random);
}

std::string damaged(std::string text, std::mt19937& random) {
    for (size_t edits = 1 + random() % 3; edits > 0 && !text.empty(); --edits) {
        size_t at = random() % text.size();
        size_t length = 1 + random() % 8;
        switch (random() % 3) {
        case 0: text.erase(at, length); break;
        case 1: text.insert(at, text.substr(random() % text.size(), length)); break;
        default: text[at] = static_cast<char>(random());
        }
    }
    return text;
}

void expectResultOrLocatedError(const std::string& text) {
    Compilation checked(text);
    if (checked.check())
        EXPECT_NE(checked.lower().value().main, nullptr) << text;
    else
        EXPECT_TRUE(checked.messages().starts_with("main.lml:")) << text;
}

TEST(RandomPrograms, PrintAsTextThatParsesTheSame) {
    std::mt19937 random(1);
    for (int i = 0; i < 3000; ++i) {
        std::string text = generatedProgram(random);
        Compilation parsed(text);
        ASSERT_TRUE(parsed.parse()) << text << "\n" << parsed.messages();
        std::string printed = parsed.printParsed().value();
        ASSERT_EQ(reprinted(printed), printed) << text;
    }
}

TEST(RandomPrograms, GiveAResultOrALocatedError) {
    std::mt19937 random(2);
    for (int i = 0; i < 400; ++i) {
        std::string text = generatedProgram(random);
        expectResultOrLocatedError(text);
        expectResultOrLocatedError(damaged(text, random));
    }
}

TEST(Examples, KeepTheirTypesWhenPrintedAndSurviveDamage) {
    std::mt19937 random(3);
    auto paths = filesUnder(sourceFolder() / "examples", ".lml");
    ASSERT_FALSE(paths.empty());
    for (const auto& path : paths) {
        std::string text = os::readFile(path);
        EXPECT_EQ(interfaceOf(reprinted(text)), interfaceOf(text)) << path;
        for (int i = 0; i < 60; ++i)
            expectResultOrLocatedError(damaged(text, random));
    }
}

} // namespace
} // namespace lazuli::test
