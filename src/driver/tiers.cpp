#include "driver/tiers.h"

#include "mcode/verify.h"
#include "native/compile.h"
#include "native/emit.h"
#include "native/jit.h"
#include "os/threads.h"

#include <atomic>

namespace lazuli::driver {

struct Tiers::Compilation {
    std::shared_ptr<const mcode::open::Code> code;
    std::vector<mcode::External> externals;
    int level;
    bool verify;
    std::optional<native::LoadedProgram> loaded;
    std::exception_ptr thrown;
    std::atomic<bool> over = false;

    // Nothing here may touch the source or make a Symbol: in the background, both belong to another thread.
    void run() {
        try {
            std::vector<native::Unit> parts = native::emitParts(code->module);
            std::vector<std::string> objects(parts.size());
            os::inParallel(parts.size(), [&](size_t i) {
                objects[i] = native::compile(parts[i].ir, {parts[i].huge ? 0 : level, verify});
            });
            loaded.emplace(objects, externals);
        } catch (...) {
            thrown = std::current_exception();
        }
        over = true;
        over.notify_all();
    }
};

Tiers::Tiers(mcode::open::Code code, int level, bool verify)
    : code_(std::make_shared<mcode::open::Code>(std::move(code))),
      compilation_(new Compilation{code_, reduce::externals(*code_), level, verify}) {
    if (std::optional<std::string> problem = verify ? mcode::verify(code_->module) : std::nullopt)
        throw std::logic_error("after the stage 'mcode': " + *problem);
}

const runtime::Program& Tiers::interpreted() {
    if (!interpreted_)
        interpreted_.emplace(code_->module, compilation_->externals);
    return interpreted_->program();
}

const runtime::Program& Tiers::native() {
    if (!std::exchange(started_, true))
        compilation_->run();
    compilation_->over.wait(false);
    if (compilation_->thrown)
        std::rethrow_exception(compilation_->thrown);
    return compilation_->loaded->program();
}

// Should it fail, as it does without LLVM, the interpreter simply goes on.
bool Tiers::nativeIsReady() {
    if (!started_)
        started_ = os::inBackground([compilation = compilation_] { compilation->run(); });
    return hasNative();
}

bool Tiers::hasNative() const {
    return compilation_->over && compilation_->loaded;
}

} // namespace lazuli::driver
