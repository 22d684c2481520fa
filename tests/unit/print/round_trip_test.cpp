// Random programs are stopped and printed, on one line and on many, and the text is read back in.
#include "os/threads.h"
#include "unit/optimize/generator.h"
#include "unit/reduce/subject.h"
#include "unit/reduce/term_generator.h"

#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

using core::Strategy;
using Ending = terms::Outcome::Ending;
using Language = TermGenerator::Language;

std::string randomProgram(uint32_t seed, Notation notation) {
    switch (notation) {
    case Notation::Lml: return ProgramGenerator(seed, ProgramGenerator::Failures::None).openProgram();
    case Notation::Lam: return TermGenerator(seed, Language::Applied).term(3);
    case Notation::Red: return TermGenerator(seed, Language::Red).term(3);
    case Notation::Ait: return TermGenerator(seed, Language::Ait).term(4);
    default: return TermGenerator(seed, Language::Blc).term(5);
    }
}

Subject::Stop stopOf(Subject& subject, terms::Format format, uint64_t steps) {
    subject.options.format = format;
    return subject.reduce(jobs::Engine::Reference,
                          {.steps = steps, .maxHeap = size_t(256) << 20, .maxStack = size_t(4) << 20});
}

// Whether the normal form was there to compare. Where one still has definitions, their places may differ, and by value
// so may the neighbours of a division that failed.
bool checkStops(const std::string& text, Notation notation, Strategy strategy, uint64_t budget) {
    Subject program(text, notation, strategy);
    Subject::Stop end = stopOf(program, terms::Format::DeBruijn, budget);
    auto keeps = [&](std::string_view part) { return end.text.find(part) != std::string::npos; };
    bool compares = end.ending == Ending::Normal && !keeps("let") && !(strategy == Strategy::Value && keeps("/"));
    uint64_t steps = end.ending == Ending::Budget ? 30 : end.steps;

    for (uint64_t taken = 0; taken <= steps; taken += 1 + (isTyped(notation) ? 2 * taken : 0)) {
        program.options.width = taken % 2 * 50;
        Subject::Stop stop = stopOf(program, terms::Format::Text, taken);
        if (stop.ending == Ending::Failed)
            break;
        Subject resumed(stop.text, notation, strategy);
        if (compares)
            EXPECT_EQ(stopOf(resumed, terms::Format::DeBruijn, 20 * budget).text, end.text) << text << '\n' << stop;
    }
    return compares;
}

class PrintRoundTrip : public testing::TestWithParam<Notation> {};

TEST_P(PrintRoundTrip, StopsResumeToTheSameNormalForm) {
    Notation notation = GetParam();
    uint32_t seeds = isTyped(notation) ? 18 : 600, compared = 0;
    os::onDeepStack([&] {
        for (uint32_t seed = 0; seed < seeds && !HasFailure(); ++seed) {
            Strategy strategy = std::array{Strategy::Need, Strategy::Name, Strategy::Value}[seed % 3];
            compared += checkStops(randomProgram(seed, notation), notation, strategy, isTyped(notation) ? 10000 : 30);
        }
    });
    EXPECT_GE(compared, seeds / 5);
}

INSTANTIATE_TEST_SUITE_P(Notations, PrintRoundTrip,
                         testing::Values(Notation::Lml, Notation::Lam, Notation::Red, Notation::Ait, Notation::Blc),
                         [](const auto& each) { return std::string(name(each.param)); });

} // namespace
} // namespace lazuli::test
