#include "types/foreign_names.h"

#include <algorithm>
#include <span>

namespace lazuli::types {
namespace {

struct Advice {
    std::string_view name;
    std::string_view text;
};

constexpr Advice values[] = {
    {"True", "write `true`"},
    {"False", "write `false`"},
    {"Nothing", "write `None`"},
    {"Just", "write `Some`"},
    {"Left", "the type `OK` has the constructors `No` and `Yes`"},
    {"Right", "the type `OK` has the constructors `No` and `Yes`"},
    {"Nil", "the empty list is `[]`"},
    {"Cons", "an element is put before a list with `.`, as in `x.xs`"},
    {"foldr", "the right fold is `reduce f start list`"},
    {"foldl", "the left fold is `revitlist f list start`, where `f` takes the element first"},
    {"zip", "write `combine (xs, ys)`"},
    {"zipWith", "write `map2`"},
    {"unzip", "write `split`"},
    {"drop", "`tail n list` drops n elements, and `head n list` keeps them"},
    {"takeWhile", "write `fst (take test list)`"},
    {"dropWhile", "write `snd (take test list)`"},
    {"span", "write `take`"},
    {"concat", "write `conc`"},
    {"concatMap", "write `concmap`"},
    {"intercalate", "write `mix lists separator`"},
    {"replicate", "write `rept`"},
    {"elem", "write `mem`"},
    {"any", "write `exists`"},
    {"lookup", "write `assoc`, or `assocdef` to give a default"},
    {"nub", "write `mkset`"},
    {"nth", "`list ?? n` counts from 0, and `select n list` from 1"},
    {"sum", "write `Sum`"},
    {"product", "write `Times`"},
    {"maximum", "write `Maxl`"},
    {"minimum", "write `Minl`"},
    {"Max", "this is now `Maxl`"},
    {"Min", "this is now `Minl`"},
    {"show", "each type has its own: `itos`, `ftos`, `show_bool`, `show_list show_int`, ..."},
    {"print", "a program prints its own value, so make the text its result"},
    {"putStr", "a program prints its own value, so make the text its result"},
    {"putStrLn", "a program prints its own value, so make the text its result"},
    {"error", "write `fail`"},
    {"undefined", "write `fail \"undefined\"`"},
    {"otherwise", "leave the guard off the last clause"},
    {"div", "Ints are divided with `/`"},
    {"mod", "the remainder is `%`"},
    {"even", "write `not o odd`"},
    {"id", "write `\\x.x`"},
    {"const", "write `\\x.\\_.x`"},
    {"flip", "write `\\f.\\x.\\y.f y x`"},
    {"lines", "write `choplist (splitat '\\n')`"},
    {"fromIntegral", "write `itof` for a Double, or `Int2Integer` for an Integer"},
    {"or", "\"or\" is `|`, and `Or` takes a list"},
    {"orelse", "\"or\" is `|`"},
    {"andalso", "\"and\" is `&`"},
    {"fun", "a function is written `\\x.body`"},
    {"fn", "a function is written `\\x.body`"},
};

constexpr Advice types[] = {
    {"int", "older Lazy ML had lower-case types; write `Int`"},
    {"bool", "older Lazy ML had lower-case types; write `Bool`"},
    {"char", "older Lazy ML had lower-case types; write `Char`"},
    {"list", "older Lazy ML had lower-case types; write `List T` or `[T]`"},
    {"string", "write `String`"},
    {"Maybe", "write `Option`"},
    {"Either", "write `OK`"},
    {"Array", "write `LArray`"},
    {"Real", "write `Double`"},
};

std::string_view lookUp(std::span<const Advice> table, std::string_view name) {
    auto found = std::ranges::find(table, name, &Advice::name);
    return found == table.end() ? std::string_view() : found->text;
}

} // namespace

std::string_view adviceForValue(std::string_view name) {
    return lookUp(values, name);
}

std::string_view adviceForType(std::string_view name) {
    return lookUp(types, name);
}

} // namespace lazuli::types
