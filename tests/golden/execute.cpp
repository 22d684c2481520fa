#include "golden/execute.h"

#include "harness/files.h"
#include "harness/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <span>

namespace lazuli::test {
namespace {

constexpr size_t quotedLines = 40;
constexpr size_t quotedColumns = 400;

std::string quote(std::string_view text) {
    if (text.empty())
        return "    (nothing)\n";
    std::vector<std::string_view> lines = splitLines(text);
    std::string quoted;
    for (std::string_view line : std::span(lines).first(std::min(lines.size(), quotedLines)))
        quoted += fmt::format("    | {}{}\n", line.substr(0, quotedColumns), line.size() > quotedColumns ? "..." : "");
    if (lines.size() > quotedLines)
        return quoted + fmt::format("    ({} more lines)\n", lines.size() - quotedLines);
    return quoted + (text.ends_with('\n') ? "" : "    (no newline)\n");
}

std::string describeStatus(const Outcome& outcome) {
    return outcome.status ? fmt::format("status {}", *outcome.status) : "no end to the command";
}

std::string describe(const Outcome& outcome) {
    return fmt::format("  got {}:\n{}", describeStatus(outcome), quote(outcome.out + outcome.err));
}

// A `run` or `program` section with those that describe it. One that is left out has its default.
struct Step {
    Section command;
    Section in{SectionKind::Stdin};
    Section status{SectionKind::Status, "0"};
    Section out{SectionKind::Stdout};
    Section err{SectionKind::Stderr};

    explicit Step(std::span<const Section> sections) : command(sections.front()) {
        for (const Section& section : sections)
            for (Section* part : {&in, &status, &out, &err})
                if (part->kind == section.kind)
                    *part = section;
    }

    void expect(const Outcome& outcome) {
        if (!outcome.status)
            return;
        status.argument = std::to_string(*outcome.status);
        if (out.argument.empty())
            out.body = outcome.out;
        if (err.argument.empty())
            err.body = outcome.err;
    }

    void appendTo(std::vector<Section>& sections) const {
        sections.push_back(command);
        for (const Section* part : {&in, &status, &out, &err})
            if (part == &status ? status.argument != "0" : !part->body.empty())
                sections.push_back(*part);
    }
};

std::string compareStream(std::string_view name, const Section& expected, std::string_view actual) {
    if (expected.argument == "contains") {
        for (std::string_view line : splitLines(expected.body))
            if (!contains(actual, line))
                return fmt::format("  expected {} to contain:\n    | {}\n  got:\n{}", name, line, quote(actual));
        return "";
    }
    if (expected.body == actual)
        return "";
    auto agreedEnd = std::ranges::mismatch(actual, expected.body).in1;
    return fmt::format("  expected {}:\n{}  got, differing from line {}:\n{}", name, quote(expected.body),
                       1 + std::count(actual.begin(), agreedEnd, '\n'), quote(actual));
}

// One run of one case, in a folder of its own.
class Execution {
public:
    Execution(const Configuration& configuration, bool updating)
        : environment_(configuration.environment), updating_(updating) {
        environment_["RUN"] = configuration.command;
        environment_["ROOT"] = sourceFolder();
    }

    Verdict runCase(Case& test) {
        std::vector<Section> updated;
        for (auto section = test.sections.begin(); section != test.sections.end();) {
            auto end = std::find_if_not(section + 1, test.sections.end(), std::mem_fn(&Section::describesCommand));
            if (section->kind == SectionKind::Needs && !namesFolder(section->argument))
                return skip(fmt::format("${} does not name a folder", section->argument));
            if (section->kind == SectionKind::Unsanitized && isSanitized)
                return skip(section->argument);
            if (section->startsCommand()) {
                Step step({section, end});
                runStep(step);
                step.appendTo(updated);
            } else {
                runSection(*section);
                updated.push_back(*section);
            }
            section = end;
        }
        if (changed_)
            test.sections = std::move(updated);
        return {complaints_.empty() ? Verdict::Passed : Verdict::Failed, complaints_};
    }

private:
    // What has failed already still counts.
    Verdict skip(std::string_view reason) const {
        return {complaints_.empty() ? Verdict::Skipped : Verdict::Failed, fmt::format("{}  {}\n", complaints_, reason)};
    }

    static bool namesFolder(const std::string& variable) {
        const char* value = std::getenv(variable.c_str());
        return value && std::filesystem::is_directory(value);
    }

    void create(std::string_view name, std::string_view text) const {
        std::filesystem::path path = folder_.path(name);
        std::filesystem::create_directories(path.parent_path());
        os::writeFile(path, text);
    }

    Outcome shell(const std::string& script, std::string_view input = "") const {
        return run({script, folder_.path(""), environment_}, input);
    }

    Outcome shellOn(const std::string& program, const std::string& script, std::string_view input = "") const {
        create("main.lml", given_ + program);
        return shell(script, input);
    }

    void runSection(const Section& section) {
        if (section.kind == SectionKind::File)
            create(section.argument, section.body);
        else if (section.kind == SectionKind::Given)
            given_ = section.body;
        else if (section.kind == SectionKind::Values)
            checkValues(rowsOf(section));
        else if (section.kind == SectionKind::Repairs)
            checkRepairs(rowsOf(section));
    }

    void runStep(Step& step) {
        const auto& [kind, argument, body] = step.command;
        std::string script = kind == SectionKind::Run ? argument + body : "$RUN main.lml " + argument;
        Outcome outcome = kind == SectionKind::Run ? shell(script, step.in.body) : shellOn(body, script, step.in.body);
        if (updating_ && !compare(step, outcome).empty()) {
            step.expect(outcome);
            changed_ = true;
        }
        if (std::string differences = compare(step, outcome); !differences.empty())
            complaints_ += fmt::format("  $ {}\n{}", trim(script), differences);
    }

    static std::string compare(const Step& step, const Outcome& outcome) {
        std::string differences;
        if (outcome.status != std::stoi(step.status.argument))
            differences = fmt::format("  expected status {}, got {}\n", step.status.argument, describeStatus(outcome));
        return differences + compareStream("stdout", step.out, outcome.out) +
               compareStream("stderr", step.err, outcome.err);
    }

    // Compiling is the slow part, so the rows run as one tuple, and one by one only to place the blame.
    void checkValues(const std::vector<Row>& rows) {
        std::string expressions, values;
        for (const auto& [expression, value] : rows) {
            expressions += fmt::format("{}({}\n)", expressions.empty() ? "" : ",\n", expression);
            values += fmt::format("{}{}", values.empty() ? "" : ", ", value);
        }
        std::string together = compareValue({expressions, rows.size() > 1 ? "(" + values + ")" : values});
        if (together.empty())
            return;
        std::string apart;
        for (const Row& row : rows)
            apart += compareValue(row);
        complaints_ += apart.empty() ? "  the rows pass apart, but not together:\n" + together : apart;
    }

    // Standard error is not compared: rows that test a failed match are rightly warned about.
    std::string compareValue(const Row& row) const {
        Outcome outcome = shellOn(row.left + "\n", "$RUN --show main.lml");
        if (outcome.status == 0 && outcome.out == row.right + "\n")
            return "";
        return fmt::format("  {} ==> {}\n{}", row.left, row.right, describe(outcome));
    }

    void checkRepairs(const std::vector<Row>& rows) {
        for (const auto& [broken, repaired] : rows) {
            expectCheckStatus(broken, 2);
            expectCheckStatus(repaired, 0);
        }
    }

    void expectCheckStatus(const std::string& program, int status) {
        Outcome outcome = shellOn(program + "\n", "lazuli check main.lml");
        if (outcome.status != status)
            complaints_ +=
                fmt::format("  {} should be {}\n{}", program, status == 0 ? "accepted" : "rejected", describe(outcome));
    }

    os::TemporaryFolder folder_;
    Environment environment_;
    bool updating_;
    bool changed_ = false;
    std::string given_;
    std::string complaints_;
};

} // namespace

Verdict checkCase(const Case& test, const Configuration& configuration) {
    Case copy = test;
    return Execution(configuration, false).runCase(copy);
}

Verdict updateCase(Case& test, const Configuration& configuration) {
    return Execution(configuration, true).runCase(test);
}

} // namespace lazuli::test
