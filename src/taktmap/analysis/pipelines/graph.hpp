#pragma once

// What triggers and executors mean for the analysis, whatever the deployment.
// docs/theory/pipelines.md has the terms and the proofs.

#include <bitset>
#include <cstdint>
#include <optional>
#include <vector>

#include "taktmap/analysis/analysis.hpp"
#include "taktmap/model/limits.hpp"

namespace taktmap::pipeline {

/// Nanoseconds without Duration's checks, as the search runs this code too. The limits on a valid
/// model keep it in range.
using Time = std::int64_t;
inline constexpr Time never = 2 * max_time.ns();

/// How a task's jobs come about. All but a follower are heads: each of their arrivals starts an
/// instance of their family, and each job of a follower belongs to one of those.
enum class Origin { timer, follower, any, latch };

struct Stage {
  Origin origin = Origin::timer;
  TaskId head = 0;
  Time ratio = 1;     ///< Instances for each of its jobs.
  Time earliest = 0;  ///< Its first possible arrival, from its head's.
  Time distance = 0;  ///< The least between two arrivals, if `tight` knows one.
  Time period = 0;    ///< Of its head, if that is a timer.
  Time bcet = 0;
  Time jitter = 0;
  Time blocking = 0;  ///< As stated.
  Time deadline = 0;
  Time every = 1;
  std::vector<TaskId> sources;
  std::vector<TaskId> successors;
  std::size_t pipeline = 0;

  TaskId thread = 0;                 ///< The first callback of its executor, or itself.
  Time queues = 0;                   ///< Of a callback. 0 for any other task.
  bool lossy = false;                ///< Whether it can miss an instance by a dropped message.
  std::optional<TaskId> counted_by;  ///< Of a callback: a matched join that needs all its jobs.
  bool continues = false;  ///< Whether it can be bounded together with its source, on one core.

  // Of a head:
  std::size_t first_stream = 0;
  std::size_t end_stream = 0;
  Time fastest = 0;      ///< A latch's second curve has this period, unless it is 0.
  TaskId pacer = 0;      ///< The source that sets a latch's rate, or the longest gap of an `any`.
  bool in_step = false;  ///< Whether a latch's sources have one stream each, of one period.

  std::size_t number = 0;  ///< Within its family.

  [[nodiscard]] bool callback() const { return queues > 0; }
  /// With a thread of its own.
  [[nodiscard]] bool is_plain_timer() const { return origin == Origin::timer && !callback(); }
};

class Graph {
 public:
  /// The model must be valid.
  Graph(const Model& model, Analysis analysis);

  [[nodiscard]] const Stage& operator[](TaskId task) const { return stages_[task]; }
  [[nodiscard]] std::size_t size() const { return stages_.size(); }
  /// Whether the rules of `tight` apply.
  [[nodiscard]] bool tight() const { return tight_; }
  /// The tasks that triggers connect, each after its sources. A lone task is a pipeline too.
  [[nodiscard]] const std::vector<std::vector<TaskId>>& pipelines() const { return pipelines_; }
  /// A head's arrivals are the sum of its streams, each of which is periodic with a jitter.
  [[nodiscard]] const std::vector<Time>& periods() const { return periods_; }

  /// Whether each job of `late` waits for the job of `early` in its instance. They share a head.
  [[nodiscard]] bool precedes(TaskId early, TaskId late) const {
    return ancestors_[late][stages_[early].number];
  }

 private:
  void add_pipelines(const Model& model, const std::vector<TaskId>& order);
  void add_threads(const Model& model, const std::vector<TaskId>& order,
                   const std::vector<bool>& matched);
  void add_follower(TaskId id, std::size_t number);
  void add_head(TaskId id, const Task& task);
  void add_latch(Stage& latch);
  void add_streams(TaskId source, Time every);
  [[nodiscard]] long double rate_of(TaskId task) const;

  bool tight_;
  std::vector<Stage> stages_;
  std::vector<std::vector<TaskId>> pipelines_;
  std::vector<Time> periods_;
  std::vector<std::bitset<limits::tasks_per_pipeline>> ancestors_;
};

/// A product of times that stops at `never`.
constexpr Time times(Time count, Time time) {
  const Wide product = Wide{count} * time;
  return product < never ? static_cast<Time>(product) : never;
}

}  // namespace taktmap::pipeline
