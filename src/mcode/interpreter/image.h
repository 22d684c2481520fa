// What a linker does for native code: lays out the statics, and gives every constant operand its word.
#pragma once

#include "mcode/external.h"
#include "mcode/interpreter/entry.h"
#include "mcode/ir.h"

#include <span>
#include <unordered_map>

namespace lazuli::mcode::interpreter {

class Image {
public:
    // There is an entry for each function. They are not read before `fill`.
    Image(const Module& module, std::span<const External> externals, std::span<const Entry> entries);

    Word* address(StaticId id) { return memory_.data() + offsets_[id]; }
    Word resolve(const Operand& constant);
    const External& external(Symbol name) const;

    void fill(const Module& module);
    void reset();

private:
    std::span<const Entry> entries_;
    std::unordered_map<Symbol, External> externals_;
    std::vector<size_t> offsets_;
    std::vector<Word> memory_;
    std::vector<Word> pristine_;
};

} // namespace lazuli::mcode::interpreter
