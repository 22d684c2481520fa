// The verifiers guard every other test, so they must be seen to reject something.
#include "core/forms.h"
#include "core/verify.h"
#include "mcode/verify.h"

#include <gmock/gmock.h>

namespace lazuli {
namespace {

using testing::HasSubstr;
using testing::Optional;

class CoreVerifier : public testing::Test {
protected:
    core::Expr* one() { return program.make<core::Literal>({}, int64_t(1)); }
    core::Expr* negate(core::Expr* operand) {
        return program.make<core::Primitive>({}, core::Op::Negate, std::vector{operand});
    }
    std::optional<std::string> verify(core::Expr* main, core::Form form = core::Form::Normal) {
        program.main = main;
        return core::verify(program, form);
    }

    core::Program program;
    core::Variable* x = program.temporary("x");
};

TEST_F(CoreVerifier, WantsVariablesInScopeAndBoundOnce) {
    EXPECT_EQ(verify(lazyLet(program, x, one(), program.name(x))), std::nullopt);
    EXPECT_THAT(verify(lazyLet(program, x, program.name(x), one())), Optional(HasSubstr("out of scope: x")));
    EXPECT_THAT(verify(lazyLet(program, x, one(), lazyLet(program, x, one(), one()))), Optional(HasSubstr("twice")));
}

TEST_F(CoreVerifier, WantsEvaluatedAtomsOnlyInNormalForm) {
    core::Expr* lazyOperand = lazyLet(program, x, negate(one()), negate(program.name(x)));
    EXPECT_EQ(verify(lazyOperand, core::Form::Flat), std::nullopt);
    EXPECT_THAT(verify(lazyOperand), Optional(HasSubstr("not evaluated")));
    EXPECT_THAT(verify(negate(negate(one()))), Optional(HasSubstr("not an atom")));
}

TEST_F(CoreVerifier, WantsJumpsInTailPosition) {
    core::Variable* label = program.temporary("label");
    core::Expr* jump = program.make<core::Jump>({}, label);
    auto joined = [&](core::Expr* body) {
        return program.make<core::Join>({}, label, std::vector<core::Variable*>{}, one(), body);
    };
    EXPECT_EQ(verify(joined(jump)), std::nullopt);
    EXPECT_THAT(verify(joined(lazyLet(program, x, jump, one()))), Optional(HasSubstr("not a tail")));
}

class McodeVerifier : public testing::Test {
protected:
    using Opcode = mcode::Opcode;
    using Operand = mcode::Operand;
    using Type = mcode::Type;

    // A function of v0, with v1 to spare, after one that gives a Double.
    static std::optional<std::string> verify(std::vector<mcode::Instruction> code) {
        mcode::Function real{"real", mcode::Function::Kind::Worker, {Type::Double}};
        real.blocks = {{{}, {{Opcode::Return, {}, {Operand::ofDouble(1)}}}}};
        mcode::Function tested{"tested", mcode::Function::Kind::Worker, {Type::Value}, {Type::Value, Type::Value}};
        tested.blocks = {{{0}, std::move(code)}};
        return mcode::verify({{real, tested}});
    }

    Operand v0 = Operand::ofRegister(0);
    mcode::Instruction giveV0{Opcode::Return, {}, {v0}};
};

TEST_F(McodeVerifier, FindsAMissingRoot) {
    EXPECT_EQ(verify({{Opcode::Reserve, {}, {}, 2, {}, {v0}}, giveV0}), std::nullopt);
    EXPECT_THAT(verify({{Opcode::Reserve, {}, {}, 2}, giveV0}), Optional(HasSubstr("not a root")));
}

TEST_F(McodeVerifier, FindsAnAllocationBeyondItsReserve) {
    mcode::Instruction reserve{Opcode::Reserve, {}, {}, 2, {}, {v0}};
    EXPECT_EQ(verify({reserve, {Opcode::Allocate, {1}, {Operand::ofWord(3)}, 2}, giveV0}), std::nullopt);
    EXPECT_THAT(verify({reserve, {Opcode::Allocate, {1}, {Operand::ofWord(3)}, 3}, giveV0}),
                Optional(HasSubstr("not reserved")));
}

TEST_F(McodeVerifier, FindsATailCallOfAnotherShape) {
    EXPECT_THAT(verify({{Opcode::TailCall, {}, {Operand::ofFunction(0)}}}), Optional(HasSubstr("shape")));
}

} // namespace
} // namespace lazuli
