// The traditional C preprocessor, through which every file goes first.
#pragma once

#include "support/diagnostic.h"
#include "support/file_system.h"
#include "syntax/preprocess/traced_text.h"

#include <functional>
#include <optional>

namespace lazuli::preprocess {

struct Options {
    const FileSystem* files = nullptr; // without any, `#include` is an error
    std::vector<std::string> includeFolders;
    std::vector<std::string> defines; // NAME or NAME=VALUE
    // Whether the caller will itself supply the text of this path, which then need not exist.
    std::function<bool(const std::string& path)> supplies;
};

struct Inclusion {
    std::string path;
    Span span;                 // of the name in the directive
    std::optional<size_t> gap; // where in the output the supplied text belongs
};

struct Output {
    TracedText text;
    std::vector<Inclusion> inclusions;
};

// False for a file that preprocessing would leave as it is.
bool isNeeded(std::string_view text, const Options& options);

// Nothing if an error was reported.
std::optional<Output> run(const SourceFile& file, const Options& options, Sources& sources, Diagnostics& diagnostics);

} // namespace lazuli::preprocess
