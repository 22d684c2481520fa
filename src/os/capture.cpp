#include "os/capture.h"

#include "support/failure.h"

#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

namespace lazuli::os {

Capture::Capture() : descriptor_(memfd_create("lazuli", MFD_CLOEXEC)) {
    if (descriptor_ < 0)
        throw Failure(std::string("cannot make a file in memory: ") + strerror(errno));
}

Capture::~Capture() {
    close(descriptor_);
}

std::string Capture::text(size_t most) const {
    struct stat status = {};
    fstat(descriptor_, &status);
    std::string bytes(std::min<size_t>(most, status.st_size), '\0');
    bytes.resize(std::max<ssize_t>(0, pread(descriptor_, bytes.data(), bytes.size(), 0)));
    return bytes;
}

} // namespace lazuli::os
