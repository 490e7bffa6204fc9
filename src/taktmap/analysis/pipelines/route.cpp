#include "taktmap/analysis/pipelines/route.hpp"

#include <algorithm>

namespace taktmap::pipeline {
namespace {

using Hop = ChainStep::Hop;

Time plus(Time a, Time b) { return std::min(a + b, never); }

/// From the earliest arrival of the first to the latest end of the last, within one instance.
Time extent(const Timeline& timeline, TaskId first, TaskId last) {
  return timeline.latest_end(last) - timeline.graph()[first].earliest;
}

/// From the arrival of the first of those tasks to the end of the last.
Time span_of(const Timeline& timeline, std::span<const TaskId> tasks) {
  if (timeline.graph()[tasks.front()].origin != Origin::follower)
    return timeline.latest_end(tasks.back());
  Time span = 0;
  for (const TaskId task : tasks) {
    const bool waits = task != tasks.front() && timeline.graph()[task].sources.size() > 1;
    span = std::min(waits ? never : span + timeline.response(task).longest,
                    extent(timeline, tasks.front(), task));
  }
  return span;
}

}  // namespace

Duration length_of(Time metric) {
  if (metric >= never) throw InputError("the waits along a chain add up to more than 73 years");
  return Duration{metric};
}

Route::Route(const Graph& graph, const Chain& chain)
    : legs_{{.tasks = {chain.tasks.front()}, .lineal = true}} {
  for (std::size_t hop = 1; hop < chain.tasks.size(); ++hop) {
    const TaskId producer = chain.tasks[hop - 1];
    const Stage& consumer = graph[chain.tasks[hop]];
    const bool triggered = std::ranges::count(consumer.sources, producer) > 0;
    if (!triggered || consumer.origin != Origin::follower)
      legs_.push_back({triggered ? Hop::triggered : Hop::sampled,
                       producer,
                       {},
                       triggered && consumer.sources.size() == 1 && legs_.back().lineal});
    legs_.back().tasks.push_back(chain.tasks[hop]);
  }
}

Time Route::wait_for(const Timeline& timeline, const Leg& leg) {
  return leg.lineal ? 0 : longest_wait_for(timeline, leg);
}

Time Route::passage(const Timeline& timeline, const Leg& leg, std::size_t count) {
  return leg.entry == Hop::sampled ? extent(timeline, leg.tasks.front(), leg.tasks[count - 1])
                                   : span_of(timeline, std::span(leg.tasks).first(count));
}

Time Route::longest_wait_for(const Timeline& timeline, const Leg& leg) {
  const Stage& first = timeline.graph()[leg.tasks.front()];
  const Time ratio = timeline.graph()[leg.tasks.back()].ratio;
  if (leg.entry != Hop::triggered || first.every > 1)
    return timeline.longest_gap(first.head, ratio);
  Time at_join = 0;
  for (const TaskId source : first.sources) {
    if (first.origin == Origin::latch && source != leg.producer)
      at_join = std::max(at_join, timeline.longest_silence(source));
  }
  return plus(at_join, ratio > 1 ? timeline.longest_gap(first.head, ratio - 1) : 0);
}

Time Route::latency(const Timeline& timeline) const {
  Time total = 0;
  for (const Leg& leg : legs_)
    total = plus(total, plus(wait_for(timeline, leg), passage(timeline, leg, leg.tasks.size())));
  return total;
}

ByMetric<Time> Route::metrics(const Timeline& timeline,
                              const std::function<bool(TaskId, TaskId)>& shuts_out) const {
  const Graph& graph = timeline.graph();
  const auto reaction = [&](const Leg& leg) {
    return plus(longest_wait_for(timeline, leg),
                extent(timeline, leg.tasks.front(), leg.tasks.back()));
  };
  const std::vector<TaskId>& opening = legs_.front().tasks;
  const Stage& first = graph[opening.front()];
  const Time skipped = graph[opening.back()].ratio - first.ratio;
  Wide reduced = skipped == 0 ? span_of(timeline, opening)
                              : timeline.longest_gap(first.head, skipped) +
                                    extent(timeline, opening.front(), opening.back());
  Wide whole = reaction(legs_.front());
  Wide age = span_of(timeline, opening);
  for (const Leg& leg : std::span(legs_).subspan(1)) {
    const Stage& producer = graph[leg.producer];
    const bool early = producer.is_plain_timer() && graph[leg.tasks.front()].is_plain_timer() &&
                       shuts_out(leg.producer, leg.tasks.front());
    const Time saved = early ? timeline.latest_end(leg.producer) - producer.jitter : 0;
    const Time added = reaction(leg) - saved;
    age = whole - saved + span_of(timeline, leg.tasks);
    whole += added;
    reduced += added;
  }
  const auto cut = [](Wide time) { return static_cast<Time>(std::min<Wide>(time, never)); };
  return {{latency(timeline), cut(whole), cut(reduced), cut(whole), cut(age)}};
}

std::vector<ChainStep> Route::steps(const Timeline& timeline) const {
  std::vector<ChainStep> all;
  for (const Leg& leg : legs_) {
    Time before = 0;
    for (std::size_t index = 0; index < leg.tasks.size(); ++index) {
      const TaskId task = leg.tasks[index];
      const Time after = passage(timeline, leg, index + 1);
      const Time time = std::min(timeline.response(task).longest, after - before);
      const Time wait = (index == 0 ? wait_for(timeline, leg) : 0) + after - before - time;
      all.push_back(
          {task, index == 0 ? leg.entry : Hop::triggered, Duration{wait}, Duration{time}});
      before = after;
    }
  }
  return all;
}

}  // namespace taktmap::pipeline
