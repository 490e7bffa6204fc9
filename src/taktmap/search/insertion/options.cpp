#include "taktmap/search/insertion/options.hpp"

namespace taktmap::search {
namespace {

/// The share of the room below `limit` that a change takes.
double strain_of(const Layout::Change& change, Time limit) {
  return static_cast<double>(change.after - change.before) /
         (1 + static_cast<double>(limit - std::min(change.before, limit)));
}

}  // namespace

OptionFinder::OptionFinder(Layout& layout, Meter& meter)
    : problem_(layout.problem()),
      layout_(layout),
      meter_(meter),
      symmetry_(layout, meter),
      stack_(meter) {
  layout.stop_when_late();
}

void OptionFinder::aim(const Goal& goal) {
  goal_ = &goal;
  // The margin is far above the rounding error of any sum, so no better layout is ever cut off.
  most_sum_ = is_sum(problem_.objective)
                  ? static_cast<double>(goal.most - problem_.constant) * (1 + 1e-11)
                  : HUGE_VAL;
}

bool OptionFinder::take(TaskId task, const Option& option) {
  const Layout::Mark mark = layout_.mark();
  if (layout_.mode_id(task) == none) {
    layout_.choose(task, option.what, option.where);
  } else {
    layout_.assign(task, option.what, option.where);
  }
  layout_.settle();
  return layout_.still_within(*goal_, mark);
}

OptionFinder::Survey OptionFinder::survey(TaskId task, double sum, std::size_t most,
                                          std::vector<Option>& options) {
  options.clear();
  Query query{.task = task, .sum = sum, .most = most, .options = &options};
  if (layout_.mode_id(task) == none) {
    survey_modes(query);
  } else {
    const Time cap = cap_of(task);
    for (CoreId core = 0; core < problem_.core_count(); ++core) {
      if (query.survey.complete) survey_core(query, core, cap);
    }
  }
  return query.survey;
}

Time OptionFinder::cap_of(TaskId task) const {
  Wide cap = goal_->caps[task];
  for (const ChainId chain : problem_.tasks[task].chains) {
    const Wide room = goal_->chain_limits[chain] - layout_.latency(chain);
    cap = std::min(cap, layout_.response(task) + room);
  }
  return static_cast<Time>(cap);
}

void OptionFinder::survey_modes(Query& query) {
  const std::vector<Mode>& modes = problem_.tasks[query.task].modes;
  for (ModeId mode = 0; mode < modes.size(); ++mode) {
    const auto [first, last] = modes[mode].ranked ? layout_.ranks_for(query.task) : Layout::Range{};
    for (std::size_t rank = first; rank <= last && query.survey.complete; ++rank) {
      if (symmetry_.allows_mode(query.task, mode, rank)) try_option(query, {mode, rank}, 0);
    }
  }
}

void OptionFinder::survey_core(Query& query, CoreId core, Time cap) {
  const TaskId task = query.task;
  const Time cpu = problem_.cpu(task, layout_.mode_id(task), problem_.class_of[core]);
  const std::vector<TaskId>& order = layout_.on(core);
  meter_.spend(order.size() + 1, 20);
  if (cpu == never || !symmetry_.allows_core(task, core) || layout_.violations_on(task, core) > 0)
    return;
  const auto [first, last] = symmetry_.positions(task, core, *goal_);
  if (first > last) return;

  const JobDemand job = layout_.job_demand(task, problem_.class_of[core]);
  if (problem_.features.has(Feature::pipelines)) {
    for (std::size_t position = first; position <= last && query.survey.complete; ++position)
      try_option(query, {core, position},
                 weight_delayed(task, order, position) * static_cast<double>(job.core));
    return;
  }
  stack_.truncate(0);
  for (std::size_t position = 0; query.survey.complete; ++position) {
    if (position >= first) {
      // Its own bound is cheap to find, and only grows further down.
      if (stack_.response(problem_.tasks[task], job, cap) > cap) return;
      double weight_below = 0;
      for (std::size_t below = position; below < order.size(); ++below) {
        weight_below += problem_.tasks[order[below]].weight;
      }
      try_option(query, {core, position}, weight_below * static_cast<double>(job.core));
    }
    if (position == last) return;
    const TaskId above = order[position];
    stack_.push(problem_.tasks[above], layout_.job_demand(above), layout_.response(above));
  }
}

// A task need not delay its relatives at all, and a callback's position can mean nothing.
double OptionFinder::weight_delayed(TaskId task, const std::vector<TaskId>& order,
                                    std::size_t position) const {
  const pipeline::Graph& graph = *problem_.graph;
  double weight = 0;
  for (const TaskId below : std::span(order).subspan(position)) {
    if (graph[below].head != graph[task].head && graph[below].thread == below)
      weight += problem_.tasks[below].weight;
  }
  return weight;
}

// `delay_cost` counts one job for each task below. Unlike the true growth of their bounds, that
// adds up over several new tasks.
void OptionFinder::try_option(Query& query, Option option, double delay_cost) {
  meter_.spend(1, 60);
  const Layout::Mark mark = layout_.mark();
  if (take(query.task, option)) {
    double growth = 0;
    for (const Layout::Change& change : layout_.responses_since(mark)) {
      growth +=
          problem_.tasks[change.id].weight * static_cast<double>(change.after - change.before);
      option.strain += strain_of(change, goal_->caps[change.id]);
    }
    for (const Layout::Change& change : layout_.latencies_since(mark)) {
      growth +=
          problem_.weight_of_length(change.id) * static_cast<double>(change.after - change.before);
      option.strain += strain_of(change, goal_->chain_limits[change.id]);
    }
    if (affordable(query.sum + growth)) {
      const Time response = layout_.response(query.task);
      const double own_cost = problem_.tasks[query.task].weight * static_cast<double>(response);
      if (growth > 0) option.strain += 100 * growth / (most_sum_ - query.sum + growth);
      query.survey.cost = std::min(query.survey.cost, own_cost + delay_cost);
      query.survey.complete = query.options->size() < query.most;
      query.options->push_back(option);
    }
  }
  layout_.rollback(mark);
}

}  // namespace taktmap::search
