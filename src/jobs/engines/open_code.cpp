#include "jobs/engines/open_code.h"

namespace lazuli::jobs {

OpenCode::OpenCode(const Program& program, const Sources& sources, const Settings& settings, const core::Rules& rules,
                   bool bare)
    : code_(std::make_shared<mcode::open::Code>(mcode::open::lower(program, sources, rules, bare))),
      tiers_({code_, &code_->module}, reduce::externals(*code_), settings) {
    if (settings.verify)
        verifyMcode(code_->module);
}

reduce::Normalisation& OpenCode::normalisation(Engine tier, bool resumable) {
    if (tier != tier_) {
        runtime::LinkedProgram linked = tier == Engine::Native ? tiers_.native() : tiers_.interpreted();
        normalisation_ = reduce::normalisationOf(*code_, linked, resumable);
        tier_ = tier;
    }
    return *normalisation_;
}

} // namespace lazuli::jobs
