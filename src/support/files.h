// Whole files. Everything here throws a Failure that names the file and the cause.
#pragma once

#include <string>
#include <string_view>

namespace lazuli {

std::string readFile(const std::string& path);
std::string readStandardInput();

// Whoever reads `path` meanwhile, or after a failure, finds the old file or the new one, whole.
void writeFile(const std::string& path, std::string_view bytes, bool executable = false);

// Removed with all that is in it.
class TemporaryFolder {
public:
    TemporaryFolder();
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    std::string path(std::string_view name) const { return folder_ + '/' + std::string(name); }

private:
    std::string folder_;
};

} // namespace lazuli
