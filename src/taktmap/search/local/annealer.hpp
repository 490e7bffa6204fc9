#pragma once

#include <optional>
#include <vector>

#include "taktmap/search/local/energy.hpp"
#include "taktmap/search/local/moves.hpp"

namespace taktmap::search {

/// Simulated annealing in cycles that each start from the best plan and last longer than the one
/// before, so that it has an answer at once and makes use of any amount of time.
class Annealer {
 public:
  /// `start` may break requirements.
  Annealer(const Problem& problem, const Plan& start, std::uint64_t seed, Meter& meter);

  /// Goes on until the meter's slice is used up. Returns a plan if it found one that beats `best`.
  std::optional<Plan> run(const Plan& best);

 private:
  void start_cycle(const Plan& best);
  void start_stage();
  void step();
  TaskId pick_task();
  void keep_if_better();

  const Problem& problem_;
  Meter& meter_;
  Random random_;
  Layout layout_;
  Moves moves_;
  Energy energy_;
  Energy::Balance state_;
  std::vector<TaskId> critical_;

  Score best_ = no_deployment;
  std::optional<Plan> found_;
  Work next_copy_ = 0;

  std::size_t cycle_ = 0;
  std::size_t stage_ = 0;
  std::size_t steps_per_stage_ = 0;
  std::size_t steps_left_ = 0;
  double first_temperature_ = 0;
  double temperature_ = 0;
};

}  // namespace taktmap::search
