#include "analysis/tight_twin.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>

namespace taktmap::testing {
namespace tight_twin {

using Time = std::int64_t;
constexpr Time too_long = 1000;

Time jobs(Time span, Time period) { return (std::max<Time>(span, 0) + period - 1) / period; }

Time settle(const std::function<Time(Time)>& demand) {
  if (demand(1) == 0) return 0;
  Time t = 1;
  while (t < too_long && demand(t) > t) ++t;
  return t;
}

Time sum_of_longest(std::vector<Time> lengths, std::size_t count) {
  std::ranges::sort(lengths, std::greater{});
  lengths.resize(count);
  return std::accumulate(lengths.begin(), lengths.end(), Time{0});
}

/// A step of a job: code, or a request.
struct Step {
  Time length = 0;
  const Offload* request = nullptr;

  [[nodiscard]] bool suspends() const { return request && request->wait == Wait::suspend; }
};

struct State {
  Time response = 0;
  Time cpu = 0;   ///< C
  Time held = 0;  ///< S + blocking
  bool suspends = false;

  bool operator==(const State&) const = default;
};

/// Works out one task's next state from everybody's last.
struct Round {
  const Model& model;
  const Deployment& deployment;
  const std::vector<State>& last;

  [[nodiscard]] Time period(TaskId i) const { return model.tasks[i].period.ns(); }
  [[nodiscard]] Time jitter(TaskId i) const { return model.tasks[i].jitter.ns(); }
  [[nodiscard]] Policy policy(AcceleratorId a) const {
    return model.platform.accelerators[a].policy;
  }

  [[nodiscard]] std::vector<Step> steps(TaskId i) const {
    const CoreTypeId type = model.platform.cores[deployment[i].core].type;
    std::vector<Step> all;
    for (std::size_t s = 0; s < deployment[i].places.size(); ++s) {
      const Segment& segment = model.tasks[i].segments[s];
      const Place place = deployment[i].places[s];
      const Offload* o = place ? segment.offload_to(*place) : nullptr;
      all.push_back({(o ? o->pre[type] : segment.wcet[type])->ns()});
      if (o) all.insert(all.end(), {{o->wcet.ns(), o}, {o->post[type]->ns()}});
    }
    return all;
  }

  /// What the others put before `count` requests in a window, or before one in any window.
  [[nodiscard]] Time rivals(TaskId i, AcceleratorId a, Time count, Time window) const {
    Time total = 0;
    std::vector<Time> lower;
    for (TaskId u = 0; u < last.size() && policy(a) != Policy::no_contention; ++u) {
      Time work = 0;
      std::vector<Time> pending;
      for (const Step& step : steps(u)) {
        if (u == i || !step.request || step.request->accelerator != a) continue;
        work += step.length;
        pending.insert(pending.end(), std::max<Time>(jobs(window + last[u].response, period(u)), 1),
                       step.length);
      }
      if (policy(a) == Policy::round_robin) {
        total += sum_of_longest(pending, count);
      } else if (deployment[u].priority > deployment[i].priority) {
        total += jobs(window + std::max<Time>(last[u].response - work, 0), period(u)) * work;
      } else {
        lower.insert(lower.end(), pending.begin(), pending.end());
      }
    }
    return total + sum_of_longest(lower, count);
  }

  [[nodiscard]] std::vector<TaskId> above(TaskId i) const {
    std::vector<TaskId> tasks = by_priority(deployment);
    tasks.erase(std::ranges::find(tasks, i), tasks.end());
    std::erase_if(tasks, [&](TaskId h) { return deployment[h].core != deployment[i].core; });
    return tasks;
  }

  [[nodiscard]] Time spread(TaskId h) const { return last[h].response - last[h].cpu; }

  [[nodiscard]] Time plain_preemption(TaskId i, Time own) const {
    const std::vector<TaskId> tasks = above(i);
    return settle([&](Time t) {
             Time total = own;
             for (const TaskId h : tasks)
               total +=
                   jobs(t + (last[h].suspends ? spread(h) : jitter(h)), period(h)) * last[h].cpu;
             return total;
           }) -
           own;
  }

  [[nodiscard]] Time unified_preemption(TaskId i, Time own) const {
    const std::vector<TaskId> tasks = above(i);
    own = std::max<Time>(own, 1);
    Time least = too_long;
    for (unsigned vector = 0; vector < 1U << tasks.size(); ++vector) {
      least = std::min(least, settle([&](Time t) {
                         Time total = own;
                         for (std::size_t n = tasks.size(); n-- > 0;) {
                           const TaskId h = tasks[n];
                           const bool as_blocking = (vector >> n & 1U) != 0;
                           if (as_blocking) t += last[h].held;
                           total += jobs(t + (as_blocking ? jitter(h) : spread(h)), period(h)) *
                                    last[h].cpu;
                         }
                         return total;
                       }));
    }
    return least == too_long ? too_long : least - own;
  }

  [[nodiscard]] Time cut_preemption(TaskId i, unsigned cuts, Time waiting,
                                    Time longest_wait) const {
    const Time blocking = model.tasks[i].blocking.ns();
    Time total = 0;
    Time demand = blocking;
    Time waits = 0;
    for (const Step& step : steps(i)) {
      const bool cut = step.suspends() && (cuts & 1U) != 0;
      if (cut) total += unified_preemption(i, demand + std::min(waits, waiting));
      demand = cut ? 0 : demand + step.length;
      const bool queues =
          step.request && policy(step.request->accelerator) != Policy::no_contention;
      waits = cut ? 0 : waits + (queues ? longest_wait : 0);
      if (!step.suspends()) continue;
      demand += blocking;
      cuts >>= 1U;
    }
    return total + unified_preemption(i, demand + std::min(waits, waiting));
  }

  [[nodiscard]] State next(TaskId i) const {
    const Time blocking = model.tasks[i].blocking.ns();
    State state{.held = blocking};
    unsigned suspensions = 0;
    std::map<std::pair<AcceleratorId, Wait>, Time> counts;
    for (const Step& step : steps(i)) {
      (step.suspends() ? state.held : state.cpu) += step.length + (step.suspends() ? blocking : 0);
      suspensions += step.suspends() ? 1 : 0;
      if (step.request) ++counts[{step.request->accelerator, step.request->wait}];
    }
    state.suspends = suspensions > 0;
    Time waiting = 0;
    Time longest_wait = 0;
    for (const auto& [kind, count] : counts) {
      const AcceleratorId a = kind.first;
      const Time wait = settle([&](Time t) { return rivals(i, a, 1, t); });
      const Time total =
          std::clamp(rivals(i, a, count, last[i].response - jitter(i)), wait, count * wait);
      (kind.second == Wait::spin ? state.cpu : state.held) += total;
      waiting += total;
      longest_wait = std::max(longest_wait, wait);
    }
    Time preempted = plain_preemption(i, state.cpu + state.held);
    for (unsigned cuts = 0; cuts < 1U << suspensions; ++cuts) {
      preempted = std::min(preempted, cut_preemption(i, cuts, waiting, longest_wait));
    }
    state.response = jitter(i) + state.cpu + state.held + std::max<Time>(preempted, 0);
    return state;
  }
};

}  // namespace tight_twin

std::optional<std::vector<std::int64_t>> slow_tight_responses(const Model& model,
                                                              const Deployment& deployment) {
  std::vector<tight_twin::State> states(model.tasks.size());
  for (bool changed = true; changed;) {
    changed = false;
    for (const TaskId task : by_priority(deployment)) {
      const tight_twin::State next = tight_twin::Round{model, deployment, states}.next(task);
      if (next.response > model.tasks[task].deadline.ns()) return std::nullopt;
      changed = changed || next != states[task];
      states[task] = next;
    }
  }
  std::vector<std::int64_t> responses;
  for (const tight_twin::State& state : states) responses.push_back(state.response);
  return responses;
}

}  // namespace taktmap::testing
