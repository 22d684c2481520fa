// Keeps a job from the rest of the computer, twice: the language loses its files and environment, and in case a program
// gets out of the language, the kernel refuses the process all but computing and the descriptors that it has.
#pragma once

namespace lazuli::server {

// Loads what a confined process could not load for itself. To be called once, before forking.
void prepareForConfinement();

// If not, there is only the language's confinement.
bool kernelCanConfine();

// For good. The process must have one thread, and keeps only its standard streams and `kept`. Throws a Failure.
void confine(int kept);

} // namespace lazuli::server
