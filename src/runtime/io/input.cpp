#include "runtime/io/input.h"

#include "runtime/evaluation/thunk.h"
#include "runtime/io/control.h"
#include "runtime/primitives/text.h"
#include "runtime/runtime.h"

#include <algorithm>
#include <climits>
#include <cstring>
#include <utility>

namespace lazuli::runtime {
namespace {

Value readMore(Mutator& mutator, File file) {
    char bytes[textChunk];
    std::optional<size_t> count = current().input.read(file, bytes);
    if (count == 0)
        return nil;
    mutator.root(lazyContents(mutator, file));
    mutator.reserve(3 * count.value_or(1));
    if (!count)
        return mutator.makeCons(Value::ofChar(Hiaton), mutator.pop());
    return makeCells(mutator, {bytes, *count}, mutator.pop());
}

LAZULI_CODE Result contents(Word* heap, Value* roots, Value self) {
    Mutator mutator{heap, roots};
    Value& thunk = mutator.root(self);
    Value list = readMore(mutator, File(self.field(0).toInt()));
    return mutator.result(update(thunk, list));
}

constexpr Info contentsInfo = thunkInfo(contents, 2, 0);

} // namespace

Input::~Input() {
    for (size_t file = 0; file < paths_.size(); ++file)
        if (paths_[file])
            close(File(file));
}

File Input::open(const char* path) {
    File file = host_.open(path, Access::Read);
    if (file < 0)
        return file;
    while (paths_.size() <= size_t(file))
        paths_.push(nullptr);
    paths_[file] = strdup(path);
    return file;
}

void Input::close(File file) {
    free(std::exchange(paths_[file], nullptr));
    host_.close(file);
}

std::optional<size_t> Input::read(File file, std::span<char> room) {
    // Before the program waits, what it has printed must be seen: it may be a prompt.
    if (!host_.awaitInput(file, 0)) {
        standardOutput().flush();
        if (!host_.awaitInput(file, file == StandardInput ? timeout_ : -1))
            return std::nullopt;
    }
    ptrdiff_t count = host_.read(file, room);
    if (count < 0 && file == StandardInput)
        stop(nullptr, "cannot read the input: %s", host_.explain(int(-count)));
    if (count < 0)
        stop(nullptr, "cannot read '%s': %s", paths_[file], host_.explain(int(-count)));
    if (count == 0 && file != StandardInput)
        close(file);
    return count;
}

void Input::setTimeout(int64_t milliseconds) {
    timeout_ = int(std::clamp<int64_t>(milliseconds, -1, INT_MAX));
}

Value lazyContents(Mutator& mutator, File file) {
    mutator.reserve(contentsInfo.words);
    return mutator.make(ThunkTag, headerOf(contentsInfo), Value::ofInt(file));
}

Result lz_input(Word* heap, Value* roots) {
    Mutator mutator{heap, roots};
    return mutator.result(readMore(mutator, StandardInput));
}

} // namespace lazuli::runtime
