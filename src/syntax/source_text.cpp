#include "syntax/source_text.h"

#include "support/encoding.h"
#include "support/limits.h"
#include "syntax/preprocess/lexeme.h"

#include <algorithm>

namespace lazuli {
namespace {

// A Char is one byte, so `'é'` makes sense only in Latin-1, and its program expects the same byte in its strings.
bool hasLatin1Char(std::string_view text) {
    using namespace preprocess;
    auto isHigh = [](char byte) { return uint8_t(byte) >= 0x80; };
    if (std::ranges::none_of(text, isHigh))
        return false;
    for (Lexeme next = lexemeAt(text, 0); !next.is(Lexeme::Kind::End); next = lexemeAt(text, next.end))
        if (next.text.size() == 3 && next.text[0] == '\'' && isHigh(next.text[1]))
            return true;
    return false;
}

} // namespace

// What follows a binary term is its input, in which every byte counts.
std::string sourceText(std::string bytes, Notation notation) {
    if (notation == Notation::Blc8)
        return bytes;
    std::string text = fromUnicode(std::move(bytes));
    if (notation == Notation::Blc || looksBinary(text))
        return text;
    text = withUnixLines(std::move(text));
    if (isTyped(notation) && hasLatin1Char(text))
        return text;
    return fromLatin1(std::move(text));
}

std::string readSource(const FileSystem& files, const std::string& path, Notation notation) {
    return sourceText(files.read(path, limits::sourceBytes), notation);
}

} // namespace lazuli
