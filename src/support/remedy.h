#pragma once

#include "support/size.h"

#include <cstdint>
#include <string_view>

namespace lazuli {

// What would get round a failure. Each shell words it in its own terms: a flag, a setting or a control on the page.
enum class Remedy : uint8_t {
    None,
    MoreHeap,
    MoreStack,
    ShowValue,
    SizeOnly,
    ReduceInstead,
    OtherEngine,
    ListMachines,
};

// What follows a failure's message on a command line, and in a built program.
constexpr std::string_view flagAdvice(Remedy remedy) {
    switch (remedy) {
    case Remedy::MoreHeap: return " (see --max-heap)";
    case Remedy::MoreStack: return " (see --max-stack)";
    case Remedy::ShowValue: return "; --show prints it";
    case Remedy::SizeOnly: return "; `--format size` gives its size";
    case Remedy::ReduceInstead: return "; 'reduce' shows the term";
    case Remedy::OtherEngine: return "; leave out --machine to reduce it";
    case Remedy::ListMachines: return "; 'machines' names them";
    case Remedy::None: break;
    }
    return "";
}

// How every engine says that it has met the limit on the heap, or on the stack.
struct ExhaustionText {
    ExhaustionText(Remedy lack, size_t limit) {
        snprintf(text, sizeof text, "%s the limit of %s",
                 lack == Remedy::MoreHeap ? "heap exhausted: the program's data does not fit in"
                                          : "stack exhausted: the recursion is too deep for",
                 SizeText(limit).text);
    }

    char text[100];
};

} // namespace lazuli
