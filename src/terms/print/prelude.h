// What a Lazy ML text must declare before its expression: operators, and the types that it mentions. A type cannot
// depend on anything but other types, so all of them go first, and those that would clash there are renamed.
#pragma once

#include "syntax/lml/lexicon.h"
#include "syntax/lml/type_syntax.h"
#include "terms/print/tree.h"

#include <set>

namespace lazuli::terms::printing {

// How spellings are read. A built-in operator is never redeclared, and any other has the fixity of its first owner.
class Operators {
public:
    // The token that a spelling is, if it is more than a name.
    const lml::Token* find(Symbol spelling);
    const lml::Token* operatorSpelt(Symbol spelling);
    // A record's accessors are declared by the record.
    void declare(Symbol spelling, Fixity fixity, bool inHeader = true);

    // As it is written away from its operands: `f`, or `(+)`.
    std::string alone(Symbol spelling);
    const std::vector<std::string>& header() const { return header_; }
    // Then the `.` of a λ needs a space after it.
    bool anyStartsWithDot() const { return anyStartsWithDot_; }

private:
    lml::Lexicon lexicon_;
    std::unordered_map<Symbol, std::optional<lml::Token>> tokens_;
    std::vector<std::string> header_;
    bool anyStartsWithDot_ = false;
};

class Prelude {
public:
    struct Declaration {
        std::string head; // up to and with its `=`
        std::vector<std::string> alternatives;
    };
    struct Group {
        bool recursive;
        std::vector<Declaration> declarations;
    };

    // Gives the tree's constructors and accessors their spellings.
    Prelude(Tree& tree, Operators& operators);

    // A variable of this spelling would be read as something else.
    bool isReserved(std::string_view spelling) const;

    // These are for when every operator has been declared.
    std::vector<std::string> imports();
    std::vector<Group> groups();
    std::string spell(const core::WrittenType& type);

private:
    using Room = lml::TypeRoom;

    struct Type {
        const core::DataType* source;
        Symbol name;
        std::vector<Symbol> constructors, fields;
    };

    void collect(const Tree& tree);
    void chooseSpellings(const Tree& tree);
    void declareOperators();
    bool isSyntax(std::string_view spelling) const;

    std::string head(const Type& type);
    Declaration declaration(const Type& type);
    std::string alternative(const core::Constructor& constructor, Symbol name);
    void spell(const core::WrittenType& type, Room room, std::string& out);

    Operators& operators_;
    const lml::Lexicon builtIn_;
    std::vector<Type> types_; // in the order of the source
    std::unordered_map<const core::DataType*, uint32_t> positions_;
    std::set<std::string_view> typeNames_;    // that are taken
    std::set<std::string_view> constructors_; // in scope
    bool mentionsTypes_ = false;
};

} // namespace lazuli::terms::printing
