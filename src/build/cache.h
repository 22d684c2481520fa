// Whole programs' objects, kept between runs. The cache only saves time, so nothing that goes wrong in it is an error.
#pragma once

#include "jobs/compile/backend.h"
#include "jobs/source.h"
#include "support/source.h"

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace lazuli::build {

// A digest of everything that a program's objects depend on.
std::string cacheKey(const Sources& sources, const jobs::SourceOptions& frontend, const jobs::BackendOptions& backend);

// Any number of processes may share a folder: an entry is one file, which appears whole and carries a checksum.
class Cache {
public:
    static constexpr size_t defaultCapacity = size_t(256) << 20;

    // `lazuli` in the user's cache folder, if they have one.
    static std::optional<Cache> ofUser(size_t capacity);

    std::optional<std::vector<std::string>> find(const std::string& key) const;
    void store(const std::string& key, const std::vector<std::string>& objects) const;

private:
    Cache(std::filesystem::path folder, size_t capacity) : folder_(std::move(folder)), capacity_(capacity) {}

    void evictLeastRecentlyUsed() const;

    std::filesystem::path folder_;
    size_t capacity_;
};

} // namespace lazuli::build
