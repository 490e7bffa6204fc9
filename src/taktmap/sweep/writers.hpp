#pragma once

#include <string>
#include <vector>

#include "taktmap/report/style.hpp"
#include "taktmap/sweep/sweep.hpp"

// A sweep's cases, one a line.
namespace taktmap {

std::string sweep_text(const SweepGrid& grid, const std::vector<SweepCase>& cases,
                       Style style = {});

/// Text that a spreadsheet would take for a formula gets an apostrophe in front.
std::string sweep_csv(const SweepGrid& grid, const std::vector<SweepCase>& cases);

/// Each line is a whole result with the keys of its case in front.
std::string sweep_json_lines(const SweepGrid& grid, const std::vector<SweepCase>& cases);

}  // namespace taktmap
