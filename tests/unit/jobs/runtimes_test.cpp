// A runtime is an instance: any number come and go in one process, side by side, and leave nothing behind.
#include "jobs/engines/running.h"
#include "jobs/engines/simulation.h"
#include "jobs/stepper.h"
#include "mcode/interpreter/interpreter.h"
#include "text.h"

#include <gmock/gmock.h>
#include <malloc.h>

#include <barrier>
#include <filesystem>
#include <fstream>
#include <thread>

#if __has_feature(address_sanitizer)
#include <sanitizer/allocator_interface.h>
#endif

namespace lazuli::test {
namespace {

using testing::HasSubstr;

// One kind of run, compiled once. Each call makes a runtime, and gives what was printed and how it ended.
using Runner = std::function<std::string()>;

std::string summary(const jobs::Run& run, const Streams& streams) {
    return streams.host.output() + (run.problem ? describe(*run.problem, flagAdvice) : "") + " -> " +
           std::to_string(run.status);
}

Runner interpreted(const std::string& source) {
    Text text(source);
    auto loaded =
        std::make_shared<mcode::LoadedModule>(compileMcode(text.program(), text.sources(), text.settings.backend()));
    return [loaded, memory = text.settings.memory] {
        loaded->reset();
        Streams streams("some input");
        jobs::RunOptions options;
        jobs::Execution execution(streams.host, memory, options);
        execution.runtime.start([&](runtime::Mutator& mutator) { printMain(mutator, loaded->program(), nullptr); });
        return summary(execution.result(), streams);
    };
}

Runner simulated(const std::string& source, std::string_view machine) {
    auto text = std::make_shared<Text>(source, Notation::Lam, machine);
    return [text] {
        Streams streams;
        return summary(jobs::run(text->program(), text->sources(), text->settings, {}, streams.host), streams);
    };
}

// It is dropped while it is paused.
Runner stepped(const std::string& source, uint64_t steps) {
    auto text = std::make_shared<Text>(source, Notation::Lam);
    return [text, steps] {
        jobs::Stepper stepper(text->program(), text->sources(), text->settings);
        if (!stepper.moveTo(steps) || stepper.failed())
            return stepper.failed()->failure->message;
        return stepper.reduction().print(text->settings.printing()).text;
    };
}

std::vector<std::pair<Runner, std::string>> everyEnding() {
    const std::string deep = "letrec f = \\n. + 1 (f n) in f 0", growing = "letrec f = \\l. f (l, l) in f ()";
    return {
        {interpreted("itos (Sum [1..1000]) @ \" \" @ input"), "500500 some input -> 0"},
        {interpreted("\"so far\" @ fail \"oops\""), "so farFail:oops -> 1"},
        {interpreted("let f x = 10 / x in itos (f (length input - 10))"), "main:1:14: error: division by zero -> 1"},
        {interpreted("catch (hd []) (\\message. \"caught\")"), "caught -> 0"},
        {interpreted("let rec f l = f (1 . l) @ l in f []"), " exhausted: "},
        {interpreted("let l = from 1 in itos (length l + hd l)"), "heap exhausted"},
        {interpreted("let rec f n = if n < 0# then n else f (n *# n) in f 3#"), "heap exhausted"},
        {interpreted("let rec f n = 1 + f (n + 1) in f 0"), "stack exhausted"},
        {simulated("(\\f x. f (f x)) (\\n. * n n) 3", "g"), "81\n -> 0"},
        {simulated(deep, "cam"), "stack exhausted"},
        {simulated(growing, "asm"), " exhausted: "},
        {simulated("/ 1 0", "fmc"), "division by zero"},
        {simulated(deep, "krivine"), " exhausted: "},
        {stepped("(\\x. x x) (\\x. x x)", 1000), "x x"},
        {stepped(growing, jobs::unlimited), "heap exhausted"},
        {stepped(deep, jobs::unlimited), "stack exhausted"},
    };
}

struct Holdings {
    size_t allocated, mapped, descriptors;
};

Holdings holdings() {
    size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    size_t descriptors = std::ranges::distance(std::filesystem::directory_iterator("/proc/self/fd"));
#if __has_feature(address_sanitizer)
    return {__sanitizer_get_current_allocated_bytes(), pages * 4096, descriptors};
#else
    struct mallinfo2 heap = mallinfo2();
    return {heap.uordblks + heap.hblkhd, pages * 4096, descriptors};
#endif
}

TEST(Runtimes, AThousandComeAndGoOnTwoThreads) {
    constexpr size_t threads = 2, each = 500;
    std::vector<Holdings> found;
    found.reserve(2);
    std::barrier measured(threads, [&]() noexcept { found.push_back(holdings()); });
    std::barrier together(threads);
    auto work = [&](size_t offset) {
        std::vector<std::pair<Runner, std::string>> runs = everyEnding();
        // The first of each kind interns its names, and fills the allocator's caches.
        for (const auto& [run, expected] : runs)
            EXPECT_THAT(run(), HasSubstr(expected));
        measured.arrive_and_wait();
        for (size_t i = 0; i < each; ++i) {
            together.arrive_and_wait();
            const auto& [run, expected] = runs[(i + offset * (i / runs.size())) % runs.size()];
            EXPECT_THAT(run(), HasSubstr(expected));
        }
        measured.arrive_and_wait();
    };
    {
        std::jthread one(work, 0), other(work, 1);
    }

    // A sanitizer counts to the byte. The C library's figure includes its caches, which vary by less than this.
    constexpr bool isExact = __has_feature(address_sanitizer);
    EXPECT_LE(found[1].allocated, found[0].allocated + (isExact ? 0 : 128 * kilobyte));
    // A heap or a stack that was left in each run of just one kind would be four times this. A sanitizer also holds on
    // to what has been freed.
    EXPECT_LE(found[1].mapped, found[0].mapped + (isExact ? 512 : 64) * megabyte);
    EXPECT_EQ(found[1].descriptors, found[0].descriptors);
}

// Gives one endless file, and counts how many are open.
class OneFile final : public jobs::Host {
public:
    jobs::File open(const char*, runtime::Access) override { return 3 + opened++; }
    int close(jobs::File) override { return ++closed, 0; }
    ptrdiff_t read(jobs::File, std::span<char> room) override { return room[0] = 'x', 1; }

    int opened = 0, closed = 0;
};

TEST(Runtimes, CloseTheFilesThatTheProgramLeftOpen) {
    Text text(R"(case openfile "a" in Yes s : tofile "b" @ head 2 s @ fail "early" || No why : why end)");
    OneFile host;
    EXPECT_EQ(jobs::run(text.program(), text.sources(), text.settings, {}, host).problem.value().message, "early");
    EXPECT_EQ(host.opened, 2);
    EXPECT_EQ(host.closed, 2);
}

class Impatient final : public jobs::Host {
    std::optional<int> endRequested() override { return jobs::Interrupted; }
};

TEST(Runtimes, EndWhenTheHostSaysSo) {
    Text text("length (from 1)");
    Impatient host;
    text.settings.level = 0;
    EXPECT_EQ(jobs::run(text.program(), text.sources(), text.settings, {}, host).status, jobs::Interrupted);
}

} // namespace
} // namespace lazuli::test
