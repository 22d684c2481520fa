// Where the tests find the project, and where they may write.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace lazuli::test {

std::filesystem::path sourceFolder();
std::filesystem::path buildFolder();

// Both throw on failure. Writing creates the folders on the way.
std::string readFile(const std::filesystem::path& path);
void writeFile(const std::filesystem::path& path, std::string_view text);

// Every file below `folder` with the given extension, in order of path.
std::vector<std::filesystem::path> filesUnder(const std::filesystem::path& folder, std::string_view extension);

// A fresh folder, removed with its contents on destruction.
class TemporaryFolder {
public:
    TemporaryFolder();
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

} // namespace lazuli::test
