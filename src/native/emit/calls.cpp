// Calls and returns.
#include "native/emit/function_emitter.h"
#include "runtime/abi.h"

namespace lazuli::native {

using namespace mcode;

namespace {

std::vector<std::string> pick(const std::vector<std::string>& values, const std::vector<size_t>& indices) {
    std::vector<std::string> picked;
    picked.reserve(indices.size());
    for (size_t index : indices)
        picked.push_back(values[index]);
    return picked;
}

// Only a callee that may end by evaluating a thunk looks at the top of the frame.
std::optional<runtime::Value> topFor(const Instruction& call, bool calleeLooks) {
    if (call.immediate || (calleeLooks && call.roots.empty()))
        return runtime::protocol::topOfFrame(call.immediate);
    return std::nullopt;
}

} // namespace

FunctionEmitter::Text FunctionEmitter::overflowSlot(size_t index) {
    return part_.registerField(offsetof(runtime::Registers, overflow) + index * sizeof(runtime::Word));
}

FunctionEmitter::Text FunctionEmitter::arguments(const Prototype& prototype, const Text& roots,
                                                 const std::vector<Text>& words, const std::vector<Text>& doubles) {
    Text text = prototype.managed ? fmt::format(", ptr {}, ptr {}", state_.heap, roots) : "";
    for (size_t i = 0; i < prototype.words; ++i)
        text += ", i64 " + (i < words.size() ? words[i] : "poison");
    for (size_t i = 0; i < prototype.doubles; ++i)
        text += ", double " + (i < doubles.size() ? doubles[i] : "poison");
    return text.erase(0, 2);
}

void FunctionEmitter::tailCall(const Text& code, const std::vector<Text>& words, const std::vector<Text>& doubles) {
    line("ret {} {}", resultType_,
         let("musttail call {} {} {}({})", prototype_.convention(), resultType_, code,
             arguments(prototype_, "%roots", words, doubles)));
}

FunctionEmitter::Text FunctionEmitter::callStandard(const Text& code, const Text& roots,
                                                    const std::vector<Text>& words) {
    Text result = let("call preserve_nonecc {{ptr,i64}} {}({})", code, arguments({true, words.size()}, roots, words));
    state_.heap = let("extractvalue {{ptr,i64}} {}, 0", result);
    return let("extractvalue {{ptr,i64}} {}, 1", result);
}

void FunctionEmitter::emitCall(const Instruction& instruction) {
    FunctionId id = instruction.operands.front().index;
    const Function& callee = part_.module.functions[id];
    std::vector<Text> values;
    for (size_t i = 1; i < instruction.operands.size(); ++i)
        values.push_back(use(instruction.operands[i]));
    std::vector<Type> types = parameterTypes(callee);
    Placement passed = placeParameters(types, callee.managed);
    for (size_t i = 0; i < passed.overflow.size(); ++i)
        line("store {} {}, ptr {}", llvmType(types[passed.overflow[i]]), values[passed.overflow[i]], overflowSlot(i));
    if (instruction.opcode == Opcode::TailCall)
        return tailCall(part_.function(id), pick(values, passed.words), pick(values, passed.doubles));

    Text roots;
    if (callee.managed) {
        roots = pushRoots(instruction.roots, topFor(instruction, callee.endsInEval));
        forgetValues();
    }
    const Prototype& prototype = part_.prototypes[id];
    Text type = resultType(callee.results, callee.managed);
    Text result = let("call {} {} {}({})", prototype.convention(), type, part_.function(id),
                      arguments(prototype, roots, pick(values, passed.words), pick(values, passed.doubles)));
    if (!callee.managed && callee.results.size() == 1)
        return define(instruction.results.front(), result);

    size_t position = 0;
    if (callee.managed)
        state_.heap = let("extractvalue {} {}, {}", type, result, position++);
    Placement returned = placeResults(callee.results);
    for (const std::vector<size_t>* indices : {&returned.words, &returned.doubles})
        for (size_t index : *indices)
            define(instruction.results[index], let("extractvalue {} {}, {}", type, result, position++));
    for (size_t i = 0; i < returned.overflow.size(); ++i) {
        size_t index = returned.overflow[i];
        define(instruction.results[index], let("load {}, ptr {}", llvmType(callee.results[index]), overflowSlot(i)));
    }
}

void FunctionEmitter::emitReturn(const std::vector<Text>& values) {
    if (!function_.managed && values.size() == 1)
        return line("ret {} {}", resultType_, values.front());
    Text result = "poison";
    size_t position = 0;
    if (function_.managed)
        result = let("insertvalue {} {}, ptr {}, {}", resultType_, result, state_.heap, position++);
    Placement returned = placeResults(function_.results);
    for (const std::vector<size_t>* indices : {&returned.words, &returned.doubles})
        for (size_t index : *indices)
            result = let("insertvalue {} {}, {} {}, {}", resultType_, result, llvmType(function_.results[index]),
                         values[index], position++);
    for (size_t i = 0; i < returned.overflow.size(); ++i) {
        size_t index = returned.overflow[i];
        line("store {} {}, ptr {}", llvmType(function_.results[index]), values[index], overflowSlot(i));
    }
    line("ret {} {}", resultType_, result);
}

// A closure of just the right arity is entered directly, and any other goes to the runtime.
void FunctionEmitter::emitApply(const Instruction& instruction) {
    std::vector<Text> words;
    words.reserve(instruction.operands.size());
    for (const Operand& operand : instruction.operands)
        words.push_back(use(operand));
    size_t count = words.size() - 1;
    Text info = load(words.front(), -int64_t(runtime::FirstTag));
    Text arity = let("load i32, ptr {}", address(info, offsetof(runtime::Info, number)));
    Text own = let("load ptr, ptr {}", address(info, 0));
    Text code = let("select i1 {}, ptr {}, ptr {}", let("icmp eq i32 {}, {}", arity, count), own,
                    part_.runtimeCode(fmt::format("{}{}", part_.module.open ? "lz_open_apply" : "lz_apply", count)));
    if (instruction.opcode == Opcode::TailApply)
        return tailCall(code, words);
    Text roots = pushRoots(instruction.roots, topFor(instruction, true));
    forgetValues();
    define(instruction.results.front(), callStandard(code, roots, words));
}

void FunctionEmitter::emitRuntimeCall(const Instruction& instruction) {
    Text types = "ptr, ptr";
    Text values;
    for (size_t i = 1; i < instruction.operands.size(); ++i) {
        types += fmt::format(", {}", llvmType(function_.typeOf(instruction.operands[i])));
        values += ", " + typed(instruction.operands[i]);
    }
    if (needsRoots(part_.module, instruction))
        values = fmt::format("ptr {}, ptr {}{}", state_.heap, pushRoots(instruction.roots), values);
    else
        values = "ptr null, ptr null" + values;
    forgetValues();

    std::string_view entry = instruction.operands.front().name.text();
    if (instruction.opcode == Opcode::Fail) {
        line("call void {}({})", part_.external(entry, "void", types, "noreturn cold"), values);
        return line("unreachable");
    }
    Text result = let("call {{ptr,i64}} {}({})", part_.external(entry, "{ptr,i64}", types), values);
    state_.heap = let("extractvalue {{ptr,i64}} {}, 0", result);
    define(instruction.results.front(), let("extractvalue {{ptr,i64}} {}, 1", result));
}

} // namespace lazuli::native
