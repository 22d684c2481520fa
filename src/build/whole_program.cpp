#include "build/whole_program.h"

namespace lazuli::build {

std::vector<std::string> WholeProgram::objects(core::Program program, const Sources& sources,
                                               const jobs::BackendOptions& options) const {
    std::string key = cacheKey(sources, reading_, options);
    if (auto found = cache_ ? cache_->find(key) : std::nullopt)
        return std::move(*found);
    hasCompiled_ = true;
    std::vector<std::string> compiled = compileObjects(std::move(program), sources, options, watch_());
    if (cache_)
        cache_->store(key, compiled);
    return compiled;
}

std::unique_ptr<jobs::Executable> WholeProgram::loadWhole(core::Program program, const Sources& sources,
                                                          const jobs::BackendOptions& options) const {
    return loadObjects(objects(std::move(program), sources, options));
}

} // namespace lazuli::build
