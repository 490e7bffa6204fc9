#pragma once

#include <cstdint>
#include <vector>

#include "taktmap/simulation/engine/joins.hpp"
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

  explicit ChainMeter(const Layout& layout);

  void clear();
  /// It needs the jobs of the chains' tasks, and the first of every other task in a pipeline.
  void add(TaskId task, const Finished& job) { jobs_[task].push_back(job); }
  /// For a triggered task of a chain: which job that was, since a callback may drop some.
  void add_number(TaskId task, std::int64_t job) { numbers_[task].push_back(job); }
  /// For the same tasks: a source has ended a job.
  void pass(const Layout::Link& link, Joins::Effect effect) { ends_[link.input].push_back(effect); }
  /// Fills in the observation's chains, and returns the steps that this took.
  std::uint64_t measure(const Scenario& scenario, Observation& seen);
  /// When the data that took longest was under way, if that metric was observed.
  [[nodiscard]] Interval peak(ChainId chain, Metric metric) const { return peaks_[chain][metric]; }

 private:
  using Lengths = ByMetric<std::optional<Duration>>;

  /// The step into one task of a chain that has triggered tasks.
  struct Hop {
    std::size_t input = nobody;  ///< `nobody` if it is sampled.
    /// For each job, which of the producer's it read, or -1. A task keeps the newest that it has
    /// seen, so these ascend even if a callback takes its queues out of order.
    std::vector<std::int64_t> reads;
  };

  /// Thousands of long chains over a long run are measured in part.
  static constexpr std::uint64_t max_steps = 4'000'000;

  void lengthen(Lengths& lengths, Metric metric, Interval passage) {
    if (lengths[metric] >= Duration{passage.length()}) return;
    lengths[metric] = Duration{passage.length()};
    peaks_[measured_][metric] = passage;
  }

  // chain_meter.cpp: chains of timers.
  /// When all of the chain's tasks have begun to arrive; empty if the chain cannot be measured.
  [[nodiscard]] std::optional<Time> warm_from(const Chain& chain, const Scenario& scenario) const;
  [[nodiscard]] Time write_time(const Chain& chain, TaskId task, const Finished& job) const;
  void follow_forwards(const Chain& chain, Time warm, Lengths& lengths);
  void follow_backwards(const Chain& chain, Lengths& lengths);

  // triggered_chains.cpp
  void find_steady_states();
  void find_reads(TaskId producer, TaskId consumer, Hop& hop);
  void measure_triggered(const Chain& chain, Lengths& lengths);
  void follow_messages_forwards(const Chain& chain, Time steady, Lengths& lengths);
  void follow_messages_backwards(const Chain& chain, Time steady, Lengths& lengths);

  const Layout& layout_;
  const Model& model_;
  std::vector<std::vector<Finished>> jobs_;
  std::vector<bool> periodic_;
  std::uint64_t steps_ = 0;
  ChainId measured_ = 0;
  std::vector<ByMetric<Interval>> peaks_;

  std::vector<std::vector<std::int64_t>> numbers_;  ///< Beside `jobs_`.
  std::vector<std::vector<Joins::Effect>> ends_;    ///< By input, for each job of its source.
  /// By task: when it and all behind it had ended a job. `never` if one of their timers is
  /// sporadic.
  std::vector<Time> steady_from_;
  std::vector<Hop> hops_;
};

}  // namespace taktmap::simulation
