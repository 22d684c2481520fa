#include "jobs/api.h"

#include "jobs/api/handlers.h"

#include <algorithm>

namespace lazuli::jobs {
namespace {

struct Handler {
    std::string_view name;
    Json (*perform)(const api::Request&, Api::State&);
};

constexpr Handler handlers[] = {{"catalogue", api::catalogue}, {"check", api::check}, {"type", api::type},
                                {"stage", api::stage},         {"step", api::step},   {"run", api::run},
                                {"state", api::state},         {"trace", api::trace}};

} // namespace

Api::Api(const Caps& caps, const CodeGenerator* generator) : state_(new State{caps, generator}) {}

Api::~Api() = default;

std::string Api::perform(std::string_view job, std::string_view request) {
    if (!isJob(job))
        return refusal("there is no such job");
    try {
        api::Request fields(api::parseRequest(request), state_->caps, state_->generator);
        return textOf(std::ranges::find(handlers, job, &Handler::name)->perform(fields, *state_));
    } catch (const api::Refusal& refused) {
        return textOf(refused.answer);
    } catch (const Failure& failure) {
        return refusal(api::forThePage(problemOf(failure)));
    }
}

bool isJob(std::string_view name) {
    return std::ranges::count(handlers, name, &Handler::name) > 0;
}

std::string refusal(std::string_view message) {
    return textOf({{"error", message}});
}

} // namespace lazuli::jobs
