// A set's cost comes from a dynamic program over its subsets, on a simpler analysis whose response
// depends only on the set of tasks above: relatives do not count, and every jitter is at its least.

#include "taktmap/search/enumeration/catalogue.hpp"

#include <cmath>
#include <unordered_map>
#include <utility>

namespace taktmap::search {

/// What an item asks for at least, on one class.
struct LeastDemand {
  Time core = never;
  Time own = never;          ///< With its jitter.
  Time preemptible = never;  ///< The part of `core` in which the tasks above are sure to count.
};

namespace {

constexpr std::size_t most_sets = 1'500'000;
constexpr std::size_t most_modes_told_apart = 4;

LeastDemand least_of(const Problem& problem, TaskItem item, ClassId on) {
  const TaskInfo& task = problem.tasks[item.task];
  LeastDemand least;
  for (ModeId mode = 0; mode < task.modes.size(); ++mode) {
    if ((item.mode != none && mode != item.mode) || problem.cpu(item.task, mode, on) == never)
      continue;
    const JobDemand job = problem.job_demand(item.task, mode, on);
    const Time last_run = job.profile == nullptr ? 0 : job.profile->last_run;
    least = {std::min(least.core, job.core), std::min(least.own, task.jitter + job.own),
             std::min(least.preemptible, job.core - last_run)};
  }
  return least;
}

}  // namespace

/// The sets of one class, size by size.
class Catalogue::Builder {
 public:
  Builder(const Catalogue& catalogue, const Layout& empty, const Goal& goal, ClassId on,
          Meter& meter)
      : catalogue_(catalogue),
        items_(catalogue.items_),
        problem_(empty.problem()),
        graph_(*problem_.graph),
        timeline_(empty.timeline()),
        goal_(goal),
        on_(on),
        meter_(meter),
        relations_(problem_.tasks.size()) {
    for (std::size_t item = 0; item < items_.size(); ++item) {
      least_.push_back(least_of(problem_, items_[item], on));
      surcharges_.push_back(catalogue.alone(empty, item, on) - catalogue.floor(items_[item].task));
    }
    for (TaskId task = 0; task < relations_.size(); ++task) relate(task);
  }

  /// False if there are too many.
  bool add_sets(double room, std::vector<CoreSet>& all) {
    std::vector<CoreSet> level{{.on = static_cast<std::uint32_t>(on_)}};
    while (!level.empty()) {
      larger_.clear();
      known_.clear();
      for (const CoreSet& set : level) {
        extend(set, room);
        if (all.size() + larger_.size() > most_sets) return false;
      }
      std::swap(level, larger_);
      std::ranges::copy_if(level, std::back_inserter(all), [&](const CoreSet& set) {
        Mask needed = 0;
        for (const TaskId task : Members(set.tasks)) needed |= relations_[task].together;
        return (needed & ~set.tasks) == 0;
      });
    }
    return true;
  }

 private:
  /// Sets of tasks.
  struct Relations {
    Mask apart = 0;  ///< Itself too.
    Mask together = 0;
    Mask family = 0;
    Mask thread = 0;
    Mask stretch = 0;  ///< Those with which it may share its preemptions.
  };

  void relate(TaskId task) {
    Relations& own = relations_[task];
    const TaskInfo& info = problem_.tasks[task];
    own.apart = bit(task);
    for (const std::size_t apart : info.aparts) {
      for (const TaskId other : problem_.model->constraints[apart].tasks) own.apart |= bit(other);
    }
    for (TaskId other = 0; other < relations_.size(); ++other) {
      if (info.group != none && problem_.tasks[other].group == info.group)
        own.together |= bit(other);
      if (graph_[other].head == graph_[task].head) own.family |= bit(other);
      if (graph_[other].thread == graph_[task].thread) own.thread |= bit(other);
      if (catalogue_.sum_.joins_stages() && start_of(other) == start_of(task))
        own.stretch |= bit(other);
    }
  }

  [[nodiscard]] TaskId start_of(TaskId task) const {
    while (graph_[task].continues) task = graph_[task].sources.front();
    return task;
  }

  /// Puts each further item below the set.
  void extend(const CoreSet& set, double room) {
    for (const std::size_t item : Members(set.items)) room -= surcharges_[item];
    for (std::size_t item = 0; item < items_.size(); ++item) {
      const TaskId task = items_[item].task;
      if ((relations_[task].apart & set.tasks) != 0 || least_[item].own > goal_.caps[task] ||
          set.excess + surcharges_[item] > room) {
        continue;
      }
      const Time slack = goal_.caps[task] - least_[item].own;
      const Time delay = preemption(item, set.items, slack);
      const bool shared = (relations_[task].stretch & set.tasks) != 0;
      const double excess =
          set.excess +
          (shared ? 0 : catalogue_.sum_.delay_weight(task) * static_cast<double>(delay));
      if (delay > slack || excess + surcharges_[item] > room) continue;
      const auto [entry, is_new] = known_.try_emplace(set.items | bit(item), larger_.size());
      if (is_new) larger_.push_back({entry->first, set.tasks | bit(task), excess, set.on});
      larger_[entry->second].excess = std::min(larger_[entry->second].excess, excess);
    }
    meter_.spend(items_.size(), 25);
    meter_.poll();
  }

  /// Or something above `most`. Any step of the iteration is a lower bound, so a few will do.
  [[nodiscard]] Time preemption(std::size_t item, Mask above, Time most) const {
    constexpr int most_steps = 8;
    const Relations& own = relations_[items_[item].task];
    Time delay = 0;
    for (int step = 0; step < most_steps && delay <= most; ++step) {
      const Time window = std::max<Time>(least_[item].preemptible + delay, 1);
      Time work = 0;
      for (const std::size_t other : Members(above)) {
        const TaskId rival = items_[other].task;
        if (has(own.family, rival)) continue;
        const Time jobs =
            has(own.thread, rival) ? 1 : timeline_.arrivals(rival, window + graph_[rival].jitter);
        work = std::min(work + pipeline::times(jobs, least_[other].core), never);
      }
      if (std::exchange(delay, work) == work) break;
    }
    return delay;
  }

  const Catalogue& catalogue_;
  const std::vector<TaskItem>& items_;
  const Problem& problem_;
  const pipeline::Graph& graph_;
  const pipeline::Timeline& timeline_;
  const Goal& goal_;
  ClassId on_;
  Meter& meter_;
  std::vector<Relations> relations_;  ///< By task.
  std::vector<LeastDemand> least_;          ///< By item.
  std::vector<double> surcharges_;    ///< By item: its term here, above its task's floor.
  std::vector<CoreSet> larger_;
  std::unordered_map<Mask, std::size_t> known_;  ///< In `larger_`, by items.
};

Catalogue::Catalogue(LinearSum sum, const Layout& empty)
    : sum_(std::move(sum)), floors_(empty.problem().tasks.size(), HUGE_VAL) {
  const Problem& problem = empty.problem();
  std::size_t spare = 64 - problem.tasks.size();
  for (TaskId task = 0; task < problem.tasks.size(); ++task) {
    const std::size_t modes = problem.tasks[task].modes.size();
    if (modes > std::min(most_modes_told_apart, spare + 1)) {
      items_.push_back({task, none});
      continue;
    }
    spare -= modes - 1;
    for (ModeId mode = 0; mode < modes; ++mode) items_.push_back({task, mode});
  }
  for (std::size_t item = 0; item < items_.size(); ++item) {
    double& floor = floors_[items_[item].task];
    for (ClassId on = 0; on < problem.classes.size(); ++on)
      floor = std::min(floor, alone(empty, item, on));
  }
}

double Catalogue::alone(const Layout& layout, std::size_t item, ClassId on) const {
  const auto [task, mode] = items_[item];
  const ModeId chosen = layout.mode_id(task);
  if (chosen == none) {
    const Time own = least_of(layout.problem(), items_[item], on).own;
    return own == never ? HUGE_VAL : sum_.weight(task) * static_cast<double>(own);
  }
  const bool runs =
      (mode == none || mode == chosen) && layout.problem().cpu(task, chosen, on) < never;
  return runs ? sum_.alone(layout, task, on) : HUGE_VAL;
}

std::optional<std::vector<CoreSet>> Catalogue::sets(const Layout& empty, const Goal& goal,
                                                    double room, Meter& meter) const {
  std::vector<CoreSet> all;
  for (ClassId on = 0; on < empty.problem().classes.size(); ++on) {
    if (!Builder(*this, empty, goal, on, meter).add_sets(room, all)) return std::nullopt;
  }
  return all;
}

}  // namespace taktmap::search
