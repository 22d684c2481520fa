#include "os/capture.h"

#include "support/failure.h"

#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

namespace lazuli::os {

Capture::Capture(std::string_view contents) : descriptor_(memfd_create("lazuli", MFD_CLOEXEC)) {
    for (size_t done = 0; descriptor_ < 0 || done < contents.size();) {
        ssize_t written =
            descriptor_ < 0 ? -1 : pwrite(descriptor_, &contents[done], contents.size() - done, off_t(done));
        if (written < 0)
            throw Failure(std::string("cannot make a file in memory: ") + strerror(errno));
        done += written;
    }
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
