#pragma once

#include "core/lower/lowering.h"

namespace lazuli::driver {

// The standard library, whose source is embedded in the executable.
class Library {
public:
    // Parses and checks every module, and leaves their exports in the environment's scope.
    Library(Sources& sources, types::Environment& environment, Diagnostics& diagnostics);

    void lowerInto(core::Lowering& lowering) const;

private:
    struct File {
        std::unique_ptr<lml::Unit> unit;
        types::Analysis analysis;
    };

    std::vector<File> files_; // the primitives' interface, then the modules
};

} // namespace lazuli::driver
