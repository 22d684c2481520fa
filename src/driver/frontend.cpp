#include "driver/frontend.h"

#include "driver/library.h"
#include "syntax/lml/lexer.h"
#include "syntax/lml/parse.h"
#include "syntax/lml/printer.h"
#include "types/interface.h"

namespace lazuli::driver {

struct Frontend::State {
    FrontendOptions options;
    std::unique_ptr<lml::Unit> unit;
    types::Environment environment;
    std::optional<Library> library;
    types::Analysis analysis;
};

Frontend::Frontend(Sources& sources, Diagnostics& diagnostics, FrontendOptions options)
    : sources_(sources), diagnostics_(diagnostics), state_(std::make_unique<State>()) {
    state_->options = std::move(options);
}

Frontend::~Frontend() = default;

bool Frontend::parse(const SourceFile& file) {
    state_->unit = lml::parseUnit(lml::tokenize(file, diagnostics_), diagnostics_);
    return !diagnostics_.hasErrors();
}

bool Frontend::isModule() const {
    return state_->unit->declaration != nullptr;
}

std::string Frontend::printParsed() const {
    return lml::print(*state_->unit);
}

bool Frontend::check() {
    state_->library.emplace(sources_, state_->environment, diagnostics_);
    if (!diagnostics_.hasErrors())
        state_->analysis = types::analyse(*state_->unit, types::Origin::User, state_->environment, diagnostics_);
    return !diagnostics_.hasErrors();
}

std::string Frontend::printTypes() const {
    return types::printTypes(state_->analysis);
}

std::string Frontend::printInterface() const {
    return types::printInterface(state_->analysis);
}

core::Program Frontend::lower() {
    core::Lowering lowering(state_->environment);
    state_->library->lowerInto(lowering);
    return lowering.finish(state_->analysis);
}

std::vector<std::string> Frontend::filesRead() const {
    return {};
}

std::string Frontend::linkSummary() const {
    return printInterface();
}

bool checkLinkage(const std::vector<std::pair<std::string, std::string>>&, Sources&, Diagnostics& diagnostics) {
    return !diagnostics.hasErrors();
}

} // namespace lazuli::driver
