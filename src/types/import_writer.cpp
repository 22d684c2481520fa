#include "types/import_writer.h"

#include "support/failure.h"
#include "support/limits.h"
#include "support/text.h"
#include "syntax/lml/lexicon.h"
#include "syntax/lml/printer.h"
#include "syntax/lml/type_syntax.h"

#include <fmt/core.h>

#include <utility>

namespace lazuli::types {
namespace {

using Head = TypeName::Kind;

} // namespace

void ImportWriter::begin(const lml::Identifier& subject, std::string opening) {
    subject_ = subject.name;
    out_ = std::move(opening);
    variables_.clear();
    store_.budgetFor(0);
}

std::string ImportWriter::line(const Value& value) {
    begin(value.identifier, fmt::format("import {}: ", lml::print(naming_.value(value))));
    write(value.type);
    return out_ + ";\n";
}

std::string ImportWriter::line(const TypeName& type) {
    begin(type.identifier, "import type " + lml::print(naming_.type(type)));
    for (const Type* parameter : type.parameters) {
        out_ += ' ';
        writeVariable(parameter);
    }
    for (const Value* each : type.constructors) {
        out_ += each->position == 0 ? " = " : " + ";
        constructor(*each);
    }
    if (type.constructors.empty() && type.expansion) {
        out_ += " == ";
        write(type.expansion);
    }
    return out_ + ";\n";
}

void ImportWriter::constructor(const Value& constructor) {
    lml::Identifier name = naming_.value(constructor);
    bool infix = constructor.arity() == 2 && (name.fixity == Fixity::InfixLeft || name.fixity == Fixity::InfixRight) &&
                 !lml::needsNoDeclaration(name.name, name.fixity);
    Type* rest = constructor.type;
    lml::writeConstructor(out_, infix ? name.name.str() : lml::print(name), infix, constructor.arity(),
                          [&](size_t i) -> bool {
                              write(std::exchange(rest, rest->arguments[1])->arguments[0]);
                              return constructor.strict[i];
                          });
}

void ImportWriter::write(Type* type, uint32_t depth) {
    type = store_.find(type);
    if (type->is(Head::Synonym) && !naming_.keepsSynonym(*type->head))
        type = store_.expand(type);
    if (out_.size() > limits::interfaceLineBytes || depth > limits::interfaceTypeDepth || store_.exhausted())
        throw Failure(fmt::format("the type of {} is too large to write in an interface", quote(subject_.text())));
    if (!type->head)
        return writeVariable(type);

    std::span<Type*> arguments = type->arguments;
    out_ += arguments.empty() ? "" : "(";
    std::string_view separator = " ";
    if (type->is(Head::Function) || (type->is(Head::Tuple) && arguments.size() == 2)) {
        write(arguments.front(), depth + 1);
        separator = type->is(Head::Function) ? "->" : " # ";
        arguments = arguments.subspan(1);
    } else {
        out_ += type->is(Head::Tuple) ? fmt::format("#{}", arguments.size()) : lml::print(naming_.type(*type->head));
    }
    for (Type* argument : arguments) {
        out_ += separator;
        write(argument, depth + 1);
    }
    out_ += arguments.empty() ? "" : ")";
}

// Names go by order of appearance, so that renaming a variable in the source leaves the interface as it was.
void ImportWriter::writeVariable(const Type* variable) {
    constexpr size_t letters = 26;
    size_t serial = variables_.try_emplace(variable, variables_.size()).first->second;
    out_ += fmt::format("*{}{}", static_cast<char>('a' + serial % letters),
                        serial < letters ? "" : std::to_string(serial / letters));
}

} // namespace lazuli::types
