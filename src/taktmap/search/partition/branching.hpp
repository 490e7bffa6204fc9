#pragma once

#include <optional>
#include <vector>

#include "taktmap/search/partition/outlook.hpp"

namespace taktmap::search {

/// A column that the linear program picked, and how much of it.
struct Pick {
  const Column* column = nullptr;
  double share = 0;
};

/// The open question that is likeliest to raise the bound, with "yes" closer to the picks.
/// Empty if the restrictions leave just one deployment.
std::optional<Question> next_question(const Program& program, const Outlook& outlook,
                                      const Restrictions& restrictions,
                                      const std::vector<Pick>& picks, Meter& meter);

}  // namespace taktmap::search
