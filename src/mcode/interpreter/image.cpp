#include "mcode/interpreter/image.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace lazuli::mcode::interpreter {
namespace {

constexpr size_t entryWords = sizeof(Entry) / sizeof(Word);

External unary(std::string_view name, double (*function)(double)) {
    return {name, function};
}

std::span<const External> standardExternals() {
    // clang-format off
    static const External all[] = {
#define LAZULI_EXTERNAL(result, name, parameters) {#name, runtime::name},
        LAZULI_ENTRY_POINTS(LAZULI_EXTERNAL)
#undef LAZULI_EXTERNAL
        unary("sqrt", std::sqrt), unary("fabs", std::fabs), unary("floor", std::floor), unary("ceil", std::ceil),
        unary("exp", std::exp),   unary("log", std::log),   unary("lgamma", std::lgamma),
        unary("sin", std::sin),   unary("cos", std::cos),   unary("tan", std::tan),
        unary("asin", std::asin), unary("acos", std::acos), unary("atan", std::atan),
        unary("sinh", std::sinh), unary("cosh", std::cosh), unary("tanh", std::tanh),
        {"atan2", static_cast<double (*)(double, double)>(std::atan2)},
    };
    // clang-format on
    return all;
}

bool needsEntry(const Static& object) {
    return object.kind == Static::Kind::Info && object.words.front().kind == Operand::Kind::Function;
}

} // namespace

Image::Image(const Module& module, std::span<const External> externals, std::span<const Entry> entries)
    : entries_(entries) {
    for (std::span<const External> list : {externals, standardExternals()})
        for (const External& each : list)
            externals_.try_emplace(Symbol(each.name), each);
    size_t size = 0;
    for (const Static& object : module.statics) {
        if (object.kind == Static::Kind::Import)
            throw std::logic_error("only a whole program can be interpreted, but this imports " + object.name);
        offsets_.push_back(size + (needsEntry(object) ? entryWords : 0));
        size = offsets_.back() + object.words.size();
    }
    memory_.resize(size);
}

const External& Image::external(Symbol name) const {
    auto found = externals_.find(name);
    if (found == externals_.end())
        throw std::logic_error("there is no entry point called " + name.str());
    return found->second;
}

Word Image::resolve(const Operand& constant) {
    switch (constant.kind) {
    case Operand::Kind::Static: return reinterpret_cast<Word>(address(constant.index)) + constant.bits;
    case Operand::Kind::Function: throw std::logic_error("only an Info or the Program can hold the address of code");
    case Operand::Kind::Text:
        return reinterpret_cast<Word>(constant.name.empty() ? "" : constant.name.text().data()) + constant.bits;
    case Operand::Kind::External: return reinterpret_cast<Word>(external(constant.name).address);
    default: return constant.bits;
    }
}

void Image::fill(const Module& module) {
    for (StaticId id = 0; id < module.statics.size(); ++id) {
        std::span<const Operand> words = module.statics[id].words;
        Word* next = address(id);
        if (needsEntry(module.statics[id])) {
            FunctionId function = words.front().index;
            std::memcpy(next - entryWords, &entries_[function], sizeof(Entry));
            bool isThunk = module.functions[function].kind == Function::Kind::Thunk;
            *next++ = isThunk ? reinterpret_cast<Word>(enterThunk) : reinterpret_cast<Word>(enterFunction);
            words = words.subspan(1);
        } else if (id == module.program) {
            *next++ = reinterpret_cast<Word>(enterMain);
            *next++ = reinterpret_cast<Word>(&entries_[words.front().index]);
            words = words.subspan(2);
        }
        for (const Operand& word : words)
            *next++ = resolve(word);
    }
    pristine_ = memory_;
}

void Image::reset() {
    std::ranges::copy(pristine_, memory_.begin());
}

} // namespace lazuli::mcode::interpreter
