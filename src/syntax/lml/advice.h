// Guesses at what the writer of an unexpected token had in mind, most often another language.
#pragma once

#include "syntax/lml/token.h"

#include <span>

namespace lazuli::lml {

// The likely fix for a syntax error at `tokens[index]`, or nothing.
std::string adviceAt(std::span<const Token> tokens, size_t index);

// An operator of another language, which Lazy ML reads as two tokens that can never stand together.
struct ForeignOperator {
    std::string_view spelling;
    std::string_view advice;
};

const ForeignOperator* foreignOperator(const Token& first, const Token& second);

} // namespace lazuli::lml
