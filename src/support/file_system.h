// The files that a source may name. They need not be on a disk.
#pragma once

#include <cstdint>
#include <string>

namespace lazuli {

class FileSystem {
public:
    enum class Kind : uint8_t {
        Absent,
        Unreachable, // there is no telling, as behind a folder that may not be searched
        File,
        Folder,
        Special, // a device, a pipe or a socket
    };

    virtual ~FileSystem() = default;

    // Throws a Failure that names the file and the cause, if it cannot be read or has more than `limit` bytes.
    virtual std::string read(const std::string& path, size_t limit) const = 0;
    // Symbolic links are followed.
    virtual Kind kindOf(const std::string& path) const = 0;
    // False if either is absent.
    virtual bool isSame(const std::string& one, const std::string& other) const = 0;
    // The name that is left when links and dots are resolved, or `path` itself if it leads nowhere.
    virtual std::string realPath(const std::string& path) const = 0;

    bool exists(const std::string& path) const {
        Kind kind = kindOf(path);
        return kind != Kind::Absent && kind != Kind::Unreachable;
    }
};

} // namespace lazuli
