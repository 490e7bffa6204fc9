#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "taktmap/search/problem/plan.hpp"

namespace taktmap::search {

/// What is known so far, which is all that the engines share.
struct SearchState {
  std::shared_ptr<const Plan> incumbent = std::make_shared<const Plan>();
  Score bound = 0;
  std::shared_ptr<const Plan> local_optimum;  ///< Where annealing last ended.

  /// Returns whether the plan is the new incumbent.
  bool offer(std::optional<Plan> plan) {
    if (!plan || plan->value >= incumbent->value) return false;
    incumbent = std::make_shared<const Plan>(std::move(*plan));
    return true;
  }
};

/// What every activity of one run is given.
struct Context {
  Context(const Problem& source, Rules wanted, const std::atomic<bool>& stop,
          std::uint64_t first_seed = 0)
      : problem(source), rules(source.features.admitted(wanted)), cancel(stop), seed(first_seed) {}

  const Problem& problem;
  Rules rules;  ///< Only those that hold for the problem.
  const std::atomic<bool>& cancel;
  std::uint64_t seed;
};

/// An engine that works in slices. Only `run` happens outside the scheduler's lock, so only `run`
/// must keep to the job's own data.
class Job {
 public:
  explicit Job(const Context& context) : meter(context.rules, context.cancel) {}
  virtual ~Job() = default;
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  virtual void run() = 0;
  virtual void report(SearchState& state) = 0;

  Meter meter;
  bool busy = false;
};

/// One line of attack, which hands out jobs.
class Activity {
 public:
  virtual ~Activity() = default;

  [[nodiscard]] virtual Rule rule() const = 0;
  /// Its claim on the work, relative to the others. 0 if it has no job to give now.
  [[nodiscard]] virtual double share(const SearchState& state) const = 0;
  virtual Job& next_job(const SearchState& state) = 0;
};

/// The first idle job, or a new one. Preferring the first lets it learn the most.
template <typename Worker, typename... Arguments>
Worker& idle_job(std::deque<Worker>& jobs, Arguments&&... arguments) {
  for (Worker& job : jobs) {
    if (!job.busy) return job;
  }
  return jobs.emplace_back(std::forward<Arguments>(arguments)...);
}

/// `start` may break requirements.
std::unique_ptr<Activity> annealing(const Context& context, Plan start);
std::unique_ptr<Activity> recombining(const Context& context);
std::unique_ptr<Activity> convex_bounding(const Context& context);

/// An exact search aims at beating the best plan or, as a probe, at raising the lower bound.
enum class Aim { proof, probe };
std::unique_ptr<Activity> inserting(const Context& context, Aim aim);
std::unique_ptr<Activity> partitioning(const Context& context, Aim aim);
std::unique_ptr<Activity> enumerating(const Context& context);

}  // namespace taktmap::search
