#include "harness/files.h"

#include <algorithm>
#include <stdexcept>

namespace lazuli::test {

namespace fs = std::filesystem;

fs::path sourceFolder() {
    return LAZULI_SOURCE_FOLDER;
}

fs::path buildFolder() {
    return LAZULI_BUILD_FOLDER;
}

std::vector<fs::path> filesUnder(const fs::path& folder, std::string_view extension) {
    std::vector<fs::path> paths;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder))
        if (entry.path().extension() == extension)
            paths.push_back(entry.path());
    if (paths.empty())
        throw std::runtime_error("there is no " + std::string(extension) + " file under " + folder.string());
    std::ranges::sort(paths);
    return paths;
}

} // namespace lazuli::test
