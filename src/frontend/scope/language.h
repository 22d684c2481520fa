// What an interactive loop needs of a notation: to read a text in the scope of what was read before it.
#pragma once

#include "core/ir.h"
#include "frontend/options.h"
#include "support/diagnostic.h"

#include <memory>

namespace lazuli::frontend {

struct Defined {
    Symbol name;
    std::string description; // with its type, if it has one
    bool isType = false;
    bool isListed = true; // a constructor is listed only as part of its type
};

// What one entry or one file adds to the scope. It never changes, so a scope can be kept or given up as a whole.
struct Layer {
    virtual ~Layer() = default;

    std::vector<Defined> defined;
    bool isLoaded = false;
};

// A later layer shadows those before it.
using Scope = std::vector<std::shared_ptr<const Layer>>;

// A checked expression, which holds on to the scope that it was read in.
class Expression {
public:
    enum class Use : uint8_t { Run, Step };

    virtual ~Expression() = default;

    // For stepping, the definitions in scope take no steps of their own.
    virtual core::Program lower(Use use) const = 0;
    virtual std::string printParsed() const = 0;

    Notation notation = Notation::Lml;
    std::string type; // empty in an untyped notation
    bool isString = false;
};

// Either may be null. Both are if errors were reported.
struct Reading {
    std::shared_ptr<const Layer> layer;
    std::shared_ptr<const Expression> expression;
};

// Its functions need `onDeepStack`. It must outlive all that it reads.
class Language {
public:
    virtual ~Language() = default;

    // Whether more lines could mend all that is wrong with the text.
    virtual bool isIncomplete(const std::string& text, const Scope& scope) const = 0;
    // Whether a line starts with something that can only go on from the line before.
    virtual bool isContinuation(std::string_view line) const = 0;

    virtual Reading read(const SourceFile& entry, const Scope& scope) = 0;
    // The definitions of a module, or the outer ones of a program and the expression within them.
    virtual Reading load(const SourceFile& file, const Scope& scope) = 0;

    // What is in scope from the start.
    virtual std::vector<std::string> builtInNames() = 0;
};

// They report to `diagnostics`, which must be empty before each text is read.
std::unique_ptr<Language> lazyMl(Sources& sources, Diagnostics& diagnostics, const Options& options);
std::unique_ptr<Language> untypedLanguage(Notation notation, Diagnostics& diagnostics);

// The token that ends a text is the only one with no width.
inline bool isAboutTheEnd(const Diagnostic& diagnostic) {
    return diagnostic.kind == DiagnosticKind::UnexpectedToken && diagnostic.span.begin == diagnostic.span.end;
}

} // namespace lazuli::frontend
