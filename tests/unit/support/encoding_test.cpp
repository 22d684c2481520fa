// Against the C library's converter.
#include "support/encoding.h"

#include <gtest/gtest.h>
#include <iconv.h>

namespace lazuli {
namespace {

using namespace std::string_literals;

std::optional<std::string> convert(std::string bytes, const char* from, const char* to) {
    std::string result(4 * bytes.size(), '\0');
    char *in = bytes.data(), *out = result.data();
    size_t left = bytes.size(), room = result.size();
    iconv_t state = iconv_open(to, from);
    bool failed = iconv(state, &in, &left, &out, &room) == SIZE_MAX;
    iconv_close(state);
    return failed ? std::nullopt : std::optional(result.substr(0, result.size() - room));
}

TEST(Encoding, EachByteOfWindows1252) {
    for (int byte = 0x80; byte <= 0xFF; ++byte) {
        std::string text(1, char(byte));
        EXPECT_EQ(fromLatin1(text), convert(text, "CP1252", "UTF-8").value_or("\uFFFD")) << byte;
    }
}

TEST(Encoding, CharactersOfEveryLength) {
    std::string text = "a\x7F\u0080\u07FF\u0800\uD7FF\uE000\uFFFF\U00010000\U0010FFFF";
    for (const char* encoding : {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
        EXPECT_EQ(fromUnicode(convert("\uFEFF" + text, "UTF-8", encoding).value()), text) << encoding;
}

TEST(Encoding, WhatIsNoCharacterIsReplaced) {
    EXPECT_EQ(fromUnicode("\xFE\xFF\xD8\0\0x\xDC\0\xD8\0\xDC"s), "\uFFFDx\uFFFD\uFFFD\uFFFD");
    EXPECT_EQ(fromUnicode("\0\0\xFE\xFF\0\x11\0\0\0\0\xD8\0\0\0\xDC\0\0\0\0x"s), "\uFFFD\uFFFD\uFFFDx");
}

} // namespace
} // namespace lazuli
