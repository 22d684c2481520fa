// The stages of the compiler, or of an abstract machine, as text.
#pragma once

#include "jobs/settings.h"
#include "jobs/source.h"
#include "support/linked_text.h"

namespace lazuli::jobs {

// In order.
std::vector<std::string> stagesOf(const Settings& settings);

// Whether it comes before Core, so that it is the source's own to print.
bool isSourceStage(const Settings& settings, std::string_view stage);

// Such a one. Nothing if the source is rejected on the way there.
std::optional<LinkedText> printSourceStage(Document& source, std::string_view stage);

// Any later one, from source forms. It needs a deep stack.
LinkedText printStage(Program program, const Sources& sources, const Settings& settings, const std::string& stage);

} // namespace lazuli::jobs
