// A diagnostic as text:
//
//     main.lml:1:21: error: this branch must be `Int`, but it is `Char`
//      1 | if true then 1 else 'a'
//        |                     ^^^
//        |              - the first branch is `Int`
//        = help: ...
#include "support/diagnostic.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

namespace lazuli {
namespace {

// A line longer than this many bytes is cut to a window that starts a little before its marker.
constexpr size_t windowSize = 120;
constexpr size_t windowLead = 40;
constexpr size_t tabStop = 8;
constexpr size_t maxInclusions = 10;

constexpr std::string_view bold = "1";
constexpr std::string_view red = "1;31";
constexpr std::string_view yellow = "1;33";
constexpr std::string_view blue = "1;34";

// Text that is safe to send to a terminal, and the columns that it fills.
struct Display {
    std::string text;
    size_t width = 0;

    void append(std::string_view bytes) {
        while (!bytes.empty()) {
            auto [code, size, valid] = decodeUtf8(bytes);
            bool printable = valid && code >= ' ' && (code < 0x7F || code >= 0xA0);
            size_t columns = code == '\t' ? tabStop - width % tabStop : displayWidth(code);
            if (code == '\t')
                text.append(columns, ' ');
            else
                text += printable ? bytes.substr(0, size) : "\uFFFD";
            width += columns;
            bytes.remove_prefix(size);
        }
    }
};

std::string printable(std::string_view text) {
    Display display;
    display.append(text);
    return display.text;
}

// The part of a line that is shown for a span, and the columns to mark in it.
struct Excerpt {
    std::string text;
    size_t indent;
    size_t width;
};

Excerpt excerpt(Position at, Span span) {
    std::string_view line = at.file->line(at.line);
    size_t lineOffset = at.file->base + at.file->lineStarts[at.line - at.file->firstLine];
    size_t begin = std::min(span.begin - lineOffset, line.size());
    size_t from = line.size() > windowSize && begin > windowLead ? begin - windowLead : 0;
    size_t to = std::min(from + windowSize, line.size());
    auto insideCharacter = [&](size_t index) { return index < line.size() && (line[index] & 0xC0) == 0x80; };
    while (from > 0 && from < begin && insideCharacter(from))
        ++from;
    while (to > begin && insideCharacter(to))
        --to;
    size_t end = std::clamp<size_t>(std::max(span.end, span.begin) - lineOffset, begin, to);

    Display display;
    display.append(from > 0 ? "..." : "");
    display.append(line.substr(from, begin - from));
    size_t indent = display.width;
    display.append(line.substr(begin, end - begin));
    size_t width = std::max<size_t>(display.width - indent, 1);
    display.append(line.substr(end, to - end));
    display.append(to < line.size() ? "..." : "");
    return {std::move(display.text), indent, width};
}

class Renderer {
public:
    Renderer(const Diagnostic& diagnostic, const Sources& sources, bool colour)
        : diagnostic_(diagnostic), sources_(sources), colour_(colour),
          accent_(diagnostic.severity == Severity::Error ? red : yellow) {}

    std::string render() {
        if (diagnostic_.span.known())
            out_ += paint(bold, sources_.describe(diagnostic_.span) + ":") + " ";
        out_ += paint(accent_, fmt::format("{}:", name(diagnostic_.severity)));
        out_ += " " + paint(bold, printable(diagnostic_.message)) + "\n";
        if (diagnostic_.span.known()) {
            excerpts();
            inclusions();
        }
        for (const std::string& note : diagnostic_.notes)
            remark("note", note);
        if (!diagnostic_.help.empty())
            remark("help", diagnostic_.help.text());
        return std::move(out_);
    }

private:
    struct Mark {
        Position at;
        Span span;
        std::string message;
        bool primary;
    };

    std::string paint(std::string_view style, std::string_view text) const {
        return colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
    }

    std::string gutter(std::string_view number, char rule) const {
        return paint(blue, fmt::format(" {:>{}} {}", number, gutterWidth_, rule));
    }

    Mark markAt(Span span, std::string message, bool primary) const {
        span = sources_.written(span);
        return {sources_.position(span.begin), span, std::move(message), primary};
    }

    // A fault that starts in the text of a macro is shown at the macro's use, and this shows that text.
    std::optional<Label> macroBody() const {
        const SourceFile& file = sources_.fileAt(diagnostic_.span.begin);
        if (file.origins.empty())
            return std::nullopt;
        uint32_t begin = diagnostic_.span.begin - file.base;
        const TextOrigin* run = &originAt(file.origins, begin);
        if (run->macro.empty())
            return std::nullopt;
        uint32_t end = diagnostic_.span.end - file.base;
        if (run != &file.origins.back())
            end = std::min(end, run[1].index);
        uint32_t shift = run->offset - run->index;
        return Label{{begin + shift, end + shift}, "in this expansion of " + quote(run->macro.text())};
    }

    void inclusions() {
        Span span = sources_.written(diagnostic_.span);
        for (size_t shown = 0; shown < maxInclusions; ++shown) {
            span = sources_.fileAt(span.begin).includedAt;
            if (!span.known())
                return;
            remark("note", "included from " + sources_.describe(span));
        }
    }

    // The diagnostic's own file comes first, and each file's lines in order.
    void excerpts() {
        std::vector<Mark> marks{markAt(diagnostic_.span, {}, true)};
        if (std::optional<Label> body = macroBody())
            marks.push_back(markAt(body->span, body->message, false));
        for (const Label& label : diagnostic_.labels)
            marks.push_back(markAt(label.span, label.message, false));
        const SourceFile* file = marks.front().at.file;
        std::ranges::sort(marks, {}, [&](const Mark& mark) {
            return std::tuple(mark.at.file == file ? 0 : mark.at.file->base, mark.at.line, !mark.primary,
                              mark.span.begin);
        });
        for (const Mark& mark : marks)
            gutterWidth_ = std::max(gutterWidth_, std::to_string(mark.at.line).size());

        std::string shown;
        for (const Mark& mark : marks) {
            if (std::exchange(file, mark.at.file) != mark.at.file)
                out_ += fmt::format("{} {}\n", gutter("", '>'), sources_.describe(mark.span));
            auto [text, indent, width] = excerpt(mark.at, mark.span);
            std::string row = gutter(std::to_string(mark.at.line), '|') + (text.empty() ? "" : " ") + text + "\n";
            if (row != shown)
                out_ += shown = row;
            std::string marker = mark.primary ? paint(accent_, std::string(width, '^'))
                                              : paint(blue, std::string(width, '-') + " " + printable(mark.message));
            out_ += fmt::format("{} {}{}\n", gutter("", '|'), std::string(indent, ' '), marker);
        }
    }

    void remark(std::string_view title, std::string_view text) {
        out_ += fmt::format("{} {}: {}\n", gutter("", '='), paint(bold, title), printable(text));
    }

    const Diagnostic& diagnostic_;
    const Sources& sources_;
    bool colour_;
    std::string_view accent_;
    size_t gutterWidth_ = 1;
    std::string out_;
};

} // namespace

std::string render(const Diagnostic& diagnostic, const Sources& sources, bool colour) {
    return Renderer(diagnostic, sources, colour).render();
}

std::string render(const Diagnostics& diagnostics, const Sources& sources, bool colour) {
    std::string out;
    for (const Diagnostic& diagnostic : diagnostics.all())
        out += (out.empty() ? "" : "\n") + render(diagnostic, sources, colour);
    for (Severity severity : {Severity::Error, Severity::Warning})
        if (size_t count = diagnostics.count(severity); count > Diagnostics::Limit)
            out += fmt::format("\n{} not shown\n",
                               counted(count - Diagnostics::Limit, fmt::format("more {}", name(severity))));
    return out;
}

} // namespace lazuli
