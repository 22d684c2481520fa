#pragma once

#include "golden/format.h"
#include "runner/job.h"

#include <filesystem>
#include <vector>

namespace lazuli::test {

// Every `.test` file under a folder.
class GoldenSuite {
public:
    explicit GoldenSuite(const std::filesystem::path& folder);

    // The jobs refer to this suite. When `updating`, they change its expectations in memory.
    std::vector<Job> jobs(bool updating);

    // Rewrites the files whose expectations have changed, and gives their paths.
    std::vector<std::filesystem::path> save() const;

private:
    struct Entry {
        std::filesystem::path path;
        std::string name;
        TestFile file;
        std::string renderedAtLoad;
    };

    std::vector<Entry> entries_;
};

} // namespace lazuli::test
