// Functional machine code is still a term: with its combinators' definitions, it reduces to the program's answer.
#include "harness/files.h"
#include "harness/process.h"
#include "harness/seeds.h"

#include <fmt/core.h>

#include <random>

namespace lazuli::test {
namespace {

// Closed `lam` programs that end under every strategy, and whose answers are data.
class Generator {
public:
    explicit Generator(uint32_t seed) : random_(seed) {}

    std::string program() {
        std::string first = number(4);
        return fmt::format("({}, {})", first, list(3));
    }

private:
    using Names = std::vector<std::string>;

    size_t below(size_t bound) { return random_() % bound; }
    std::string fresh() { return "v" + std::to_string(++names_); }

    // Each `N`, `L` or `F` in the form becomes a number, a list or a function from numbers to numbers. `x`, `y`, `z`
    // and `w` are fresh names; between braces, x and y are numbers, z is a list and w a function, if the form binds
    // them.
    std::string fill(std::string_view form, int depth) {
        Names bound{fresh(), fresh(), fresh(), fresh()};
        Names* scopes[] = {&numbers_, &numbers_, &lists_, &functions_};
        std::string text;
        for (size_t i = 0; i < form.size(); ++i) {
            char letter = form[i];
            if (size_t which = std::string_view("xyzw").find(letter); which != std::string_view::npos) {
                text += bound[which];
            } else if (letter == '{' || letter == '}') {
                for (size_t each = 0; each < bound.size(); ++each) {
                    if (form.find("xyzw"[each]) == std::string_view::npos)
                        continue;
                    letter == '{' ? scopes[each]->push_back(bound[each]) : scopes[each]->pop_back();
                }
            } else {
                text += letter == 'N'   ? number(depth - 1)
                        : letter == 'L' ? list(depth - 1)
                        : letter == 'F' ? function(depth - 1)
                                        : std::string(1, letter);
            }
        }
        return "(" + text + ")";
    }

    std::string choose(const Names& scope, const std::string& leaf, const std::vector<std::string_view>& forms,
                       int depth) {
        if (depth > 0 && below(6) > 0)
            return fill(forms[below(forms.size())], depth);
        return scope.empty() || below(4) == 0 ? leaf : scope[below(scope.size())];
    }

    std::string number(int depth) {
        return choose(numbers_, std::to_string(below(9)),
                      {"+ N N", "- N N", "* N N", "F N", "if < N N then N else N", "let x = N in {N}",
                       "let z = L in {N}", "let w = F in {N}", "let (x, y) = (N, N) in {N}", "(λx y. {N}) N N",
                       "case L of nil → N | cons (x, z) → {N}", "case L of nil → N | _ → N",
                       "letrec g = λx y. if < x 1 then {N} else g (- x 1) {N} in g 2 N"},
                      depth);
    }

    std::string list(int depth) {
        return choose(lists_, "nil",
                      {"cons (N, L)", "let x = N in {L}", "if = N N then L else L",
                       "letrec m = λf l. case l of nil → L | cons (h, t) → cons (f h, m f t) in m F L"},
                      depth);
    }

    std::string function(int depth) {
        return choose(functions_, "inc",
                      {"λx. {N}", "+ N", "let g = λx y. {N} in g N", "(λf a. f (f a)) F", "let x = N in {F}"}, depth);
    }

    std::mt19937 random_;
    Names numbers_, lists_, functions_;
    size_t names_ = 0;
};

class FunctionalCode : public testing::Test {
protected:
    // `nil` and `cons` are constructors only in a program that has a branch for them.
    void write(const std::string& program) {
        os::writeFile(folder_.path("main.lam"), "let unused = λl. case l of nil → 0 | cons p → 1 in " + program);
    }

    std::string output(const std::string& script) {
        Outcome outcome = run({script, folder_.path("")});
        EXPECT_EQ(outcome.status, 0) << script << '\n' << outcome.err;
        return outcome.out;
    }

    void expectAnswer(const std::string& answer, std::string_view strategy, unsigned level) {
        std::string flags = fmt::format("--machine fmc --strategy {} -O{} main.lam", strategy, level);
        EXPECT_EQ(output(fmt::format("lazuli show --stage term {} | lazuli reduce --syntax lam -", flags)), answer)
            << flags;
        EXPECT_EQ(output("LAZULI_GC_STRESS=1 lazuli run " + flags), answer) << flags;
    }

    void expectEverywhere(const std::string& program, const std::string& answer) {
        SCOPED_TRACE(program);
        write(program);
        for (std::string_view strategy : strategies)
            for (unsigned level = 0; level <= 2; ++level)
                expectAnswer(answer + '\n', strategy, level);
    }

    static constexpr std::string_view strategies[] = {"value", "name", "need"};

private:
    os::TemporaryFolder folder_;
};

TEST_F(FunctionalCode, ThePapersExamplesReduceToTheirAnswers) {
    expectEverywhere("letrec fact = λx. if = 0 x then 1 else * x (fact (- x 1)) in fact 5", "120");
    expectEverywhere("letrec fib = λn. if < n 2 then n else + (fib (- n 1)) (fib (- n 2)) in fib 10", "55");
}

TEST_F(FunctionalCode, CyclicDataReduces) {
    expectEverywhere("letrec a = cons (1, b); b = cons (2, a);"
                     "  at = λn l. case l of cons (h, t) → if = n 0 then h else at (- n 1) t "
                     "in (at 4 a, at 7 a)",
                     "(1, 2)");
}

TEST_F(FunctionalCode, NamesOfTheProgramDoNotHideCombinators) {
    expectEverywhere("let push = λid. + id 1; dupl_2 = λc. push c; f0 = λadd_c. if = add_c 0 then 0 else dupl_2 add_c "
                     "in f0 4",
                     "5");
}

TEST_F(FunctionalCode, RandomProgramsReduceToTheirAnswers) {
    for (unsigned seed : seeds(45)) {
        std::string program = Generator(seed).program();
        SCOPED_TRACE(program);
        write(program);
        expectAnswer(output("lazuli reduce --machine reference main.lam"), strategies[seed % 3], seed / 3 % 3);
        output(fmt::format("for stage in cps abstraction combinators; do lazuli show --machine fmc --strategy {} "
                           "--stage $stage main.lam | lazuli check --syntax lam - || exit; done",
                           strategies[seed % 3]));
    }
}

} // namespace
} // namespace lazuli::test
