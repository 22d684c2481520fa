#include "os/files.h"

#include "os/descriptor.h"
#include "support/failure.h"
#include "support/text.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <atomic>
#include <climits>
#include <cstring>
#include <filesystem>

namespace lazuli::os {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(std::string_view action, std::string_view path, int error) {
    throw Failure(fmt::format("cannot {} '{}': {}", action, path, strerror(error)));
}

std::string readAll(int descriptor, std::string_view name, size_t limit) {
    struct stat status = {};
    size_t expected = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
    std::string bytes;
    bytes.reserve(expected <= limit ? expected : 0);
    for (char buffer[1 << 16]; std::max(expected, bytes.size()) <= limit;) {
        ssize_t count = read(descriptor, buffer, sizeof buffer);
        if (count == 0)
            return bytes;
        if (count > 0)
            bytes.append(buffer, count);
        else if (errno != EINTR)
            refuse("read", name, errno);
    }
    throw Failure(fmt::format("cannot read '{}': it is larger than the limit of {} MB", name, limit >> 20));
}

// Gives an error number.
int writeAndClose(int descriptor, std::string_view bytes) {
    if (descriptor < 0)
        return errno;
    int error = writeAll(descriptor, bytes);
    return close(descriptor) != 0 && !error ? errno : error;
}

struct NamedDescriptor {
    int number;
    bool isOurs;
};

// /dev/stdout and its like all lead to an entry of /proc/PID/fd. That is a link too, but to what the descriptor has
// open.
std::optional<NamedDescriptor> descriptorNamedBy(fs::path path) {
    constexpr int mostLinks = 40;
    std::error_code error;
    for (int links = 0; links <= mostLinks && !error; ++links) {
        fs::path folder = fs::canonical(fs::absolute(path, error).parent_path(), error);
        std::optional<uint64_t> number = parseCount(path.filename().native(), INT_MAX);
        if (struct statfs system = {}; number && folder.filename() == "fd" && statfs(folder.c_str(), &system) == 0 &&
                                       system.f_type == PROC_SUPER_MAGIC)
            return NamedDescriptor{int(*number),
                                   folder.native().starts_with(fs::canonical("/proc/self", error).native() + '/')};
        path = folder / fs::read_symlink(path, error);
    }
    return std::nullopt;
}

// So that `build -o /dev/stdout > program` makes a program, though `>> log` does not.
void makeExecutableIfOnly(int descriptor, size_t size) {
    if (struct stat status = {};
        fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && status.st_size == off_t(size))
        fchmod(descriptor, status.st_mode | (status.st_mode & 0444) >> 2);
}

// Gives an error number.
int writeToStream(const std::string& path, std::string_view bytes, bool executable) {
    std::optional<NamedDescriptor> named = descriptorNamedBy(path);
    if (!named || !named->isOurs)
        return writeAndClose(open(path.c_str(), O_WRONLY | O_CLOEXEC | (named ? O_APPEND : 0)), bytes);
    int error = writeAll(named->number, bytes);
    if (executable && !error)
        makeExecutableIfOnly(named->number, bytes.size());
    return error;
}

} // namespace

std::string readFile(const std::string& path, size_t limit) {
    auto closeFile = [](FILE* file) { fclose(file); };
    std::unique_ptr<FILE, decltype(closeFile)> file(fopen(path.c_str(), "re"));
    if (!file)
        refuse("read", path, errno);
    return readAll(fileno(file.get()), path, limit);
}

std::string readStandardInput(size_t limit) {
    return readAll(STDIN_FILENO, "standard input", limit);
}

std::optional<std::string> readRegularFile(const std::string& path) {
    if (std::error_code absent; !fs::is_regular_file(path, absent))
        return std::nullopt;
    try {
        return readFile(path);
    } catch (const Failure&) {
        return std::nullopt;
    }
}

bool isStream(const std::string& path) {
    std::error_code absent;
    return fs::is_other(path, absent) || descriptorNamedBy(path);
}

void writeFile(const std::string& path, std::string_view bytes, bool executable) {
    Draft(path, bytes, executable).commit();
}

Draft::Draft(std::string path, std::string_view bytes, bool executable) : path_(std::move(path)) {
    if (std::error_code absent; fs::is_directory(path_, absent))
        refuse("write", path_, EISDIR);
    if (isStream(path_)) {
        if (int error = writeToStream(path_, bytes, executable))
            refuse("write", path_, error);
        return;
    }
    // Through a symbolic link, it is the file that is replaced.
    if (std::error_code error; fs::is_symlink(path_, error))
        if (fs::path target = fs::canonical(path_, error); !error)
            path_ = target;
    shield_.emplace();
    // Process ids repeat between containers that share a folder, so a name may be taken.
    int descriptor = -1;
    static std::atomic<unsigned> drafts;
    do {
        draft_ = fs::path(path_).replace_filename(fmt::format("{}{}-{}", prefix, getpid(), drafts++));
        descriptor = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, executable ? 0777 : 0666);
    } while (descriptor < 0 && errno == EEXIST);
    if (int error = writeAndClose(descriptor, bytes)) {
        unlink(draft_.c_str());
        refuse("write", path_, error);
    }
}

Draft::~Draft() {
    if (!draft_.empty())
        unlink(draft_.c_str());
}

void Draft::commit() {
    if (!draft_.empty() && rename(draft_.c_str(), path_.c_str()) != 0)
        refuse("write", path_, errno);
    draft_.clear();
}

TemporaryFolder::TemporaryFolder() {
    const char* chosen = getenv("TMPDIR");
    std::string parent = chosen && *chosen ? chosen : P_tmpdir;
    folder_ = parent + "/lazuli-XXXXXX";
    if (!mkdtemp(folder_.data()))
        refuse("make a temporary folder in", parent, errno);
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
}

} // namespace lazuli::os
