#include "native/emit/part.h"

#include "native/emit.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace lazuli::native {

using namespace mcode;

namespace {

// In M-code instructions; a part of this size takes LLVM a fraction of a second.
constexpr size_t partSize = 3000;
constexpr size_t smallestSplit = 400;
// Some of LLVM's passes take time quadratic in the size of a function, and beyond this it shows.
constexpr size_t hugeWeight = 6000;
constexpr size_t wordsPerInstruction = 8;

std::string escaped(std::string_view bytes) {
    std::string text;
    for (unsigned char byte : bytes) {
        if (byte < ' ' || byte > '~' || byte == '"' || byte == '\\')
            text += {'\\', "0123456789ABCDEF"[byte >> 4], "0123456789ABCDEF"[byte & 15]};
        else
            text += char(byte);
    }
    return text;
}

// Linkers give `@` a meaning of its own.
std::string global(std::string_view prefix, std::string_view name) {
    std::string symbol(prefix);
    for (char letter : name)
        symbol += letter == '@' ? "%40" : letter == '%' ? "%25" : std::string(1, letter);
    return fmt::format("@\"{}\"", escaped(symbol));
}

size_t weightOf(const Function& function) {
    size_t weight = 0;
    for (const Block& block : function.blocks)
        for (const Instruction& instruction : block.instructions)
            weight += 1 + (instruction.roots.size() + instruction.targets.size()) / 4;
    return weight;
}

// Cuts a list into `count` runs of about equal weight.
std::vector<Range> cut(const std::vector<size_t>& weights, size_t count) {
    size_t total = std::reduce(weights.begin(), weights.end());
    std::vector<Range> ranges;
    uint32_t next = 0;
    for (size_t part = 1, weight = 0; part <= count; ++part) {
        uint32_t begin = next;
        while (next < weights.size() && (part == count || weight < total * part / count))
            weight += weights[next++];
        ranges.push_back({begin, next});
    }
    return ranges;
}

} // namespace

std::vector<Unit> emitParts(const Module& module) {
    std::vector<size_t> code, data;
    for (const Function& function : module.functions)
        code.push_back(weightOf(function));
    for (const Static& object : module.statics)
        data.push_back(object.words.size());
    size_t total = std::reduce(code.begin(), code.end()) + std::reduce(data.begin(), data.end()) / wordsPerInstruction;
    size_t count = total < smallestSplit ? 1 : 2 + total / partSize;
    std::vector<Range> functions = cut(code, count), statics = cut(data, count);

    std::vector<Prototype> all = prototypes(module);
    std::vector<Unit> units;
    for (size_t i = 0; i < count; ++i) {
        Range rest = functions[i];
        for (FunctionId id = rest.begin; id < rest.end; ++id) {
            if (code[id] <= hugeWeight)
                continue;
            units.push_back({Part(module, all, {rest.begin, id}, {}).emit()});
            units.push_back({Part(module, all, {id, id + 1}, {}).emit(), true});
            rest.begin = id + 1;
        }
        units.push_back({Part(module, all, rest, statics[i]).emit()});
    }
    return units;
}

Unit emit(const Module& module) {
    Range functions{0, uint32_t(module.functions.size())}, statics{0, uint32_t(module.statics.size())};
    bool huge = std::ranges::any_of(module.functions, [](const Function& each) { return weightOf(each) > hugeWeight; });
    return {Part(module, prototypes(module), functions, statics).emit(), huge};
}

Part::Part(const Module& module, const std::vector<Prototype>& prototypes, Range functions, Range statics)
    : module(module), prototypes(prototypes), functions_(functions), statics_(statics),
      isWhole_(functions.end - functions.begin == module.functions.size() &&
               statics.end - statics.begin == module.statics.size()) {}

std::string Part::emit() {
    std::string out;
    for (FunctionId id = functions_.begin; id < functions_.end; ++id)
        out += emitFunction(*this, id);
    for (StaticId id = statics_.begin; id < statics_.end; ++id)
        emitStatic(id, out);
    for (const Export& exported : module.exports)
        if (statics_.contains(exported.thunk))
            out += fmt::format("{} = alias i64, ptr {}\n", global("lml$", exported.name.text()), data(exported.thunk));
    if (module.program && statics_.contains(*module.program))
        emitEntryPoint(out);
    out += textDefinitions_ + '\n';
    for (const auto& [name, declaration] : declarations_)
        out += declaration + '\n';
    return out + "\n!0 = !{!\"branch_weights\", i32 1, i32 2000}\n";
}

void Part::emitStatic(StaticId id, std::string& out) {
    const Static& object = module.statics[id];
    if (object.kind == Static::Kind::Import)
        return;
    std::string words;
    for (const Operand& word : object.words)
        words += (words.empty() ? "i64 " : ", i64 ") + constant(word);
    out += fmt::format("{} = {} global [{} x i64] [{}], align 8\n", data(id), linkage(), object.words.size(), words);
}

void Part::emitEntryPoint(std::string& out) {
    out += fmt::format("@{0} = alias i64, ptr {1}\n\n"
                       "define i32 @main(i32 %count, ptr %arguments) nounwind {{\n"
                       "  %status = call i32 {2}(i32 %count, ptr %arguments, ptr {1})\n"
                       "  ret i32 %status\n"
                       "}}\n\n",
                       programSymbol, data(*module.program), external("lz_main", "i32", "i32, ptr, ptr"));
}

std::string Part::constant(const Operand& operand) {
    std::string address;
    switch (operand.kind) {
    case Operand::Kind::Register:
    case Operand::Kind::Word: return std::to_string(int64_t(operand.bits));
    case Operand::Kind::Double: return fmt::format("0x{:016X}", operand.bits);
    case Operand::Kind::Static: address = data(operand.index); break;
    case Operand::Kind::Function: address = function(operand.index); break;
    case Operand::Kind::Text: address = text(operand.name); break;
    case Operand::Kind::External: address = runtimeCode(operand.name.text()); break;
    }
    if (operand.bits != 0)
        address = fmt::format("getelementptr (i8, ptr {}, i64 {})", address, operand.bits);
    return fmt::format("ptrtoint (ptr {} to i64)", address);
}

std::string Part::function(FunctionId id) {
    const Function& named = module.functions[id];
    std::string name = global("lml.", named.name);
    if (functions_.contains(id) || declarations_.contains(name))
        return name;
    const Prototype& prototype = prototypes[id];
    std::string parameters = prototype.managed ? ", ptr, ptr" : "";
    for (size_t i = 0; i < prototype.words + prototype.doubles; ++i)
        parameters += i < prototype.words ? ", i64" : ", double";
    declarations_[name] = fmt::format("declare {} {} {}({}) nounwind", prototype.convention(),
                                      resultType(named.results, named.managed), name, parameters.erase(0, 2));
    return name;
}

std::string Part::data(StaticId id) {
    bool imported = module.statics[id].kind == Static::Kind::Import;
    std::string name = global(imported ? "lml$" : "lml.", module.statics[id].name);
    if (imported || !statics_.contains(id))
        declarations_.try_emplace(name, name + " = external global [0 x i64]");
    return name;
}

std::string Part::text(Symbol bytes) {
    auto [entry, isNew] = texts_.try_emplace(bytes, texts_.size());
    if (isNew)
        textDefinitions_ += fmt::format("@text.{} = private unnamed_addr constant [{} x i8] c\"{}\\00\", align 1\n",
                                        entry->second, bytes.text().size() + 1, escaped(bytes.text()));
    return fmt::format("@text.{}", entry->second);
}

std::string Part::external(std::string_view name, std::string_view result, std::string_view parameters,
                           std::string_view attributes) {
    std::string symbol = fmt::format("@{}", name);
    if (!declarations_.contains(symbol))
        declarations_[symbol] = fmt::format("declare {} {}({}) nounwind {}", result, symbol, parameters, attributes);
    return symbol;
}

std::string Part::runtimeCode(std::string_view name) {
    return external(name, "preserve_nonecc {ptr,i64}", "ptr, ptr, i64");
}

std::string Part::registerField(size_t offset) {
    declarations_.try_emplace("@lz_registers", "@lz_registers = external global [0 x i64]");
    return offset ? fmt::format("getelementptr (i8, ptr @lz_registers, i64 {})", offset) : "@lz_registers";
}

} // namespace lazuli::native
