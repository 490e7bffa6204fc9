#include "taktmap/analysis/pipelines/graph.hpp"

#include <algorithm>
#include <utility>

#include "taktmap/model/triggers.hpp"

namespace taktmap::pipeline {
namespace {

/// A period that is cut short only counts more jobs.
Time longer_period(Time period, Time factor) {
  return std::min(times(factor, period), max_time.ns());
}

}  // namespace

Graph::Graph(const Model& model, Analysis analysis)
    : tight_(traits_of(analysis).relates_stages), ancestors_(model.tasks.size()) {
  std::vector<std::vector<TaskId>> successors = successors_of(model);
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    const Task& task = model.tasks[id];
    stages_.push_back({.head = id,
                       .bcet = task.bcet.ns(),
                       .jitter = task.jitter.ns(),
                       .blocking = task.blocking.ns(),
                       .deadline = task.deadline.ns(),
                       .every = task.every,
                       .sources = task.after,
                       .successors = std::move(successors[id]),
                       .thread = id});
  }
  const std::vector<TaskId> order = in_trigger_order(model);
  const std::vector<bool> matched = matched_joins(model);
  add_pipelines(model, order);
  add_threads(model, order, matched);

  std::vector<std::size_t> followers(size());
  for (const TaskId id : order) {
    Stage& stage = stages_[id];
    // Jobs are tied to instances only while they end in order, and `every` counts all of them.
    const auto keeps_count = [&](const Stage& source) {
      return source.queues <= 1 && !(source.lossy && stage.every > 1);
    };
    if (matched[id] || (stage.sources.size() == 1 && keeps_count(stages_[stage.sources[0]]))) {
      add_follower(id, ++followers[stages_[stage.sources[0]].head]);
    } else {
      add_head(id, model.tasks[id]);
    }
    if (!tight_ || stage.sources.empty() || model.tasks[id].joins(Join::any)) continue;
    const auto bcet = [&](TaskId source) { return stages_[source].bcet; };
    stage.distance = longer_period(bcet(std::ranges::min(stage.sources, {}, bcet)), stage.every);
  }
}

void Graph::add_pipelines(const Model& model, const std::vector<TaskId>& order) {
  std::vector<std::optional<std::size_t>> indices(size());
  for (const std::vector<TaskId>& group : pipelines_in(model)) {
    for (const TaskId id : group) indices[id] = pipelines_.size();
    pipelines_.emplace_back();
  }
  for (const TaskId id : order) {
    stages_[id].pipeline = indices[id].value_or(pipelines_.size());
    if (!indices[id]) pipelines_.emplace_back();
    pipelines_[stages_[id].pipeline].push_back(id);
  }
}

void Graph::add_threads(const Model& model, const std::vector<TaskId>& order,
                        const std::vector<bool>& matched) {
  std::vector<std::optional<TaskId>> joins_behind(size());
  for (auto id = order.rbegin(); id != order.rend(); ++id) {
    const std::optional<TaskId> join = matched[*id] ? *id : joins_behind[*id];
    for (const TaskId source : stages_[*id].sources) {
      if (join) joins_behind[source] = join;
    }
  }
  for (const Executor& executor : model.executors) {
    for (const TaskId id : executor.tasks) {
      Stage& stage = stages_[id];
      stage.thread = executor.tasks.front();
      stage.queues = static_cast<Time>(queues_of(model.tasks[id]));
      stage.counted_by = joins_behind[id];
      stage.lossy = !stage.counted_by;
    }
  }
}

void Graph::add_follower(TaskId id, std::size_t number) {
  Stage& stage = stages_[id];
  const Stage& first = stages_[stage.sources[0]];
  stage.origin = Origin::follower;
  stage.head = first.head;
  stage.period = first.period;
  stage.ratio = first.ratio * stage.every;
  stage.number = number;
  stage.lossy = stage.lossy || first.lossy;
  stage.continues = tight_ && stage.sources.size() == 1 && stage.every == 1 && stage.jitter == 0 &&
                    !stage.callback() && !first.callback();
  for (const TaskId source : stage.sources) {
    stage.earliest = std::max(stage.earliest, stages_[source].earliest + stages_[source].bcet);
    ancestors_[id] |= ancestors_[source];
    ancestors_[id].set(stages_[source].number);
  }
}

void Graph::add_head(TaskId id, const Task& task) {
  Stage& stage = stages_[id];
  stage.first_stream = periods_.size();
  if (!task.triggered()) {
    stage.period = task.period.ns();
    periods_.push_back(stage.period);
  } else if (task.joins(Join::all)) {
    add_latch(stage);
  } else {
    stage.origin = Origin::any;
    stage.pacer = std::ranges::max(stage.sources, {}, [&](TaskId s) { return rate_of(s); });
    for (const TaskId source : stage.sources) add_streams(source, stage.every);
  }
  stage.end_stream = periods_.size();
}

void Graph::add_latch(Stage& latch) {
  latch.origin = Origin::latch;
  latch.pacer = std::ranges::min(latch.sources, {}, [&](TaskId s) { return rate_of(s); });
  add_streams(latch.pacer, latch.every);
  latch.in_step = true;
  latch.fastest = never;
  for (const TaskId source : latch.sources) {
    const Stage& head = stages_[stages_[source].head];
    const bool single = head.end_stream == head.first_stream + 1;
    const Time factor = times(stages_[source].ratio, latch.every);
    const Time period = single ? periods_[head.first_stream] : 0;
    latch.in_step = latch.in_step && longer_period(period, factor) == periods_.back();
    latch.fastest =
        std::min(latch.fastest, longer_period(head.fastest > 0 ? head.fastest : period, factor));
  }
  if (latch.in_step && latch.fastest == periods_.back()) latch.fastest = 0;
}

void Graph::add_streams(TaskId source, Time every) {
  const Stage& head = stages_[stages_[source].head];
  for (std::size_t stream = head.first_stream; stream < head.end_stream; ++stream)
    periods_.push_back(longer_period(periods_[stream], times(stages_[source].ratio, every)));
}

long double Graph::rate_of(TaskId task) const {
  const Stage& head = stages_[stages_[task].head];
  long double rate = 0;
  for (std::size_t stream = head.first_stream; stream < head.end_stream; ++stream)
    rate += 1.0L / static_cast<long double>(longer_period(periods_[stream], stages_[task].ratio));
  return rate;
}

}  // namespace taktmap::pipeline
