// The state of lowering to open code, shared by the files in this folder. The reference machine states the same rules
// more plainly; whatever is done here for free must be done there at the same moment, or stops would print differently.
#pragma once

#include "core/forms.h"
#include "core/free_variables.h"
#include "core/traverse.h"
#include "mcode/lower/builder.h"
#include "mcode/lower/data.h"
#include "mcode/open/code.h"

#include <deque>

namespace lazuli::mcode::open {

using Variables = core::FreeVariables::Variables;
using Operands = std::vector<Operand>;

// A function or thunk whose code is still to be made.
struct Body {
    FunctionId id;
    const core::Expr* source;
    Variables captured;
    Operand info;
    bool recursive = false; // a thunk of a recursive group
};

class ModuleLowering {
public:
    ModuleLowering(const core::Program& program, const Sources& sources, const core::Rules& rules, bool bare);
    Code run();

    SiteId addSite(Site site);
    // Those that have to be stored to be kept.
    Variables unlessStatic(const Variables& variables) const;
    FunctionId codeOf(const core::Expr& source, Symbol name = {});
    // Queues the code for a closure of `source`.
    const Body& declare(const core::Expr& source, Symbol name = {}, bool recursive = false);
    Operand staticClosure(const core::Expr& function, Symbol name, runtime::Value note);
    Operand constant(const core::Constructor& constructor);
    Operand header(const core::Constructor& constructor);
    // Whether it is built without evaluating anything.
    bool isImmediate(const core::Expr& expr);

    struct Bound {
        Operand value;
        const core::Expr* function = nullptr; // if it is known to be this one
    };

    const core::Program& program;
    Code code;
    Data data;
    core::FreeVariables free;
    core::PerVariable<Bound> bound;
    const size_t noteWords;
    const bool pure;

private:
    void makeStatic(const core::Variable* variable, Operand value);
    void defineStatics();
    void remember(const core::DataType& type);

    Operands statics_;
    std::deque<Body> pending_;
    std::unordered_map<const core::Expr*, FunctionId> functions_;
    std::unordered_map<const core::Expr*, bool> immediate_;
};

class BodyLowering {
public:
    BodyLowering(ModuleLowering& shared, const Body& body);
    Function run();

private:
    // Where an expression's value goes.
    struct Destination {
        enum Kind { Return, Update, Block } kind;
        BlockId block = 0;
    };
    struct Object {
        Operand address;
        runtime::Tag tag;
        Operands words;
    };
    using Received = std::vector<std::pair<const core::Variable*, Operand>>;
    using Expressions = std::span<core::Expr* const>;

    // functions.cpp
    void loadCaptured(runtime::Tag tag);
    void lowerThunk();
    void lowerFunction();
    void lowerCall(const core::Apply& apply, const Destination& to);
    void finishCall(Opcode opcode, Operands operands, const Destination& to);
    Operand callable(Operand function);
    bool isSkipped(Symbol name) const { return !name.empty() && name == rules_.skipped; }

    // expressions.cpp
    void lower(const core::Expr& expr, const Destination& to);
    Operand evaluate(const core::Expr& expr);
    Operand evaluate(Operand value);
    void deliver(Operand value, bool evaluated, const Destination& to);
    void lowerConstruct(const core::Construct& construct, const Destination& to);
    void lowerIf(const core::If& choice, const Destination& to);
    void lowerLet(const core::Let& let, const Destination& to);
    void lowerGroup(const core::Let& let, const Destination& to);
    void lowerAfterBindings(const core::Let& let, const Operands& nodes, const Destination& to);

    // waiting.cpp
    Operand callEngine(std::string_view entry, Operands operands, Type result = Type::Value);
    BlockId newBlock(size_t values);
    Operands parametersOf(BlockId block, size_t count) const;
    void jumpIf(Operand condition, BlockId target, Operands arguments);
    Operand hasTag(Operand value, runtime::Tag tag);
    void jumpIfStatus(Operand value, runtime::Word bits, BlockId target, Operands arguments);
    void spend(int64_t steps, BlockId refused, Operands arguments);
    Operand frame(Site site, Operand number, const Operands& operands);
    void wait(Site site, Operand number, const Operands& operands, Operand blocker, const Destination& to);
    Operands evaluateArguments(Expressions arguments, Site site, const Destination& to);
    void receive(const Received& received);

    // objects.cpp
    Operand delay(const core::Expr& expr, Symbol name = {});
    Operands delayAll(Expressions expressions);
    Operand describe(const core::Expr& expr, Symbol name = {}, std::optional<Operand> address = {});
    Operand describeClosure(const core::Expr& expr, Symbol name, std::optional<Operand> address);
    bool isChain(const core::Expr& expr) const;
    Operand describeChain(const core::Apply& apply, size_t links);
    Operand literal(const core::Constant& constant);
    Operand addObject(runtime::Tag tag, Operand header, Operands fields, std::optional<Operand> address = {});
    Operands describeGroup(const core::Group& group);
    void allocate();

    // clauses.cpp
    struct Choice;
    void lowerMatch(const core::Match& match, const Destination& to);
    void lowerClauses(const core::Expr& source, Operands subjects, const Destination& to);
    void test(const core::Pattern& pattern, Operand value, Choice& choice, Operand* subject);
    void lowerGuard(const core::Clause& clause, Choice& choice, const Destination& to);

    // primitives.cpp
    void lowerPrimitive(const core::Primitive& primitive, const Destination& to);
    void lowerControl(const core::Primitive& primitive, const Destination& to);
    void lowerInline(const core::Primitive& primitive, Operands operands, BlockId general, const Destination& to);

    ModuleLowering& shared_;
    const core::Rules& rules_;
    const Body& body_;
    Function function_;
    Builder build_;
    Operand self_;
    std::optional<BlockId> update_; // where every value of a thunk goes
    std::vector<Object> objects_;   // described, and not yet allocated
    bool inGroup_ = false;          // they may point to each other
};

inline Operand intOperand(int64_t number) {
    return Operand::ofValue(runtime::Value::ofInt(number));
}

} // namespace lazuli::mcode::open
