#pragma once

#include <string>
#include <string_view>

#include "taktmap/analysis/result.hpp"

namespace taktmap {

/// Text as one cell on one line. An apostrophe keeps a spreadsheet from taking it for a formula.
std::string csv_text(std::string_view text);

/// One row for each task, then one for each chain. Times are whole nanoseconds, which every locale
/// reads alike.
std::string assessment_csv(const Model& model, const Assessment& assessment);

}  // namespace taktmap
