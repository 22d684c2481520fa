// The forms in which builds leave things for later builds.
#include "native/elf.h"
#include "os/files.h"
#include "support/record.h"

#include <gtest/gtest.h>

namespace lazuli {
namespace {

TEST(Record, HoldsAnyBytes) {
    std::vector<std::string> fields{"", "3:abc\n", std::string(3, '\0')};
    EXPECT_EQ(unpackRecord(packRecord(fields)), fields);
}

TEST(Record, RefusesWhatIsNotOne) {
    for (const char* bytes : {"3", "3:", "3:abc", "3:abcd", ":\n", "-1:\n", "18446744073709551615:\n", "0:\nx"})
        EXPECT_EQ(unpackRecord(bytes), std::nullopt) << bytes;
}

TEST(Elf, FindsAnAddedSectionOnlyInAWholeFile) {
    std::string object = native::withSection(os::readFile("/bin/sh"), ".extra", "contents");
    EXPECT_EQ(native::findSection(object, ".extra"), "contents");
    EXPECT_EQ(native::findSection(object, ".ext"), std::nullopt);
    EXPECT_FALSE(native::isDamagedObject(object));
    for (size_t length = 4; length < object.size(); ++length)
        ASSERT_TRUE(native::isDamagedObject(std::string_view(object).substr(0, length))) << length;
}

} // namespace
} // namespace lazuli
