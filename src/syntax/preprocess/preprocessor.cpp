#include "syntax/preprocess/preprocessor.h"

#include "support/failure.h"
#include "support/limits.h"
#include "support/text.h"
#include "syntax/pasted_text.h"
#include "syntax/preprocess/conditionals.h"
#include "syntax/source_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

namespace lazuli::preprocess {
namespace {

namespace fs = std::filesystem;
using enum Lexeme::Kind;
using enum DiagnosticKind;

constexpr std::string_view predefined = "__LMLC__";
constexpr std::string_view directives[] = {"include", "define", "undef", "if",     "ifdef", "ifndef", "elif",
                                           "else",    "endif",  "error", "pragma", "ident", "line"};
// Programs include this for a type that is predefined.
constexpr std::string_view emptyHeader = "Option";

// Elsewhere `#` is Lazy ML's own, as in `#3 A B C`, or `# Int` continuing a tuple type.
bool startsDirective(std::string_view line) {
    if (!line.starts_with('#'))
        return false;
    Lexeme word = lexemeAt(line, 1);
    if (!word.is(Blank))
        return word.is(Word);
    return std::ranges::count(directives, lexemeAt(line, word.end).text) > 0;
}

bool endsInLineComment(std::string_view line) {
    Lexeme next = lexemeAt(line, 0);
    while (!next.is(End) && !next.is(LineComment))
        next = lexemeAt(line, next.end);
    return next.is(LineComment);
}

// The file's text, with each line that ends in a backslash joined to the next.
TracedText joinLines(const SourceFile& file) {
    std::string_view text = file.text;
    size_t begin = text.starts_with("#!") ? std::min(text.find('\n'), text.size()) : 0;
    TracedText joined;
    for (bool continued = false; begin < text.size();) {
        size_t end = std::min(text.find('\n', begin), text.size() - 1) + 1;
        std::string_view line = text.substr(begin, end - begin);
        continued = (line.ends_with("\\\n") || line.ends_with("\\\r\n")) &&
                    (continued || startsDirective(line) || !endsInLineComment(line));
        joined.append(continued ? line.substr(0, line.rfind('\\')) : line,
                      {.offset = static_cast<uint32_t>(file.base + begin)});
        begin = end;
    }
    return joined;
}

class Preprocessor {
public:
    Preprocessor(const Options& options, Sources& sources) : options_(options), sources_(sources) {}

    Output run(const SourceFile& file) {
        std::string definitions = fmt::format("#define {} 1\n", predefined);
        for (std::string definition : options_.defines) {
            size_t equals = definition.find('=');
            std::ranges::replace(definition, '\n', ' ');
            definitions += fmt::format("#define {} {}\n", definition.substr(0, equals),
                                       equals == std::string::npos ? "1" : definition.substr(equals + 1));
        }
        process(sources_.add("<command line>", std::move(definitions)));
        process(file);
        // Even empty output has a place, where the parser can say so.
        out_.text.append("\n", {.standsFor = {file.base, file.base}});
        return std::move(out_);
    }

private:
    // A macro's arguments may run over several lines, but not past a directive.
    void process(const SourceFile& file) {
        open_.push_back(&file);
        TracedText in = joinLines(file);
        Conditionals conditionals;
        TracedText plain;
        for (size_t begin = 0; begin < in.size();) {
            size_t end = lineEnd(in, begin);
            if (startsDirective(in.view(begin, end))) {
                macros_.expand(std::exchange(plain, {}), out_.text);
                Directive directive;
                directive.line.append(in, begin, end);
                directive.keyword = solidLexemeAt(directive.line.text, 1);
                if (!conditionals.obey(directive, macros_) && !conditionals.skipping())
                    obey(directive);
            } else if (!conditionals.skipping()) {
                appendPasted(in, begin, std::min(end + 1, in.size()), plain);
            }
            begin = end + 1;
        }
        macros_.expand(plain, out_.text);
        conditionals.finish();
        open_.pop_back();
    }

    // A comment may carry a line past its end.
    static size_t lineEnd(const TracedText& in, size_t begin) {
        Lexeme next = lexemeAt(in.text, begin);
        for (; !next.is(Newline) && !next.is(End); next = lexemeAt(in.text, next.end))
            if (next.is(OpenComment))
                throw Rejection{Unterminated, in.written(next.begin, next.begin + 2), "this comment is never closed",
                                "end it with `*/`"};
        return next.begin;
    }

    static void appendPasted(const TracedText& in, size_t begin, size_t end, TracedText& out) {
        if (in.view(begin, end).find("/**/") != std::string_view::npos) {
            for (Lexeme next = lexemeAt(in.text, begin); next.begin < end; next = lexemeAt(in.text, next.end))
                if (next.text == "/**/")
                    out.append(in, std::exchange(begin, next.end), next.begin);
        }
        out.append(in, begin, end);
    }

    void obey(const Directive& directive) {
        const auto& [line, keyword] = directive;
        if (keyword.text == "include") {
            include(directive);
        } else if (keyword.text == "define") {
            macros_.define(line, directive.macroName());
        } else if (keyword.text == "undef") {
            macros_.undefine(directive.macroName().text);
        } else if (keyword.text == "error") {
            throw Rejection{ErrorDirective, directive.span(), line.text.substr(0, line.text.find_first_of("\r\n"))};
        } else if (std::ranges::count(directives, keyword.text) == 0) {
            SpellingGuess guess(keyword.text);
            for (std::string_view known : directives)
                guess.offer(known);
            throw Rejection{MalformedDirective, directive.span(), "there is no directive " + directive.quoted(),
                            guess.best().empty() ? "if this `#` is Lazy ML's, put a space before it"
                                                 : fmt::format("did you mean `#{}`?", guess.best())};
        }
    }

    void include(const Directive& directive) {
        TracedText operand;
        operand.append(directive.line, solidLexemeAt(directive.line.text, directive.keyword.end).begin,
                       directive.line.size());
        if (lexemeAt(operand.text, 0).is(Word))
            macros_.expand(std::exchange(operand, {}), operand);
        bool system = operand.text.starts_with('<');
        size_t closer = operand.text.find(system ? '>' : '"', 1);
        if ((!system && !operand.text.starts_with('"')) || closer == std::string::npos || closer == 1)
            throw Rejection{MalformedDirective, directive.span(), "`#include` must be followed by \"FILE\" or <FILE>"};
        std::string name = operand.text.substr(1, closer - 1);
        Span span = operand.written(0, closer + 1);
        includes_.spend(1, span);
        if (!options_.files && name == emptyHeader)
            return;
        if (!options_.files)
            throw Rejection{MissingInclude, span, "cannot include " + quote(name) + ": the playground has no files",
                            "put the definitions in this program; the library needs no `#include`"};

        std::vector<std::string> folders = options_.includeFolders;
        if (!system)
            folders.insert(folders.begin(), fs::path(open_.back()->path).parent_path());
        for (const std::string& folder : folders) {
            std::string path = tidy(fs::path(folder) / name);
            if (options_.supplies && options_.supplies(path))
                return out_.inclusions.push_back({path, span, out_.text.size()});
            if (options_.files->kindOf(path) != FileSystem::Kind::Absent)
                return includeFile(path, span);
        }
        if (name != emptyHeader)
            rejectMissing(name, span, std::move(folders));
    }

    // Drops each `folder/..`, unless a symbolic link makes that a different place.
    std::string tidy(const fs::path& path) const {
        fs::path normal = path.lexically_normal();
        bool isSame = normal == path || options_.files->isSame(path.parent_path() / ".", normal.parent_path() / ".");
        return isSame ? normal : path;
    }

    [[noreturn]] static void rejectMissing(const std::string& name, Span span, std::vector<std::string> folders) {
        std::string message = "cannot find " + quote(name);
        if (name.ends_with(".t"))
            message += " or its source " + quote(fs::path(name).replace_extension(".m").string());
        for (std::string& folder : folders)
            folder = quote(folder.empty() ? "." : folder);
        if (!folders.empty() && !name.starts_with('/'))
            message += fmt::format(" in {}", fmt::join(folders, " or "));
        throw Rejection{MissingInclude, span, message, "if it is in another folder, name that with `-I`"};
    }

    void includeFile(const std::string& path, Span span) {
        if (open_.size() > limits::includeNesting)
            rejectDepth(span);
        std::string text;
        try {
            text = readSource(*options_.files, path, Notation::Lml);
        } catch (const Failure& failure) {
            throw Rejection{UnreadableFile, span, failure.what()};
        }
        includedBytes_.spend(text.size(), span);
        out_.inclusions.push_back({path, span});
        process(sources_.add(path, std::move(text), span));
        out_.text.append("\n", {.standsFor = span});
    }

    // A file may include itself under a guard, so a cycle is known only once it has failed to end.
    [[noreturn]] void rejectDepth(Span span) const {
        for (auto again = open_.begin(); again != open_.end(); ++again) {
            auto first = std::find_if(open_.begin(), again, [&](const SourceFile* file) {
                return options_.files->isSame(file->path, (*again)->path);
            });
            if (first == again)
                continue;
            std::string chain = quote((*first)->path);
            for (auto next = first + 1; next <= again; ++next)
                chain += (next == first + 1 ? " includes " : ", which includes ") + quote((*next)->path);
            throw Rejection{IncludeCycle, (*again)->includedAt, "the includes form a cycle: " + chain,
                            "remove one of them, or guard a file with `#ifndef`"};
        }
        throw Rejection{LimitExceeded, span,
                        fmt::format("includes are nested more than {} deep", limits::includeNesting)};
    }

    const Options& options_;
    Sources& sources_;
    Budget includes_{limits::includes, fmt::format("this file leads to more than {} includes", limits::includes)};
    Budget includedBytes_{limits::includedBytes,
                          fmt::format("this file includes more than {} MB of text", limits::includedBytes >> 20)};
    Macros macros_;
    std::vector<const SourceFile*> open_;
    Output out_;
};

} // namespace

bool isNeeded(std::string_view text, const Options& options) {
    constexpr std::string_view signs[] = {"\n#", "\\\n", "\\\r\n", "/**/", predefined};
    return !options.defines.empty() || startsDirective(text) ||
           std::ranges::any_of(signs, [&](std::string_view sign) { return text.find(sign) != std::string_view::npos; });
}

std::optional<Output> run(const SourceFile& file, const Options& options, Sources& sources, Diagnostics& diagnostics) {
    try {
        return Preprocessor(options, sources).run(file);
    } catch (const Rejection& rejection) {
        std::string pasted;
        if (rejection.kind == MalformedDirective || rejection.kind == MissingInclude) {
            Position at = sources.position(rejection.span.begin);
            pasted = adviceOnPasted(at.file->line(at.line));
        }
        diagnostics.report(rejection.kind, rejection.span, rejection.message)
            .label(rejection.label.span, rejection.label.message)
            .suggest(pasted.empty() ? rejection.help : pasted);
        return std::nullopt;
    }
}

} // namespace lazuli::preprocess
