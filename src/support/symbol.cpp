#include "support/symbol.h"

#include <mutex>
#include <unordered_set>

namespace lazuli {

Symbol::Symbol(std::string_view text) {
    static std::mutex mutex;
    static auto& table = *new std::unordered_set<std::string>;
    if (text.empty())
        return;
    std::scoped_lock lock(mutex);
    text_ = &*table.insert(std::string(text)).first;
}

} // namespace lazuli
