// What the pre-processor has to know of how source forms use their variables.
#pragma once

#include "core/ir.h"

namespace lazuli::machines::pired {

using Variables = std::vector<const core::Variable*>;

class Usage {
public:
    explicit Usage(const core::Expr& main) { count(main, 0, false); }

    // In order of first use.
    const Variables& freeIn(const core::Expr& expr);

    bool isAlwaysGiven(const core::Variable* function, size_t arguments);
    // Whether it has one use, which is outside every function.
    bool isReadOnce(const core::Variable* variable);

    // The bindings, by number, in strongly connected components. Each comes after those that it uses.
    struct Component {
        std::vector<uint32_t> bindings;
        bool cyclic = false;
    };
    std::vector<Component> componentsOf(const core::Group& group);

private:
    struct Uses {
        size_t count = 0;
        size_t fewestArguments = SIZE_MAX, mostArguments = 0;
        bool inFunction = false;
    };
    struct Gathering;

    void count(const core::Expr& expr, size_t arguments, bool inFunction);
    void gather(const core::Expr& expr, Gathering& gathering);

    std::unordered_map<const core::Variable*, Uses> uses_;
    std::unordered_map<const core::Expr*, Variables> free_;
};

} // namespace lazuli::machines::pired
