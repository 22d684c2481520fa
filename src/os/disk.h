#pragma once

#include "support/file_system.h"

namespace lazuli::os {

// The computer's own files.
const FileSystem& disk();

} // namespace lazuli::os
