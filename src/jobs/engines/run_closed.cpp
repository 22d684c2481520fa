#include "jobs/engines/running.h"
#include "jobs/engines/tiers.h"

namespace lazuli::jobs {
namespace {

// The host of a program that starts in the interpreter. It ends that run once native code is there, and of the next
// run's output passes on only what is new.
class RestartingHost final : public RelayHost {
public:
    RestartingHost(Host& outer, Tiers& tiers) : RelayHost(outer), tiers_(tiers) {}

    bool wasOutgrown() const { return outgrown_; }
    void restart() { std::swap(repeated_, written_); }

    ptrdiff_t write(File file, std::string_view bytes) override {
        if (file > StandardError)
            return RelayHost::write(file, bytes);
        if (size_t count = std::min(repeated_[file], bytes.size())) {
            repeated_[file] -= count;
            return ptrdiff_t(count);
        }
        ptrdiff_t count = RelayHost::write(file, bytes);
        written_[file] += std::max<ptrdiff_t>(count, 0);
        return count;
    }

    std::optional<int> endRequested() override {
        if (outgrown_ || !tiers_.isOutgrown(began_))
            return RelayHost::endRequested();
        outgrown_ = true;
        return Interrupted;
    }

private:
    Tiers& tiers_;
    double began_ = runtime::now();
    bool outgrown_ = false;
    std::array<size_t, 3> written_ = {}, repeated_ = {};
};

} // namespace

Run runClosed(Program program, const Sources& sources, const Settings& settings, const RunOptions& options,
              Host& host) {
    auto runIn = [&](runtime::LinkedProgram code, Host& world) {
        Execution execution(world, settings.memory, options, code.registers);
        execution.runtime.start([main = code.program, style = options.show ? &options.style : nullptr](
                                    runtime::Mutator& mutator) { printMain(mutator, *main, style); });
        return execution.result();
    };

    // A value that is shown has no effects. What has been read cannot be read again.
    Engine tier = tierFor(settings, options.mayRestart && options.show && !readsInput(program));
    if (tier == Engine::Native) {
        std::unique_ptr<Executable> code =
            required(settings.generator).loadWhole(std::move(program), sources, settings.backend());
        return runIn(code->linked(), host);
    }
    auto module = std::make_shared<mcode::Module>(compileMcode(std::move(program), sources, settings.backend()));
    Tiers tiers(std::move(module), {}, settings);
    if (tier == Engine::Interpreter)
        return runIn(tiers.interpreted(), host);

    runtime::LinkedProgram interpreted = tiers.interpreted(runtime::poll);
    RestartingHost restarting(host, tiers);
    Run first = runIn(interpreted, restarting);
    if (!restarting.wasOutgrown() || first.status != Interrupted)
        return first;
    restarting.restart();
    return runIn(tiers.native(), restarting);
}

} // namespace lazuli::jobs
