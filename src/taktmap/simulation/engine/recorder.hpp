#pragma once

#include <vector>

#include "taktmap/simulation/engine/layout.hpp"

namespace taktmap::simulation {

/// Turns the engine's events into a Trace.
class Recorder {
 public:
  /// So many jobs are listed behind a task's oldest unfinished one.
  static constexpr int most_queued = 100;

  /// Without a trace it is not `active`, and nothing else may be called.
  void begin(Trace* trace, const Layout& layout);
  [[nodiscard]] bool active() const { return trace_ != nullptr; }

  void core_slice(const Slice& slice);
  void issued(const Request& request);
  void granted(TaskId task, Time now);
  void job(const Job& finished) { trace_->jobs.push_back(finished); }
  void trigger(const Trigger& trigger) { trace_->triggers.push_back(trigger); }
  void drop(const Drop& drop) { trace_->drops.push_back(drop); }
  /// For a timer: adds `oldest` and the jobs that queue behind it, as far as they have arrived.
  void unfinished(Job oldest, const Scenario& scenario, Time now);
  void end(Time now);

 private:
  Trace* trace_ = nullptr;
  const Layout* layout_ = nullptr;
  std::vector<std::size_t> last_slice_;    ///< Of each core.
  std::vector<std::size_t> last_request_;  ///< Of each task.
};

}  // namespace taktmap::simulation
