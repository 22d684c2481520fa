// The characters with negative codes, by which a program's output steers its input and output.
#pragma once

#include <cstdint>

namespace lazuli::runtime {

enum Control : int64_t {
    ToStandardError = -254,
    ToStandardOutput = -255,
    ToFile = -256, // the characters up to a newline are the file's name
    AppendToFile = -257,
    Flush = -258,
    ReadByLine = -259,
    ReadByKey = -260,
    TimeOutInput = -261, // the next code is the time-out in milliseconds
    Unbuffered = -262,
    TimeOutInputMilliseconds = -264,
    Delay = -265,  // the next code is the delay in milliseconds
    Hiaton = -268, // in the input, where a read timed out
};

} // namespace lazuli::runtime
