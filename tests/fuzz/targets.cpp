#include "fuzz/targets.h"

#include "frontend/document.h"
#include "harness/text.h"
#include "jobs/api/source.h"
#include "server/routes.h"
#include "support/failure.h"
#include "support/record.h"
#include "syntax/lml/lexer.h"
#include "syntax/lml/parse.h"
#include "syntax/preprocess/preprocessor.h"
#include "syntax/source_text.h"
#include "types/summary.h"

#include <fmt/core.h>

namespace lazuli::test {
namespace {

void require(bool holds, std::string_view problem, std::string_view detail) {
    if (!holds)
        throw std::logic_error(fmt::format("{}:\n{}", problem, detail));
}

struct Reader : frontend::Document {
    explicit Reader(Notation notation) : Document("input", "", {.notation = notation}) {}

    bool parse(std::string text) {
        replaceText(std::move(text));
        return accepted(Document::parse());
    }

    // A stage fails just when it has reported an error, which can be shown.
    bool accepted(bool succeeded) const {
        std::string messages = render(diagnostics(), sources(), false);
        require(succeeded != diagnostics().hasErrors(), "the verdict and the diagnostics disagree", messages);
        return succeeded;
    }
};

void requireReprinting(Reader& reader, Notation notation) {
    std::string printed = reader.printParsed().value();
    Reader again(notation);
    require(again.parse(printed), "the printed program does not parse", printed);
    require(again.printParsed() == printed, "the printed program prints differently", printed);
}

void lazyMl(const std::string& input) {
    // Checking the library for each input would be nearly all the work.
    static std::optional<Reader> reader;
    if (!reader || reader->sources().files().size() > 1000)
        reader.emplace(Notation::Lml);
    if (!reader->parse(sourceText(input, Notation::Lml)))
        return;
    requireReprinting(*reader, Notation::Lml);
    if (!reader->accepted(reader->check()))
        return;
    try {
        reader->printInterface();
    } catch (const Failure& failure) {
        require(contains(failure.what(), "too large"), "an interface is refused", failure.what());
    }
    std::optional<core::Program> program = reader->lower();
    if (reader->accepted(program.has_value()) && !reader->isModule())
        jobs::compileMcode(std::move(*program), reader->sources(), {.verify = true});
}

void preprocessor(const std::string& input) {
    Sources sources;
    Diagnostics diagnostics;
    const SourceFile& file = sources.add("input", sourceText(input, Notation::Lml));
    std::optional<preprocess::Output> output = preprocess::run(file, {.defines = {"N=2"}}, sources, diagnostics);
    std::string messages = render(diagnostics, sources, false);
    require(output.has_value() != diagnostics.hasErrors(), "the verdict and the diagnostics disagree", messages);
    if (!output)
        return;
    if (!preprocess::isNeeded(file.text, {}) && file.text.find('N') == std::string::npos &&
        !file.text.starts_with("#!"))
        require(output->text.text == file.text + '\n', "a file that needs no preprocessing was changed", file.text);
    // Any place in the output leads back to one that can be shown.
    const SourceFile& derived = sources.addDerived("input", output->text.text, output->text.origins);
    for (uint32_t at = 0; at < derived.text.size(); at += 1 + derived.text.size() / 8)
        diagnostics.report(DiagnosticKind::UnexpectedToken, {derived.base + at, derived.base + at + 1}, "here");
    render(diagnostics, sources, false);
}

// As a `.t` file, as the summary in an object file, and as the record that holds that.
void interface(const std::string& input) {
    if (std::optional<std::vector<std::string>> fields = unpackRecord(input))
        require(unpackRecord(packRecord(*fields)) == fields, "a record does not survive packing", input);
    Sources sources;
    Diagnostics diagnostics;
    const SourceFile& file = sources.add("input.t", sourceText(input, Notation::Lml));
    lml::parseInterface(lml::tokenize(file, diagnostics), diagnostics);
    try {
        if (types::Environment environment; !diagnostics.hasErrors()) {
            types::Linkable module = types::readSummary("input.o", file.text, sources, environment);
            std::vector modules{module, types::readSummary("again.o", file.text, sources, environment)};
            types::link(modules, types::Unresolved::IsAnError, environment, diagnostics);
        }
    } catch (const Failure& failure) {
        require(*failure.what(), "a refusal gives no reason", input);
    }
    render(diagnostics, sources, false);
}

void untyped(const std::string& input, std::initializer_list<Notation> notations) {
    for (Notation notation : notations) {
        Reader reader(notation);
        if (!reader.parse(sourceText(input, notation)))
            continue;
        if (!isBinary(notation))
            requireReprinting(reader, notation);
        if (reader.accepted(reader.check()))
            reader.lower();
    }
}

// The lines are the target, Host, Origin and Content-Type, and the rest is the body. A job that would run the program
// has its fields read, and goes no further.
void request(const std::string& input) {
    std::string_view body = input;
    auto header = [&]() -> std::optional<std::string> {
        std::string line(body.substr(0, body.find('\n')));
        body.remove_prefix(std::min(line.size() + 1, body.size()));
        return line.empty() ? std::nullopt : std::optional(line);
    };
    server::RequestHead head{server::Method::Post, header().value_or(""), header(), header(), header(), body.size()};
    server::Route route = server::route(head);
    const auto* job = std::get_if<server::JobName>(&route);
    if (!job)
        return;
    if (job->name == "check" || job->name == "type") {
        std::string answer = jobs::Api({}).perform(job->name, body);
        return require(jobs::Json::accept(answer), "the answer is not JSON", answer);
    }
    try {
        jobs::api::Request fields(jobs::api::parseRequest(body), {}, nullptr);
        fields.settingsFor(fields.machine());
        fields.trialOptions();
        if (jobs::api::Source source(fields); fields.has("focus"))
            require(source.offsets.byteAt(fields.range("focus").second) <= source.file().text.size(),
                    "the focus is outside", body);
    } catch (const Failure& failure) {
        require(jobs::Json::accept(jobs::refusal(failure.what())), "the refusal is not JSON", failure.what());
    } catch (const jobs::api::Refusal& refusal) {
        require(refusal.answer.contains("error"), "a refusal gives no reason", body);
    }
}

} // namespace

std::span<const FuzzTarget> fuzzTargets() {
    using enum Notation;
    static constexpr FuzzTarget targets[] = {
        {"lml", lazyMl},
        {"preprocessor", preprocessor},
        {"interface", interface},
        {"lambda", [](const std::string& input) { untyped(input, {Lam, Red, Ait}); }},
        {"blc", [](const std::string& input) { untyped(input, {Blc, Blc8}); }},
        {"request", request},
    };
    return targets;
}

} // namespace lazuli::test
