#include "machines/pired/closure.h"

#include <deque>

namespace lazuli::machines::pired {

using namespace runtime;

std::array<Word, Closure::overhead> Closure::start(const Descriptor& descriptor, size_t entries, core::Status status,
                                                   uint64_t time) {
    static std::deque<Info> infos; // by the number of entries
    while (infos.size() <= entries) {
        auto words = uint32_t(overhead + infos.size());
        infos.push_back({{.functionCode = enterClosure}, words, words - 1, Info::Function, 1, {0}});
    }
    return {headerOf(infos[entries]), reinterpret_cast<Word>(&descriptor),
            Value::ofInt(int64_t(time << 2) | int64_t(status)).bits};
}

} // namespace lazuli::machines::pired
