// A program as open code, on whichever tier serves.
#pragma once

#include "jobs/engines/tiers.h"
#include "reduce/engine.h"

namespace lazuli::jobs {

class OpenCode {
public:
    // Takes a program that has been prepared for steps. For bare code, it has to be pure.
    OpenCode(const Program& program, const Sources& sources, const Settings& settings, const core::Rules& rules,
             bool bare);

    const mcode::open::Code& code() const { return *code_; }
    Tiers& tiers() { return tiers_; }

    // On one tier, which is loaded at the first call. To ask for the other drops what this one has kept.
    reduce::Normalisation& normalisation(Engine tier, bool resumable);

private:
    std::shared_ptr<const mcode::open::Code> code_;
    Tiers tiers_;
    Engine tier_ = Engine::Tiered;
    std::optional<reduce::Normalisation> normalisation_;
};

} // namespace lazuli::jobs
