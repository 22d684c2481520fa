#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cctype>
#include <vector>

namespace lazuli {
namespace {

constexpr size_t LongestQuote = 60;
constexpr size_t CaseCost = 1;
constexpr size_t EditCost = 4;

size_t replacementCost(unsigned char a, unsigned char b) {
    return a == b ? 0 : std::tolower(a) == std::tolower(b) ? CaseCost : EditCost;
}

// The cheapest way from `a` to `b` by insertions, deletions, replacements and swaps of neighbours.
size_t editCost(std::string_view a, std::string_view b) {
    std::vector<size_t> older(b.size() + 1), old(b.size() + 1), row(b.size() + 1);
    for (size_t j = 0; j <= b.size(); ++j)
        row[j] = j * EditCost;
    for (size_t i = 1; i <= a.size(); ++i) {
        older.swap(old);
        old.swap(row);
        row[0] = i * EditCost;
        for (size_t j = 1; j <= b.size(); ++j) {
            row[j] =
                std::min(std::min(old[j], row[j - 1]) + EditCost, old[j - 1] + replacementCost(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], older[j - 2] + EditCost);
        }
    }
    return row.back();
}

} // namespace

DecodedCharacter decodeUtf8(std::string_view text) {
    auto lead = static_cast<unsigned char>(text.front());
    size_t bytes = std::countl_one(lead);
    DecodedCharacter lone{lead, 1, bytes == 0};
    if (bytes < 2 || bytes > 4 || bytes > text.size())
        return lone;
    char32_t code = lead & (0x7F >> bytes);
    for (char byte : text.substr(1, bytes - 1)) {
        if ((byte & 0xC0) != 0x80)
            return lone;
        code = code << 6 | (byte & 0x3F);
    }
    constexpr char32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (code < smallest[bytes] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        return lone;
    return {code, bytes, true};
}

size_t displayWidth(char32_t code) {
    struct Block {
        char32_t first, last;
        size_t width;
    };
    constexpr Block blocks[] = {
        {0x0300, 0x036F, 0}, {0x1100, 0x115F, 2}, {0x200B, 0x200F, 0},   {0x2E80, 0xA4CF, 2},
        {0xAC00, 0xD7A3, 2}, {0xF900, 0xFAFF, 2}, {0xFE00, 0xFE0F, 0},   {0xFE30, 0xFE6F, 2},
        {0xFEFF, 0xFEFF, 0}, {0xFF00, 0xFF60, 2}, {0x1F300, 0x1FAFF, 2}, {0x20000, 0x3FFFD, 2},
    };
    for (const Block& block : blocks)
        if (code >= block.first && code <= block.last)
            return block.width;
    return 1;
}

std::string quote(std::string_view text) {
    if (text.size() > LongestQuote)
        return fmt::format("`{}...`", text.substr(0, LongestQuote));
    return fmt::format("`{}`", text);
}

std::string counted(size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count == 0 ? "no" : std::to_string(count), noun, count == 1 ? "" : "s");
}

std::string ordinal(size_t index) {
    constexpr std::string_view words[] = {"first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"};
    if (index < std::size(words))
        return std::string(words[index]);
    constexpr std::string_view suffixes[] = {"th", "st", "nd", "rd"};
    size_t number = index + 1;
    bool regular = number % 10 > 3 || number % 100 / 10 == 1;
    return fmt::format("{}{}", number, suffixes[regular ? 0 : number % 10]);
}

// One edit is allowed for every three letters, and changes of case besides.
SpellingGuess::SpellingGuess(std::string_view written)
    : written_(written), bestCost_((written.size() / 3 + 1) * EditCost) {}

void SpellingGuess::offer(std::string_view candidate) {
    size_t longer = std::max(candidate.size(), written_.size());
    size_t shorter = std::min(candidate.size(), written_.size());
    if (longer > LongestQuote || (longer - shorter) * EditCost > bestCost_ || candidate == written_)
        return;
    size_t cost = editCost(written_, candidate);
    if (cost < bestCost_ || (cost == bestCost_ && candidate < best_)) {
        best_ = candidate;
        bestCost_ = cost;
    }
}

} // namespace lazuli
