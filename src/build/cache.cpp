#include "build/cache.h"

#include "os/build_identity.h"
#include "os/files.h"
#include "support/digest.h"
#include "support/failure.h"
#include "support/record.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli::build {
namespace {

namespace fs = std::filesystem;

// An entry counts for at least this much, which keeps the folder short enough to list after every store.
constexpr uintmax_t leastCharge = 128 << 10;

std::optional<fs::path> folderNamedBy(const char* variable) {
    const char* value = getenv(variable);
    return value && value[0] == '/' ? std::optional<fs::path>(value) : std::nullopt;
}

// It covers the key too, so an entry is good only under its own name.
std::string checksum(const std::string& key, std::string_view contents) {
    return digest(key + digest(contents));
}

// An entry's time of modification is that of its last use.
void markUsed(const fs::path& entry) {
    std::error_code ignored;
    fs::last_write_time(entry, fs::file_time_type::clock::now(), ignored);
}

// A draft outlives only a process that was killed outright.
bool isEntryOrDraft(const std::string& name) {
    return (name.size() == digestLength && name.find_first_not_of("0123456789abcdef") == name.npos) ||
           name.starts_with(os::Draft::prefix);
}

} // namespace

std::string cacheKey(const Sources& sources, const jobs::SourceOptions& frontend, const jobs::BackendOptions& backend) {
    // Taken apart, so that a new option does not compile until it has been named here.
    const auto& [files, includeFolders, defines, trustInterfaces, separate, notation, quickStart] = frontend;
    const auto& [level, verify, linkage, strategy, fullLaziness, profiled] = backend;
    std::vector<std::string> facts{os::buildIdentity(), packRecord(includeFolders), packRecord(defines),
                                   fmt::format("{} {} {} {} {} {} {} {} {}", trustInterfaces, separate, int(notation),
                                               level, verify, int(linkage), int(strategy), fullLaziness, profiled)};
    for (const SourceFile& file : sources.files())
        facts.insert(facts.end(), {file.path, digest(file.text)});
    return digest(packRecord(facts));
}

std::optional<Cache> Cache::ofUser(size_t capacity) {
    if (std::optional<fs::path> caches = folderNamedBy("XDG_CACHE_HOME"))
        return Cache(*caches / "lazuli", capacity);
    if (std::optional<fs::path> home = folderNamedBy("HOME"))
        return Cache(*home / ".cache/lazuli", capacity);
    return std::nullopt;
}

std::optional<std::vector<std::string>> Cache::find(const std::string& key) const {
    std::optional<std::string> entry = os::readRegularFile(folder_ / key);
    if (!entry || entry->size() < digestLength)
        return std::nullopt;
    std::string_view contents = std::string_view(*entry).substr(digestLength);
    if (!entry->starts_with(checksum(key, contents)))
        return std::nullopt;
    markUsed(folder_ / key);
    return unpackRecord(contents);
}

void Cache::store(const std::string& key, const std::vector<std::string>& objects) const {
    std::error_code ignored;
    // The entries are code that will be run, so nobody else may write them.
    if (fs::create_directories(folder_, ignored))
        fs::permissions(folder_, fs::perms::owner_all, ignored);
    std::string contents = packRecord(objects);
    try {
        os::writeFile(folder_ / key, checksum(key, contents) + contents);
    } catch (const Failure&) {
        return;
    }
    markUsed(folder_ / key);
    evictLeastRecentlyUsed();
}

void Cache::evictLeastRecentlyUsed() const {
    struct Entry {
        fs::file_time_type used;
        uintmax_t charge;
        fs::path path;
    };
    std::vector<Entry> entries;
    std::error_code error;
    for (fs::directory_iterator file(folder_, error); !error && file != fs::end(file); file.increment(error)) {
        std::error_code gone;
        Entry entry{file->last_write_time(gone), std::max(file->file_size(gone), leastCharge), file->path()};
        if (!gone && isEntryOrDraft(entry.path.filename()))
            entries.push_back(std::move(entry));
    }
    std::ranges::sort(entries, std::greater(), &Entry::used);
    uintmax_t total = 0;
    for (const Entry& entry : entries) {
        total += entry.charge;
        if (total > capacity_)
            fs::remove(entry.path, error);
    }
}

} // namespace lazuli::build
