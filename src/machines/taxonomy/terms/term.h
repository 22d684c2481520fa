// The one type of term, for the source language Λ and for Λs, Λe, Λk and Λh:
//
//   E ::= x | push_i E | λ_i x. E | E1 ; E2
//
// A combinator is a name for a closed term, and each transformation rewrites the definitions along with the program.
// So the processor needs to know only the forms below.
#pragma once

#include "machines/primitives.h"

#include <span>

namespace lazuli::machines::taxonomy {

struct Term;
using Expr = const Term*;

enum class Component : uint8_t { S, E, K, H };

// What a push makes of its term. The paper tells these apart by their types.
enum class Role : uint8_t {
    Value,      // nothing: it is a variable, a constant, a tuple or a part of one
    Code,       // a function or a continuation
    Normal,     // a suspension that is in normal form, and so is never updated
    Suspension, // one that may be updated
    Argument,   // the same, on its way to a λ
    Pair,       // an Argument that cannot be updated until a λ has given it a slot
};

struct Variable {
    uint32_t id;
    Symbol name;
    bool isSuspension;              // to run it is to evaluate it, not to call it
    std::optional<uint32_t> global; // its place in the table of definitions, which no environment holds
    const core::Variable* source;
};
using Variables = std::span<const Variable* const>;

struct Constant {
    std::string text;
    runtime::Value value;
};

// It takes its operands from s and leaves one result there.
struct Primitive {
    enum class Kind : uint8_t {
        Operate, // one of the language's
        Pack,    // a constructor
        Select,  // field `field` of a tuple, unevaluated
        Fix,     // Y_n f1 … fn = t, where t = (f1 t, …, fn t)
        Callout, // applies a function that the machine did not make
        Updt,    // overwrites a closure, and gives what it was overwritten with
        Hole,    // marks a closure as under evaluation, and gives nothing
    };

    Kind kind;
    std::string name;
    std::string operands; // a letter each, as in core/primitive.h
    bool givesSuspension = false;
    Operation operation{};
    const Shape* shape = nullptr;
    uint32_t field = 0;
    bool takesBoxes = false; // by value, each operand is a tuple that holds a suspension
};

// What a branch of a `case` is for. The branch finds the fields on s, the first on top.
struct Test {
    enum class Kind : uint8_t { Data, Constant, Node, Pair, Otherwise };

    Kind kind;
    std::string name;
    uint32_t fields = 0;
    const Shape* shape = nullptr;
    runtime::Value constant{};
};

struct Tests {
    std::vector<Test> each;
    runtime::Site site = nullptr; // if the subject may be of the wrong kind
    bool underEnvironment = false;
    bool isInLine = false; // no branch calls, and each goes on to what follows the `case`
};

struct Combinator {
    std::string family; // the name without its indices
    std::string name;
    std::vector<size_t> indices;
    Expr definition = nullptr;
    uint32_t arity = 0; // where Adsb has to know it
    bool calls = false;
    bool recursive = false;
};

struct Term {
    enum class Kind : uint8_t {
        Variable,
        Lambda,   // λ_i x. parts[0]
        Push,     // push_i parts[0]
        Sequence, // parts[0] ; parts[1]
        Combinator,

        // What the paper defines in words, or leaves to the reader.
        Skip,      // nothing: the body of a combinator that only pops
        Grab,      // grab_s parts[0]; where that gives a result, parts[1] follows if there is one
        Case,      // a branch for each test
        Primitive, // in Λ, the parts are its operands
        Constant,
        Tuple, // with a `label` it is the node of a graph
        Get,   // parts[0][index]
        Put,   // parts[0][index] := parts[1]

        // Λh
        Store, // Store[parts[0]], in which `variable` is the closure's own address
        Call,  // Call[parts[0]]

        // Λ
        Abstraction, // λx. parts[0]
        Apply,       // parts[0] parts[1]; with Role::Value the argument is evaluated first
    };

    Kind kind;
    Component component = Component::S;
    Role role = Role::Code;
    bool entry = false; // running it counts as a call of a function
    bool calls = false; // it passes control to code that is not in line
    uint32_t index = 0;
    union {
        const Variable* variable = nullptr;
        const Combinator* combinator;
        const Tests* tests;
        const Primitive* primitive;
        const Constant* constant;
        const char* label;
    };
    std::span<const Expr> parts;
    Variables free; // in order of id

    bool is(Kind wanted) const { return kind == wanted; }
    bool is(std::string_view family) const { return kind == Kind::Combinator && combinator->family == family; }
    // push_i x, of a variable or a constant.
    bool pushesValue() const { return kind == Kind::Push && role == Role::Value; }
    bool uses(const Variable* x) const;
    Expr operator[](size_t part) const { return parts[part]; }
};
using Kind = Term::Kind;

// No Int, pointer or constant is this.
constexpr runtime::Value markValue{runtime::MarkerKind | 1 << runtime::immediateShift};

struct Program {
    // In Λ, `value` is the expression. Later it is code that leaves on s what the variable stands for.
    struct Definition {
        const Variable* variable;
        Expr value;
    };
    std::vector<Definition> definitions;
    Expr main = nullptr;

    // Where the machine meets what it did not make. Each is a combinator that finds its operands on s.
    struct Glue {
        Expr evaluate = nullptr;   // the runtime wants a suspension's value
        Expr apply = nullptr;      // the runtime calls a function
        Expr resume = nullptr;     // a value was found where a suspension was to be run
        Expr foreign = nullptr;    // the function to be called is the runtime's
        Expr noArgument = nullptr; // without marks: a λ_s has found the bottom of the stack
    } glue;
    bool returnsByK = false;

    // The same program with each definition and `main` passed through `code`, and the glue through `glued`.
    Program map(const std::function<Expr(Expr)>& code, const std::function<Expr(Expr)>& glued = nullptr) const;
};

} // namespace lazuli::machines::taxonomy
