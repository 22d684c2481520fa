// One LLVM module under construction: some of the functions and statics, and declarations of whatever they name.
#pragma once

#include "native/emit/convention.h"

#include <map>
#include <unordered_map>

namespace lazuli::native {

struct Range {
    uint32_t begin, end;

    bool contains(uint32_t index) const { return begin <= index && index < end; }
};

class Part {
public:
    Part(const mcode::Module& module, const std::vector<Prototype>& prototypes, Range functions, Range statics);

    std::string emit();

    // Each of these gives an LLVM constant, and declares what it names.
    std::string constant(const mcode::Operand& operand);
    std::string function(mcode::FunctionId id);
    std::string external(std::string_view name, std::string_view result, std::string_view parameters,
                         std::string_view attributes = "");
    std::string runtimeCode(std::string_view name);
    // The address of a field of runtime::Registers.
    std::string registerField(size_t offset);

    const char* linkage() const { return isWhole_ ? "internal" : "dso_local"; }

    const mcode::Module& module;
    const std::vector<Prototype>& prototypes;

private:
    std::string data(mcode::StaticId id);
    std::string text(Symbol bytes);
    void emitStatic(mcode::StaticId id, std::string& out);
    void emitEntryPoint(std::string& out);

    Range functions_, statics_;
    bool isWhole_;
    std::map<std::string, std::string> declarations_;
    std::unordered_map<Symbol, size_t> texts_;
    std::string textDefinitions_;
};

std::string emitFunction(Part& part, mcode::FunctionId id);

} // namespace lazuli::native
