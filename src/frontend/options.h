#pragma once

#include "support/file_system.h"
#include "syntax/notation.h"

#include <string>
#include <vector>

namespace lazuli::frontend {

struct Options {
    const FileSystem* files = nullptr; // without any, `#include` is an error
    std::vector<std::string> includeFolders;
    std::vector<std::string> defines; // NAME or NAME=VALUE
    bool trustInterfaces = false;     // an existing `x.t` is read, not inferred from `x.m`
    bool separate = false;            // the first file is compiled alone; this trusts interfaces too
    Notation notation = Notation::Lml;
    bool quickStart = false; // the lowered program may lack the parts of the library that it does not name
};

} // namespace lazuli::frontend
