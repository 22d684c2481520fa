// Where the tests find the project.
#pragma once

#include "os/files.h"

#include <filesystem>
#include <string_view>
#include <vector>

namespace lazuli::test {

std::filesystem::path sourceFolder();
std::filesystem::path buildFolder();

// Every file below `folder` with the given extension, in order of path.
// Throws if there are none, since a test of each would then test nothing.
std::vector<std::filesystem::path> filesUnder(const std::filesystem::path& folder, std::string_view extension);

} // namespace lazuli::test
