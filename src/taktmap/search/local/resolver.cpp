#include "taktmap/search/local/resolver.hpp"

#include "taktmap/search/local/region.hpp"

namespace taktmap::search {
namespace {

constexpr Work work_per_part = 500 * microsecond;

}  // namespace

Resolver::Resolver(const Problem& problem, std::uint64_t seed, Meter& meter)
    : problem_(problem),
      meter_(meter),
      random_(seed),
      search_(problem, meter),
      layout_(problem, meter) {}

std::optional<Plan> Resolver::run(const Plan& best) {
  std::optional<Plan> found;
  while (!meter_.exhausted()) {
    const Work left = meter_.left();
    const Work before = meter_.spent();
    meter_.allow(work_per_part);
    auto plan = resolve_some(found ? *found : best);
    size_ = std::clamp(size_ + (meter_.exhausted() ? -0.3 : 0.1), 3.0, double{most_tasks});
    meter_.allow(left - (meter_.spent() - before));
    if (plan) found = std::move(plan);
  }
  return found;
}

std::optional<Plan> Resolver::resolve_some(const Plan& plan) {
  const Goal goal = goal_of_beating(problem_, plan.value);
  layout_.load(plan);
  // A maximum falls only if a task that sets it gets relief.
  std::vector<TaskId> culprits;
  for (TaskId task = 0; task < problem_.tasks.size(); ++task) {
    const auto too_long = [&](ChainId c) { return layout_.latency(c) > goal.chain_limits[c]; };
    if (layout_.response(task) > goal.caps[task] ||
        std::ranges::any_of(problem_.tasks[task].chains, too_long)) {
      culprits.push_back(task);
    }
  }
  const TaskId first =
      culprits.empty() ? random_.below(problem_.tasks.size()) : random_.among(culprits);
  auto [cores, others] = region_around(first, layout_, random_);
  std::erase(others, first);
  std::vector<TaskId> tasks{first};
  while (!others.empty() && static_cast<double>(tasks.size()) < size_) {
    std::swap(others[random_.below(others.size())], others.back());
    tasks.push_back(others.back());
    others.pop_back();
  }
  return search_.resolve(plan, tasks, cores, goal);
}

}  // namespace taktmap::search
