// How Lazy ML writes Doubles and characters, for showing values and for printing programs. The runtime uses this too,
// so it needs nothing linked but the C library.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace lazuli {

struct Spelling {
    char text[40];
};

// A finite number, with the fewest digits that read back exactly. It starts with `-` if it is negative.
inline Spelling spellDouble(double number) {
    Spelling spelling{};
    auto& digits = spelling.text;
    for (int precision = 15; precision <= 17; ++precision) {
        snprintf(digits, sizeof digits, "%.*g", precision, number);
        if (strtod(digits, nullptr) == number)
            break;
    }
    if (char* plus = strchr(digits, '+'))
        memmove(plus, plus + 1, strlen(plus));
    if (!strpbrk(digits, ".e"))
        memcpy(digits + strlen(digits), ".0", sizeof ".0");
    return spelling;
}

inline bool isByte(int64_t code) {
    return code >= 0 && code <= 255;
}

// Which bytes are not written as they are, beside the quote and the backslash. Any that has no letter is in octal.
struct Escapes {
    const char* letters = "ntrbfe"; // those that are used, for newline, tab and so on
    bool pastAscii = false;
};

// A byte between `quote`s.
inline Spelling spellByte(int64_t code, char quote, Escapes escapes) {
    const char* controls = "\n\t\r\b\f\033";
    const char* control = code != 0 ? strchr(controls, int(code)) : nullptr;
    char letter = control ? "ntrbfe"[control - controls] : '\0';
    if (letter && strchr(escapes.letters, letter))
        return {{'\\', letter}};
    if (code == quote || code == '\\')
        return {{'\\', char(code)}};
    Spelling spelling{{char(code)}};
    if (code < ' ' || code == 127 || (code > 127 && escapes.pastAscii))
        snprintf(spelling.text, sizeof spelling.text, "\\%03o", unsigned(code));
    return spelling;
}

// As a value is shown. In a string, bytes past ASCII stand for themselves, so that UTF-8 stays readable.
inline Spelling spellByte(int64_t code, char quote) {
    return spellByte(code, quote, {.pastAscii = quote == '\''});
}

// What `fmtf` takes: a conversion of printf's for a double, without its `%`.
class DoubleFormat {
public:
    explicit DoubleFormat(const char* conversion) {
        if (strlen(conversion) + 2 <= sizeof whole_ && isConversion(conversion))
            snprintf(whole_, sizeof whole_, "%%%s", conversion);
    }

    bool isValid() const { return whole_[0] != '\0'; }
    size_t length(double number) const { return snprintf(nullptr, 0, whole_, number); }
    // There must be room for `length` bytes and a NUL.
    void write(char* text, double number) const { snprintf(text, length(number) + 1, whole_, number); }

private:
    // Flags, a width, a precision and one letter; anything else would let printf misread.
    static bool isConversion(const char* format) {
        auto skipNumber = [&] {
            size_t digits = strspn(format, "0123456789");
            format += digits;
            return digits <= 4;
        };
        format += strspn(format, "-+ #0");
        if (!skipNumber())
            return false;
        format += *format == '.';
        if (!skipNumber())
            return false;
        format += *format == 'l';
        return *format && strchr("aAeEfFgG", *format) && !strchr(format, '%');
    }

    char whole_[128] = "";
};

} // namespace lazuli
