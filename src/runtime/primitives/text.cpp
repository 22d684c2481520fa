#include "runtime/primitives/text.h"

#include "runtime/evaluation/failure.h"
#include "runtime/evaluation/thunk.h"
#include "runtime/runtime.h"
#include "support/literal.h"

#include <algorithm>
#include <cstdio>
#include <cstring>

namespace lazuli::runtime {
namespace {

// The rest of a string literal. Its fields are the list that follows it, its bytes and their number.
constexpr Info unpackInfo = thunkInfo(lz_unpack, 4, 1);

} // namespace

Value makeCells(Mutator& mutator, std::string_view text, Value tail) {
    if (text.empty())
        return tail;
    Value first = Value::ofObject(mutator.heap, FirstTag);
    Word* cell = mutator.heap;
    for (unsigned char byte : text) {
        cell[0] = consHeader;
        cell[1] = Value::ofChar(byte).bits;
        cell[2] = Value::ofObject(cell + 3, FirstTag).bits;
        cell += 3;
    }
    cell[-1] = tail.bits;
    mutator.heap = cell;
    return first;
}

Value makeText(Mutator& mutator, std::string_view text) {
    Value& list = mutator.root(nil);
    while (!text.empty()) {
        size_t count = std::min(text.size(), textChunk);
        mutator.reserve(3 * count);
        list = makeCells(mutator, {text.data() + text.size() - count, count}, list);
        text.remove_suffix(count);
    }
    return mutator.pop();
}

// Evaluating the string may itself read one, so the buffer is filled only once all of it is there.
std::span<char> readText(Mutator& mutator, Value text) {
    Value& whole = mutator.root(text);
    Value& rest = mutator.root(text);
    for (; (rest = mutator.evaluate(rest)) != nil; rest = rest.field(1))
        mutator.evaluate(rest.field(0));

    Buffer<char>& bytes = current().readBytes;
    bytes.truncate(0);
    for (rest = whole; (rest = mutator.evaluate(rest)) != nil; rest = rest.field(1))
        bytes.push(char(mutator.evaluate(rest.field(0)).payload()));
    bytes.push('\0');
    mutator.roots -= 2;
    return {bytes.data(), bytes.size() - 1};
}

// A literal that is not empty, followed by `tail`. A long one is unpacked as it is needed.
Result lz_string(Word* heap, Value* roots, const char* bytes, size_t length, Value tail) {
    constexpr size_t atOnce = 64;
    Mutator mutator{heap, roots};
    size_t count = std::min(length, atOnce);
    mutator.root(tail);
    mutator.reserve(3 * count + unpackInfo.words);
    tail = mutator.pop();
    if (count < length)
        tail =
            mutator.make(ThunkTag, headerOf(unpackInfo), tail, reinterpret_cast<Word>(bytes + count), length - count);
    return mutator.result(makeCells(mutator, {bytes, count}, tail));
}

LAZULI_CODE Result lz_unpack(Word* heap, Value* roots, Value self) {
    roots[0] = self;
    const auto* bytes = reinterpret_cast<const char*>(self.field(1).bits);
    Result result = lz_string(heap, roots + 1, bytes, self.field(2).bits, self.field(0));
    update(roots[0], result.value);
    return result;
}

Result lz_format_double(Word* heap, Value* roots, Value format, double number, Site site) {
    Mutator mutator{heap, roots};
    DoubleFormat conversion(readText(mutator, format).data());
    if (!conversion.isValid())
        failAt(mutator, site, "fmtf: not a format for a Double");
    Buffer<char>& text = current().printedNumber;
    size_t length = conversion.length(number);
    text.reserve(length + 1);
    conversion.write(text.data(), number);
    return mutator.result(makeText(mutator, {text.data(), length}));
}

Result lz_parse_double(Word* heap, Value* roots, Value text) {
    Mutator mutator{heap, roots};
    double number = strtod(readText(mutator, text).data(), nullptr);
    mutator.reserve(2);
    return mutator.result(mutator.make(FirstTag, blockHeader(Block::Double, 1), __builtin_bit_cast(Word, number)));
}

} // namespace lazuli::runtime
