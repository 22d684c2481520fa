// What open code asks of the interpreter. The conformance suite covers the rest.
#include "mcode/interpreter/interpreter.h"
#include "mcode/lower/builder.h"
#include "mcode/passes/passes.h"
#include "mcode/verify.h"
#include "runtime/io/print.h"
#include "runtime/runtime.h"

#include <gmock/gmock.h>

namespace lazuli::mcode {
namespace {

using runtime::Result;
using runtime::Value;
using runtime::Word;
using testing::ElementsAre;

std::vector<Word> noted;

Result note(Word* heap, Value*, Word word) {
    noted.push_back(word);
    return {heap, {}};
}

Result noteSix(Word* heap, Value*, Word a, Word b, Word c, Word d, Word e, Word f) {
    noted.insert(noted.end(), {a, b, c, d, e, f});
    return {heap, {}};
}

Result noteMixed(Word* heap, Value*, double a, Value b, double c, const char* d) {
    noted.insert(noted.end(), {Word(a), b.bits, Word(c), Word(*d)});
    return {heap, {}};
}

// Gives the next few words of the heap a place for their stamps, as a profiler does for all of it.
Result stampFromHere(Word* heap, Value*) {
    static std::array<uint32_t, 8> stamps;
    runtime::registers().stamps = reinterpret_cast<Word>(stamps.data()) - reinterpret_cast<Word>(heap) / 2;
    return {heap, {}};
}

// Ends the run when it is called for the third time.
void pollThrice() {
    noted.push_back(noted.size());
    if (noted.size() == 3)
        runtime::finish(runtime::Done);
}

// Gives the word that follows the function's Info.
LAZULI_CODE Result openApply(Word* heap, Value*, Value function, Value, Value, Value, Value, Value, Value, Value) {
    return {heap, *reinterpret_cast<const Value*>(&runtime::infoOf(function.header()) + 1)};
}

const External externals[] = {{"note", note},
                              {"note_six", noteSix},
                              {"note_mixed", noteMixed},
                              {"stamp_from_here", stampFromHere},
                              {"lz_open_apply1", openApply},
                              {"lz_open_apply2", openApply}};

Operand word(Word bits) {
    return Operand::ofWord(bits);
}

class Interpreter : public testing::Test {
protected:
    // `body` is given the function's parameters.
    Operand define(Function::Kind kind, size_t parameters, auto body) {
        Function function{"f", kind, {Type::Value}};
        Builder build(function);
        build.newBlock();
        std::vector<Operand> given(parameters);
        for (Operand& parameter : given)
            parameter = build.addParameter(0, Type::Value);
        body(build, given);
        module.functions.push_back(std::move(function));
        return Operand::ofFunction(module.functions.size() - 1);
    }

    Operand lay(Static::Kind kind, std::vector<Operand> words, Word offset = 0) {
        module.statics.push_back({"s", kind, std::move(words)});
        return Operand::ofStatic(module.statics.size() - 1, offset);
    }

    // It takes one argument, and has the word 42 after its Info.
    Operand closureOf(Operand code) {
        Operand info = lay(Static::Kind::Info, {code, word(1), word(Word(1) << 32), word(0), word(42)});
        return lay(Static::Kind::Object, {word(runtime::neverTraced), info}, staticHeaderOffset + runtime::FirstTag);
    }

    static void emitNote(Builder& build, Operand operand) {
        build.compute(Opcode::Runtime, Type::Word, {Operand::ofExternal("note"), operand});
    }

    LoadedModule load(auto body, void (*poll)() = nullptr) {
        Operand main = define(Function::Kind::Closure, 1, [&](Builder& build, const auto&) {
            body(build);
            build.end(Opcode::Return, {Operand::ofValue(runtime::nil)});
        });
        module.program = lay(Static::Kind::Table, {main, word(0), word(0), word(0)}).index;
        findRoots(module);
        EXPECT_EQ(verify(module), std::nullopt);
        return LoadedModule(module, externals, poll);
    }

    std::vector<Word> run(const LoadedModule& loaded, runtime::Memory memory = {.stress = true}) {
        noted.clear();
        runtime::EmptyHost host;
        runtime::Runtime runtime(host, {.memory = memory, .registers = &registers});
        runtime.start([&](runtime::Mutator& mutator) { printMain(mutator, loaded.program(), nullptr); });
        EXPECT_EQ(runtime.report().status, runtime::Done);
        return noted;
    }

    Module module;
    runtime::Registers registers = {};
};

TEST_F(Interpreter, SpendsFuelUntilItIsNegative) {
    LoadedModule loaded = load([](Builder& build) {
        BlockId loop = build.newBlock(), spent = build.newBlock();
        emitNote(build, build.compute(Opcode::Spend, Type::Flag, {}, 1));
        build.end(Opcode::Jump, {}, {loop});
        build.continueIn(loop);
        build.leaveIf(build.compute(Opcode::Spend, Type::Flag, {}, 3), spent);
        emitNote(build, word(7));
        build.end(Opcode::Jump, {}, {loop});
        build.continueIn(spent);
    });
    registers.fuel = 7;
    EXPECT_THAT(run(loaded), ElementsAre(false, 7, 7));
    EXPECT_EQ(registers.fuel, -3);
    EXPECT_THAT(run(loaded), ElementsAre(true));
}

TEST_F(Interpreter, PassesSixWordsToAnExternal) {
    LoadedModule loaded = load([](Builder& build) {
        build.compute(Opcode::Runtime, Type::Word,
                      {Operand::ofExternal("note_six"), word(1), word(2), word(3), word(4), word(5), word(6)});
    });
    EXPECT_THAT(run(loaded), ElementsAre(1, 2, 3, 4, 5, 6));
}

TEST_F(Interpreter, PassesEachOperandAsTheTypeOfItsParameter) {
    LoadedModule loaded = load([](Builder& build) {
        build.compute(Opcode::Runtime, Type::Word,
                      {Operand::ofExternal("note_mixed"), Operand::ofDouble(1), word(2), Operand::ofDouble(3),
                       Operand::ofText(Symbol("x"))});
    });
    EXPECT_THAT(run(loaded), ElementsAre(1, 2, 3, 'x'));
}

TEST_F(Interpreter, RejectsACallWithTooFewOperands) {
    auto body = [](Builder& build) { build.compute(Opcode::Runtime, Type::Word, {Operand::ofExternal("note")}); };
    EXPECT_THROW(load(body), std::logic_error);
}

TEST_F(Interpreter, RejectsAnUnknownExternal) {
    auto body = [](Builder& build) { build.compute(Opcode::Runtime, Type::Word, {Operand::ofExternal("absent")}); };
    EXPECT_THROW(load(body), std::logic_error);
}

TEST_F(Interpreter, SendsTheWrongArityToTheOpenApply) {
    module.open = true;
    Operand identity = define(Function::Kind::Closure, 2, [](Builder& build, const auto& parameters) {
        build.end(Opcode::Return, {parameters[1]});
    });
    Operand closure = closureOf(identity);
    Operand inTail = define(Function::Kind::Worker, 0, [&](Builder& build, const auto&) {
        build.end(Opcode::TailApply, {closure, word(2), word(4)});
    });
    LoadedModule loaded = load([&](Builder& build) {
        emitNote(build, build.compute(Opcode::Apply, Type::Value, {closure, word(2)}));
        emitNote(build, build.compute(Opcode::Apply, Type::Value, {closure, word(2), word(4)}));
        emitNote(build, build.compute(Opcode::Call, Type::Value, {inTail}));
    });
    EXPECT_THAT(run(loaded), ElementsAre(2, 42, 42));
}

TEST_F(Interpreter, EvaluatesATopLevelThunkAgainOnlyAfterAReset) {
    Operand code = define(Function::Kind::Thunk, 1, [](Builder& build, const auto& parameters) {
        emitNote(build, word(1));
        build.end(Opcode::Update, {parameters[0], word(8)});
    });
    Operand info = lay(Static::Kind::Info, {code, word(2), word(runtime::Info::Thunk), word(0)});
    Operand thunk = lay(Static::Kind::Thunk, {word(0), info, word(0)}, staticHeaderOffset + runtime::ThunkTag);
    LoadedModule loaded = load(
        [&](Builder& build) { emitNote(build, build.compute(Opcode::Eval, Type::Value, {thunk}, runtime::TagMask)); });
    EXPECT_THAT(run(loaded), ElementsAre(1, 8));
    EXPECT_THAT(run(loaded), ElementsAre(8));
    loaded.reset();
    EXPECT_THAT(run(loaded), ElementsAre(1, 8));
}

TEST_F(Interpreter, HoldsManyProgramsAtOnce) {
    std::vector<std::unique_ptr<LoadedModule>> all;
    for (Word i = 0; i < 200; ++i) {
        module = {};
        all.emplace_back(new LoadedModule(load([&](Builder& build) { emitNote(build, word(i)); })));
    }
    for (Word i : {0, 100, 199})
        EXPECT_THAT(run(*all[i]), ElementsAre(i));
}

TEST_F(Interpreter, StampsAnObjectWithTheAccountInUse) {
    LoadedModule loaded = load([](Builder& build) {
        build.compute(Opcode::Runtime, Type::Word, {Operand::ofExternal("stamp_from_here")});
        Operand object = build.newRegister(Type::Value);
        build.emit(Opcode::Reserve, {}, {}, 2);
        build.emit(Opcode::Charge, {}, {word(5)});
        build.allocate(object, runtime::FirstTag, 2);
        build.emit(Opcode::Charge, {}, {word(6)});
        emitNote(build, build.compute(Opcode::Charged, Type::Word, {object}));
        emitNote(build, build.compute(Opcode::Charged, Type::Word, {}));
    });
    EXPECT_THAT(run(loaded, {}), ElementsAre(5, 6));
}

TEST_F(Interpreter, PollsInALoop) {
    auto body = [](Builder& build) {
        BlockId loop = build.newBlock(), never = build.newBlock();
        build.end(Opcode::Jump, {}, {loop});
        build.continueIn(loop);
        build.leaveIf(build.flag(Opcode::Equal, word(0), 1), never);
        build.end(Opcode::Jump, {}, {loop});
        build.continueIn(never);
    };
    EXPECT_THAT(run(load(body, pollThrice)), ElementsAre(0, 1, 2));
}

TEST_F(Interpreter, PollsInTailCalls) {
    Operand spins = define(Function::Kind::Worker, 0,
                           [](Builder& build, const auto&) { build.end(Opcode::TailCall, {Operand::ofFunction(0)}); });
    auto body = [&](Builder& build) { build.compute(Opcode::Call, Type::Value, {spins}); };
    EXPECT_THAT(run(load(body, pollThrice)), ElementsAre(0, 1, 2));
}

// Each turn goes from a handler to a function's code and back, by calls that only the optimiser makes jumps.
TEST_F(Interpreter, AppliesInTailPositionWithoutStack) {
    Operand count = define(Function::Kind::Closure, 2, [](Builder& build, const auto& parameters) {
        BlockId done = build.newBlock();
        build.leaveIf(build.flag(Opcode::Equal, parameters[1], 0), done);
        build.end(Opcode::TailApply, {parameters[0], build.word(Opcode::Subtract, parameters[1], 2)});
        build.continueIn(done);
        build.end(Opcode::Return, {word(8)});
    });
    Operand closure = closureOf(count);
    LoadedModule loaded = load([&](Builder& build) {
        emitNote(build, build.compute(Opcode::Apply, Type::Value, {closure, word(2'000'000)}));
    });
    EXPECT_THAT(run(loaded, {.maxStack = 1 << 20}), ElementsAre(8));
}

// The word looks like a pointer to a thunk, and the callee overwrites its register and collects.
TEST_F(Interpreter, KeepsARawWordFromTheCollector) {
    Operand collects = define(Function::Kind::Worker, 2, [](Builder& build, const auto&) {
        build.emit(Opcode::Reserve, {}, {}, 2);
        build.allocate(build.newRegister(Type::Value), runtime::FirstTag, 2);
        build.end(Opcode::Return, {word(0)});
    });
    LoadedModule loaded = load([&](Builder& build) {
        Operand raw = build.word(Opcode::Subtract, word(0), 7);
        for (int i = 0; i < 100; ++i) // some of the collections are major
            build.compute(Opcode::Call, Type::Value, {collects, word(0), word(0)});
        emitNote(build, raw);
    });
    EXPECT_THAT(run(loaded), ElementsAre(Word(-7)));
}

} // namespace
} // namespace lazuli::mcode
