// How expressions are run and shown, as the user has chosen.
#pragma once

#include "jobs/abridging.h"
#include "jobs/settings.h"

namespace lazuli::repl {

struct Settings : jobs::Settings {
    size_t limit = 2000; // the bytes of a value that are shown

    jobs::Settings in(Notation other) const {
        jobs::Settings settings = *this;
        settings.notation = other;
        return settings;
    }
};

} // namespace lazuli::repl
