#include "support/encoding.h"

#include "support/text.h"

#include <cstdint>
#include <optional>

namespace lazuli {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement = 0xFFFD;

struct Encoding {
    size_t unit;
    bool isBigEndian;
    std::string_view mark;

    char32_t firstUnit(std::string_view bytes) const {
        char32_t value = 0;
        for (size_t i = 0; i < unit; ++i)
            value = value << 8 | uint8_t(bytes[isBigEndian ? i : unit - 1 - i]);
        return value;
    }
};

// A mark comes before those that it starts with.
constexpr Encoding utf32le{4, false, "\xFF\xFE\0\0"sv}, utf32be{4, true, "\0\0\xFE\xFF"sv};
constexpr Encoding utf16le{2, false, "\xFF\xFE"}, utf16be{2, true, "\xFE\xFF"};

// Windows-1252 is Latin-1 but for the bytes 0x80 to 0x9F, of which it leaves five unused.
char32_t fromWindows1252(uint8_t byte) {
    constexpr std::u32string_view extras = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    static_assert(extras.size() == 0x20);
    return byte >= 0x80 && byte < 0xA0 ? extras[byte - 0x80] : byte;
}

void appendUtf8(char32_t code, std::string& out) {
    constexpr uint8_t leaders[] = {0, 0xC0, 0xE0, 0xF0};
    int followers = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    out += char(leaders[followers] | code >> 6 * followers);
    while (followers-- > 0)
        out += char(0x80 | (code >> 6 * followers & 0x3F));
}

// Programs are largely ASCII, which in UTF-16 has a zero beside each byte, and always on the same side.
std::optional<Encoding> unmarkedUtf16(std::string_view bytes) {
    std::string_view sample = bytes.substr(0, 4096);
    size_t zeros[2] = {};
    for (size_t i = 0; i + 1 < sample.size(); i += 2) {
        if (sample[i] == 0 && sample[i + 1] == 0)
            return std::nullopt;
        zeros[0] += sample[i] == 0;
        zeros[1] += sample[i + 1] == 0;
    }
    if (bytes.size() % 2 != 0 || std::max(zeros[0], zeros[1]) <= sample.size() / 8)
        return std::nullopt;
    return zeros[1] > zeros[0] ? utf16le : utf16be;
}

// A unit that is no character becomes U+FFFD, and so does a part of one.
std::string converted(std::string_view bytes, const Encoding& from) {
    auto isSurrogate = [](char32_t unit, char32_t first) { return (unit & ~0x3FF) == first; };
    constexpr char32_t high = 0xD800, low = 0xDC00;
    std::string text;
    while (bytes.size() >= from.unit) {
        char32_t code = from.firstUnit(bytes);
        bytes.remove_prefix(from.unit);
        if (from.unit == 2 && isSurrogate(code, high) && bytes.size() >= 2 && isSurrogate(from.firstUnit(bytes), low)) {
            code = 0x10000 + ((code - high) << 10) + (from.firstUnit(bytes) - low);
            bytes.remove_prefix(2);
        }
        appendUtf8(code > 0x10FFFF || isSurrogate(code, high) || isSurrogate(code, low) ? replacement : code, text);
    }
    if (!bytes.empty())
        appendUtf8(replacement, text);
    return text;
}

} // namespace

std::string fromUnicode(std::string bytes) {
    if (constexpr auto utf8Mark = "\uFEFF"sv; bytes.starts_with(utf8Mark))
        return std::move(bytes.erase(0, utf8Mark.size()));
    for (const Encoding& encoding : {utf32le, utf32be, utf16le, utf16be})
        if (bytes.starts_with(encoding.mark))
            return converted(std::string_view(bytes).substr(encoding.mark.size()), encoding);
    if (std::optional<Encoding> encoding = unmarkedUtf16(bytes))
        return converted(bytes, *encoding);
    return bytes;
}

std::string fromLatin1(std::string text) {
    std::string result;
    size_t copied = 0;
    for (size_t at = 0; at < text.size(); ++at) {
        if (uint8_t(text[at]) < 0x80)
            continue;
        if (DecodedCharacter next = decodeUtf8(std::string_view(text).substr(at)); next.valid) {
            at += next.bytes - 1;
            continue;
        }
        appendUtf8(fromWindows1252(text[at]), result.append(text, copied, at - copied));
        copied = at + 1;
    }
    return std::move(copied > 0 ? result.append(text, copied) : text);
}

std::string withUnixLines(std::string text) {
    if (text.ends_with('\x1A'))
        text.pop_back();
    size_t kept = std::min(text.find('\r'), text.size());
    for (size_t at = kept; at < text.size(); ++at) {
        if (text[at] != '\r')
            text[kept++] = text[at];
        else if (text[at + 1] != '\n')
            text[kept++] = '\n';
    }
    text.resize(kept);
    return text;
}

} // namespace lazuli
