// As much of Lazy ML's lexical rules as the preprocessor needs. Any text can be cut into lexemes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace lazuli::preprocess {

struct Lexeme {
    enum class Kind : uint8_t {
        End,
        Word,
        Number,
        Quoted,  // a character, or a string, which stops at the end of its line if it is not closed
        Comment, // `/* ... */`
        OpenComment,
        LineComment,
        Blank,
        Newline,
        Other, // one byte
    };

    Kind kind;
    size_t begin;
    size_t end;
    std::string_view text;

    bool is(Kind other) const { return kind == other; }
    bool isSpace() const { return kind >= Kind::Comment && kind <= Kind::Newline; }
};

Lexeme lexemeAt(std::string_view text, size_t index);
// The first from `index` on that is not blank, a line end or a comment.
Lexeme solidLexemeAt(std::string_view text, size_t index);

} // namespace lazuli::preprocess
