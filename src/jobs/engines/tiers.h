// M-code on its two tiers. The interpreter starts at once. If a job lasts, native code is made beside it, and the job
// starts again in that: the interpreter cannot have come far.
#pragma once

#include "jobs/generator.h"
#include "jobs/settings.h"
#include "mcode/interpreter/interpreter.h"

namespace lazuli::jobs {

// Tiered, Interpreter or Native: what the settings ask for, as far as there is a generator to give it. Work that
// cannot be done twice, as input and output cannot, has to start on its last tier.
Engine tierFor(const Settings& settings, bool mayRestart);

class Tiers {
public:
    Tiers(std::shared_ptr<const mcode::Module> module, std::vector<mcode::External> externals,
          const Settings& settings);

    // With `poll`, closed code asks its host now and then whether to go on.
    runtime::LinkedProgram interpreted(void (*poll)() = nullptr);
    // Waits for it to be made.
    runtime::LinkedProgram native();
    bool hasNative() const;

    // For interpreted work to ask now and then, with the time at which it began: should it start again natively?
    bool isOutgrown(double began);

private:
    struct Compilation;

    std::shared_ptr<Compilation> compilation_; // its thread may outlive this
    std::optional<mcode::LoadedModule> interpreted_;
    bool started_ = false;
};

} // namespace lazuli::jobs
