#include "taktmap/analysis/pipelines/timeline.hpp"

#include <span>

namespace taktmap::pipeline {

Timeline::Timeline(const Graph& graph)
    : graph_(&graph),
      states_(graph.size()),
      jitters_(graph.periods().size()),
      moved_in_(graph.size()) {
  for (TaskId task = 0; task < graph.size(); ++task) {
    const Time least = std::min(graph[task].bcet, graph[task].deadline);
    if (graph[task].origin == Origin::timer) states_[task].gap = graph[task].period;
    set(task, {least, least, least, 0, task});
  }
  for (std::size_t pipeline = 0; pipeline < graph.pipelines().size(); ++pipeline)
    pass_on(pipeline, [](TaskId) {});
  commit();
}

bool Timeline::set(TaskId task, const Response& response) {
  if (response == states_[task].response) return false;
  State state = states_[task];
  state.response = response;
  return store(task, state);
}

bool Timeline::store(TaskId task, State state) {
  const Response& response = state.response;
  const Time start = response.first == task ? state.latest_arrival : latest_arrival(response.first);
  // A late task's figures are cut at its deadline, which can be below its best case.
  state.latest_end =
      std::max(state.latest_arrival + std::max(response.least, (*graph_)[task].bcet),
               std::min(state.latest_arrival + response.delay, start + response.joint));
  if (state == states_[task]) return false;
  state_trail_.emplace_back(task, std::exchange(states_[task], state));
  return true;
}

bool Timeline::follow(TaskId task) {
  State state = states_[task];
  state.latest_arrival = 0;
  for (const TaskId source : (*graph_)[task].sources)
    state.latest_arrival = std::max(state.latest_arrival, latest_end(source));
  return store(task, state);
}

bool Timeline::merge(TaskId task) {
  const Stage& stage = (*graph_)[task];
  const Stage& pacer = (*graph_)[stage.pacer];
  State state = states_[task];
  state.fast_jitter = state.gap = state.gap_slack = 0;
  if (stage.origin == Origin::latch) {
    for (const TaskId source : stage.sources) {
      const TaskId id = (*graph_)[source].head;
      const Stage& head = (*graph_)[id];
      const Time jitter = head.fastest > 0 ? states_[id].fast_jitter : jitters_[head.first_stream];
      state.fast_jitter = std::max(state.fast_jitter, jitter + end_spread(source));
      state.gap = std::max(state.gap, longest_silence(source));
    }
  } else if (pacer.lossy) {
    state.gap = longest_silence(stage.pacer);
  } else {
    state.gap = times(pacer.ratio, states_[pacer.head].gap);
    state.gap_slack = std::min(states_[pacer.head].gap_slack + end_spread(stage.pacer), never);
  }
  state.gap = times(stage.every, state.gap);
  const bool streams_moved = merge_streams(stage);
  return store(task, state) || streams_moved;
}

bool Timeline::merge_streams(const Stage& head) {
  const std::size_t before = jitter_trail_.size();
  std::size_t next = head.first_stream;
  const auto put = [&](Time jitter) {
    if (jitters_[next] != jitter)
      jitter_trail_.emplace_back(next, std::exchange(jitters_[next], jitter));
    ++next;
  };
  // One arrival more is a period more of jitter in any one stream.
  const auto take = [&](TaskId source, std::optional<std::size_t> with_one_more) {
    for_each_stream(source, [&](const Arrivals& stream) {
      const Time jitter = stream.jitter().ns() - spread(source) + end_spread(source);
      put(jitter + (next == with_one_more ? stream.period().ns() : 0));
    });
  };
  if (head.origin == Origin::any) {
    for (const TaskId source : head.sources) take(source, std::nullopt);
  } else if (head.in_step) {
    Time jitter = 0;
    for (const TaskId source : head.sources) {
      const Stage& origin = (*graph_)[(*graph_)[source].head];
      jitter = std::max(jitter, jitters_[origin.first_stream] + end_spread(source));
    }
    put(jitter);
  } else {
    // Another source can fire the latch with an end of the slowest from long before.
    // The shortest period keeps the jitter within the model's limits.
    const auto first = graph_->periods().begin();
    take(head.pacer, std::min_element(first + head.first_stream, first + head.end_stream) - first);
  }
  return jitter_trail_.size() > before;
}

Time Timeline::merged(TaskId head, Time window) const {
  const Stage& stage = (*graph_)[head];
  Time count = 0;
  for (std::size_t stream = stage.first_stream; stream < stage.end_stream; ++stream) {
    count +=
        std::min(periods_in(window + jitters_[stream], graph_->periods()[stream]), never - count);
  }
  if (stage.fastest > 0)
    count = std::min(count, periods_in(window + states_[head].fast_jitter, stage.fastest));
  return stage.distance > 0 ? std::min(count, periods_in(window, stage.distance)) : count;
}

Time Timeline::instance_distance(TaskId task, Time later) const {
  const Stage& stage = (*graph_)[task];
  const Time gaps = times(later, stage.ratio);
  if (stage.period > 0 || gaps == 0) return times(gaps, stage.period);
  const Stage& head = (*graph_)[stage.head];
  const Time capped = times(gaps, head.fastest) - states_[stage.head].fast_jitter;
  return std::min(std::max({longest_window_with(head, gaps), capped, times(gaps, head.distance)}),
                  max_time.ns());
}

Time Timeline::longest_window_with(const Stage& head, Time count) const {
  const std::size_t streams = head.end_stream - head.first_stream;
  const auto periods = std::span(graph_->periods()).subspan(head.first_stream, streams);
  const auto jitters = std::span(jitters_).subspan(head.first_stream, streams);
  if (streams == 1) return std::max<Time>(times(count, periods[0]) - jitters[0], 0);

  // Each stream is less than one arrival ahead of its mean, so a window of this length holds no
  // more.
  long double spare = count - static_cast<Time>(streams);
  long double rate = 0;
  for (std::size_t stream = 0; spare > 0 && stream < streams; ++stream) {
    spare -= static_cast<long double>(jitters[stream]) / periods[stream];
    rate += 1.0L / periods[stream];
  }
  auto window = static_cast<Time>(
      spare > 0 ? std::min<long double>(spare / rate * (1 - 1e-15L), max_time.ns()) : 0);
  while (window < max_time.ns()) {
    Wide arrivals = 0;
    Time next = never;
    for (std::size_t stream = 0; stream < streams; ++stream) {
      const Time own = periods_in(window + 1 + jitters[stream], periods[stream]);
      arrivals += own;
      next = std::min(next, own * periods[stream] - jitters[stream]);
    }
    if (arrivals > count) break;
    window = next;
  }
  return window;
}

void Timeline::rollback(const Mark& mark) {
  for (; state_trail_.size() > mark.states; state_trail_.pop_back())
    states_[state_trail_.back().first] = state_trail_.back().second;
  for (; jitter_trail_.size() > mark.jitters; jitter_trail_.pop_back())
    jitters_[jitter_trail_.back().first] = jitter_trail_.back().second;
}

void Timeline::commit() {
  state_trail_.clear();
  jitter_trail_.clear();
}

}  // namespace taktmap::pipeline
