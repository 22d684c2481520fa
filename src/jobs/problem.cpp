#include "jobs/problem.h"

namespace lazuli::jobs {
namespace {

std::string remarksOn(const Problem& problem, Advice advice) {
    return std::string(advice(problem.remedy)) + (problem.note.empty() ? "" : "; ") + problem.note;
}

} // namespace

Problem problemOf(const runtime::Fault& fault) {
    return {std::string(fault.message), fault.remedy, fault.itself, std::string(fault.file), fault.line, fault.column};
}

Problem problemOf(const Failure& failure) {
    return {failure.what(), failure.remedy};
}

std::string explain(const Problem& problem, Advice advice) {
    return problem.message + remarksOn(problem, advice);
}

std::string describe(const Problem& problem, Advice advice) {
    std::string text;
    runtime::Fault fault{problem.message, problem.remedy, problem.itself, problem.file, problem.line, problem.column};
    fault.spell(remarksOn(problem, advice), [&](std::string_view piece) { text += piece; });
    return text;
}

} // namespace lazuli::jobs
