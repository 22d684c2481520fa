#include "jobs/json.h"
#include "jobs/json/values.h"

namespace lazuli::jobs {

std::string rowAsJson(const TraceRow& row) {
    Json json{
        {"step", row.number}, {"function", row.function}, {"instruction", row.instruction}, {"state", Json::object()}};
    for (const TraceRow::Column& column : row.columns) {
        json["state"][column.name] = column.asInPaper();
        if (column.omitted > 0)
            json["omitted"][column.name] = column.omitted;
    }
    return textOf(json) + '\n';
}

std::string comparisonAsJson(std::span<const Machine> machines, std::span<const Trial> trials,
                             std::span<const std::string> messages) {
    Json all = Json::array();
    for (size_t i = 0; i < trials.size(); ++i) {
        const Trial& trial = trials[i];
        Json json{{"machine", machines[i].name}, {"strategy", name(trial.strategy)}, {"ending", name(trial.ending)}};
        if (trial.ending == Run::Ending::Done)
            json["result"] = trial.output.substr(0, trial.output.size() - trial.output.ends_with('\n'));
        else
            json["message"] = messages[i];
        if (trial.costs.counters)
            json.update(toJson(*trial.costs.counters));
        addCosts(json, trial.costs);
        all.push_back(std::move(json));
    }
    return textOf(all) + '\n';
}

std::string machinesAsJson(std::span<const Machine> machines) {
    Json all = Json::array();
    for (const Machine& machine : machines) {
        Json json = toJson(machine);
        if (machine.design) {
            json["stages"] = machine.design->stages;
            for (const machines::InstructionHelp& help : machine.design->instructions)
                json["instructions"].push_back({{"name", help.name}, {"meaning", help.meaning}});
        }
        if (machine.composition())
            json["composition"] = toJson(*machine.composition());
        all.push_back(std::move(json));
    }
    return textOf(all) + '\n';
}

} // namespace lazuli::jobs
