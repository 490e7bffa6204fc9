// The shapes are those of Autoware's graph: mostly lines of three to five stages, with some forks
// and joins. An executor gets light tasks of like periods, since each waits for all the others.

#include "taktmap/studies/generate/pipelines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "taktmap/model/triggers.hpp"

namespace taktmap {
namespace {

constexpr std::size_t most_stages = 5;
constexpr std::size_t most_callbacks = 4;
constexpr double chance_of_every = 0.2;
/// The longest round of an executor, in its shortest deadline, if a few draws find such callbacks.
constexpr double longest_round = 0.3;
constexpr int draws_of_callbacks = 100;

enum class Topology { line, fork, diamond, join_all, join_any };

constexpr std::array topologies{Topology::line,     Topology::line,    Topology::line,
                                Topology::line,     Topology::fork,    Topology::diamond,
                                Topology::join_all, Topology::join_any};

/// The size of the next of `groups` groups, which leaves enough of `tasks` for the others.
std::size_t draw_size(std::size_t least, std::size_t most, std::size_t groups, std::size_t tasks,
                      Sampler& sampler) {
  return std::min(least + sampler.index(most - least + 1), tasks - (groups - 1) * least);
}

void connect(Model& model, std::span<const TaskId> stages, Topology topology) {
  const auto stage = [&](std::size_t index) -> Task& { return model.tasks[stages[index]]; };
  const auto join_at = [&](std::size_t index, Join how) {
    stage(index).after = {stages[index - 2], stages[index - 1]};
    stage(index).join = how;
  };
  for (std::size_t i = 1; i < stages.size(); ++i) stage(i).after = {stages[i - 1]};
  switch (topology) {
    case Topology::line:
      break;
    case Topology::fork:
      stage(stages.size() - 1).after = {stages[stages.size() - 3]};
      break;
    case Topology::diamond:
      if (stages.size() > 3) stage(2).after = {stages[0]};
      join_at(std::min<std::size_t>(3, stages.size() - 1), Join::all);
      break;
    case Topology::join_all:
    case Topology::join_any:
      stage(1).after.clear();
      join_at(2, topology == Topology::join_all ? Join::all : Join::any);
      break;
  }
}

/// A task that offloads needs a long period, so if there is one, it sets the pace.
void set_pace(Model& model, std::span<const TaskId> stages) {
  const auto offloads = [&](TaskId id) { return model.tasks[id].may_offload(); };
  const auto found = std::ranges::find_if(stages, offloads);
  const Duration period = model.tasks[found == stages.end() ? stages.front() : *found].period;
  for (const TaskId id : stages) {
    Task& task = model.tasks[id];
    task.period = task.deadline = period;
  }
  // Sensors that meet at a join need not have one rate.
  if (Task& second = model.tasks[stages[1]]; !second.triggered() && stages.size() % 2 == 0)
    second.period = second.deadline = 2 * period;
}

double round_share(const Model& model, std::span<const TaskId> callbacks) {
  Duration round;
  Duration deadline = max_time;
  for (const TaskId id : callbacks) {
    const Task& task = model.tasks[id];
    round += static_cast<std::int64_t>(queues_of(task)) * task.least_response(big).value();
    deadline = std::min(deadline, task.deadline);
  }
  return ratio(round, deadline);
}

/// Tasks of one period lie together, and among them the stages of one pipeline.
std::vector<TaskId> by_likeness(const Model& model) {
  std::vector<TaskId> pipeline_of = ids_below(model.tasks.size());
  for (const std::vector<TaskId>& pipeline : pipelines_in(model)) {
    for (const TaskId id : pipeline) pipeline_of[id] = pipeline.front();
  }
  std::vector<TaskId> tasks = in_trigger_order(model);
  std::ranges::stable_sort(
      tasks, {}, [&](TaskId id) { return std::pair(model.tasks[id].period, pipeline_of[id]); });
  return tasks;
}

}  // namespace

std::vector<TaskId> add_pipelines(Model& model, std::size_t count, Sampler& sampler) {
  if (count == 0) return {};
  const std::vector<double> old_rates = arrival_rates(model);
  const std::vector<TaskId> shuffled = sampler.distinct(model.tasks.size(), model.tasks.size());
  std::span<const TaskId> unused = shuffled;
  std::vector<TaskId> heads;
  while (heads.size() < count) {
    const auto stages = unused.first(
        draw_size(fewest_stages, most_stages, count - heads.size(), unused.size(), sampler));
    unused = unused.subspan(stages.size());
    connect(model, stages, topologies[sampler.index(topologies.size())]);
    set_pace(model, stages);
    if (sampler.chance(chance_of_every))
      model.tasks[stages.back()].every = 2 + static_cast<std::int64_t>(sampler.index(3));
    heads.push_back(stages.front());
  }
  derive_periods(model);
  const std::vector<double> rates = arrival_rates(model);
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    model.tasks[id].for_each_cost(
        [&](Duration& cost, Place /*place*/) { cost = scaled(cost, old_rates[id] / rates[id]); });
  }
  return heads;
}

void add_executors(Model& model, std::size_t count, std::size_t spared, Sampler& sampler) {
  if (count == 0) return;
  std::vector<TaskId> unused = by_likeness(model);
  for (std::size_t id = 0; id < count; ++id) {
    const auto draw = [&] {
      const std::size_t size =
          draw_size(fewest_callbacks, most_callbacks, count - id, unused.size() - spared, sampler);
      return std::span(unused).subspan(sampler.index(unused.size() - size + 1), size);
    };
    std::span<TaskId> best = draw();
    for (int n = 1; n < draws_of_callbacks && round_share(model, best) > longest_round; ++n) {
      const std::span<TaskId> other = draw();
      if (round_share(model, other) < round_share(model, best)) best = other;
    }
    model.executors.push_back({fmt::format("executor{}", id), {best.begin(), best.end()}});
    const auto first = unused.begin() + (best.data() - unused.data());
    unused.erase(first, first + std::ssize(best));
  }
}

}  // namespace taktmap
