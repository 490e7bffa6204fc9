#include "taktmap/formats/amalthea/read/deadlines.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace taktmap::amalthea {
namespace {

constexpr std::string_view to_leave_room =
    "which is its share of the period beside the tasks that it starts before its end; a "
    "requirement on its ResponseTime can state another share";

}  // namespace

std::optional<Duration> Deadlines::stated_for(Node process) {
  std::optional<Duration> stated = requirements_.deadline_of(process);
  const auto found = handovers_.by_caller.find(process);
  if (found == handovers_.by_caller.end()) return stated;
  for (const Handover& handover : found->second) {
    const auto inner = requirements_.deadline_of(handover.callee);
    if (!inner) continue;
    reading_.account.assume(handover.callee, "its deadline holds for the whole of its caller");
    stated = std::min(stated.value_or(*inner), *inner);
  }
  return stated;
}

void Deadlines::set(Node process, Timing& timing) {
  const std::optional<Duration> stated = stated_for(process);
  const Duration period = timing.arrivals.period;
  // The activation that a deadline counts from may follow the arrival by so much.
  const Duration slack = timing.arrives_with ? timing.arrivals.jitter : Duration{};
  if (stated) {
    // Where jobs overlap, the one that takes longest need not be one that was activated late.
    timing.deadline = std::max(std::min(*stated + slack, period), *stated);
  } else {
    if (class_of(process) == "Task") {
      reading_.account.assume(process, "the period is the deadline, as no requirement gives one");
    }
    timing.deadline = slack < period ? period : std::min(slack + period, max_time);
  }
  if (timing.waits) {
    cut(process, timing.deadline, period, "its period, so that each event is meant for one job");
    if (timing.triggered()) timing.path_limit = timing.deadline;
  } else {
    keep_activations(process, timing);
  }
}

void Deadlines::keep_activations(Node process, Timing& timing) {
  const std::int64_t pending = integer_of(reading_.scope, process, "multipleTaskActivationLimit");
  if (pending <= 0) return;
  const Duration until_loss = scaled_within_limit(timing.arrivals.period, pending);
  if (!timing.triggered()) {
    cut(process, timing.deadline, until_loss,
        "beyond which its multipleTaskActivationLimit would drop activations");
  } else if (timing.root) {
    timing.path_limit = until_loss;
  } else {
    timing.allow_skips();
    reading_.account.assume(process,
                            "its multipleTaskActivationLimit may drop activations that come "
                            "together, and the bounds hold for the others");
  }
}

Duration Deadlines::bind(Node source, Timing& timing, Duration period) {
  timing.deadline_binds = true;
  const auto& chosen = reading_.options.source_deadlines;
  if (const auto found = chosen.find(reference_to(name_of(source), class_of(source)));
      found != chosen.end()) {
    cut(source, timing.deadline, found->second,
        "which it meets in the file's mapping, as it starts other tasks before its end");
    return timing.deadline;
  }
  if (timing.arrivals.jitter < timing.arrivals.period) {
    cut(source, timing.deadline, timing.arrivals.period, "its period, to keep its triggers apart");
  }
  const Duration arrival = timing.triggered() ? timing.lead : Duration{};
  cut(source, timing.deadline,
      fair_end(source, timing, arrival + timing.deadline, period) - arrival, to_leave_room);
  return timing.deadline;
}

Duration Deadlines::bind_from_timer(Node source, Timing& timing) {
  const Duration period = timing.arrivals.period;
  if (!timing.triggered()) return bind(source, timing, period);
  const Duration end = std::min(timing.path_limit.value_or(period), period);
  return timing.path_limit.emplace(fair_end(source, timing, end, period));
}

// Each stage of the longest path gets its own work and a part of the slack. Others delay a job
// however short it is, and a long one more, so half is shared equally and half by work.
Duration Deadlines::fair_end(Node process, const Timing& timing, Duration end,
                             Duration period) const {
  const Dependencies::Tail& tail = dependencies_.tails.at(process);
  const Duration work = dependencies_.work.at(process);
  const Duration slack = period - timing.lead - work - tail.work;
  if (end + tail.work < period || slack <= Duration{}) return end;
  const Wide equal = slack.ns() / (tail.stages + 1);
  const Wide by_work = Wide{slack.ns()} * work.ns() / std::max<Wide>(1, (work + tail.work).ns());
  const Duration share = Duration::checked(std::max<Wide>(1, (equal + by_work) / 2));
  return std::min(end, timing.lead + work + share);
}

void Deadlines::cut(Node process, Duration& deadline, Duration limit, std::string_view reason) {
  if (deadline <= limit) return;
  reading_.account.assume(process, fmt::format("the deadline of {} is cut to {}, {}",
                                               to_string(deadline), to_string(limit), reason));
  deadline = limit;
}

}  // namespace taktmap::amalthea
