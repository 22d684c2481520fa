#pragma once

#include "frontend/document.h"
#include "os/threads.h"

namespace lazuli::test {

// One text, with no files beside it.
struct Compilation : frontend::Document {
    explicit Compilation(std::string text) : Document("main.lml", std::move(text)) {}

    std::string messages() const { return render(diagnostics(), sources(), false); }
};

// Each gives the diagnostics instead, if there is an error.
inline std::string reprinted(std::string text) {
    Compilation compilation(std::move(text));
    std::optional<std::string> printed = compilation.printParsed();
    return printed ? *printed : compilation.messages();
}

inline std::string interfaceOf(std::string text) {
    Compilation compilation(std::move(text));
    std::optional<std::string> printed = compilation.printInterface();
    return printed ? *printed : compilation.messages();
}

} // namespace lazuli::test
