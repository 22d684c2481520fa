// Tromp's binary λ-calculus, as digits or packed into bytes:  term = 00 term | 01 term term | 1 {1} 0
#include "support/limits.h"
#include "support/text.h"
#include "syntax/lambda/parsers.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli::lambda {
namespace {

constexpr std::string_view blanks = " \t\r\n";

struct Rejected {};

// a, b, ..., z, a1, b1, ...
Symbol binderAt(size_t depth) {
    return Symbol(static_cast<char>('a' + depth % 26) + (depth < 26 ? "" : std::to_string(depth / 26)));
}

class Parser {
public:
    Parser(const SourceFile& file, Unit& unit, Diagnostics& diagnostics)
        : text_(file.text), base_(file.base), packed_(unit.notation == Notation::Blc8), unit_(unit),
          diagnostics_(diagnostics) {}

    void run() {
        unit_.term = term(0, 1);
        unit_.rest = text_.substr(place_.end());
        // An editor ends a file with a newline, which nobody means as a bit of input.
        if (!packed_ && unit_.rest.find_first_not_of(blanks) == std::string_view::npos)
            unit_.rest = {};
    }

private:
    struct Place {
        size_t byte = 0;
        unsigned bit = 0;

        size_t end() const { return byte + (bit > 0); }
    };

    Span spanOf(size_t begin, size_t end) const {
        return {static_cast<uint32_t>(base_ + begin), static_cast<uint32_t>(base_ + end)};
    }
    Span spanFrom(size_t begin) const { return spanOf(begin, place_.end()); }

    [[noreturn]] void fail(DiagnosticKind kind, Span span, std::string message, Suggestion advice = {}) {
        diagnostics_.report(kind, span, std::move(message)).suggest(std::move(advice));
        throw Rejected{};
    }

    // Gives the byte that holds the next bit.
    size_t skipBlanks() {
        while (!packed_) {
            place_.byte = std::min(text_.find_first_not_of(blanks, place_.byte), text_.size());
            if (!text_.substr(place_.byte).starts_with("--"))
                break;
            place_.byte = std::min(text_.find_first_of("\r\n", place_.byte), text_.size());
        }
        return place_.byte;
    }

    bool bit() {
        if (skipBlanks() == text_.size()) {
            size_t end = text_.find_last_not_of(blanks) + 1;
            fail(DiagnosticKind::Unterminated, spanOf(end, end), "the bits end before the term does");
        }
        char byte = text_[place_.byte];
        if (packed_) {
            bool set = byte >> (7 - place_.bit) & 1;
            place_ = {place_.byte + (place_.bit + 1) / 8, (place_.bit + 1) % 8};
            return set;
        }
        if (byte != '0' && byte != '1')
            fail(DiagnosticKind::UnexpectedCharacter, spanOf(place_.byte, place_.byte + 1), "expected `0` or `1`",
                 {"if the term is packed into bytes, choose {}", "blc8"});
        ++place_.byte;
        return byte == '1';
    }

    bool accept(bool first, bool second) {
        Place before = place_;
        if (bit() == first && bit() == second)
            return true;
        place_ = before;
        return false;
    }

    void checkDepth(size_t depth, size_t begin) {
        if (depth > limits::nesting)
            fail(DiagnosticKind::LimitExceeded, spanOf(begin, begin + 1),
                 fmt::format("this is nested more than {} levels deep", limits::nesting));
    }

    Expr* term(size_t binders, size_t depth) {
        size_t begin = skipBlanks();
        checkDepth(depth, begin);
        size_t applications = 0;
        while (accept(false, true))
            ++applications;
        if (applications > 0) {
            auto* apply = unit_.make<Apply>({}, term(binders, depth + 1));
            while (apply->arguments.size() < applications)
                apply->arguments.push_back(term(binders, depth + 1));
            apply->span = spanFrom(begin);
            return apply;
        }
        std::vector<Pattern*> parameters;
        for (size_t start = begin; accept(false, false); start = skipBlanks()) {
            checkDepth(depth++, start);
            parameters.push_back(
                unit_.arena.make<Pattern>(Pattern::Kind::Variable, spanFrom(start), binderAt(binders++)));
        }
        if (parameters.empty())
            return variable(binders, begin);
        Expr* body = term(binders, depth);
        return unit_.make<Lambda>(spanFrom(begin), std::move(parameters), body);
    }

    Expr* variable(size_t binders, size_t begin) {
        size_t index = 0;
        while (bit())
            ++index;
        if (index > binders)
            fail(DiagnosticKind::UndefinedName, spanFrom(begin),
                 fmt::format("this is variable {}, but it is under {}", index, counted(binders, "abstraction")));
        return unit_.make<Name>(spanFrom(begin), binderAt(binders - index));
    }

    std::string_view text_;
    uint32_t base_;
    bool packed_;
    Unit& unit_;
    Diagnostics& diagnostics_;
    Place place_;
};

} // namespace

std::unique_ptr<Unit> parseBinary(const SourceFile& file, Notation notation, Diagnostics& diagnostics) {
    auto unit = std::make_unique<Unit>();
    unit->notation = notation;
    try {
        Parser(file, *unit, diagnostics).run();
    } catch (const Rejected&) {
        return nullptr;
    }
    return unit;
}

} // namespace lazuli::lambda
