// `lam`, `red` and `ait`. De Bruijn's form is `lam` without the names: `\ \ 2 (2 1)`. In it every binder of a pattern
// or a `let` is `_` and counts, from left to right, and a number that is no index has a `#` before it.
#include "terms/print/notations.h"
#include "terms/print/passes.h"
#include "terms/print/writer.h"

#include <utility>

namespace lazuli::terms::printing {
namespace {

using Kind = Node::Kind;

enum Room : uint8_t {
    Anything,
    Branch,   // a `|` follows, which a `case` at the end would take for its own
    Function, // of an application
    Argument,
};

class LambdaWriter final : Writer {
public:
    LambdaWriter(const Tree& tree, const PrintOptions& options)
        : Writer(tree, options.width), nameless_(options.format == Format::DeBruijn), typed_(isTyped(options.notation)),
          notation_(nameless_ ? Notation::Lam : options.notation) {}

    Printed run() {
        write(Placed{Tree::root, Anything});
        return finish();
    }

private:
    bool isRed() const { return notation_ == Notation::Red; }
    bool isKind(NodeId id, Kind kind) const { return tree_[shown(id)].is(kind); }

    bool needsParentheses(Placed placed) override {
        switch (Node node = tree_[placed.id]; node.kind) {
        case Kind::Name: return node.size > 0 && placed.room == Argument;
        case Kind::Apply: return placed.room == Argument;
        case Kind::Constant: return placed.room >= Function && !nameless_ && isNegative(tree_.constants[node.value]);
        case Kind::Case: return placed.room >= Branch;
        case Kind::As:
        case Kind::Lambda:
        case Kind::Let:
        case Kind::If: return placed.room >= Function;
        default: return false;
        }
    }

    void writeNode(Placed placed) override {
        switch (Node node = tree_[placed.id]; node.kind) {
        case Kind::Index: return write(std::to_string(node.value));
        case Kind::Binder: return nameless_ ? write("_") : write(Spelt{node.value});
        case Kind::As: return write(Placed{node[0], Argument}, " as ", Placed{node[1], Anything});
        case Kind::Constant: return constant(tree_.constants[node.value]);
        case Kind::Tuple: return tuple(node);
        case Kind::Name: return call(placed, node);
        case Kind::Lambda: return lambda(placed, node);
        case Kind::If: return conditional(placed, node);
        case Kind::Case: return match(node);
        case Kind::Let: return let(placed, node);
        case Kind::Definition: return definition(node);
        case Kind::Apply: {
            bool goesOn = isKind(node[0], Kind::Apply) || isKind(node[0], Kind::Name);
            return writeGroup(placed, Breaks::AsNeeded, Placed{node[0], Function, goesOn}, Gap{2},
                              Placed{node[1], Argument});
        }
        default: throw std::logic_error("a form of Lazy ML alone");
        }
    }

    void constant(const core::Constant& value) {
        bool isNumber = !std::holds_alternative<core::Char>(value) && !std::holds_alternative<core::String>(value);
        write((nameless_ && isNumber ? "#" : "") + spell(value, typed_));
    }

    void tuple(Node node) {
        write("(", Breaks::AsNeeded);
        for (NodeId component : node.children()) {
            if (component != node.first)
                write(",", Gap{});
            write(Placed{component, Anything});
        }
        write(Close{}, ")");
    }

    void call(Placed placed, Node node) {
        bool isGroup = node.size > 0 && !placed.chained;
        if (isGroup)
            write(Breaks::AsNeeded);
        write(Spelt{node.value});
        for (NodeId operand : node.children())
            write(Gap{2}, Placed{operand, Argument});
        if (isGroup)
            write(Close{});
    }

    // \x.\y.e, or λx y.e
    void lambda(Placed placed, Node node) {
        bool goesOn = isKind(node[1], Kind::Lambda);
        Placed binder{node[0], Argument}, body{node[1], placed.room, goesOn};
        if (nameless_ && isKind(node[0], Kind::Binder))
            writeGroup(placed, Breaks::AsNeeded, "\\", Gap{2}, body);
        else if (isRed())
            writeGroup(placed, Breaks::AsNeeded, placed.chained ? "" : "λ", binder, goesOn ? "" : ".", Gap{2, goesOn},
                       body);
        else
            writeGroup(placed, Breaks::AsNeeded, "\\", binder, ".", Gap{2, 0}, body);
    }

    void conditional(Placed placed, Node node) {
        writeGroup(placed, Breaks::Together, Breaks::AsNeeded, isRed() ? "IF " : "if ", Placed{node[0], Anything},
                   isRed() ? " THEN" : " then", Gap{2}, Placed{node[1], Anything}, Close{}, Gap{},
                   isRed() ? "ELSE " : "else ", Placed{node[2], placed.room, isKind(node[2], Kind::If)});
    }

    void match(Node node) {
        write(Breaks::Together, "case ", Placed{node[0], Anything}, " of");
        for (NodeId id : node.children(1)) {
            Node clause = tree_[id];
            if (id == node[1])
                write(Gap{2});
            else
                write(Gap{}, "| ");
            write(Breaks::AsNeeded, Placed{clause[0], Anything});
            guard(clause[1]);
            write(" ->", Gap{2}, Placed{clause[2], id == node.last() ? Anything : Branch}, Close{});
        }
        write(Close{});
    }

    // Only Lazy ML has these, in de Bruijn's form.
    void guard(NodeId id) {
        if (!isKind(id, Kind::None))
            write(" & ", Placed{id, Argument});
    }

    // Bindings that follow one another share a `let`, in the notations where that is sequential.
    bool isSequential(Node node) const {
        return node.is(Kind::Let) && !nameless_ && !isRed() && (!node.value || notation_ == Notation::Ait);
    }

    void let(Placed placed, Node node) {
        if (!placed.chained)
            write(Breaks::Together);
        bool isPlain = isSequential(node) || (nameless_ && !node.value);
        write(isRed() ? "LETREC " : isPlain ? "let " : "letrec ", Breaks::Together);
        for (bool isFirst = true;; node = tree_[node.last()]) {
            for (NodeId id : node.children(0, 1)) {
                if (!std::exchange(isFirst, false))
                    write(";", Gap{});
                write(Placed{id, Anything});
            }
            if (!isSequential(node) || !isSequential(tree_[node.last()]) || tree_[node.last()].marked)
                break;
        }
        Placed body{node.last(), placed.room, isKind(node.last(), Kind::Let)};
        if (isRed())
            write(Close{}, Gap{}, "IN ", Placed{body.id, body.room});
        else
            write(Close{}, " in", Gap{}, body);
        if (!placed.chained)
            write(Close{});
    }

    void definition(Node node) {
        write(Breaks::AsNeeded, Placed{node[0], Anything});
        guard(node[1]);
        if (folds(node))
            write(" = ...");
        else if (isKind(node[2], Kind::Lambda)) // its body is indented from the name
            write(isRed() ? " = λ" : " = ", Placed{node[2], Anything, true});
        else
            write(" =", Gap{2}, Placed{node[2], Anything});
        write(Close{});
    }

    bool nameless_;
    bool typed_;
    Notation notation_;
};

} // namespace

Printed writeLambda(Tree& tree, const PrintOptions& options) {
    bool isAit = options.notation == Notation::Ait && options.format == Format::Text;
    if (isAit)
        nestRecursion(tree);
    if (options.format == Format::DeBruijn)
        numberVariables(tree);
    else
        chooseNames(tree, {.everyLetIsRecursive = isAit});
    return LambdaWriter(tree, options).run();
}

} // namespace lazuli::terms::printing
