// A set's excess comes from two dynamic programs over its subsets. In both, relatives do not delay
// each other, and every jitter is at its least.
//
// One puts a task below a set, and finds its response there. The other puts a task above a set, and
// counts its jobs in the own times of those below. Only that one sees what consecutive stages
// share.

#include "taktmap/search/enumeration/core_sets.hpp"

#include <cmath>
#include <unordered_map>
#include <utility>

namespace taktmap::search {
namespace {

constexpr std::size_t most_sets = 1'500'000;

/// The sets of one class, size by size.
class SetBuilder {
 public:
  SetBuilder(const Catalogue& catalogue, const Layout& empty, const Goal& goal, ClassId on,
             double room, Meter& meter)
      : sum_(catalogue.sum()),
        items_(catalogue.items()),
        problem_(empty.problem()),
        graph_(*problem_.graph),
        timeline_(empty.timeline()),
        goal_(goal),
        on_(on),
        room_(room),
        meter_(meter),
        relations_(problem_.tasks.size()) {
    for (const TaskItem& item : items_) {
      least_.push_back(least_of(problem_, item, on));
      surcharges_.push_back(catalogue.surcharge(item, on));
    }
    for (TaskId task = 0; task < relations_.size(); ++task) relate(task);
  }

  /// False if there are too many.
  bool add_sets(std::vector<CoreSet>& all) {
    for (std::vector<Entry> level{{.from_below = 0, .from_above = 0}}; !level.empty();) {
      larger_.clear();
      known_.clear();
      for (const Entry& entry : level) {
        extend(entry);
        if (all.size() + larger_.size() > most_sets) return false;
      }
      // Only what cannot fall as a set grows may stop it from growing.
      std::erase_if(larger_, [&](const Entry& entry) {
        return entry.from_below == HUGE_VAL ||
               entry.surcharge + (sum_.joins_stages() ? entry.from_above : entry.from_below) >
                   room_;
      });
      std::swap(level, larger_);
      for (const Entry& entry : level) {
        const double excess =
            std::max(entry.from_below, sum_.joins_stages() ? entry.from_above : 0);
        if (entry.surcharge + excess <= room_ && is_whole(entry.tasks))
          all.push_back({entry.items, entry.tasks, excess, static_cast<std::uint32_t>(on_)});
      }
    }
    return true;
  }

 private:
  struct Entry {
    Mask items = 0;
    Mask tasks = 0;
    double surcharge = 0;
    double from_below = HUGE_VAL;
    double from_above = HUGE_VAL;
  };

  /// Sets of tasks, each with the task itself.
  struct Relations {
    Mask apart = 0;
    Mask together = 0;
    Mask family = 0;
    Mask thread = 0;
    Mask sharers = 0;       ///< Those with which it may share its preemptions.
    Mask stretch = 0;       ///< Those that it continues.
    Time round = 0;         ///< Of a callback: one run of each other that is no relative.
    double end_weight = 0;  ///< What its weight has beyond those of the tasks that continue it.
  };

  /// The own time of a set's tasks that lead up to one end, and the weight of that end.
  struct Exposure {
    TaskId end = 0;
    Time time = 0;
    double weight = 0;
  };

  void relate(TaskId task) {
    Relations& own = relations_[task];
    const TaskInfo& info = problem_.tasks[task];
    own.apart = bit(task);
    for (const std::size_t apart : info.aparts) {
      for (const TaskId other : problem_.model->constraints[apart].tasks) own.apart |= bit(other);
    }
    own.end_weight = sum_.delay_weight(task);
    for (TaskId other = 0; other < relations_.size(); ++other) {
      if (info.group != none && problem_.tasks[other].group == info.group)
        own.together |= bit(other);
      if (graph_[other].head == graph_[task].head) own.family |= bit(other);
      if (graph_[other].thread == graph_[task].thread) own.thread |= bit(other);
      if (sum_.joins_stages() && (stretch_of(other) & stretch_of(task)) != 0)
        own.sharers |= bit(other);
      if (graph_[other].continues && graph_[other].sources.front() == task)
        own.end_weight -= sum_.delay_weight(other);
    }
    own.stretch = stretch_of(task);
    for (const TaskId mate : Members(own.thread & ~own.family))
      own.round = std::min(own.round + least_of(problem_, {mate, none}, on_).core, never);
  }

  [[nodiscard]] Mask stretch_of(TaskId task) const {
    return bit(task) | (graph_[task].continues ? stretch_of(graph_[task].sources.front()) : 0);
  }

  [[nodiscard]] bool is_whole(Mask tasks) const {
    Mask needed = 0;
    for (const TaskId task : Members(tasks)) needed |= relations_[task].together;
    return (needed & ~tasks) == 0;
  }

  void extend(const Entry& set) {
    if (sum_.joins_stages()) expose(set);
    for (std::size_t item = 0; item < items_.size(); ++item) {
      const TaskId task = items_[item].task;
      const double surcharge = set.surcharge + surcharges_[item];
      if ((relations_[task].apart & set.tasks) != 0 || surcharge > room_) continue;
      const double below = set.from_below + cost_below(item, set);
      const double above = sum_.joins_stages() ? set.from_above + cost_above(item) : HUGE_VAL;
      if (surcharge + above > room_ &&
          (sum_.joins_stages() ? below == HUGE_VAL : surcharge + below > room_))
        continue;
      const auto [known, is_new] = known_.try_emplace(set.items | bit(item), larger_.size());
      if (is_new) larger_.push_back({known->first, set.tasks | bit(task), surcharge});
      Entry& entry = larger_[known->second];
      entry.from_below = std::min(entry.from_below, below);
      entry.from_above = std::min(entry.from_above, above);
    }
    meter_.spend(items_.size(), 25);
    meter_.poll();
  }

  [[nodiscard]] Time jobs_of(TaskId rival, TaskId victim, Time window) const {
    if (has(relations_[victim].family | relations_[victim].thread, rival)) return 0;
    return timeline_.arrivals(rival, std::max<Time>(window, 1) + graph_[rival].jitter);
  }

  /// Infinite if it is late there. Any step of the iteration is a lower bound, so a few will do.
  [[nodiscard]] double cost_below(std::size_t item, const Entry& set) const {
    constexpr int most_steps = 8;
    const TaskId task = items_[item].task;
    const Time slack = goal_.caps[task] - least_[item].own;
    Time delay = 0;
    for (int step = 0; step < most_steps && delay <= slack; ++step) {
      Time work = relations_[task].round;
      for (const std::size_t other : Members(set.items)) {
        const Time jobs = jobs_of(items_[other].task, task, least_[item].preemptible + delay);
        work = std::min(work + pipeline::times(jobs, least_[other].core), never);
      }
      if (std::exchange(delay, work) == work) break;
    }
    if (delay > slack) return HUGE_VAL;
    const bool shared = (relations_[task].sharers & set.tasks) != 0;
    return shared ? 0 : sum_.delay_weight(task) * static_cast<double>(delay);
  }

  void expose(const Entry& set) {
    exposures_.clear();
    for (TaskId end = 0; end < relations_.size(); ++end) {
      const Relations& own = relations_[end];
      if ((own.stretch & set.tasks) == 0 || own.end_weight <= 0) continue;
      Exposure& exposure = exposures_.emplace_back(Exposure{end, 0, own.end_weight});
      for (const std::size_t item : Members(set.items)) {
        if (has(own.stretch, items_[item].task))
          exposure.time = std::min(exposure.time + least_[item].preemptible, max_time.ns());
      }
    }
  }

  [[nodiscard]] double cost_above(std::size_t item) const {
    double jobs = 0;
    for (const auto& [end, time, weight] : exposures_)
      jobs += weight * static_cast<double>(jobs_of(items_[item].task, end, time));
    const TaskId task = items_[item].task;
    return jobs * static_cast<double>(least_[item].core) +
           sum_.delay_weight(task) * static_cast<double>(relations_[task].round);
  }

  const LinearSum& sum_;
  const std::vector<TaskItem>& items_;
  const Problem& problem_;
  const pipeline::Graph& graph_;
  const pipeline::Timeline& timeline_;
  const Goal& goal_;
  ClassId on_;
  double room_;
  Meter& meter_;
  std::vector<Relations> relations_;  ///< By task.
  std::vector<LeastDemand> least_;    ///< By item.
  std::vector<double> surcharges_;    ///< By item.
  std::vector<Exposure> exposures_;   ///< Of the set that is being extended.
  std::vector<Entry> larger_;
  std::unordered_map<Mask, std::size_t> known_;  ///< In `larger_`, by items.
};

}  // namespace

std::optional<std::vector<CoreSet>> core_sets(const Catalogue& catalogue, const Layout& empty,
                                              const Goal& goal, double room, Meter& meter) {
  std::vector<CoreSet> all;
  for (ClassId on = 0; on < empty.problem().classes.size(); ++on) {
    if (!SetBuilder(catalogue, empty, goal, on, room, meter).add_sets(all)) return std::nullopt;
  }
  return all;
}

}  // namespace taktmap::search
