#include "build/object_file.h"

#include "native/elf.h"
#include "os/build_identity.h"
#include "os/files.h"
#include "support/digest.h"
#include "support/failure.h"
#include "support/record.h"

#include <fmt/core.h>

namespace lazuli::build {
namespace {

constexpr std::string_view sectionName = ".lazuli";

// The section is this line, then a record of the fields below. Compiled code knows the runtime's layouts, which any
// build may change, so the line names the build as well as the format.
std::string versionLine() {
    return fmt::format("lazuli object 1 {}\n", os::buildIdentity());
}

enum Field { Kind, Summary, SummaryDigest, FieldCount };

} // namespace

std::string encodeObjectFile(ObjectFile object) {
    std::string record = packRecord({object.isProgram ? "program" : "module", object.summary, digest(object.summary)});
    return native::withSection(std::move(object.bytes), sectionName, versionLine() + record);
}

ObjectFile readObjectFile(const std::string& path) {
    auto refusal = [&](std::string_view reason) { return Failure(fmt::format("cannot link '{}': {}", path, reason)); };
    constexpr std::string_view damaged = "it is truncated or damaged; compile it again";

    std::string bytes = os::readFile(path);
    if (bytes.empty() || native::isDamagedObject(bytes))
        throw refusal(damaged);
    std::optional<std::string_view> section = native::findSection(bytes, sectionName);
    if (!section)
        throw refusal("it is not an object file from 'lazuli compile'");
    std::string version = versionLine();
    if (!section->starts_with(version))
        throw refusal("it is from another version of Lazuli; compile it again");
    std::optional<std::vector<std::string>> fields = unpackRecord(section->substr(version.size()));
    if (!fields || fields->size() != FieldCount || digest((*fields)[Summary]) != (*fields)[SummaryDigest])
        throw refusal(damaged);
    return {std::move(bytes), (*fields)[Kind] == "program", std::move((*fields)[Summary])};
}

} // namespace lazuli::build
