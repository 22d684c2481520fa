// All that has been defined and loaded. Each notation has a scope of its own.
#pragma once

#include "frontend/scope/language.h"
#include "jobs/source.h"

#include <functional>
#include <map>

namespace lazuli::jobs {

using frontend::Defined;
using frontend::Expression;
using frontend::Language;
using frontend::Layer;
using frontend::Reading;
using frontend::Scope;

// Text that was typed, and the line of the session on which it starts.
struct Entry {
    std::string text;
    uint32_t line = 1;
};

// Who is told of what a Workspace finds.
struct Listener {
    std::function<void(const Diagnostics&, const Sources&)> diagnose;
    std::function<void(std::string_view line)> remark;
};

// Whatever reads a text tells of its diagnostics. After an error it gives nothing, and has changed nothing.
class Workspace {
public:
    // The options must have files.
    Workspace(SourceOptions options, Listener listener);

    Notation notation() const { return options_.notation; }
    void setNotation(Notation notation);
    const Sources& sources() const { return sources_; }

    bool isIncomplete(const std::string& text) { return language().isIncomplete(text, scope()); }
    bool isContinuation(std::string_view line) { return language().isContinuation(line); }

    // A definition joins the scope. If the entry is read, `replaced` leaves it.
    Reading enter(const Entry& entry, const Layer* replaced);
    // Throws a Failure if the entry is anything else.
    std::shared_ptr<const Expression> readExpression(const Entry& entry);
    // A stopped program, which brings the definitions that it needs. Only if it needs more does it see the scope.
    std::shared_ptr<const Expression> readProgram(const std::string& name, const std::string& text);

    // Throws a Failure if the file cannot be read. One that is rejected is still tried by `reload`.
    Reading load(const std::string& path);
    // Reads the files again, and checks what was typed against them. Gives the last file's reading.
    Reading reload();
    void clear() { shelf().items.clear(); }

    // In order, without those that are shadowed.
    std::vector<Defined> definitions();
    // The library's too.
    std::vector<std::string> names();

private:
    struct Item {
        const SourceFile* text;
        bool isFile;
        std::shared_ptr<const Layer> layer; // null while the text is rejected
    };
    struct Shelf {
        std::unique_ptr<Language> language;
        std::vector<Item> items;
    };

    Shelf& shelf();
    Language& language() { return *shelf().language; }
    static Scope scopeOf(const std::vector<Item>& items);
    Scope scope() { return scopeOf(shelf().items); }

    const SourceFile& add(const Entry& entry);
    const SourceFile& addFile(const std::string& path);
    Reading read(const SourceFile& text, const Scope& scope);
    Reading loadAndReport(const SourceFile& file, const Scope& scope);
    void report() const;

    SourceOptions options_;
    Listener listener_;
    Sources sources_;
    Diagnostics diagnostics_;
    std::map<Notation, Shelf> shelves_;
};

} // namespace lazuli::jobs
