#pragma once

#include "types/analysis.h"

namespace lazuli::types {

// The type that a place in the program needs, and why. Inference passes these down, so that a mismatch is found at
// the smallest part that is wrong, and can be explained in terms of the place.
struct Expectation {
    enum class Why : uint8_t {
        Nothing, // a new variable, which anything fits
        Argument,
        Negated,
        Condition,
        Guard,
        Filter,
        Generator,
        RangeBound,
        Restriction,
        Definition, // the value or function `defined`, by its signature or its uses in a `rec`
        Result,     // of the function `defined`, or of a λ
        Bound,      // the right side of a pattern binding
        Pattern,
        Branch,    // must agree with the one at `origin`
        Element,   // of a list
        Component, // of a tuple
    };

    Type* type = nullptr;
    Why why = Why::Nothing;
    Span origin;                        // the source of the type, where there is one to show
    const Expectation* outer = nullptr; // of the whole, if this is a part
    const Value* defined = nullptr;

    // For an argument.
    const lml::Expr* function = nullptr;
    const lml::Apply* call = nullptr; // null in a section
    size_t index = 0;
};

} // namespace lazuli::types
