#include "core/print.h"

#include "core/forms.h"
#include "core/traverse.h"
#include "syntax/lml/printer.h"

#include <fmt/core.h>

#include <cctype>
#include <unordered_map>

namespace lazuli::core {
namespace {

std::string inQuotes(std::string_view bytes, char quote) {
    return lml::printLiteral(bytes, quote, {.letters = "n"});
}

bool isOperator(std::string_view name) {
    auto first = static_cast<unsigned char>(name.empty() ? '_' : name.front());
    return !std::isalpha(first) && std::string_view("_$[#").find(char(first)) == std::string_view::npos;
}

std::string prefixForm(std::string_view name) {
    return isOperator(name) ? fmt::format("({})", name) : std::string(name);
}

class Printer {
public:
    explicit Printer(const Program& program) : names_(program) {
        for (const Variable* imported : program.imports)
            out += "import " + name(imported) + "\n";
        for (const Variable* exported : program.exports)
            out += "export " + name(exported) + "\n";
        for (const Binding& constant : program.constants) {
            print(Group{false, {constant}});
            out += "\n\n";
        }
        for (const Group& group : program.definitions) {
            print(group);
            out += "\n\n";
        }
        if (program.main) {
            out += "main =";
            nested(*program.main);
            out += '\n';
        }
    }

    std::string out;
    std::vector<LinkedText::Link> links;

private:
    static constexpr size_t deepestIndent = 100; // so that the text stays linear in the size of the tree

    std::string name(const Variable* variable) {
        std::string& given = names_[variable];
        if (given.empty()) {
            size_t earlier = uses_[variable->name]++;
            given = prefixForm(variable->name.empty() ? "_" : variable->name.text());
            given += earlier ? fmt::format("_{}", earlier) : "";
        }
        return given;
    }

    void binders(const std::vector<Variable*>& variables) {
        for (const Variable* variable : variables)
            out += (variable->evaluated ? " !" : " ") + name(variable);
    }

    void newline() { out.append(1, '\n').append(std::min(indent_, deepestIndent), ' '); }

    static bool isOneLine(const Expr& expr) {
        return isAtom(expr) || expr.is<Construct>() || expr.is<Primitive>() || expr.is<Apply>() || expr.is<Jump>() ||
               expr.is<Lambda>();
    }

    // After a `=` or an arrow: on the same line if it is short, or else indented below.
    void nested(const Expr& expr) {
        if (isOneLine(expr)) {
            out += ' ';
            return print(expr);
        }
        indent_ += 2;
        newline();
        print(expr);
        indent_ -= 2;
    }

    void operand(const Expr& expr) {
        if (isAtom(expr))
            return print(expr);
        out += '(';
        indent_ += 2;
        print(expr);
        indent_ -= 2;
        out += ')';
    }

    void call(std::string_view head, const std::vector<Expr*>& operands) {
        bool infix = isOperator(head) && operands.size() == 2;
        if (infix) {
            operand(*operands[0]);
            out += ' ';
        }
        out += head;
        for (size_t i = infix; i < operands.size(); ++i) {
            out += ' ';
            operand(*operands[i]);
        }
    }

    void print(const Group& group) {
        for (const Binding& binding : group.bindings) {
            if (&binding != &group.bindings.front()) {
                newline();
                out += "and ";
            } else if (group.recursive) {
                out += "rec ";
            }
            size_t begin = out.size();
            if (binding.pattern)
                print(*binding.pattern);
            else
                out += (binding.variable->attempted ? "?" : "") + name(binding.variable);
            guard(binding.guard);
            out += " =";
            nested(*binding.value);
            if (binding.value->span.known())
                links.push_back({begin, out.size(), binding.value->span});
        }
    }

    void guard(const Expr* condition) {
        if (condition) {
            out += " & ";
            operand(*condition);
        }
    }

    void print(const Pattern& pattern) {
        if (pattern.variable)
            out += name(pattern.variable) + (pattern.tests() ? " as " : "");
        if (pattern.constant)
            out += textOf(*pattern.constant);
        else if (!pattern.constructor)
            out += pattern.variable ? "" : "_";
        else
            out += (pattern.fields.empty() ? "" : "(") + prefixForm(pattern.constructor->name.text());
        for (const Pattern* field : pattern.fields) {
            out += ' ';
            print(*field);
        }
        out += pattern.fields.empty() ? "" : ")";
    }

    void print(const std::vector<Clause>& clauses) {
        for (const Clause& clause : clauses) {
            newline();
            out += '|';
            for (const Pattern* pattern : clause.patterns) {
                out += ' ';
                print(*pattern);
            }
            guard(clause.guard);
            out += " ->";
            nested(*clause.body);
        }
    }

    void print(const Case& match) {
        if (match.alternatives.empty() && match.otherwise) {
            out += "let !" + name(match.value) + " =";
            nested(*match.subject);
            newline();
            return print(*match.otherwise);
        }
        out += "case !" + name(match.value) + " =";
        nested(*match.subject);
        for (const Alternative& alternative : match.alternatives) {
            newline();
            out += "| " + (alternative.constructor ? prefixForm(alternative.constructor->name.text())
                                                   : textOf(alternative.constant));
            binders(alternative.fields);
            out += " ->";
            nested(*alternative.body);
        }
        if (match.otherwise) {
            newline();
            out += "| _ ->";
            nested(*match.otherwise);
        }
    }

    void print(const Expr& expr) {
        size_t begin = out.size();
        printForm(expr);
        if (expr.span.known())
            links.push_back({begin, out.size(), expr.span});
    }

    void printForm(const Expr& expr) {
        switch (expr.kind) {
        case ExprKind::Name: out += name(expr.to<Name>().variable); return;
        case ExprKind::Literal: out += textOf(expr.to<Literal>().value); return;
        case ExprKind::Construct:
            return call(expr.to<Construct>().constructor->name.text(), expr.to<Construct>().fields);
        case ExprKind::Primitive: return call(info(expr.to<Primitive>().op).name, expr.to<Primitive>().operands);
        case ExprKind::Apply: operand(*expr.to<Apply>().function); return call("", expr.to<Apply>().arguments);
        case ExprKind::Jump: return call("jump " + name(expr.to<Jump>().label), expr.to<Jump>().arguments);
        case ExprKind::Case: return print(expr.to<Case>());
        case ExprKind::Equations: out += "function"; return print(expr.to<Equations>().clauses);
        case ExprKind::Lambda:
            out += "fun";
            binders(expr.to<Lambda>().parameters);
            out += " ->";
            return nested(*expr.to<Lambda>().body);
        case ExprKind::Let:
            out += "let ";
            print(expr.to<Let>().group);
            newline();
            return print(*expr.to<Let>().body);
        case ExprKind::If:
            out += "if ";
            operand(*expr.to<If>().condition);
            out += " then";
            nested(*expr.to<If>().then);
            newline();
            out += "else";
            return nested(*expr.to<If>().otherwise);
        case ExprKind::Match:
            out += "match ";
            operand(*expr.to<Match>().subject);
            return print(expr.to<Match>().clauses);
        case ExprKind::Join:
            out += (expr.to<Join>().recursive ? "loop " : "join ") + name(expr.to<Join>().label);
            binders(expr.to<Join>().parameters);
            out += " =";
            nested(*expr.to<Join>().target);
            newline();
            return print(*expr.to<Join>().body);
        }
    }

    PerVariable<std::string> names_;
    std::unordered_map<Symbol, size_t> uses_;
    size_t indent_ = 0;
};

} // namespace

std::string textOf(const Constant& constant) {
    if (const auto* number = std::get_if<int64_t>(&constant))
        return std::to_string(*number);
    if (const auto* character = std::get_if<Char>(&constant))
        return isByte(character->code) ? inQuotes(std::string(1, char(character->code)), '\'')
                                       : fmt::format("(chr {})", character->code);
    if (const auto* real = std::get_if<double>(&constant))
        return fmt::format("{:#}", *real);
    if (const auto* integer = std::get_if<BigInteger>(&constant))
        return integer->digits.str() + "#";
    return inQuotes(std::get<String>(constant).bytes.text(), '"');
}

std::string print(const Program& program) {
    return printLinked(program).text;
}

LinkedText printLinked(const Program& program) {
    Printer printer(program);
    return {std::move(printer.out), std::move(printer.links)};
}

} // namespace lazuli::core
