// What the loop prints, and how it ends early.
#pragma once

#include "support/remedy.h"

#include <string_view>

namespace lazuli::repl {

// Thrown to end the loop, tidying up on the way. It gives the exit status.
struct Departure {
    int status = 0;
};

// On standard output. Throws a Departure if its reader has gone away.
void say(std::string_view text);

// A line on standard error, as it is or as an error.
void remark(std::string_view line);
void complain(std::string_view problem);

// What follows a failure's message here.
std::string_view loopAdvice(Remedy remedy);

} // namespace lazuli::repl
