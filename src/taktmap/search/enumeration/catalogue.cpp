#include "taktmap/search/enumeration/catalogue.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace taktmap::search {
namespace {

constexpr std::size_t most_modes_told_apart = 4;

}  // namespace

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

Catalogue::Catalogue(const Problem& problem, LinearSum sum)
    : problem_(problem), sum_(std::move(sum)), floors_(problem.tasks.size(), HUGE_VAL) {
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
  for (const TaskItem& item : items_) {
    for (ClassId on = 0; on < problem.classes.size(); ++on)
      floors_[item.task] = std::min(floors_[item.task], alone(item, on));
  }
}

double Catalogue::alone(TaskItem item, ClassId on) const {
  const Time own = least_of(problem_, item, on).own;
  return own == never ? HUGE_VAL : sum_.weight(item.task) * static_cast<double>(own);
}

double Catalogue::floors() const { return std::accumulate(floors_.begin(), floors_.end(), 0.0); }

std::size_t Catalogue::item_of(TaskId task, ModeId mode) const {
  const auto first =
      static_cast<std::size_t>(std::ranges::find(items_, task, &TaskItem::task) - items_.begin());
  return items_[first].mode == none ? first : first + mode;
}

}  // namespace taktmap::search
