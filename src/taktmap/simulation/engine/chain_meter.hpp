#pragma once

#include <cstdint>
#include <vector>

#include "taktmap/simulation/engine/layout.hpp"
#include "taktmap/simulation/observation.hpp"

namespace taktmap::simulation {

/// Follows data along the chains, through the jobs that a run finished.
class ChainMeter {
 public:
  struct Finished {
    Time arrival = 0;
    Time start = 0;
    Time finish = 0;
  };

  explicit ChainMeter(const Model& model)
      : model_(model), jobs_(model.tasks.size()), periodic_(model.tasks.size()) {}

  void clear();
  void add(TaskId task, const Finished& job) { jobs_[task].push_back(job); }
  /// Fills in the observation's chains, and returns the steps that this took.
  std::uint64_t measure(const Scenario& scenario, Observation& seen);

 private:
  using Lengths = ByMetric<std::optional<Duration>>;

  /// When all of the chain's tasks have begun to arrive; empty if the chain cannot be measured.
  [[nodiscard]] std::optional<Time> warm_from(const Chain& chain, const Scenario& scenario) const;
  [[nodiscard]] Time write_time(const Chain& chain, TaskId task, const Finished& job) const;
  void follow_forwards(const Chain& chain, Time warm, Lengths& lengths);
  void follow_backwards(const Chain& chain, Lengths& lengths);

  const Model& model_;
  std::vector<std::vector<Finished>> jobs_;
  std::vector<bool> periodic_;
  std::uint64_t steps_ = 0;
};

}  // namespace taktmap::simulation
