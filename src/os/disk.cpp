#include "os/disk.h"

#include "os/files.h"

#include <filesystem>

namespace lazuli::os {
namespace {

namespace fs = std::filesystem;

class Disk final : public FileSystem {
public:
    std::string read(const std::string& path, size_t limit) const override { return readFile(path, limit); }

    Kind kindOf(const std::string& path) const override {
        std::error_code toldByType;
        switch (fs::status(path, toldByType).type()) {
        case fs::file_type::not_found: return Kind::Absent;
        case fs::file_type::none: return Kind::Unreachable;
        case fs::file_type::regular: return Kind::File;
        case fs::file_type::directory: return Kind::Folder;
        default: return Kind::Special;
        }
    }

    bool isSame(const std::string& one, const std::string& other) const override {
        std::error_code absent;
        return fs::equivalent(one, other, absent);
    }

    std::string realPath(const std::string& path) const override {
        std::error_code absent;
        fs::path real = fs::canonical(path, absent);
        return absent ? path : real.string();
    }
};

} // namespace

const FileSystem& disk() {
    static const Disk theDisk;
    return theDisk;
}

} // namespace lazuli::os
