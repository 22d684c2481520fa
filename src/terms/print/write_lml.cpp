// Lazy ML. A place's room is the loosest lml::Precedence that it can hold; `let`, `if`, `case` and λ go without
// parentheses only where anything could.
#include "terms/print/notations.h"
#include "terms/print/passes.h"
#include "terms/print/prelude.h"
#include "terms/print/writer.h"

#include <algorithm>
#include <utility>

namespace lazuli::terms::printing {
namespace {

using Kind = Node::Kind;
using lml::Precedence;

constexpr uint8_t roomFor(Precedence precedence) {
    return static_cast<uint8_t>(precedence);
}
constexpr uint8_t anything = 0;
constexpr uint8_t argument = roomFor(Precedence::Application) + 1;
// Places for chained nodes that are not expressions.
constexpr uint8_t restOfList = argument + 1, inRecursiveLet = argument + 2;

class LmlWriter final : Writer {
public:
    LmlWriter(const Tree& tree, Operators& operators, Prelude& prelude, size_t width)
        : Writer(tree, width), operators_(operators), prelude_(prelude) {}

    Printed brief() {
        write(Placed{Tree::root, anything});
        return finish();
    }

    // What was let through unchecked may be anywhere by now, so all of it has to be.
    Printed whole(bool unchecked) {
        std::vector<std::string> header = operators_.header();
        std::ranges::move(prelude_.imports(), std::back_inserter(header));
        std::vector<Prelude::Group> types = prelude_.groups();
        bool declares = !header.empty() || !types.empty();
        if (declares)
            write(Breaks::Always);
        for (const std::string& line : header)
            write(line, Gap{});
        std::ranges::for_each(types, [&](const Prelude::Group& group) { typeGroup(group); });
        if (unchecked && !isPlainData())
            write("(", Placed{Tree::root, anything}, "){# NOTCHK #}");
        else
            write(Placed{Tree::root, anything});
        if (declares)
            write(Close{});
        return finish();
    }

private:
    // An operator with just the operands that its fixity asks for.
    struct Operation {
        NameId name;
        const lml::Token* token;
        NodeId left, right; // the same, if it has one
    };

    bool isKind(NodeId id, Kind kind) const { return tree_[shown(id)].is(kind); }

    // Well typed, whatever it came from.
    bool isPlainData() const {
        bool plain = true;
        tree_.walk(Tree::root, [&](NodeId id) {
            Node node = tree_[id];
            plain &= node.is(Kind::Tuple) || node.size == 0 ||
                     (isCons(id) && isCharacter(node[0]) && continuesString(node[1]));
        });
        return plain;
    }
    bool continuesString(NodeId id) const { return isNil(id) || (isCons(id) && isCharacter(tree_[id][0])); }

    // Lists

    bool isSpelt(NodeId id, Symbol spelling, size_t size) const {
        return tree_[id].is(Kind::Name) && tree_[id].size == size && tree_.nameAt(id).spelling == spelling;
    }
    bool isCons(NodeId id) const { return isSpelt(id, core::consConstructor().name, 2); }
    bool isNil(NodeId id) const { return isSpelt(id, core::nilConstructor().name, 0); }
    bool isCharacter(NodeId id) const {
        return tree_[id].is(Kind::Constant) && std::holds_alternative<core::Char>(tree_.constants[tree_[id].value]);
    }

    bool isListLiteral(NodeId id) const {
        if (!isCons(id))
            return false;
        while (isCons(id))
            id = tree_[id][1];
        return isNil(id);
    }

    void list(NodeId id) {
        std::string bytes;
        NodeId rest = id;
        for (; isCons(rest) && isCharacter(tree_[rest][0]); rest = tree_[rest][1])
            bytes += char(std::get<core::Char>(tree_.constants[tree_[tree_[rest][0]].value]).code);
        if (isNil(rest))
            return write(spellString(bytes));
        write("[", Breaks::AsNeeded);
        elements(tree_[id]);
    }

    void elements(Node cell) {
        write(Placed{cell[0], anything});
        if (isNil(cell[1]))
            write(Close{}, "]");
        else
            write(";", Gap{}, Placed{cell[1], restOfList, true});
    }

    // Operators

    const lml::Token* tokenOf(NameId id) {
        const Name& name = tree_.names[id];
        return name.suffix == 0 ? operators_.operatorSpelt(name.spelling) : nullptr;
    }

    std::optional<Operation> operation(NodeId id) {
        std::array<NodeId, 2> operands{}; // from the right
        size_t count = 0;
        for (; tree_[id].is(Kind::Apply) && count < 2; id = tree_[id][0])
            operands[count++] = tree_[id][1];
        Node head = tree_[id];
        if (!head.is(Kind::Name) || count + head.size == 0 || count + head.size > 2)
            return {};
        const lml::Token* token = tokenOf(head.value);
        if (!token || token->is(lml::TokenKind::Comma) || count + head.size != (token->isInfix() ? 2 : 1))
            return {};
        for (NodeId operand : std::views::reverse(head.children()))
            operands[count++] = operand;
        return Operation{head.value, token, operands[count - 1], operands[0]};
    }

    void writeOperation(Placed placed, const Operation& whole) {
        const lml::Token& token = *whole.token;
        uint8_t own = roomFor(token.precedence);
        Spelt name{whole.name};
        if (token.fixity == Fixity::Prefix)
            return write(name, token.is(lml::TokenKind::UserOperator) ? " " : "",
                         Placed{whole.right, uint8_t(own + 1)});
        // A record's accessor touches its operand, and `f p.x` would suggest that only `p` is that.
        std::string_view spelling = token.text.text();
        bool touches = spelling.size() > 1 && spelling[0] == '.' && lml::startsName(spelling[1]);
        auto operand = [&](NodeId id, Fixity side) {
            if (touches && id == whole.left && tightness(id) == roomFor(Precedence::Application))
                return Placed{id, argument};
            if (token.fixity != side)
                return Placed{id, uint8_t(own + 1)};
            // Were the rest of a cons a literal, so would this have been.
            std::optional<Operation> inner = operation(id);
            return Placed{id, own, token.isInfix() && inner && inner->token->precedence == token.precedence};
        };
        if (token.fixity == Fixity::Postfix)
            return write(operand(whole.left, Fixity::Postfix), touches ? "" : " ", name);
        Gap gap{uint8_t(token.is(lml::TokenKind::Dot) ? 0 : 2)};
        writeGroup(placed, Breaks::AsNeeded, operand(whole.left, Fixity::InfixLeft), touches ? "" : " ", name, gap,
                   operand(whole.right, Fixity::InfixRight));
    }

    void name(NameId id) {
        if (tokenOf(id))
            write("(", Spelt{id}, ")");
        else
            write(Spelt{id});
    }

    // Expressions and patterns

    // The most that a place may ask of it.
    uint8_t tightness(NodeId id) {
        switch (Node node = tree_[id]; node.kind) {
        case Kind::Constant: return isNegative(tree_.constants[node.value]) ? roomFor(Precedence::Negation) : argument;
        case Kind::Negation: return roomFor(Precedence::Negation);
        case Kind::As: return tree_.nameAt(node[0]).isWildcard() ? tightness(node[1]) : argument;
        case Kind::Lambda:
        case Kind::Let:
        case Kind::Case:
        case Kind::If: return anything;
        case Kind::Name:
        case Kind::Apply: {
            if (node.size == 0 || isListLiteral(id))
                return argument;
            std::optional<Operation> whole = operation(id);
            return roomFor(whole ? whole->token->precedence : Precedence::Application);
        }
        default: return argument;
        }
    }

    bool needsParentheses(Placed placed) override {
        return placed.room > anything && tightness(placed.id) < placed.room;
    }

    void writeNode(Placed placed) override {
        switch (Node node = tree_[placed.id]; node.kind) {
        case Kind::Binder: return name(node.value);
        case Kind::Constant: return write(spell(tree_.constants[node.value], true));
        case Kind::Tuple: return tuple(node);
        case Kind::Negation: return negation(node);
        case Kind::Name:
        case Kind::Apply: return application(placed, node);
        case Kind::Lambda: return lambda(placed, node);
        case Kind::If: return conditional(placed, node);
        case Kind::Case: return match(node);
        case Kind::Let: return let(placed, node);
        case Kind::Definition: return definition(node, placed.room == inRecursiveLet);
        case Kind::As:
            if (tree_.nameAt(node[0]).isWildcard())
                return write(Placed{node[1], placed.room});
            return write("(", Placed{node[0], argument}, " as ", Placed{node[1], anything}, ")");
        default: throw std::logic_error("not a form of Lazy ML");
        }
    }

    void application(Placed placed, Node node) {
        if (node.size == 0)
            return name(node.value);
        if (placed.room == restOfList)
            return elements(node);
        if (!placed.chained && isListLiteral(placed.id))
            return list(placed.id);
        if (std::optional<Operation> whole = operation(placed.id))
            return writeOperation(placed, *whole);
        if (node.is(Kind::Apply)) {
            bool goesOn = tree_[node[0]].size > 0 && tightness(node[0]) == roomFor(Precedence::Application);
            return writeGroup(placed, Breaks::AsNeeded, Placed{node[0], argument, goesOn}, Gap{2},
                              Placed{node[1], argument});
        }
        if (!placed.chained)
            write(Breaks::AsNeeded);
        name(node.value);
        for (NodeId operand : node.children())
            write(Gap{2}, Placed{operand, argument});
        if (!placed.chained)
            write(Close{});
    }

    void tuple(Node node) {
        write("(", Breaks::AsNeeded);
        for (NodeId component : node.children(0, 1))
            write(Placed{component, isKind(component, Kind::Case) ? anything : roomFor(Precedence::Append)}, ",",
                  Gap{});
        write(Placed{node.last(), anything}, Close{}, ")");
    }

    // `-5` would be read back as a literal.
    void negation(Node node) {
        auto op = core::Op(node.value);
        Node operand = tree_[node[0]];
        write(op == core::Op::Negate ? "-" : op == core::Op::DoubleNegate ? "-." : "-#");
        if (operand.is(Kind::Constant))
            write("(", Placed{node[0], anything}, ")");
        else
            write(Placed{node[0], roomFor(Precedence::Application)});
    }

    // In `\1.5`, the dot would be part of a number.
    void lambda(Placed placed, Node node) {
        Gap gap{2, operators_.anyStartsWithDot() || isKind(node[0], Kind::Constant)};
        writeGroup(placed, Breaks::AsNeeded, "\\", Placed{node[0], argument}, ".", gap,
                   Placed{node[1], anything, isKind(node[1], Kind::Lambda)});
    }

    void conditional(Placed placed, Node node) {
        writeGroup(placed, Breaks::Together, Breaks::AsNeeded, "if ", Placed{node[0], anything}, " then", Gap{2},
                   Placed{node[1], anything}, Close{}, Gap{}, "else ",
                   Placed{node[2], anything, isKind(node[2], Kind::If)});
    }

    void match(Node node) {
        write(Breaks::Together, "case ", Placed{node[0], anything}, " in");
        for (NodeId id : node.children(1)) {
            if (id == node[1])
                write(Gap{3});
            else
                write(Gap{}, "|| ");
            write(Breaks::AsNeeded, Placed{tree_[id][0], anything});
            rightSide(tree_[id], " :");
        }
        write(Gap{}, "end", Close{});
    }

    // The guard and the body of a Clause or a Definition, and the end of its group.
    void rightSide(Node node, const char* sign) {
        if (NodeId guard = node.last() - 1; !isKind(guard, Kind::None))
            write(" & (", Placed{guard, anything}, ")");
        write(sign, Gap{2}, Placed{node.last(), anything}, Close{});
    }

    // Declarations
    //
    //     let rec f [] = a
    //          || f (x . xs) = b
    //         and g = c in
    //     body

    // `and` and `||` end where the first definition starts.
    static Gap before(std::string_view word, bool recursive) {
        return {uint8_t((recursive ? sizeof "let rec" : sizeof "let") - word.size() - 1)};
    }

    void let(Placed placed, Node node) {
        bool recursive = node.value;
        auto valueOf = [&](NodeId definition) { return tree_[tree_[definition].last()]; };
        bool hasEquations =
            std::ranges::any_of(node.children(0, 1), [&](NodeId id) { return valueOf(id).is(Kind::Equations); });
        if (!placed.chained)
            write(Breaks::Together);
        write(hasEquations ? Breaks::Always : Breaks::Together, recursive ? "let rec " : "let ");
        for (NodeId id : node.children(0, 1)) {
            if (id != node.first)
                write(before("and", recursive), "and ");
            signatures(tree_[id][0]);
            write(Placed{id, recursive ? inRecursiveLet : anything, true});
        }
        write(Close{}, " in", Gap{}, Placed{node.last(), anything, isKind(node.last(), Kind::Let)});
        if (!placed.chained)
            write(Close{});
    }

    void signatures(NodeId pattern) {
        tree_.walk(pattern, [&](NodeId id) {
            auto found = tree_.signatures.find(tree_[id].value);
            if (tree_[id].is(Kind::Binder) && found != tree_.signatures.end())
                write(Placed{id, argument}, " :: " + prelude_.spell(*found->second), before("and", true), "and ");
        });
    }

    void definition(Node node, bool recursive) {
        Node value = tree_[node.last()];
        if (folds(node))
            return write(Placed{node[0], anything}, " = ...");
        if (!value.is(Kind::Equations)) {
            write(Breaks::AsNeeded, Placed{node[0], anything});
            return rightSide(node, " =");
        }
        for (NodeId clause : value.children()) {
            if (clause != value.first)
                write(before("||", recursive), "|| ");
            write(Breaks::AsNeeded);
            leftSide(tree_[node[0]].value, tree_[clause]);
            rightSide(tree_[clause], " =");
        }
    }

    // A built-in operator can be defined only in prefix form.
    void leftSide(NameId function, Node clause) {
        const lml::Token* token = tokenOf(function);
        if (token && token->is(lml::TokenKind::UserOperator) && token->isInfix() && clause.size == 4) {
            uint8_t room = roomFor(Precedence::Application);
            return write(Placed{clause[0], room}, " ", Spelt{function}, " ", Placed{clause[1], room});
        }
        name(function);
        for (NodeId parameter : clause.children(0, 2))
            write(" ", Placed{parameter, argument});
    }

    void typeGroup(const Prelude::Group& group) {
        write(group.recursive ? "let rec " : "let ");
        for (const Prelude::Declaration& declaration : group.declarations) {
            if (&declaration != &group.declarations.front())
                write(before("and", true), "and ");
            write(Breaks::Together, declaration.head);
            for (const std::string& alternative : declaration.alternatives) {
                if (&alternative == &declaration.alternatives.front())
                    write(Gap{4}, alternative);
                else
                    write(Gap{2}, "+ ", alternative);
            }
            write(Close{});
        }
        write(" in", Gap{});
    }

    Operators& operators_;
    Prelude& prelude_;
};

} // namespace

Printed writeLml(Tree& tree, const core::Typing& typing, const PrintOptions& options) {
    Operators operators;
    Prelude prelude(tree, operators);
    chooseNames(tree, {.isReserved = [&](std::string_view spelling) { return prelude.isReserved(spelling); }});
    for (NameId id = 0; id < tree.names.size(); ++id)
        if (const Name& name = tree.names[id];
            name.suffix == 0 && !name.isWildcard() && (name.bound || name.fixity != Fixity::Nonfix))
            operators.declare(name.spelling, name.fixity);
    LmlWriter writer(tree, operators, prelude, options.width);
    return options.brief ? writer.brief() : writer.whole(typing.unchecked);
}

} // namespace lazuli::terms::printing
