#include "jobs/stages.h"

#include "core/passes/passes.h"
#include "core/print.h"
#include "jobs/compile/low_stages.h"
#include "jobs/compile/pipeline.h"
#include "jobs/engines/open_code.h"
#include "jobs/engines/simulation.h"

namespace lazuli::jobs {
namespace {

LinkedText printClosed(Program program, const Sources& sources, const Settings& settings, std::string_view stage) {
    if (transform(program, settings.backend(), stage) || stage == "optimized")
        return core::printLinked(program);
    return printLowStage(lowerTransformed(program, sources, settings.backend()), settings, stage);
}

LinkedText printOpen(Program program, const Sources& sources, const Settings& settings, std::string_view stage) {
    if (stage == "core")
        return core::printLinked(program);
    core::prepareForSteps(program, settings.rules());
    return printLowStage(OpenCode(program, sources, settings, settings.rules(), false).code().module, settings, stage);
}

} // namespace

std::vector<std::string> stagesOf(const Settings& settings) {
    if (const machines::Design* design = settings.machine.design)
        return {design->stages.begin(), design->stages.end()};
    std::vector<std::string> stages{"parsed"};
    if (isTyped(settings.notation)) {
        stages.emplace_back("types");
        for (const Pass& pass : passesFor(settings.backend()))
            stages.push_back(pass.name);
    }
    stages.insert(stages.end(), {isTyped(settings.notation) ? "optimized" : "core", "mcode"});
    if (settings.generator)
        stages.insert(stages.end(), {"llvm", "asm"});
    return stages;
}

bool isSourceStage(const Settings& settings, std::string_view stage) {
    return !settings.machine.design && (stage == "parsed" || stage == "types");
}

LinkedText printStage(Program program, const Sources& sources, const Settings& settings, const std::string& stage) {
    if (settings.machine.design)
        return {Simulation(std::move(program), sources, settings, Simulation::Use::Read, stage).machine().print(stage)};
    return (isTyped(settings.notation) ? printClosed : printOpen)(std::move(program), sources, settings, stage);
}

std::optional<LinkedText> printSourceStage(Document& source, std::string_view stage) {
    std::optional<std::string> text = stage == "parsed" ? source.printParsed() : source.printTypes();
    return text ? std::optional(LinkedText{std::move(*text)}) : std::nullopt;
}

} // namespace lazuli::jobs
