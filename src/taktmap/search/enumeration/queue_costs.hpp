#pragma once

#include <vector>

#include "taktmap/search/enumeration/catalogue.hpp"

namespace taktmap::search {

/// What a layout's modes and ranks add to the floors of a sum. The parts add up.
struct QueueCosts {
  /// It leaves the layout as it found it.
  QueueCosts(const Catalogue& catalogue, Layout& layout, const Goal& goal);

  /// Over the classes.
  [[nodiscard]] double least(std::size_t item) const;

  double decided = 0;  ///< The waits of the tasks that have a mode.
  /// By class and item: its own time and, if its mode is open, the least of its waits for those
  /// tasks and theirs for it. Infinite if the layout rules it out.
  std::vector<std::vector<double>> by_class;
};

}  // namespace taktmap::search
