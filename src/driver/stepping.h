// Reduction as a user follows it: one program after another, and the rules between them.
#pragma once

#include "driver/reduction.h"
#include "terms/print.h"

namespace lazuli::driver {

// The strategy and the way of counting that a notation has unless the user chooses others.
core::Rules defaultRules(Notation notation);

// The functions that can be watched or skipped.
std::vector<std::pair<Symbol, Span>> functionsOf(const Reduction& reduction);
// Throws a Failure unless this is one of them.
void requireFunction(const Reduction& reduction, Symbol name);

// `β x`, `map, equation 2`, `let x`, `+`, `if, then`, `case, branch 1`.
std::string ruleName(const core::Step& step, Notation notation);

// The program that an outcome holds, or the size that was counted in its place. Decides PrintOptions::shares.
terms::Printed printOutcome(terms::Outcome& outcome, const Reduction& reduction, terms::PrintOptions options);

// For a terminal: the text with its redex underlined, but not the indentation of the redex's later lines.
std::string highlighted(const terms::Printed& printed);
// For a terminal: text in the colour of what stands between programs.
std::string asComment(std::string_view text);

// In the words that `run` has for it, with no newline.
std::string describeFailure(const terms::Outcome& outcome, const Sources& sources);

// A path to a subterm, such as `2.1`.
std::optional<std::vector<uint32_t>> parsePath(std::string_view text);

// A stopped heap cannot go on, so each program is made afresh, with a budget of one step more than the last had taken.
class Stepper {
public:
    // Limits::steps bounds the strides. A stride is one step, or all the steps of a call of Rules::skipped.
    Stepper(Reduction& reduction, Notation notation, terms::Limits limits);

    // Moves to the next program; the first is the one that was given. When there is none, `outcome()` tells why.
    bool advance();

    terms::Outcome& outcome() { return outcome_; }
    // The first step of the stride that led here, counted from 1, and its rule. Before any, 0 and nothing.
    uint64_t firstStep() const { return firstStep_; }
    const std::string& rule() const { return rule_; }

private:
    Reduction& reduction_;
    Notation notation_;
    terms::Limits limits_;
    uint64_t stridesLeft_;
    bool started_ = false;
    terms::Outcome outcome_;
    uint64_t firstStep_ = 0;
    std::string rule_;
};

} // namespace lazuli::driver
