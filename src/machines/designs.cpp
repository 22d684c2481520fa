#include "machines/cam/design.h"
#include "machines/fmc/design.h"
#include "machines/g/design.h"
#include "machines/machine.h"
#include "machines/pired/design.h"
#include "machines/taxonomy/design.h"

#include <algorithm>

namespace lazuli::machines {

// The entry that starts most like it, among those whose first word it starts with. Any other is a primitive.
std::string_view Design::meaningOf(std::string_view instruction) const {
    std::string_view meaning = "apply this primitive to its operands";
    ptrdiff_t best = 0;
    for (const auto& [name, explained] : instructions) {
        ptrdiff_t shared = std::ranges::mismatch(name, instruction).in1 - name.begin();
        auto wordEnd = std::ranges::find_if_not(name, [](uint8_t letter) { return std::isalpha(letter); });
        if (shared >= wordEnd - name.begin() && shared > best)
            best = shared, meaning = explained;
    }
    return meaning;
}

std::span<const Design* const> designs() {
    static const std::vector<const Design*> all = [] {
        std::vector<const Design*> listed = taxonomy::namedDesigns();
        listed.insert(listed.begin(), {&pired::design(), &g::design(), &cam::design(), &fmc::design()});
        return listed;
    }();
    return all;
}

} // namespace lazuli::machines
