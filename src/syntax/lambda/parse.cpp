#include "syntax/lambda/parsers.h"

#include <stdexcept>

namespace lazuli::lambda {
namespace {

std::unique_ptr<Unit> parseAny(const SourceFile& file, Notation notation, Entry entry, Diagnostics& diagnostics) {
    switch (notation) {
    case Notation::Lam:
    case Notation::Red:
    case Notation::Ait: return parseText(file, notation, entry, diagnostics);
    case Notation::Blc:
    case Notation::Blc8: return parseBinary(file, notation, diagnostics);
    case Notation::Lml: break;
    }
    throw std::logic_error("Lazy ML is not an untyped notation");
}

} // namespace

std::unique_ptr<Unit> parse(const SourceFile& file, Notation notation, Diagnostics& diagnostics) {
    return parseAny(file, notation, std::nullopt, diagnostics);
}

std::unique_ptr<Unit> parseEntry(const SourceFile& file, Notation notation, std::span<const Symbol> defined,
                                 Diagnostics& diagnostics) {
    return parseAny(file, notation, defined, diagnostics);
}

} // namespace lazuli::lambda
