#include "types/type_advice.h"

#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli::types {
namespace {

using Head = TypeName::Kind;
using Why = Expectation::Why;

// The types that have literals and conversions of their own.
enum class Basic : uint8_t { Other, Int, Integer, Double, Char, String, Bool };

struct Conversion {
    Basic from, to;
    std::string_view function;
};

constexpr Conversion conversions[] = {
    {Basic::Int, Basic::Double, "itof"},
    {Basic::Double, Basic::Int, "ftoi"},
    {Basic::Int, Basic::Integer, "Int2Integer"},
    {Basic::Integer, Basic::Int, "Integer2Int"},
    {Basic::Int, Basic::Char, "chr"},
    {Basic::Char, Basic::Int, "ord"},
    {Basic::Int, Basic::String, "itos"},
    {Basic::String, Basic::Int, "stoi"},
    {Basic::Double, Basic::String, "ftos"},
    {Basic::String, Basic::Double, "stof"},
    {Basic::Integer, Basic::String, "Iitos"},
    {Basic::String, Basic::Integer, "stoiI"},
    {Basic::Bool, Basic::String, "show_bool"},
};

// `expr`, if it is an infix use of one of these operators.
const lml::Apply* operation(const lml::Expr* expr, std::initializer_list<std::string_view> operators) {
    const auto* call = expr ? expr->as<lml::Apply>() : nullptr;
    bool found = call && call->asOperator &&
                 std::ranges::count(operators, call->function->to<lml::Name>().identifier.name.text()) > 0;
    return found ? call : nullptr;
}

bool isComparison(const lml::Expr* expr) {
    return operation(expr, {"=", "~=", "<", "<=", ">", ">="}) != nullptr;
}

class Adviser {
public:
    Adviser(Environment& environment, const lml::Expr* expr, Type* found, const Expectation& expected)
        : environment_(environment), expr_(expr), expected_(expected), found_(expand(found)),
          wanted_(expand(expected.type)) {}

    std::string advice() {
        for (auto rule :
             {&Adviser::commasInList, &Adviser::tightComparison, &Adviser::wrongOperator, &Adviser::wrongLiteral,
              &Adviser::haskellHabit, &Adviser::wrongArguments, &Adviser::conversion})
            if (std::string text = (this->*rule)(); !text.empty())
                return text;
        return {};
    }

private:
    Type* expand(Type* type) { return environment_.store.expand(type); }

    Basic basic(Type* type) {
        const auto& known = environment_.predefined();
        if (type->is(Head::List))
            return expand(type->arguments[0])->head == known.charType->head ? Basic::String : Basic::Other;
        return type->head == known.intType->head       ? Basic::Int
               : type->head == known.integerType->head ? Basic::Integer
               : type->head == known.doubleType->head  ? Basic::Double
               : type->head == known.charType->head    ? Basic::Char
               : type->head == known.boolType->head    ? Basic::Bool
                                                       : Basic::Other;
    }

    size_t parameterCount(Type* type) {
        size_t count = 0;
        for (; type->is(Head::Function); type = expand(type->arguments[1]))
            ++count;
        return count;
    }

    // The name of the function or operator that this is an argument of.
    std::string_view callee() const {
        const auto* name = expected_.why == Why::Argument ? expected_.function->as<lml::Name>() : nullptr;
        return name ? name->identifier.name.text() : std::string_view();
    }

    std::string commasInList() {
        const auto* tuple = expr_ ? expr_->as<lml::Tuple>() : nullptr;
        if (tuple && !tuple->parenthesised && expected_.why == Why::Element)
            return "the elements of a list are separated by `;`, and `,` makes a tuple";
        return {};
    }

    // `a = b @ c` is `(a = b) @ c`.
    std::string tightComparison() {
        const lml::Expr* joined = callee() == "@" || callee() == "." ? expected_.call : expr_;
        const lml::Apply* outer = operation(joined, {"@", "."});
        if (outer && std::ranges::any_of(outer->arguments, isComparison))
            return "a comparison binds tighter than `@` and `.`; write `a = (b @ c)`";
        return {};
    }

    std::string wrongOperator() {
        std::string_view op = expected_.why == Why::Negated ? "-" : callee();
        Basic found = basic(found_);
        bool arithmetic = !op.empty() && op.size() <= 2 && std::string_view("+-*/%").find(op.front()) != op.npos &&
                          (op.size() == 1 || op.back() == '.' || op.back() == '#');
        if (arithmetic && found == Basic::Double && op.front() != '%')
            return fmt::format("on Doubles, write `{}.`", op.front());
        if (arithmetic && found == Basic::Integer)
            return fmt::format("on Integers, write `{}#`", op.front());
        if (arithmetic && found == Basic::Int && !expr_->is<lml::Literal>() && !conversion().empty())
            return fmt::format("on Ints, write `{}`; or {}", op.front(), conversion());
        if ((op == "+" || op == "^") && found_->is(Head::List))
            return "lists and strings are joined with `@`";
        if (op == "-" && expected_.index == 0 && expected_.call && found_->is(Head::Function))
            return "`f -1` subtracts; a negative argument needs parentheses: `f (-1)`";
        if (op == "." && found_->is(Head::Function))
            return "`.` puts an element before a list; functions are composed with `o`";
        if (op == "." && expected_.index == 1 && !found_->is(Head::List))
            return "`.` puts an element before a list; to add one at the end, write `xs @ [x]`";
        if (op == "@" && expected_.index == 0 && !found_->is(Head::List) && !found_->is(Head::Function) &&
            found != Basic::Int)
            return "`@` joins two lists; one element is put before a list with `.`";
        if (op == "?" && found_->is(Head::List))
            return "`?` indexes an array; a list is indexed with `??`";
        if (op == "~" && found == Basic::Int)
            return "`~` is \"not\"; a number is negated with `-`";
        return {};
    }

    std::string wrongLiteral() {
        const auto* literal = expr_ ? expr_->as<lml::Literal>() : nullptr;
        if (!literal)
            return {};
        Basic found = basic(found_);
        Basic wanted = basic(wanted_);
        int64_t number = literal->value.number;
        if (found == Basic::Int && number >= 0 && (wanted == Basic::Double || wanted == Basic::Integer))
            return fmt::format("write `{}{}`", number, wanted == Basic::Double ? ".0" : "#");
        if (found == Basic::Char && wanted == Basic::String)
            return "a string is written in double quotes";
        if (found == Basic::String && wanted == Basic::Char && literal->value.text.text().size() == 1)
            return "a character is written in single quotes";
        return {};
    }

    std::string haskellHabit() {
        if (expected_.index != 0)
            return {};
        if ((callee() == "head" || callee() == "tail") && basic(wanted_) == Basic::Int && found_->is(Head::List))
            return "`hd` and `tl` take a list apart; `head n` and `tail n` keep and drop n elements";
        if (callee() == "take" && basic(found_) == Basic::Int)
            return "the first n elements are `head n list`";
        if (callee() == "sort" && found_->is(Head::List))
            return "`sort` takes the order first: `sort (<) list`";
        return {};
    }

    std::string wrongArguments() {
        if (!expr_) {
            bool tooMany = expected_.why == Why::Definition && parameterCount(found_) > parameterCount(wanted_);
            return tooMany ? fmt::format("it is defined with {}, but its type allows {}",
                                         counted(parameterCount(found_), "parameter"), parameterCount(wanted_))
                           : "";
        }
        if (expr_->is<lml::Tuple>() && expected_.call && !expected_.call->asOperator && !wanted_->is(Head::Tuple))
            return "arguments follow the function one by one, with no commas: `f a b`";
        size_t has = parameterCount(found_);
        if (has > 0 && wanted_->head && !wanted_->is(Head::Function) && !expr_->is<lml::Lambda>()) {
            bool beforeMore =
                expected_.call && !expected_.call->asOperator && expected_.index + 1 < expected_.call->arguments.size();
            return beforeMore ? "an argument that is itself a call needs parentheses round it"
                              : fmt::format("this function still needs {}", counted(has, "argument"));
        }
        return {};
    }

    // Where two branches or elements disagree, nothing says which of them to change.
    std::string conversion() {
        if (expected_.why == Why::Branch || expected_.why == Why::Element)
            return {};
        for (const auto& [from, to, function] : conversions)
            if (expr_ && from == basic(found_) && to == basic(wanted_))
                return fmt::format("convert it with `{}`", function);
        return {};
    }

    Environment& environment_;
    const lml::Expr* expr_;
    const Expectation& expected_;
    Type* found_;
    Type* wanted_;
};

} // namespace

std::string adviseOnMismatch(Environment& environment, const lml::Expr* expr, Type* found,
                             const Expectation& expected) {
    return Adviser(environment, expr, found, expected).advice();
}

} // namespace lazuli::types
