#include "os/build_identity.h"

#include "support/digest.h"

#include <link.h>

#include <span>

namespace lazuli::os {

// The linker leaves a hash of the executable, its build id, among the notes.
std::string buildIdentity() {
    auto collect = [](dl_phdr_info* image, size_t, void* notes) {
        for (const auto& segment : std::span(image->dlpi_phdr, image->dlpi_phnum))
            if (segment.p_type == PT_NOTE)
                static_cast<std::string*>(notes)->append(
                    reinterpret_cast<const char*>(image->dlpi_addr + segment.p_vaddr), segment.p_memsz);
        return 1; // the executable comes first, and its libraries are not wanted
    };
    std::string notes;
    dl_iterate_phdr(collect, &notes);
    return digest(notes);
}

} // namespace lazuli::os
