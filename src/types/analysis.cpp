#include "types/analysis.h"

#include "types/inference.h"
#include "types/resolver.h"

namespace lazuli::types {

Analysis analyse(const lml::Unit& unit, Origin origin, Environment& environment, Diagnostics& diagnostics,
                 std::span<TypeName* const> background) {
    Analysis analysis = Analysis::of(unit);
    environment.store.budgetFor(unit.nodeCount());
    Resolver(analysis, origin, environment, diagnostics).run(background);
    Inference(analysis, origin, environment, diagnostics).run();
    return analysis;
}

} // namespace lazuli::types
