#include "runtime/io/input.h"

#include "runtime/evaluation/thunk.h"
#include "runtime/io/control.h"
#include "runtime/io/output.h"
#include "runtime/primitives/text.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

namespace lazuli::runtime {
namespace {

int inputTimeout = -1;

// False if the time ran out. Before the program waits, what it has printed must be seen: it may be a prompt.
bool awaitInput(int descriptor) {
    pollfd wanted = {descriptor, POLLIN, 0};
    if (poll(&wanted, 1, 0) > 0)
        return true;
    standardOutput.flush();
    int ready = 0;
    do
        ready = poll(&wanted, 1, descriptor == STDIN_FILENO ? inputTimeout : -1);
    while (ready < 0 && errno == EINTR);
    return ready != 0;
}

[[noreturn]] void failRead(int descriptor, int error) {
    char link[32];
    char path[PATH_MAX];
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    ssize_t length = readlink(link, path, sizeof path);
    if (descriptor == STDIN_FILENO || length < 0)
        stop(nullptr, "cannot read %s: %s", descriptor == STDIN_FILENO ? "the input" : "a file", strerror(error));
    stop(nullptr, "cannot read '%.*s': %s", int(length), path, strerror(error));
}

Value readMore(Mutator& mutator, int descriptor) {
    char bytes[textChunk];
    ssize_t count = 0;
    do {
        if (!awaitInput(descriptor)) {
            mutator.root(lazyContents(mutator, descriptor));
            mutator.reserve(3);
            return mutator.makeCons(Value::ofChar(Hiaton), mutator.pop());
        }
        count = read(descriptor, bytes, sizeof bytes);
    } while (count < 0 && (errno == EINTR || errno == EAGAIN));

    if (count < 0 && errno != EBADF)
        failRead(descriptor, errno);
    if (count <= 0) {
        if (descriptor != STDIN_FILENO)
            close(descriptor);
        return nil;
    }
    mutator.root(lazyContents(mutator, descriptor));
    mutator.reserve(3 * count);
    return makeCells(mutator, {bytes, size_t(count)}, mutator.pop());
}

LAZULI_CODE Result contents(Word* heap, Value* roots, Value self) {
    Mutator mutator{heap, roots};
    Value& thunk = mutator.root(self);
    Value list = readMore(mutator, int(self.field(0).toInt()));
    return mutator.result(update(thunk, list));
}

constexpr Info contentsInfo = thunkInfo(contents, 2, 0);

} // namespace

Value lazyContents(Mutator& mutator, int descriptor) {
    mutator.reserve(contentsInfo.words);
    return mutator.make(ThunkTag, headerOf(contentsInfo), Value::ofInt(descriptor));
}

void setInputTimeout(int64_t milliseconds) {
    inputTimeout = int(std::clamp<int64_t>(milliseconds, -1, INT_MAX));
}

Result lz_input(Word* heap, Value* roots) {
    Mutator mutator{heap, roots};
    return mutator.result(readMore(mutator, STDIN_FILENO));
}

} // namespace lazuli::runtime
