// Work on other threads. Unless it says otherwise, a call returns when the work is done, and passes on the first
// exception.
#pragma once

#include <cstddef>
#include <functional>

namespace lazuli::os {

// The compiler recurses over programs, so it runs on a stack of a gigabyte, which costs only what is used. The limits
// on nesting keep well inside that; should the stack still run out, the process ends with a message and status 2.
void onDeepStack(const std::function<void()>& work);

// Returns at once, and says whether a thread could be started. The work must throw nothing.
bool inBackground(std::function<void()> work);

// `work(0)` to `work(count - 1)`, on every core.
void inParallel(size_t count, const std::function<void(size_t)>& work);

} // namespace lazuli::os
