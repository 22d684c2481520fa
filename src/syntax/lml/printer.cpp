#include "syntax/lml/printer.h"

#include "syntax/lml/lexicon.h"
#include "syntax/lml/type_syntax.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli::lml {
namespace {

// Deeper text is indented no further, which keeps the output linear in the size of the tree.
constexpr size_t maxIndent = 20;

// The text is all ASCII.
std::string literal(std::string_view bytes, char quote) {
    return printLiteral(bytes, quote, {.letters = "nt", .pastAscii = true});
}

// How much a place in the text can hold without parentheses.
enum class Room : uint8_t {
    Atom,        // an argument
    Application, // an operand
    Closed,      // anything that stops by itself before a `||`, `and` or `;`
    Anything,
};

Room roomFor(const Expr& expr) {
    switch (expr.kind) {
    case ExprKind::Literal: return expr.to<Literal>().value.number < 0 ? Room::Closed : Room::Atom;
    case ExprKind::Apply: return expr.to<Apply>().asOperator ? Room::Closed : Room::Application;
    case ExprKind::Case: return expr.to<Case>().asStrictLet ? Room::Closed : Room::Atom;
    case ExprKind::Let: return expr.to<Let>().asWhere ? Room::Anything : Room::Closed;
    case ExprKind::Unchecked: return Room::Application;
    case ExprKind::Negation:
    case ExprKind::Lambda:
    case ExprKind::If: return Room::Closed;
    default: return Room::Atom;
    }
}

Room roomFor(const Pattern& pattern) {
    const auto* named = pattern.as<NamedPattern>();
    return !named || named->arguments.empty() ? Room::Atom : named->asOperator ? Room::Closed : Room::Application;
}

// `rec` would take in whatever `and` followed it.
Room roomFor(const Decl& decl) {
    return decl.is<AndDecl>() ? Room::Anything : decl.is<RecDecl>() ? Room::Closed : Room::Atom;
}

class Printer {
public:
    std::string unit(const Unit& unit) {
        if (unit.declaration)
            write("module\n");
        for (const auto& [declared, imported] : unit.header) {
            if (!imported)
                write(printFixity(declared), "\n");
            else if (const auto* value = imported->as<Signature>())
                write("import ", value->identifier, " : ", value->type, ";\n");
            else
                write("import ", imported, ";\n");
        }
        if (unit.exports) {
            write(unit.exports->empty() ? "export" : "export ");
            separated(*unit.exports, ", ", [&](const Identifier& exported) { write(exported); });
            write(";\n");
        }
        if (unit.declaration)
            write(unit.declaration, "\nend\n");
        if (unit.main)
            write(unit.main, "\n");
        return std::move(out_);
    }

private:
    struct NewLine {};

    template <typename T>
    struct Placed {
        const T* node;
        Room room;
    };

    template <typename T>
    static Placed<T> in(Room room, const T* node) {
        return {node, room};
    }

    template <typename... Parts>
    void write(const Parts&... parts) {
        (put(parts), ...);
    }

    template <typename... Parts>
    void indented(const Parts&... parts) {
        ++indent_;
        write(parts...);
        --indent_;
    }

    template <typename Items, typename Write>
    void separated(const Items& items, std::string_view separator, Write writeItem) {
        for (const auto& item : items) {
            write(&item == &items.front() ? "" : separator);
            writeItem(item);
        }
    }

    template <typename T>
    void list(const std::vector<T*>& nodes, std::string_view separator, Room room) {
        separated(nodes, separator, [&](const T* node) { write(in(room, node)); });
    }

    template <typename T>
    void arguments(const std::vector<T*>& nodes) {
        for (const T* node : nodes)
            write(" ", in(Room::Atom, node));
    }

    template <typename T>
    void operation(const Identifier& head, const std::vector<T*>& operands) {
        if (head.fixity != Fixity::Prefix)
            write(in(Room::Application, operands.front()), " ");
        write(head.name.text());
        if (head.fixity != Fixity::Postfix)
            write(" ", in(Room::Application, operands.back()));
    }

    void put(std::string_view text) { out_ += text; }
    void put(const Identifier& identifier) { out_ += print(identifier); }
    void put(NewLine) { out_.append("\n").append(4 * std::min(indent_, maxIndent), ' '); }

    template <typename T>
    void put(Placed<T> placed) {
        if (roomFor(*placed.node) <= placed.room)
            write(placed.node);
        else
            write("(", placed.node, ")");
    }

    void put(const Type* type) { typeIn(TypeRoom::Anything, *type); }

    void typeIn(TypeRoom room, const Type& type) {
        auto form = [&](std::string name, std::span<Type* const> parts) {
            writeType(out_, {type.kind, std::move(name), parts.size()}, room,
                      [&](size_t i, TypeRoom inner) { return typeIn(inner, *parts[i]), true; });
        };
        switch (type.kind) {
        case TypeKind::Variable: return form(type.to<VariableType>().name.str(), {});
        case TypeKind::Named: return form(print(type.to<NamedType>().head), type.to<NamedType>().arguments);
        case TypeKind::Tuple: return form("", type.to<TupleType>().components);
        case TypeKind::List: return form("", std::array{type.to<ListType>().element});
        case TypeKind::Function:
            return form("", std::array{type.to<FunctionType>().parameter, type.to<FunctionType>().result});
        }
    }

    void put(const Pattern* pattern) {
        switch (pattern->kind) {
        case PatternKind::Wildcard: return write("_");
        case PatternKind::Literal: return write(print(pattern->to<LiteralPattern>().value));
        case PatternKind::Named: {
            const auto& named = pattern->to<NamedPattern>();
            if (named.asOperator)
                return operation(named.head, named.arguments);
            write(named.head);
            return arguments(named.arguments);
        }
        case PatternKind::Tuple:
            write("(");
            list(pattern->to<TuplePattern>().components, ", ", Room::Closed);
            return write(")");
        case PatternKind::List:
            write("[");
            list(pattern->to<ListPattern>().elements, "; ", Room::Closed);
            return write("]");
        case PatternKind::As:
            return write("(", pattern->to<AsPattern>().variable, " as ", pattern->to<AsPattern>().pattern, ")");
        case PatternKind::Restricted: {
            const auto& restricted = pattern->to<RestrictedPattern>();
            return write("(", restricted.pattern, " : ", restricted.type, ")");
        }
        }
    }

    void put(const Expr* expr) {
        switch (expr->kind) {
        case ExprKind::Name: return write(expr->to<Name>().identifier);
        case ExprKind::Literal: return write(print(expr->to<Literal>().value));
        case ExprKind::Apply: return apply(expr->to<Apply>());
        case ExprKind::Section: return section(expr->to<Section>());
        case ExprKind::Let: return let(expr->to<Let>());
        case ExprKind::Case: return caseExpression(expr->to<Case>());
        case ExprKind::Range: return range(expr->to<Range>());
        case ExprKind::Comprehension: return comprehension(expr->to<Comprehension>());
        case ExprKind::Unchecked: return write(in(Room::Atom, expr->to<Unchecked>().value), " {# NOTCHK #}");
        case ExprKind::Negation: return negation(expr->to<Negation>());
        case ExprKind::Lambda: {
            const auto& lambda = expr->to<Lambda>();
            return write("\\", in(Room::Atom, lambda.parameter), ". ", in(Room::Closed, lambda.body));
        }
        case ExprKind::If: {
            const auto& choice = expr->to<If>();
            return write("if ", in(Room::Closed, choice.condition), " then ", in(Room::Closed, choice.then), " else ",
                         in(Room::Closed, choice.otherwise));
        }
        case ExprKind::Tuple:
            write("(");
            list(expr->to<Tuple>().components, ", ", Room::Application);
            return write(")");
        case ExprKind::List:
            write("[");
            list(expr->to<List>().elements, "; ", Room::Closed);
            return write("]");
        case ExprKind::Restricted:
            return write("(", in(Room::Application, expr->to<Restricted>().value), " : ", expr->to<Restricted>().type,
                         ")");
        }
    }

    void apply(const Apply& apply) {
        if (apply.asOperator)
            return operation(apply.function->to<Name>().identifier, apply.arguments);
        write(in(Room::Atom, apply.function));
        arguments(apply.arguments);
    }

    // `- 5` would be read back as a literal.
    void negation(const Negation& negation) {
        const auto* literal = negation.operand->as<Literal>();
        if (literal && literal->value.kind == Constant::Kind::Int)
            write(negation.sign.name.text(), " (", negation.operand, ")");
        else
            write(negation.sign.name.text(), " ", in(Room::Atom, negation.operand));
    }

    void section(const Section& section) {
        std::string_view name = section.function->identifier.name.text();
        if (section.operandIsLeft)
            write("(", in(Room::Application, section.operand), " ", name, ")");
        else
            write("(", name, " ", in(Room::Application, section.operand), ")");
    }

    void let(const Let& let) {
        if (let.asWhere) {
            write(in(Room::Application, let.body));
            return indented(NewLine{}, "where ", let.declaration);
        }
        indented("let ", let.declaration);
        write(NewLine{}, "in ", in(Room::Closed, let.body));
    }

    void caseExpression(const Case& match) {
        if (match.asStrictLet) {
            write("let! ");
            clause(match.arms.front(), " = ", match.subject);
            return write(NewLine{}, "in ", in(Room::Closed, match.arms.front().body));
        }
        write("case ", in(Room::Closed, match.subject), " in");
        for (const Clause& arm : match.arms) {
            write(NewLine{}, &arm == &match.arms.front() ? "   " : "|| ");
            clause(arm, " : ", arm.body);
        }
        write(NewLine{}, "end");
    }

    void clause(const Clause& clause, std::string_view separator, const Expr* value) {
        write(clause.pattern);
        if (clause.guard)
            write(" & (", clause.guard, ")");
        indented(separator, in(Room::Closed, value));
    }

    void range(const Range& range) {
        write("[", in(Room::Closed, range.first));
        if (range.second)
            write("; ", in(Room::Closed, range.second));
        write(" ..");
        if (range.last)
            write(" ", in(Room::Closed, range.last));
        write("]");
    }

    void comprehension(const Comprehension& comprehension) {
        write("[", in(Room::Closed, comprehension.element), " ;; ");
        separated(comprehension.qualifiers, "; ", [&](const Qualifier& qualifier) {
            if (qualifier.pattern)
                write(qualifier.pattern, " <- ");
            write(in(Room::Closed, qualifier.value));
        });
        write("]");
    }

    void put(const Decl* decl) {
        switch (decl->kind) {
        case DeclKind::Signature: return write(decl->to<Signature>().identifier, " :: ", decl->to<Signature>().type);
        case DeclKind::Type: return typeDeclaration(decl->to<TypeDecl>());
        case DeclKind::Record: return record(decl->to<RecordDecl>());
        case DeclKind::Rec: return write("rec ", decl->to<RecDecl>().body);
        case DeclKind::Equations:
            for (const Clause& equation : decl->to<Equations>().clauses) {
                if (&equation != &decl->to<Equations>().clauses.front())
                    write(NewLine{}, "|| ");
                clause(equation, " = ", equation.body);
            }
            return;
        case DeclKind::And:
            for (Decl* const& part : decl->to<AndDecl>().parts) {
                if (&part != &decl->to<AndDecl>().parts.front())
                    write(NewLine{}, "and ");
                write(in<Decl>(Room::Atom, part));
            }
            return;
        case DeclKind::Local:
            indented("local ", decl->to<LocalDecl>().hidden);
            write(NewLine{});
            indented("in ", decl->to<LocalDecl>().visible);
            return write(NewLine{}, "end");
        }
    }

    void typeHead(const TypeDecl& declared) {
        write("type ", declared.identifier);
        for (const Type* parameter : declared.parameters)
            write(" ", parameter);
    }

    void typeDeclaration(const TypeDecl& declared) {
        typeHead(declared);
        if (declared.expansion)
            write(" == ", declared.expansion);
        write(declared.constructors.empty() ? "" : " = ");
        separated(declared.constructors, " + ", [&](const ConstructorDecl& constructor) {
            const auto& fields = constructor.fields;
            writeConstructor(out_, print(constructor.identifier), false, fields.size(),
                             [&](size_t i) { return typeIn(TypeRoom::Atom, *fields[i].type), fields[i].strict; });
        });
    }

    void record(const RecordDecl& record) {
        typeHead(*record.type);
        for (size_t i = 0; i < record.fieldNames.size(); ++i)
            write(i == 0 ? " = {" : "; ", record.fieldNames[i], " : ",
                  record.type->constructors.front().fields[i].type);
        write("}");
    }

    std::string out_;
    size_t indent_ = 0;
};

} // namespace

std::string print(const Unit& unit) {
    return Printer().unit(unit);
}

std::string print(const Identifier& identifier) {
    return identifier.fixity == Fixity::Nonfix ? identifier.name.str() : fmt::format("({})", identifier.name.text());
}

std::string print(const Constant& constant) {
    switch (constant.kind) {
    case Constant::Kind::Int: return std::to_string(constant.number);
    case Constant::Kind::Integer: return constant.text.str() + "#";
    case Constant::Kind::Double: return constant.text.str();
    case Constant::Kind::Char: return literal(std::string(1, static_cast<char>(constant.number)), '\'');
    case Constant::Kind::String: return literal(constant.text.text(), '"');
    }
    return {};
}

std::string printLiteral(std::string_view bytes, char quote, Escapes escapes) {
    std::string text(1, quote);
    for (unsigned char byte : bytes)
        text += spellByte(byte, quote, escapes).text;
    return text + quote;
}

std::string printFixity(const Identifier& identifier) {
    return fmt::format("{} {};", wordDeclaring(identifier.fixity), literal(identifier.name.text(), '"'));
}

} // namespace lazuli::lml
