// The table of reserved words and symbols. A file's fixity declarations and records add to it as they are read.
#pragma once

#include "syntax/lml/token.h"

#include <array>

namespace lazuli::lml {

inline bool isDigit(char c) {
    return c >= '0' && c <= '9';
}
inline bool startsName(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$';
}
inline bool continuesName(char c) {
    return (startsName(c) && c != '$') || isDigit(c) || c == '\'';
}

// The fixity that a word such as `infixr` declares, and the reverse.
Fixity fixityDeclaredBy(Symbol word);
std::string_view wordDeclaring(Fixity fixity);

class Lexicon {
public:
    Lexicon();

    // `spelling` must not be empty.
    void declare(Symbol spelling, Fixity fixity);

    // The longest entry that starts `text` and does not end inside a word; of two equally long, the newer.
    const Token* match(std::string_view text) const;

private:
    void add(const Token& entry);

    std::array<std::vector<Token>, 256> byFirstByte_;
};

// Whether `name` means something in a file that has no fixity declarations.
bool needsNoDeclaration(Symbol name, Fixity fixity);

} // namespace lazuli::lml
