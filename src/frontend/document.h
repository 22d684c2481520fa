#pragma once

#include "core/ir.h"
#include "frontend/options.h"
#include "support/diagnostic.h"

namespace lazuli::frontend {

class Modules;

// One text on its way to Core, with all that it includes. Any question may be asked at any time, and again: each runs
// those stages that it needs and that have not run. If a stage rejects the text, the answer is false or nothing, and
// the diagnostics say why. An untyped program is one file, and has no types, interface or summary.
//
// The stages recurse over trees as deep as `limits::nesting`, which needs a stack of some hundreds of megabytes.
class Document {
public:
    // The text is as `sourceText` gives it. Parsing throws a Failure if one of the further modules cannot be read.
    Document(std::string name, std::string text, Options options = {}, std::vector<std::string> modulePaths = {});
    ~Document();

    const SourceFile& file() const { return *file_; }
    const Sources& sources() const { return sources_; }
    // Of the stages that have run.
    const Diagnostics& diagnostics() const { return diagnostics_; }

    // Each starts afresh with another text, but does not read the library again.
    void replaceText(std::string text);
    // Parses the file's next line that holds a term, in place of the whole. Gives its number, or nothing at the end.
    std::optional<uint32_t> takeNextLine();

    bool parse();
    // Resolves names, infers types, and checks imports against the modules at hand.
    bool check();
    // The library's definitions, then those of every module, or with `separate` of the first file alone. This may
    // read more files and report errors. Each result is a program of its own, which does not refer to this Document.
    std::optional<core::Program> lower();
    // The same, but throws a Failure for a module, which has no value.
    std::optional<core::Program> lowerProgram();

    bool isModule();
    // What follows a binary term in its file, and comes before its input.
    std::string_view embeddedInput();
    // The smallest expression or pattern that holds this byte of the text, and its type. Even after type errors.
    std::optional<std::pair<Span, std::string>> typeAt(size_t byte);

    std::optional<std::string> printParsed();
    // The type of each top-level name, then the program's.
    std::optional<std::string> printTypes();
    // A program's type, or a module's exports as a `.t` file.
    std::optional<std::string> printInterface();
    // What the first file imports and exports, for `checkLinkage`.
    std::optional<std::string> linkSummary();

    // The paths of the files that were included or followed so far. Their texts are in the sources.
    std::vector<std::string> filesRead() const;

private:
    struct Progress;

    void startWith(const SourceFile& main);
    bool isBlank(const SourceFile& text) const;
    bool parseModules();
    bool checkModules();
    void tryBasicLibrary();
    bool linkModules();
    bool hasTypes() { return modules_ && check(); }

    Sources sources_;
    Diagnostics diagnostics_;
    Notation notation_;
    std::vector<std::string> modulePaths_;
    const SourceFile* file_;
    uint32_t linesTaken_ = 0;
    std::unique_ptr<Modules> modules_; // of Lazy ML
    std::unique_ptr<Progress> progress_;
};

} // namespace lazuli::frontend
