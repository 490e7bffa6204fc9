#pragma once

#include <cstdint>
#include <vector>

#include "taktmap/simulation/engine/layout.hpp"

namespace taktmap::simulation {

/// Decides which ends of its sources make a job of a triggered task arrive.
class Joins {
 public:
  struct Effect {
    std::int64_t job = 0;  ///< The first that arrives with this end or a later one.
    bool arrives = false;  ///< Whether that job arrives now.
    bool skipped = false;  ///< `every` leaves out the arrival that this end counts towards.
  };

  explicit Joins(const Layout& layout)
      : layout_(layout), unused_(layout.inputs), firings_(layout.successors.size()) {}

  void clear();
  /// The source of `link` has ended a job.
  Effect end(const Layout::Link& link);

 private:
  /// Takes an end from each input, if each has one. A latch also forgets the older ones.
  bool take_from_all(const Layout::Program& task);

  const Layout& layout_;
  std::vector<std::int64_t> unused_;   ///< By input: the ends that wait at a join of `all`.
  std::vector<std::int64_t> firings_;  ///< By task: its arrivals, with those that `every` skips.
};

}  // namespace taktmap::simulation
