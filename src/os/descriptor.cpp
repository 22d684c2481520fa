#include "os/descriptor.h"

#include <unistd.h>

namespace lazuli::os {

Descriptor::~Descriptor() {
    if (number_ >= 0)
        close(number_);
}

} // namespace lazuli::os
