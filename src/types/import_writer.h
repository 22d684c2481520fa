#pragma once

#include "types/analysis.h"
#include "types/type_store.h"

#include <functional>

namespace lazuli::types {

// Writes `import` lines in the original compiler's form, with every compound type in parentheses. Nothing is cut
// short: a type too large to write is a Failure.
//
// Imports are not transitive, so the reader may not know a synonym that the writer did. Synonyms are expanded.
class ImportWriter {
public:
    struct Naming {
        std::function<lml::Identifier(const TypeName&)> type;
        std::function<lml::Identifier(const Value&)> value;
        std::function<bool(const TypeName&)> keepsSynonym;
    };

    ImportWriter(TypeStore& store, Naming naming) : store_(store), naming_(std::move(naming)) {}

    std::string line(const TypeName& type);
    std::string line(const Value& value);

private:
    void begin(const lml::Identifier& subject, std::string opening);
    void constructor(const Value& constructor);
    void write(Type* type, uint32_t depth = 0);
    void writeVariable(const Type* variable);

    TypeStore& store_;
    Naming naming_;
    Symbol subject_;
    std::string out_;
    std::unordered_map<const Type*, size_t> variables_;
};

} // namespace lazuli::types
