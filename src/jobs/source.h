// Where a job's program comes from.
#pragma once

#include "frontend/document.h"
#include "frontend/linking.h"
#include "syntax/source_text.h"

namespace lazuli::jobs {

using frontend::checkLinkage, frontend::Document;
using SourceOptions = frontend::Options;

} // namespace lazuli::jobs
