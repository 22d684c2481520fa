#pragma once

#include "core/lower/lowering.h"

namespace lazuli::frontend {

// The standard library, whose source is embedded in the executable.
class Library {
public:
    // The basics are the primitives, and the functions on functions and lists.
    enum class Extent : uint8_t { Basics, Whole };

    // Parses and checks the modules that are still missing, and leaves their exports in the environment's scope.
    void load(Extent extent, Sources& sources, types::Environment& environment, Diagnostics& diagnostics);

    void lowerInto(core::Lowering& lowering) const;

private:
    struct File {
        std::unique_ptr<lml::Unit> unit;
        types::Analysis analysis;
    };

    std::vector<File> files_; // the primitives' interface, then the modules
};

} // namespace lazuli::frontend
