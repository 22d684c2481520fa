#pragma once

#include "driver/frontend.h"

#include <pthread.h>

#include <functional>
#include <stdexcept>

namespace lazuli::test {

// The front end is meant to run on a stack of this size.
inline void onLargeStack(std::function<void()> work) {
    auto start = [](void* argument) -> void* {
        (*static_cast<std::function<void()>*>(argument))();
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, size_t{1} << 30);
    pthread_t thread{};
    int failure = pthread_create(&thread, &attributes, start, &work);
    pthread_attr_destroy(&attributes);
    if (failure != 0)
        throw std::runtime_error("cannot start a thread with a large stack");
    pthread_join(thread, nullptr);
}

// One text, taken through the front end as far as it will go.
struct Compilation {
    enum class Stage : uint8_t { Parsed, Checked };

    explicit Compilation(std::string text, Stage last = Stage::Checked) {
        succeeded =
            frontend.parse(sources.add("main.lml", std::move(text))) && (last == Stage::Parsed || frontend.check());
    }

    std::string messages() const { return render(diagnostics, sources, false); }

    Sources sources;
    Diagnostics diagnostics;
    driver::Frontend frontend{sources, diagnostics};
    bool succeeded = false;
};

// Each gives the diagnostics instead, if there is an error.
inline std::string reprinted(std::string text) {
    Compilation parsed(std::move(text), Compilation::Stage::Parsed);
    return parsed.succeeded ? parsed.frontend.printParsed() : parsed.messages();
}

inline std::string interfaceOf(std::string text) {
    Compilation checked(std::move(text));
    return checked.succeeded ? checked.frontend.printInterface() : checked.messages();
}

} // namespace lazuli::test
