// A file gives the same result, and the same messages, however it was saved.
#include "harness/files.h"
#include "harness/process.h"
#include "support/text.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace lazuli::test {
namespace {

namespace fs = std::filesystem;

std::string replaced(std::string_view text, char old, std::string_view fresh) {
    std::string result;
    for (char byte : text)
        result += byte == old ? fresh : std::string_view(&byte, 1);
    return result;
}

// Each character as one unit of `size` bytes. None of the samples' characters needs two.
std::string inUnits(std::string_view text, size_t size, bool bigEndian) {
    std::string bytes;
    for (; !text.empty(); text.remove_prefix(decodeUtf8(text).bytes))
        for (size_t i = 0; i < size; ++i)
            bytes += char(decodeUtf8(text).code >> 8 * (bigEndian ? size - 1 - i : i));
    return bytes;
}

const std::string mark = "\uFEFF";

struct Form {
    const char* name;
    std::string (*save)(const std::string& clean);
    const char* folder = "plain";
    bool keepsPlaces = true;
};

const Form forms[] = {
    {"ByteOrderMark", [](auto& text) { return mark + text; }},
    {"Utf16", [](auto& text) { return inUnits(mark + text, 2, false); }},
    {"Utf16BigEndian", [](auto& text) { return inUnits(mark + text, 2, true); }},
    {"Utf16Unmarked", [](auto& text) { return inUnits(text, 2, false); }},
    {"Utf16BigEndianUnmarked", [](auto& text) { return inUnits(text, 2, true); }},
    {"Utf32", [](auto& text) { return inUnits(mark + text, 4, false); }},
    {"Notepad", [](auto& text) { return inUnits(mark + replaced(text, '\n', "\r\n"), 2, false); }},
    {"Latin1", [](auto& text) { return inUnits(text, 1, false); }},
    {"Crlf", [](auto& text) { return replaced(text, '\n', "\r\n"); }},
    {"Cr", [](auto& text) { return replaced(text, '\n', "\r"); }},
    {"Dos", [](auto& text) { return replaced(text, '\n', "\r\n") + '\x1A'; }},
    {"NoFinalNewline", [](auto& text) { return text.substr(0, text.size() - 1); }},
    {"Tabs", [](auto& text) { return replaced(text, ' ', "\t"); }, "plain", false},
    {"Shebang", [](auto& text) { return "#!/usr/bin/env -S lazuli run\n" + text; }, "plain", false},
    {"MarkedShebang", [](auto& text) { return mark + "#!/bin/lazuli\r" + replaced(text, '\n', "\r"); }, "plain", false},
    {"SpacesAndAccentsInPaths", [](auto& text) { return text; }, "my programs/été à Göteborg", false},
};

struct Sample {
    std::map<std::string, std::string> files; // the first is run
    std::string output;
};

const Sample samples[] = {
    {{{"a.lml", "-- Åsa's\nlet rec fact 0 = 1 -- été\n || fact n = n * fact (n - 1)\nin \"café\" @ itos (fact 5)\n"}},
     "café120"},
    {{{"a.m", "#include \"b.h\"\n#include \"c.t\"\n-- é\n#if LOUD\nSHOUT(greeting)\n#else\n\"\"\n#endif\n"},
      {"b.h", "#define LOUD 1 -- å\n#define SHOUT(s) \\\n (s @ \"¡\")\n"},
      {"c.m", "module -- ö\nexport greeting;\ngreeting = \"olé\"\nend\n"}},
     "olé¡"},
    {{{"a.lam", "-- é\nlet två = \\f x. f (f x) -- two\nin två två é\n"}}, "\\x.é (é (é (é x)))\n"},
    {{{"a.red", "-- é\nLETREC två = \\x. * 2 x -- double\nIN (två 21)\n"}}, "42\n"},
};

class SavedAs : public testing::TestWithParam<Form> {
protected:
    Outcome runSaved(const std::map<std::string, std::string>& files, const Form& form) const {
        fs::create_directories(folder.path(form.folder));
        for (const auto& [name, text] : files)
            os::writeFile(fs::path(folder.path(form.folder)) / name, form.save(text));
        return run({fmt::format("lazuli run '{}/{}'", form.folder, files.begin()->first), folder.path("")});
    }

    os::TemporaryFolder folder;
};

INSTANTIATE_TEST_SUITE_P(Files, SavedAs, testing::ValuesIn(forms), [](const auto& info) { return info.param.name; });

TEST_P(SavedAs, GiveTheSameResult) {
    for (const auto& [files, output] : samples) {
        Outcome outcome = runSaved(files, GetParam());
        EXPECT_EQ(outcome.out, output) << files.begin()->first;
        EXPECT_EQ(outcome.err, "");
    }
}

TEST_P(SavedAs, GiveTheSameMessages) {
    for (const char* name : {"a.lml", "a.lam", "a.red"}) {
        std::map<std::string, std::string> files{{name, "-- é\n\n(x\n  )) -- å\n"}};
        Outcome saved = runSaved(files, GetParam());
        EXPECT_EQ(saved.status, 2);
        EXPECT_THAT(saved.err, testing::ContainsRegex(fmt::format("{}/{}:[45]:4: error", GetParam().folder, name)));
        if (GetParam().keepsPlaces)
            EXPECT_EQ(saved.err, runSaved(files, {"", [](auto& text) { return text; }}).err);
    }
}

} // namespace
} // namespace lazuli::test
