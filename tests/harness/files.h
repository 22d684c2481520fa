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
std::vector<std::filesystem::path> filesUnder(const std::filesystem::path& folder, std::string_view extension);

} // namespace lazuli::test
