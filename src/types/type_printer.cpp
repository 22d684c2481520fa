#include "types/type_printer.h"

#include "syntax/lml/printer.h"
#include "types/analysis.h"

#include <utility>

namespace lazuli::types {

using Head = TypeName::Kind;

void TypePrinter::reserveNames(const Type* type) {
    size_t visits = 0;
    reserveNames(type, visits);
}

void TypePrinter::reserveNames(const Type* type, size_t& visits) {
    type = resolved(type);
    if (!type->name.empty())
        nameOf(type);
    for (const Type* argument : type->arguments)
        if (++visits < length_)
            reserveNames(argument, visits);
}

const std::string& TypePrinter::nameOf(const Type* variable) {
    std::string& name = names_[variable];
    for (size_t attempt = 0; name.empty(); ++attempt) {
        bool written = !variable->name.empty();
        size_t serial = written ? attempt : invented_ / 26;
        std::string candidate =
            written ? variable->name.str() : std::string(1, static_cast<char>('a' + invented_++ % 26));
        if (serial > 0)
            candidate += std::to_string(serial);
        if (taken_.insert(candidate).second)
            name = candidate;
    }
    return name;
}

std::string TypePrinter::print(const Type* type) {
    return print(type, Room::Anything);
}

std::string TypePrinter::printAtom(const Type* type) {
    return print(type, Room::Atom);
}

std::string TypePrinter::quoted(const TypeName& type) {
    std::string text = "`type " + lml::print(type.identifier);
    for (const Type* parameter : type.parameters)
        text += " " + print(parameter);
    for (const Value* constructor : type.constructors) {
        text += constructor->position == 0 ? " = " : " + ";
        if (text.size() > length_)
            return text + "...`";
        const Type* rest = constructor->type;
        lml::writeConstructor(text, lml::print(constructor->identifier), false, constructor->strict.size(),
                              [&](size_t i) -> bool {
                                  text += printAtom(std::exchange(rest, rest->arguments[1])->arguments[0]);
                                  return constructor->strict[i];
                              });
    }
    return text + "`";
}

std::string TypePrinter::print(const Type* type, Room room) {
    reserveNames(type);
    write(type, room, 0);
    return std::exchange(out_, {});
}

void TypePrinter::write(const Type* type, Room room, size_t depth) {
    type = resolved(type);
    if (out_.size() + depth > length_) {
        out_ += "...";
        return;
    }
    lml::writeType(out_, outermost(type), room, [&](size_t i, Room inner) {
        size_t within = depth + !(type->is(Head::Function) && i == 1);
        bool fits = out_.size() + within <= length_;
        write(type->arguments[i], inner, within);
        return fits;
    });
}

lml::OutermostType TypePrinter::outermost(const Type* type) {
    using enum lml::TypeKind;
    if (!type->head)
        return type->isError() ? lml::OutermostType{Named, "_"} : lml::OutermostType{Variable, nameOf(type)};
    lml::TypeKind kind = type->is(Head::Function) ? Function
                         : type->is(Head::List)   ? List
                         : type->is(Head::Tuple)  ? Tuple
                                                  : Named;
    return {kind, kind == Named ? lml::print(type->head->identifier) : "", type->arguments.size()};
}

} // namespace lazuli::types
