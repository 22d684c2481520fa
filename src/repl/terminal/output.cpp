#include "repl/terminal/output.h"

#include "os/console.h"

#include <cstdio>

namespace lazuli::repl {

void say(std::string_view text) {
    if (!os::printResult(text))
        throw Departure();
}

void remark(std::string_view line) {
    os::printRemark(std::string(line) + '\n');
}

void complain(std::string_view problem) {
    remark("error: " + std::string(problem));
}

// The limits on memory are flags of the loop's too.
std::string_view loopAdvice(Remedy remedy) {
    switch (remedy) {
    case Remedy::ShowValue: return "; without :run it is shown";
    case Remedy::SizeOnly: return "";
    case Remedy::ReduceInstead: return "; :step shows the term";
    case Remedy::OtherEngine: return "; after ':machine default' it can be stepped";
    case Remedy::ListMachines: return "; ':machine list' names them";
    default: return flagAdvice(remedy);
    }
}

} // namespace lazuli::repl
