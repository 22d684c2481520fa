#include "server/parking.h"

#include "support/digest.h"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace lazuli::server {
namespace {

constexpr size_t mostParked = 4;
constexpr double longestStay = 30; // seconds
constexpr timeval tick = {0, 100'000};
constexpr size_t longestRequest = size_t(1) << 20;

// Printing JSON recurses over it. No field that means anything is deeper than a range.
bool isShallow(const nlohmann::json& field) {
    return std::ranges::all_of(field, &nlohmann::json::is_primitive);
}

} // namespace

std::optional<StepWanted> stepWantedBy(std::string_view request) {
    auto fields = nlohmann::json::parse(request.size() <= longestRequest ? request : "", nullptr, false);
    if (!fields.is_object() || !std::ranges::all_of(fields, isShallow))
        return std::nullopt;
    uint64_t step = fields["step"].is_number_unsigned() ? fields["step"].get<uint64_t>() : 0;
    fields.erase("step");
    fields.erase("width");
    return StepWanted{digest(fields.dump()), step};
}

void Parking::park(std::unique_ptr<Child> child, StepWanted last) {
    parked_.push_front({std::move(child), std::move(last)});
    if (!ticks_)
        ticks_.emplace(loop_, tick, [this] { tidy(); });
    tidy();
}

std::unique_ptr<Child> Parking::take(const StepWanted& wanted) {
    auto fits = [&](const Parked& each) { return each.child->isIdle() && each.last.program == wanted.program; };
    auto nearest = std::ranges::min_element(parked_, {}, [&](const Parked& each) {
        return std::pair(!fits(each), std::max(each.last.step, wanted.step) - std::min(each.last.step, wanted.step));
    });
    if (nearest == parked_.end() || !fits(*nearest))
        return nullptr;
    std::unique_ptr<Child> child = std::move(nearest->child);
    parked_.erase(nearest);
    return child;
}

// Together they may hold no more memory than one job.
void Parking::tidy() {
    size_t count = 0, bytes = 0;
    parked_.remove_if([&](const Parked& each) {
        if (!each.child->isIdle() || each.child->seconds() > longestStay)
            return true;
        bytes += each.child->residentBytes();
        return ++count > mostParked || bytes > mostMemory(caps_);
    });
    if (parked_.empty())
        ticks_.reset();
}

} // namespace lazuli::server
