#pragma once

#include <cstdint>
#include <optional>

#include "taktmap/analysis/analysis.hpp"

namespace taktmap {

/// The most jobs of a task that arrive within its bound, and so can be pending together. Empty
/// without a bound, and in a model without triggers and executors.
std::optional<std::int64_t> most_pending(const Bounds& bounds, TaskId task);

}  // namespace taktmap
