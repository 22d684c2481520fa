#include "frontend/library.h"

#include "syntax/lml/lexer.h"
#include "syntax/lml/parse.h"

// X(name, extension). Each file sees the exports of those before it.
#define LAZULI_LIBRARY_FILES(X)                                                                                        \
    X(primitives, t) X(basic, m) X(list, m) X(set, m) X(text, m) X(number, m) X(array, m) X(system, m)

#define LAZULI_DECLARE(name, extension) extern "C" const char stdlib_##name##_begin[], stdlib_##name##_end[];
LAZULI_LIBRARY_FILES(LAZULI_DECLARE)
#undef LAZULI_DECLARE

namespace lazuli::frontend {
namespace {

struct EmbeddedFile {
    const char* path;
    const char* begin;
    const char* end;
};

constexpr EmbeddedFile embeddedFiles[] = {
#define LAZULI_ROW(name, extension) {"<stdlib>/" #name "." #extension, stdlib_##name##_begin, stdlib_##name##_end},
    LAZULI_LIBRARY_FILES(LAZULI_ROW)
#undef LAZULI_ROW
};
constexpr size_t basicFiles = 3;

} // namespace

void Library::load(Extent extent, Sources& sources, types::Environment& environment, Diagnostics& diagnostics) {
    while (files_.size() < (extent == Extent::Basics ? basicFiles : std::size(embeddedFiles))) {
        auto [path, begin, end] = embeddedFiles[files_.size()];
        auto parse = files_.empty() ? lml::parseInterface : lml::parseUnit;
        auto unit = parse(lml::tokenize(sources.add(path, {begin, end}), diagnostics), diagnostics);
        if (diagnostics.hasErrors())
            return;
        types::Analysis analysis = types::analyse(*unit, types::Origin::Library, environment, diagnostics);
        environment.bind(analysis.exports);
        files_.push_back({std::move(unit), std::move(analysis)});
    }
}

void Library::lowerInto(core::Lowering& lowering) const {
    lowering.addPrimitives(files_.front().analysis);
    for (const File& module : std::span(files_).subspan(1))
        lowering.addLibraryModule(module.analysis);
}

} // namespace lazuli::frontend
