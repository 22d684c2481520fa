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
        text += lml::print(constructor->identifier);
        const Type* rest = constructor->type;
        for (bool strict : constructor->strict) {
            text += " " + printAtom(rest->arguments[0]) + (strict ? "!" : "");
            rest = rest->arguments[1];
        }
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
    if (!type->head) {
        out_ += type->isError() ? "_" : "*" + nameOf(type);
        return;
    }

    bool atomic = type->arguments.empty() || type->is(Head::List);
    bool parenthesised = !atomic && room < (type->is(Head::Function) ? Room::Anything : Room::Parameter);
    out_ += parenthesised ? "(" : "";
    if (type->is(Head::Function)) {
        write(type->arguments[0], Room::Parameter, depth + 1);
        out_ += " -> ";
        write(type->arguments[1], Room::Anything, depth);
    } else if (type->is(Head::List)) {
        out_ += "[";
        write(type->arguments[0], Room::Anything, depth + 1);
        out_ += "]";
    } else if (type->is(Head::Tuple)) {
        writeAll(type->arguments, " # ", depth);
    } else {
        out_ += lml::print(type->head->identifier) + (atomic ? "" : " ");
        writeAll(type->arguments, " ", depth);
    }
    out_ += parenthesised ? ")" : "";
}

void TypePrinter::writeAll(std::span<Type* const> types, std::string_view separator, size_t depth) {
    for (size_t i = 0; i < types.size(); ++i) {
        out_ += i > 0 ? separator : "";
        bool last = out_.size() + depth + 1 > length_;
        write(types[i], Room::Atom, depth + 1);
        if (last)
            break;
    }
}

} // namespace lazuli::types
