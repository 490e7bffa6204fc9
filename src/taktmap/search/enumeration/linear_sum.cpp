#include "taktmap/search/enumeration/linear_sum.hpp"

#include <valarray>

namespace taktmap::search {
namespace {

using pipeline::Origin;

Time delay_of(const pipeline::Timeline& timeline, TaskId task) {
  return timeline.latest_end(task) - timeline.latest_arrival(task);
}

/// Follows pipeline::Timeline and pipeline::Route with linear forms in place of times.
class Linearizer {
 public:
  /// A coefficient for each task's delay, and then the constant.
  using Form = std::valarray<double>;

  explicit Linearizer(const pipeline::Timeline& good)
      : graph_(good.graph()),
        point_(constant(1)),
        ends_(graph_.size(), constant(0)),
        gaps_(ends_),
        slacks_(ends_) {
    for (TaskId task = 0; task < graph_.size(); ++task)
      point_[task] = static_cast<double>(delay_of(good, task));
    for (const std::vector<TaskId>& pipeline : graph_.pipelines()) {
      for (const TaskId task : pipeline) add(task);
    }
  }

  /// A chain that starts within a family counts only the own times there, in `own_weights`.
  Form latency(const pipeline::Route& route, std::vector<double>& own_weights) const {
    Form total = constant(0);
    for (const auto& [entry, producer, tasks, lineal] : route.legs()) {
      const pipeline::Stage& first = graph_[tasks.front()];
      if (entry == ChainStep::Hop::first && first.origin == Origin::follower) {
        for (const TaskId task : tasks) own_weights[task] += 1;
        continue;
      }
      total += ends_[tasks.back()] - constant(first.earliest);
      if (lineal) continue;
      const Time ratio = graph_[tasks.back()].ratio;
      if (entry == ChainStep::Hop::sampled || first.every > 1) {
        total += gap(first.head, ratio);
        continue;
      }
      if (first.origin == Origin::latch) total += longest_silence(first.sources, producer);
      if (ratio > 1) total += gap(first.head, ratio - 1);
    }
    return total;
  }

  [[nodiscard]] Form constant(Time time) const {
    Form form(graph_.size() + 1);
    form[graph_.size()] = static_cast<double>(time);
    return form;
  }

 private:
  void add(TaskId task) {
    const pipeline::Stage& stage = graph_[task];
    const pipeline::Stage& pacer = graph_[stage.pacer];
    if (stage.origin == Origin::follower) {
      std::vector<Form> branches;
      for (const TaskId source : stage.sources) branches.push_back(ends_[source]);
      ends_[task] = about_latest(branches);
    } else if (stage.origin == Origin::timer) {
      gaps_[task] = constant(stage.period);
    } else if (stage.origin == Origin::latch) {
      gaps_[task] = longest_silence(stage.sources, none);
    } else if (pacer.lossy) {
      gaps_[task] = longest_silence({stage.pacer}, none);
    } else {
      gaps_[task] = static_cast<double>(pacer.ratio) * gaps_[pacer.head];
      slacks_[task] = slacks_[pacer.head] + end_spread(stage.pacer);
    }
    gaps_[task] *= static_cast<double>(stage.every);
    ends_[task][task] += 1;
  }

  [[nodiscard]] Form gap(TaskId head, Time later) const {
    return static_cast<double>(later) * gaps_[head] + slacks_[head];
  }
  [[nodiscard]] Form end_spread(TaskId task) const {
    return ends_[task] - constant(graph_[task].earliest + graph_[task].bcet);
  }
  [[nodiscard]] Form longest_silence(const std::vector<TaskId>& sources, TaskId except) const {
    std::vector<Form> silences;
    for (const TaskId source : sources) {
      if (source != except)
        silences.emplace_back(gap(graph_[source].head, graph_[source].ratio) + end_spread(source));
    }
    return about_latest(silences);
  }

  [[nodiscard]] Form about_latest(const std::vector<Form>& branches) const {
    constexpr double nearly = 0.97;
    const auto value = [&](const Form& form) { return (form * point_).sum(); };
    const double latest = value(std::ranges::max(branches, {}, value));
    Form sum = constant(0);
    double count = 0;
    for (const Form& branch : branches) {
      if (value(branch) < std::min(nearly * latest, latest)) continue;
      sum += branch;
      ++count;
    }
    return sum / count;
  }

  const pipeline::Graph& graph_;
  Form point_;  ///< The good deployment.
  std::vector<Form> ends_;
  std::vector<Form> gaps_;
  std::vector<Form> slacks_;
};

}  // namespace

LinearSum::LinearSum(const Layout& good)
    : of_ends_(good.problem().sums_routes), own_weights_(good.problem().tasks.size()) {
  const Problem& problem = good.problem();
  if (!of_ends_) {
    constant_ = static_cast<double>(problem.constant);
    for (const TaskInfo& task : problem.tasks) weights_.push_back(task.weight);
    return;
  }
  const Linearizer linearizer(good.timeline());
  Linearizer::Form total = linearizer.constant(0);
  for (ChainId id = 0; problem.is_latency_of_chain(id); ++id) {
    const Length& length = problem.lengths[id];
    total += length.route ? linearizer.latency(*length.route, own_weights_)
                          : linearizer.constant(length.floor);
  }
  weights_.assign(std::begin(total), std::end(total) - 1);
  constant_ = total[weights_.size()];
}

double LinearSum::excess(const Layout& layout, TaskId task) const {
  const Time term = of_ends_ ? delay_of(layout.timeline(), task) : layout.response(task);
  const ClassId on = layout.problem().class_of[layout.core(task)];
  const Time own = layout.problem().tasks[task].jitter + layout.job_demand(task, on).own;
  return weights_[task] * static_cast<double>(term - own);
}

}  // namespace taktmap::search
