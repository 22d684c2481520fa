#pragma once

#include "core/ir.h"
#include "support/diagnostic.h"

namespace lazuli::driver {

// Takes one Lazy ML file from text to Core. Each stage may be asked for once the one before it has succeeded.
//
// The stages recurse over trees as deep as `lml::MaxNesting`, which needs a stack of some hundreds of megabytes.
class Frontend {
public:
    Frontend(Sources& sources, Diagnostics& diagnostics);
    ~Frontend();

    // False if errors were reported.
    bool parse(const SourceFile& file);
    bool isModule() const;
    std::string printParsed() const;

    // Loads the library, resolves names and infers types. False if errors were reported.
    bool check();
    // The type of each top-level name, then the program's.
    std::string printTypes() const;
    // A program's type, or a module's exports as a `.t` file.
    std::string printInterface() const;

    // The whole library's definitions, then the user's. The result does not refer to this Frontend.
    core::Program lower();

private:
    struct State;

    Sources& sources_;
    Diagnostics& diagnostics_;
    std::unique_ptr<State> state_;
};

} // namespace lazuli::driver
