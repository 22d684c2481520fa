// What a program can ask its host.
#include "runtime/primitives/text.h"
#include "runtime/runtime.h"

#include <climits>
#include <cstring>

namespace lazuli::runtime {
namespace {

// `Yes value` or `No value`.
Result answer(Mutator& mutator, bool yes, Value value) {
    mutator.root(value);
    mutator.reserve(2);
    return mutator.result(mutator.make(yes ? LaterTag : FirstTag, constructorHeader(OkFamily, yes, 1), mutator.pop()));
}

Result refusal(Mutator& mutator, ptrdiff_t negatedError) {
    return answer(mutator, false, makeText(mutator, current().host.explain(int(-negatedError))));
}

// The list of `element(0)` to `element(count - 1)`.
template <typename Element>
Value makeList(Mutator& mutator, size_t count, Element element) {
    Value& list = mutator.root(nil);
    while (count-- > 0) {
        mutator.root(element(count));
        mutator.reserve(3);
        list = mutator.makeCons(mutator.pop(), list);
    }
    return mutator.pop();
}

Result makeTexts(Word* heap, Value* roots, const char* const* texts) {
    Mutator mutator{heap, roots};
    size_t count = 0;
    while (texts && texts[count])
        ++count;
    return mutator.result(makeList(mutator, count, [&](size_t i) { return makeText(mutator, texts[i]); }));
}

// The program may be about to look at a file that it has just written.
const char* readPath(Mutator& mutator, Value path) {
    std::span<char> text = readText(mutator, path);
    standardOutput().flush();
    // No file has a null character in its name, and none has the empty name.
    return strlen(text.data()) == text.size() ? text.data() : "";
}

} // namespace

Result lz_open_file(Word* heap, Value* roots, Value path) {
    Mutator mutator{heap, roots};
    File file = current().input.open(readPath(mutator, path));
    return file < 0 ? refusal(mutator, file) : answer(mutator, true, lazyContents(mutator, file));
}

Result lz_open_directory(Word* heap, Value* roots, Value path) {
    Mutator mutator{heap, roots};
    char* listing = nullptr;
    ptrdiff_t size = current().host.list(readPath(mutator, path), listing);
    if (size < 0)
        return refusal(mutator, size);
    Buffer<char>& names = current().readBytes;
    names.truncate(0);
    names.append(listing, size);
    free(listing);

    std::string_view rest(names.data(), names.size());
    auto takeLast = [&](size_t) {
        rest.remove_suffix(1);
        std::string_view name = rest.data() + (rest.rfind('\0') + 1);
        rest.remove_suffix(name.size());
        return makeText(mutator, name);
    };
    return answer(mutator, true, makeList(mutator, std::ranges::count(rest, '\0'), takeLast));
}

Result lz_stat_file(Word* heap, Value* roots, Value path) {
    Mutator mutator{heap, roots};
    FileFacts facts = {};
    if (int error = current().host.inspect(readPath(mutator, path), facts))
        return refusal(mutator, error);
    return answer(mutator, true, makeList(mutator, facts.size(), [&](size_t i) { return Value::ofInt(facts[i]); }));
}

Result lz_arguments(Word* heap, Value* roots) {
    return makeTexts(heap, roots, current().options.arguments);
}

Result lz_environment(Word* heap, Value* roots) {
    return makeTexts(heap, roots, current().host.environment());
}

Result lz_program_name(Word* heap, Value* roots) {
    Mutator mutator{heap, roots};
    return mutator.result(makeText(mutator, current().options.programName));
}

Result lz_working_directory(Word* heap, Value* roots) {
    Mutator mutator{heap, roots};
    char path[PATH_MAX];
    return mutator.result(makeText(mutator, current().host.workingDirectory(path) ? path : ""));
}

} // namespace lazuli::runtime
