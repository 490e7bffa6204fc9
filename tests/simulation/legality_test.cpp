// Holds traces to the model's rules, one nanosecond at a time and without the engine's structures.

#include <gtest/gtest.h>

#include <algorithm>

#include "soundness/systems.hpp"
#include "support/seeds.hpp"
#include "taktmap/model/triggers.hpp"
#include "taktmap/simulation/simulate.hpp"
#include "taktmap/simulation/worst_case.hpp"

namespace taktmap::simulation {
namespace {

class Referee {
 public:
  Referee(const soundness::System& system, const Scenario& scenario)
      : model_(system.model), deployment_(system.deployment), scenario_(scenario) {
    simulate(model_, deployment_, scenario, &trace_);
  }

  /// A ready job is running, or preempted, or within its blocking.
  void check_cores() const {
    for (TaskId id = 0; id < deployment_.size(); ++id) {
      Duration blocked;
      for (Duration now; now < trace_.end; now += Duration{1}) {
        const Slice* running = on_core(deployment_[id].core, now);
        const bool its_own =
            running != nullptr && running->activity != Activity::background && running->task == id;
        if (!is_ready(id, now)) {
          ASSERT_FALSE(its_own) << "task " << id << " at " << now.ns();
          blocked = {};
          continue;
        }
        ASSERT_NE(running, nullptr) << "task " << id << " at " << now.ns();
        if (becomes_ready(id, now)) blocked = {};
        if (running->activity == Activity::background ||
            deployment_[running->task].priority < deployment_[id].priority) {
          blocked += Duration{1};
          ASSERT_TRUE(running->blocks);
          ASSERT_LE(blocked, model_.tasks[id].blocking) << "task " << id << " at " << now.ns();
        }
      }
    }
  }

  /// A finished job has had exactly its costs.
  void check_work() const {
    for (const Job& job : trace_.jobs) {
      if (!job.finish) continue;
      Duration owed;
      for (std::size_t s = 0; s < deployment_[job.task].places.size(); ++s) {
        using enum Deviation::Kind;
        for (const Deviation::Kind kind : {short_cpu, short_request, short_post}) {
          const Deviation phase{job.task, job.number, s, kind};
          owed += largest_amount(model_, deployment_, phase) - scenario_.amount_of(phase);
        }
      }
      for (const Slice& slice : trace_.slices) {
        if (slice.activity == Activity::background || slice.activity == Activity::spin) continue;
        if (slice.task == job.task && slice.job == job.number) owed += slice.start - slice.end;
      }
      ASSERT_EQ(owed, Duration{}) << "task " << job.task << ", job " << job.number;
    }
  }

  /// Jobs arrive exactly at those ends of their sources that the join and `every` name.
  void check_arrivals(TaskId id) const {
    const Task& task = model_.tasks[id];
    std::vector<Duration> firings;
    std::vector<std::vector<Duration>> ends;
    for (const TaskId source : task.after) ends.push_back(ends_of(source));
    if (!task.joins(Join::all)) {
      for (const auto& times : ends) firings.insert(firings.end(), times.begin(), times.end());
      std::ranges::sort(firings);
    } else if (matched_joins(model_)[id]) {
      firings = ends.front();
      for (const auto& times : ends) {
        firings.resize(std::min(firings.size(), times.size()));
        for (std::size_t k = 0; k < firings.size(); ++k)
          firings[k] = std::max(firings[k], times[k]);
      }
    } else {
      return;  // A latch depends on the order of the ends within an instant.
    }
    std::vector<Duration> expected;
    for (auto n = static_cast<std::size_t>(task.every); n <= firings.size(); n += task.every)
      expected.push_back(firings[n - 1]);
    std::vector<Duration> arrivals;
    for (const Trigger& trigger : trace_.triggers) {
      if (trigger.task == id) arrivals.push_back(trigger.time);
    }
    if (scenario_.offsets[id]) {
      ASSERT_EQ(arrivals, expected) << "task " << id;
    }
  }

  /// Once a callback has begun, no other works until it has ended.
  void check_thread(const Executor& executor) const {
    const Slice* before = nullptr;
    for (const Slice& slice : trace_.slices) {
      if (!slice.has_task() || std::ranges::count(executor.tasks, slice.task) == 0) continue;
      if (before != nullptr && (before->task != slice.task || before->job != slice.job)) {
        ASSERT_TRUE(std::ranges::any_of(trace_.jobs,
                                        [&](const Job& job) {
                                          return job.task == before->task &&
                                                 job.number == before->job &&
                                                 job.finish.value_or(max_length) <= slice.start;
                                        }))
            << "task " << slice.task << " at " << slice.start.ns();
      }
      before = &slice;
    }
  }

  /// Grants come as early as they can, to the request that the policy names.
  void check_queue(AcceleratorId id) const {
    const Policy policy = model_.platform.accelerators[id].policy;
    std::vector<Request> pending = trace_.requests;
    std::erase_if(pending, [&](const Request& request) { return request.accelerator != id; });
    Duration free;
    TaskId last = 0;
    const auto turn = [&](const Request& request) {
      const auto count = std::ssize(deployment_);
      if (request.issued >= free) return INT64_MAX;  // Then the first to be issued wins.
      if (policy == Policy::fixed_priority) return -deployment_[request.task].priority;
      return (static_cast<std::int64_t>(request.task - last) - 1 + count) % count;
    };
    for (const std::size_t index : trace_.grants) {
      if (trace_.requests[index].accelerator != id) continue;
      const auto next = std::ranges::min_element(pending, {}, turn);
      ASSERT_EQ(*next, trace_.requests[index]);
      ASSERT_EQ(next->granted, std::max(free, next->issued));
      if (policy != Policy::no_contention) free = *next->granted + next->length;
      last = next->task;
      pending.erase(next);
    }
    ASSERT_TRUE(pending.empty() || free > trace_.end);
  }

 private:
  [[nodiscard]] std::vector<Duration> ends_of(TaskId id) const {
    std::vector<Duration> ends;
    for (const Job& job : trace_.jobs) {
      if (job.task == id && job.finish) ends.push_back(*job.finish);
    }
    std::ranges::sort(ends);
    return ends;
  }

  [[nodiscard]] const Slice* on_core(CoreId core, Duration now) const {
    const auto found = std::ranges::find_if(trace_.slices, [&](const Slice& slice) {
      return slice.activity != Activity::request && slice.resource == core && slice.start <= now &&
             now < slice.end;
    });
    return found == trace_.slices.end() ? nullptr : &*found;
  }

  [[nodiscard]] static Duration end_of(const Request& request) {
    return request.granted.value_or(max_length) + request.length;
  }

  [[nodiscard]] bool suspends(const Request& request, TaskId id) const {
    return request.task == id &&
           model_.tasks[id].segments[request.segment].offload_to(request.accelerator)->wait ==
               Wait::suspend;
  }

  [[nodiscard]] bool is_ready(TaskId id, Duration now) const {
    const auto oldest = std::ranges::find_if(trace_.jobs, [&](const Job& job) {
      return job.task == id && job.finish.value_or(max_length) > now;
    });
    return oldest != trace_.jobs.end() && oldest->release <= now &&
           std::ranges::none_of(trace_.requests, [&](const Request& request) {
             return suspends(request, id) && request.issued <= now && now < end_of(request);
           });
  }

  [[nodiscard]] bool becomes_ready(TaskId id, Duration now) const {
    return std::ranges::any_of(
               trace_.jobs, [&](const Job& job) { return job.task == id && job.finish == now; }) ||
           std::ranges::any_of(trace_.requests, [&](const Request& request) {
             return suspends(request, id) && end_of(request) == now;
           });
  }

  const Model& model_;
  const Deployment& deployment_;
  const Scenario& scenario_;
  Trace trace_;
};

TEST(Legality, TheWorstSchedulesFollowTheRules) {
  for (std::uint64_t seed = 0; seed < testing::seed_count(150) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const soundness::System system = soundness::small_system(seed);
    const Findings found = find_worst(system.model, system.deployment, {.steps = 3'000});
    for (const Worst& worst : found.tasks) {
      if (!worst.scenario) continue;
      Scenario scenario = *worst.scenario;
      scenario.length = std::min(scenario.length, Duration{120});
      const Referee referee(system, scenario);
      referee.check_cores();
      referee.check_work();
      for (AcceleratorId id = 0; id < system.model.platform.accelerators.size(); ++id) {
        referee.check_queue(id);
      }
    }
  }
}

/// Whether `check_cores` knows all that can keep a core from a job.
bool only_preempts(const Model& model) {
  const auto switches = [](const Core& core) { return core.context_switch > Duration{}; };
  return model.executors.empty() && std::ranges::none_of(model.tasks, &Task::may_block) &&
         std::ranges::none_of(model.platform.cores, switches);
}

TEST(Legality, TheWorstSchedulesOfPipelinesReplayAndFollowTheRules) {
  for (std::uint64_t seed = 0; seed < testing::seed_count(150) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const soundness::System system = soundness::pipeline_system(seed);
    const auto& [model, deployment] = system;
    const Findings found = find_worst(model, deployment, {.steps = 6'000});
    for (TaskId id = 0; id < model.tasks.size(); ++id) {
      if (!found.tasks[id].scenario) continue;
      Scenario scenario = *found.tasks[id].scenario;
      EXPECT_EQ(simulate(model, deployment, scenario).responses[id], found.tasks[id].observed);
      scenario.length = std::min(scenario.length, Duration{120});
      const Referee referee(system, scenario);
      if (only_preempts(model)) referee.check_cores();
      for (TaskId task = 0; task < model.tasks.size(); ++task) referee.check_arrivals(task);
      for (const Executor& executor : model.executors) referee.check_thread(executor);
    }
    for (ChainId id = 0; id < model.chains.size(); ++id) {
      const Worst& worst = found.chains[id][Metric::latency];
      if (!worst.scenario) continue;
      EXPECT_EQ(simulate(model, deployment, *worst.scenario).chains[id][Metric::latency],
                worst.observed);
    }
  }
}

}  // namespace
}  // namespace taktmap::simulation
