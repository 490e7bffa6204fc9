#include "taktmap/simulation/engine/recorder.hpp"

#include <algorithm>

namespace taktmap::simulation {

void Recorder::begin(Trace* trace, const Layout& layout) {
  trace_ = trace;
  if (!active()) return;
  *trace_ = {};
  layout_ = &layout;
  last_slice_.assign(layout.cores.size(), nobody);
  last_request_.assign(layout.tasks.size(), nobody);
}

void Recorder::core_slice(const Slice& slice) {
  if (slice.start == slice.end) return;
  std::size_t& last = last_slice_[slice.resource];
  if (last != nobody) {
    Slice& before = trace_->slices[last];
    Slice sequel = before;
    sequel.start = before.end;
    sequel.end = slice.end;
    if (sequel == slice) {
      before.end = slice.end;
      return;
    }
  }
  last = trace_->slices.size();
  trace_->slices.push_back(slice);
}

void Recorder::issued(const Request& request) {
  last_request_[request.task] = trace_->requests.size();
  trace_->requests.push_back(request);
}

void Recorder::granted(TaskId task, Time now) {
  trace_->requests[last_request_[task]].granted = Duration{now};
  trace_->grants.push_back(last_request_[task]);
}

void Recorder::unfinished(Job oldest, const Scenario& scenario, Time now) {
  Job next = oldest;
  const auto amount = [&](Deviation::Kind kind) {
    return scenario.amount_of({next.task, next.number, 0, kind});
  };
  for (int queued = 0; queued <= most_queued && next.arrival.ns() <= now; ++queued) {
    next.release = next.arrival + amount(Deviation::Kind::late_release);
    job(next);
    ++next.number;
    next.arrival += Duration{layout_->tasks[next.task].gap} + amount(Deviation::Kind::late_arrival);
  }
}

void Recorder::end(Time now) {
  trace_->end = Duration{now};
  for (const std::size_t index : trace_->grants) {
    const Request& request = trace_->requests[index];
    const Duration start = request.granted.value();
    const Duration stop = std::min(start + request.length, trace_->end);
    if (start == stop) continue;
    trace_->slices.push_back({Activity::request, request.accelerator, request.task, request.job,
                              request.segment, start, stop});
  }
  std::ranges::stable_sort(trace_->slices, {}, &Slice::start);
  std::ranges::stable_sort(trace_->jobs, {}, &Job::arrival);
}

}  // namespace taktmap::simulation
