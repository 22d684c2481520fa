#include "jobs/host.h"

#include <algorithm>

namespace lazuli::jobs {

int writeAll(Host& host, File file, std::string_view text) {
    while (!text.empty()) {
        ptrdiff_t count = host.write(file, text);
        if (count < 0)
            return int(-count);
        text.remove_prefix(count);
    }
    return 0;
}

ptrdiff_t MemoryHost::write(File file, std::string_view bytes) {
    if (file == StandardError) {
        errors_ += bytes.substr(0, mostOutput_ - errors_.size());
        return ptrdiff_t(bytes.size());
    }
    bytes = bytes.substr(0, mostOutput_ - (file == StandardOutput ? output_.size() : writtenToFiles_));
    if (bytes.empty())
        return -EFBIG;
    if (file == StandardOutput) {
        output_ += bytes;
        return ptrdiff_t(bytes.size());
    }
    ptrdiff_t count = RelayHost::write(file, bytes);
    writtenToFiles_ += std::max<ptrdiff_t>(count, 0);
    return count;
}

ptrdiff_t MemoryHost::read(File file, std::span<char> room) {
    if (file != StandardInput)
        return RelayHost::read(file, room);
    size_t count = input_.copy(room.data(), room.size(), inputTaken_);
    inputTaken_ += count;
    return ptrdiff_t(count);
}

bool MemoryHost::awaitInput(File file, int milliseconds) {
    return file == StandardInput || RelayHost::awaitInput(file, milliseconds);
}

} // namespace lazuli::jobs
