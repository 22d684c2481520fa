#include "runtime/platform/posix/process_host.h"

#include "runtime/platform/posix/descriptors.h"
#include "runtime/platform/posix/signals.h"
#include "runtime/platform/posix/terminal.h"
#include "runtime/report.h"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdlib>

namespace lazuli::runtime {
namespace {

int orError(int result) {
    return result < 0 ? -errno : result;
}

} // namespace

ProcessHost::ProcessHost(Ends ends) : ends_(ends) {
    reserveStandardStreams();
}

ptrdiff_t ProcessHost::write(File file, std::string_view bytes) {
    if (!isInAHurry())
        return writeSome(file, bytes);
    if (!awaitDescriptor(file, POLLOUT, 0))
        return -EAGAIN;
    bytes.remove_suffix(bytes.size() - std::min<size_t>(bytes.size(), PIPE_BUF));
    return writeSome(file, bytes);
}

// An input that was closed is an empty one.
ptrdiff_t ProcessHost::read(File file, std::span<char> room) {
    ptrdiff_t count = readSome(file, room);
    return count == -EBADF ? 0 : count;
}

bool ProcessHost::awaitInput(File file, int milliseconds) {
    return awaitDescriptor(file, POLLIN, milliseconds);
}

void ProcessHost::readByKey(bool wanted) {
    wanted ? readTerminalByKey() : restoreTerminal();
}

File ProcessHost::open(const char* path, Access access) {
    if (access != Access::Read)
        return orError(
            ::open(path, O_WRONLY | O_CREAT | O_CLOEXEC | (access == Access::Append ? O_APPEND : O_TRUNC), 0666));
    File file = orError(::open(path, O_RDONLY | O_CLOEXEC));
    // A file stays open until it has been read to its end, which a lazy program may never do.
    if (rlimit limit = {}; file == -EMFILE && getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
        file = orError(::open(path, O_RDONLY | O_CLOEXEC));
    }
    if (struct stat status = {}; file >= 0 && fstat(file, &status) == 0 && S_ISDIR(status.st_mode)) {
        close(file);
        return -EISDIR;
    }
    return file;
}

int ProcessHost::close(File file) {
    return orError(::close(file));
}

int ProcessHost::inspect(const char* path, FileFacts& facts) {
    struct stat file = {};
    if (stat(path, &file) != 0)
        return -errno;
    facts = {int64_t(file.st_dev), int64_t(file.st_ino), file.st_mode,          int64_t(file.st_nlink),
             file.st_uid,          file.st_gid,          int64_t(file.st_rdev), file.st_size,
             file.st_atime,        file.st_mtime,        file.st_ctime};
    return 0;
}

ptrdiff_t ProcessHost::list(const char* path, char*& names) {
    dirent** entries = nullptr;
    int count = scandir(path, &entries, nullptr, alphasort);
    if (count < 0)
        return -errno;
    size_t bytes = 0;
    for (const dirent* entry : std::span(entries, count))
        bytes += strlen(entry->d_name) + 1;
    char* next = names = static_cast<char*>(malloc(bytes + 1));
    for (dirent* entry : std::span(entries, count)) {
        next = names ? stpcpy(next, entry->d_name) + 1 : nullptr;
        free(entry);
    }
    free(static_cast<void*>(entries));
    return names ? ptrdiff_t(bytes) : -ENOMEM;
}

const char* const* ProcessHost::environment() {
    return environ;
}

bool ProcessHost::workingDirectory(std::span<char> path) {
    return getcwd(path.data(), path.size());
}

std::optional<int> ProcessHost::endRequested() {
    return hasSignals_ && hasLostReader() ? std::optional<int>(Done) : std::nullopt;
}

void ProcessHost::willRun(Output& standardOutput) {
    hasSignals_ = takeSignals(standardOutput, ends_ == Ends::Process);
}

void ProcessHost::outputWaits(bool waits) {
    if (hasSignals_)
        setFlushTimer(waits);
}

void ProcessHost::hasRun() {
    if (hasSignals_)
        releaseSignals();
    hasSignals_ = false;
    restoreTerminal();
}

} // namespace lazuli::runtime
