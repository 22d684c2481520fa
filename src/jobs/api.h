// What the page can ask for, from JSON to JSON. web/src/api.ts gives the form of each request and answer.
#pragma once

#include <memory>
#include <string>

namespace lazuli::jobs {

class CodeGenerator;

// What one job may use.
struct Caps {
    size_t heap = size_t(256) << 20;
    size_t output = size_t(64) << 10; // of the program's own printing
};

// A program has no files and no environment here, but it runs in this process, for as long as it likes. The Api stays
// with one thread, which needs a deep stack.
class Api {
public:
    // Without a generator, programs are interpreted.
    explicit Api(const Caps& caps, const CodeGenerator* generator = nullptr);
    ~Api();

    // A request that is wrong gets an answer with an `error`. The last stepper is kept, so a request for another step
    // of the same program goes on from where that stands.
    std::string perform(std::string_view job, std::string_view request);

    struct State;

private:
    std::unique_ptr<State> state_;
};

bool isJob(std::string_view name);

// `{"error": message}`
std::string refusal(std::string_view message);

} // namespace lazuli::jobs
