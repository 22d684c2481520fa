#include "runtime/platform/posix/environment.h"

#include "support/size.h"

#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace lazuli::runtime {
namespace {

bool readSize(const char* variable, size_t& size) {
    const char* text = getenv(variable);
    if (!text || !*text)
        return true;
    std::optional<size_t> parsed = parseSize(text);
    if (!parsed)
        dprintf(2, "error: %s is '%s', which is not a size such as 64M or 2G\n", variable, text);
    size = parsed.value_or(0);
    return parsed.has_value();
}

bool isSet(const char* variable) {
    const char* text = getenv(variable);
    return text && *text && strcmp(text, "0") != 0;
}

} // namespace

std::optional<Environment> readEnvironment() {
    Environment environment{{.stress = isSet("LAZULI_GC_STRESS")}, isSet("LAZULI_STATS")};
    if (readSize("LAZULI_MAX_HEAP", environment.memory.maxHeap) &&
        readSize("LAZULI_MAX_STACK", environment.memory.maxStack))
        return environment;
    return std::nullopt;
}

} // namespace lazuli::runtime
