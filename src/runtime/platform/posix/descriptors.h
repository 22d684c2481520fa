// Reading and writing, however a descriptor was handed over.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

namespace lazuli::runtime {

// A closed standard stream would give its number to the next file that is opened. So each gets a stand-in, opened the
// wrong way round, on which reading or writing fails as it would have.
void reserveStandardStreams();

// Says whether poll's `events` came in time. A negative time is for ever.
bool awaitDescriptor(int descriptor, short events, int milliseconds);

// These wait even for a descriptor that does not block, and go on after a signal. They give the count, or the
// number of an error, negated.
ptrdiff_t readSome(int descriptor, std::span<char> room);
ptrdiff_t writeSome(int descriptor, std::string_view bytes);
// Gives the number of an error, or 0.
int writeAll(int descriptor, std::string_view bytes);

} // namespace lazuli::runtime
