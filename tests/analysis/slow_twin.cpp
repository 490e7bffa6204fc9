#include "analysis/slow_twin.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

namespace taktmap::testing {
namespace {

using Time = std::int64_t;
using Bound = std::optional<Time>;
using Demand = std::function<Time(Time)>;

constexpr Time never = 1'000'000;

Time round_up(Time a, Time b) {
  return std::llround(std::ceil(static_cast<double>(a) / static_cast<double>(b)));
}
Time round_down(Time a, Time b) { return -round_up(-a, b); }
Time cost(const std::optional<Duration>& time) { return time ? time->ns() : never; }

Bound least_fixed_point(const Demand& demand, Time limit) {
  if (demand(1) == 0) return limit >= 0 ? Bound{0} : std::nullopt;
  for (Time t = 1; t <= limit; ++t) {
    if (demand(t) == t) return t;
  }
  return std::nullopt;
}

struct Twin {
  const Model& model;
  const Deployment& deployment;
  bool checkpoint;

  [[nodiscard]] std::size_t count() const { return model.tasks.size(); }
  [[nodiscard]] Time period(TaskId i) const { return model.tasks[i].period.ns(); }
  [[nodiscard]] Time deadline(TaskId i) const { return model.tasks[i].deadline.ns(); }
  [[nodiscard]] bool above(TaskId h, TaskId i) const {
    return deployment[h].priority > deployment[i].priority;
  }

  /// G and the longest E of a task on an accelerator; empty if it does not use it.
  [[nodiscard]] std::optional<std::pair<Time, Time>> requests(TaskId i, AcceleratorId a) const {
    std::optional<std::pair<Time, Time>> found;
    for (std::size_t s = 0; s < deployment[i].places.size(); ++s) {
      if (deployment[i].places[s] != a) continue;
      const Time e = model.tasks[i].segments[s].offload_to(a)->wcet.ns();
      const auto [sum, longest] = found.value_or(std::pair<Time, Time>{});
      found = {sum + e, std::max(longest, e)};
    }
    return found;
  }

  /// The checkpoint analysis's J of every task.
  [[nodiscard]] std::map<TaskId, Time> constant_core_jitters() const {
    std::map<TaskId, Time> jitters;
    for (TaskId h = 0; h < count(); ++h) {
      Time least = never;
      for (CoreTypeId type = 0; type < model.platform.core_types.size(); ++type) {
        Time total = 0;
        for (const Segment& segment : model.tasks[h].segments) {
          Time best = cost(segment.wcet[type]);
          for (const Offload& o : segment.offloads)
            best = std::min(best, cost(o.pre[type]) + cost(o.post[type]));
          total += best;
        }
        least = std::min(least, total);
      }
      jitters[h] = model.tasks[h].may_offload() ? deadline(h) - least : 0;
    }
    return jitters;
  }

  /// Its A of every task that may use the accelerator.
  [[nodiscard]] std::map<TaskId, Time> constant_queue_jitters(AcceleratorId a) const {
    std::map<TaskId, Time> jitters;
    for (TaskId h = 0; h < count(); ++h) {
      Bound forced;
      Time least = never;
      for (const Segment& segment : model.tasks[h].segments) {
        const Offload* offload = segment.offload_to(a);
        if (offload == nullptr) continue;
        least = std::min(least, offload->wcet.ns());
        if (segment.places() == std::vector<Place>{a})
          forced = forced.value_or(0) + offload->wcet.ns();
      }
      if (least != never) jitters[h] = deadline(h) - forced.value_or(least);
    }
    return jitters;
  }

  [[nodiscard]] Bound at_first_checkpoint(TaskId i, const std::map<TaskId, Time>& jitters,
                                          const Demand& demand) const {
    for (Time t = 1; t <= deadline(i); ++t) {
      bool is_checkpoint = t == deadline(i);
      for (const auto& [s, j] : jitters) {
        is_checkpoint |= s != i && t == round_down(deadline(i) + j, period(s)) * period(s) - j;
      }
      if (is_checkpoint && demand(t) <= t) return demand(t);
    }
    return std::nullopt;
  }

  [[nodiscard]] Bound wait(TaskId i, AcceleratorId a) const {
    const Policy policy = model.platform.accelerators[a].policy;
    if (policy == Policy::no_contention) return 0;
    Time round = 0;
    Time blocking = 0;
    std::map<TaskId, Time> work_above;
    for (TaskId h = 0; h < count(); ++h) {
      const auto used = requests(h, a);
      if (h == i || !used) continue;
      round += used->second;
      if (above(i, h)) blocking = std::max(blocking, used->second);
      if (above(h, i)) work_above[h] = used->first;
    }
    if (policy == Policy::round_robin) return round;
    for (const auto& [h, work] : work_above) {
      if (!response(h)) return std::nullopt;
    }
    const auto constants = constant_queue_jitters(a);
    const Demand demand = [&](Time t) {
      Time total = blocking;
      for (const auto& [h, work] : work_above) {
        total +=
            round_up(t + (checkpoint ? constants.at(h) : deadline(h) - work), period(h)) * work;
      }
      return total;
    };
    return checkpoint ? at_first_checkpoint(i, constants, demand)
                      : least_fixed_point(demand, deadline(i));
  }

  struct Own {
    Time cpu = 0;
    Time away = 0;
    Time suspensions = 0;
  };

  [[nodiscard]] std::optional<Own> own(TaskId i) const {
    const CoreTypeId type = model.platform.cores[deployment[i].core].type;
    Own sum;
    for (std::size_t s = 0; s < deployment[i].places.size(); ++s) {
      const Segment& segment = model.tasks[i].segments[s];
      const Place place = deployment[i].places[s];
      if (!place) {
        sum.cpu += cost(segment.wcet[type]);
        continue;
      }
      const Offload& offload = *segment.offload_to(*place);
      const Bound waited = wait(i, *place);
      if (!waited) return std::nullopt;
      sum.cpu += cost(offload.pre[type]) + cost(offload.post[type]);
      (offload.wait == Wait::spin ? sum.cpu : sum.away) += *waited + offload.wcet.ns();
      sum.suspensions += offload.wait == Wait::suspend ? 1 : 0;
    }
    return sum;
  }

  [[nodiscard]] Bound response(TaskId i) const {
    const Task& task = model.tasks[i];
    const auto mine = own(i);
    if (!mine) return std::nullopt;
    const auto constants = constant_core_jitters();
    std::map<TaskId, std::pair<Time, Time>> cpu_and_jitter;
    for (TaskId h = 0; h < count(); ++h) {
      if (!above(h, i) || deployment[h].core != deployment[i].core) continue;
      const auto theirs = own(h);
      if (!theirs) return std::nullopt;
      Time jitter = model.tasks[h].jitter.ns();
      if (theirs->suspensions > 0) {
        const Bound bound = response(h);
        if (!bound) return std::nullopt;
        jitter = *bound - theirs->cpu;
      }
      cpu_and_jitter[h] = {theirs->cpu, checkpoint ? std::max<Time>(constants.at(h), 0) : jitter};
    }
    const Demand demand = [&](Time t) {
      Time total = mine->cpu + mine->away + task.blocking.ns() * (1 + mine->suspensions);
      for (const auto& [h, other] : cpu_and_jitter)
        total += round_up(t + other.second, period(h)) * other.first;
      return total;
    };
    if (checkpoint) return at_first_checkpoint(i, constants, demand);
    const Bound window = least_fixed_point(demand, deadline(i) - task.jitter.ns());
    return window ? Bound{task.jitter.ns() + *window} : std::nullopt;
  }
};

}  // namespace

std::vector<Bound> slow_responses(const Model& model, const Deployment& deployment,
                                  Analysis analysis) {
  const Twin twin{model, deployment, analysis == Analysis::checkpoint};
  std::vector<Bound> responses(model.tasks.size());
  for (TaskId task = 0; task < responses.size(); ++task) responses[task] = twin.response(task);
  return responses;
}

}  // namespace taktmap::testing
