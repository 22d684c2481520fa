// Compiling one whole program, through the cache.
#pragma once

#include "build/cache.h"
#include "build/compiler.h"

namespace lazuli::build {

// The front end runs every time: it is quick, it finds the sources that make the key, and it repeats the warnings.
class WholeProgram final : public Llvm {
public:
    // `watch` is called if there is anything to compile, and its result is kept for as long as that takes.
    WholeProgram(jobs::SourceOptions reading, std::optional<Cache> cache, std::function<Progress()> watch)
        : reading_(std::move(reading)), cache_(std::move(cache)), watch_(std::move(watch)) {}

    std::vector<std::string> objects(core::Program program, const Sources& sources,
                                     const jobs::BackendOptions& options) const;
    std::unique_ptr<jobs::Executable> loadWhole(core::Program program, const Sources& sources,
                                                const jobs::BackendOptions& options) const override;

    bool hasCompiled() const { return hasCompiled_; }

private:
    jobs::SourceOptions reading_;
    std::optional<Cache> cache_;
    std::function<Progress()> watch_;
    mutable bool hasCompiled_ = false;
};

} // namespace lazuli::build
