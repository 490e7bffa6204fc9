#include "support/tiny_pipelines.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "taktmap/model/random.hpp"
#include "taktmap/model/triggers.hpp"
#include "taktmap/model/validation.hpp"

namespace taktmap::testing {
namespace {

template <typename Change>
void keep_if_valid(Model& model, Change change) {
  Model changed = model;
  change(changed);
  derive_periods(changed);
  try {
    validate(changed);
    model = std::move(changed);
  } catch (const InputError&) {
    return;
  }
}

/// Its costs shrink with its period, so that most models stay feasible.
void trigger(Model& model, TaskId id, const std::vector<TaskId>& earlier, Random& random) {
  Task& task = model.tasks[id];
  task.after = {random.percent(60) ? earlier.back() : random.among(earlier)};
  for (const TaskId other : earlier) {
    if (other != task.after[0] && random.percent(task.after.size() == 1 ? 25 : 8))
      task.after.push_back(other);
  }
  if (task.after.size() > 1) task.join = random.percent(35) ? Join::any : Join::all;
  if (random.percent(15)) task.every = random.between(2, 3);
  const Wide before = task.period.ns();
  const Wide period = derived_period(model, task);
  const Wide gap = period / static_cast<Wide>(queues_of(task));
  const auto shrink = [&](Duration& time, Place = {}) {
    if (gap < before) time = Duration::checked((time.ns() * gap + before - 1) / before);
  };
  task.for_each_cost(shrink);
  shrink(task.jitter);
  shrink(task.blocking);
  task.deadline =
      random.percent(60) ? task.period : Duration::checked(period * random.between(2, 6) / 3 + 1);
}

void add_executor(Model& model, Random& random) {
  Executor executor{fmt::format("e{}", model.executors.size())};
  for (auto count = random.between(1, 3); count > 0; --count) {
    const TaskId task = random.below(model.tasks.size());
    if (std::ranges::count(executor.tasks, task) > 0) continue;
    executor.tasks.push_back(task);
    if (random.percent(70)) model.tasks[task].deadline = 3 * model.tasks[task].period;
  }
  model.executors.push_back(executor);
}

void add_chain_along_triggers(Model& model, Random& random) {
  const std::vector<std::vector<TaskId>> successors = successors_of(model);
  Chain chain{fmt::format("p{}", model.chains.size()), {random.below(model.tasks.size())}};
  while (model.tasks[chain.tasks[0]].triggered() && random.percent(80))
    chain.tasks[0] = random.among(model.tasks[chain.tasks[0]].after);
  while (!successors[chain.tasks.back()].empty())
    chain.tasks.push_back(random.among(successors[chain.tasks.back()]));
  if (random.percent(25)) chain.tasks.push_back(random.below(model.tasks.size()));
  model.chains.push_back(chain);
}

}  // namespace

void add_tiny_pipelines(Model& model, std::uint64_t seed) {
  Random random(seed);
  std::vector<TaskId> left = ids_below(model.tasks.size());
  std::vector<TaskId> earlier;
  while (!left.empty()) {
    const TaskId id = random.among(left);
    std::erase(left, id);
    if (!earlier.empty() && random.percent(65))
      keep_if_valid(model, [&](Model& changed) { trigger(changed, id, earlier, random); });
    earlier.push_back(id);
  }
  for (Task& task : model.tasks) {
    if (random.percent(50)) task.bcet = Duration{task.least_work().ns() * random.between(1, 2) / 2};
  }
  while (random.percent(30))
    keep_if_valid(model, [&](Model& changed) { add_executor(changed, random); });
  if (random.percent(40)) model.chains.clear();
  do {
    add_chain_along_triggers(model, random);
  } while (random.percent(30));
}

void add_tiny_limits(Model& model, std::uint64_t seed) {
  Random random(seed);
  for (Chain& chain : model.chains) {
    if (!random.percent(60)) continue;
    const Metric metric = metric_keywords[1 + random.below(metric_keywords.size() - 1)].value;
    Duration limit;
    for (std::size_t hop = 0; hop < chain.tasks.size(); ++hop) {
      const Task& task = model.tasks[chain.tasks[hop]];
      const bool samples = hop == 0 || !triggers(model, chain.tasks[hop - 1], chain.tasks[hop]);
      if (samples || task.every > 1 || task.joins(Join::all)) limit += task.period;
      limit += chain.communication == Communication::let
                   ? task.deadline
                   : Duration{task.least_work().ns() * random.between(2, 6) / 2};
    }
    const TaskId dropped = metric == Metric::reduced_data_age ? chain.tasks.back() : chain.tasks[0];
    if (metric == Metric::reduced_data_age || metric == Metric::reduced_reaction_time)
      limit = std::max(limit - model.tasks[dropped].period, Duration{1});
    chain.limit(metric) = limit;
  }
}

}  // namespace taktmap::testing
