#pragma once

#include <vector>

#include "taktmap/simulation/engine/engine.hpp"
#include "taktmap/simulation/search/openings.hpp"

namespace taktmap::simulation {

/// Small random changes that keep a scenario legal, guided by the moments of its run.
class Mover {
 public:
  Mover(const Layout& layout, const Quarry& quarry, Random& dice)
      : layout_(layout), quarry_(quarry), dice_(dice) {}

  /// `moments` must not be empty. `peak` is when the quarry took longest.
  void change(Scenario& scenario, const std::vector<Moment>& moments, Interval peak);

 private:
  bool try_change(Scenario& scenario, const std::vector<Moment>& moments);
  /// The moment that `moved` should meet: best, one of the quarry's at the same resource.
  const Moment& partner(const Moment& moved, const std::vector<Moment>& moments);
  bool gather(Scenario& scenario, const Moment& anchor, const std::vector<Moment>& moments);
  bool shift(Scenario& scenario, const Moment& moment, Time by);
  bool shift_arrivals(Scenario& scenario, TaskId task, std::int64_t job, Time by);
  bool add_earlier_job(Scenario& scenario, TaskId task);
  bool redraw(Scenario& scenario, const Moment& moment);
  bool adjust(Scenario& scenario, const Deviation& which, Time amount) const {
    return set_nearest(layout_, scenario, which, amount);
  }
  [[nodiscard]] std::size_t resource_of(const Moment& moment) const;

  // pipeline_moves.cpp
  /// Any of the moments but, in the long runs of pipelines, mostly one that can bear on the peak.
  std::size_t draw_moment(const std::vector<Moment>& moments);
  bool change_pipeline(Scenario& scenario, const Moment& moment,
                       const std::vector<Moment>& moments);
  bool pace_upstream(Scenario& scenario, const Moment& moment, const std::vector<Moment>& moments);
  bool shift_upstream(Scenario& scenario, const Moment& moment, const std::vector<Moment>& moments);

  const Layout& layout_;
  const Quarry& quarry_;
  Random& dice_;
  Interval peak_;
  std::vector<const Moment*> nearest_;  ///< For `gather`, by timer.
};

}  // namespace taktmap::simulation
