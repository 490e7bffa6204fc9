#include "taktmap/formats/amalthea/read/stimuli.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "taktmap/formats/amalthea/document/quantities.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::amalthea {
namespace {

Duration least_time(const Scope& scope, Node owner, const char* name) {
  return time_of(scope, owner.child(name), Rounding::down);
}

Activations periodic(Reading& reading, Node stimulus) {
  const Duration period = least_time(reading.scope, stimulus, "recurrence");
  const Node jitter = stimulus.child("jitter");
  if (!jitter) return {period, {}, period};
  const auto [least, most] = time_range_of(reading.scope, jitter);
  if (!least || !most) return {least_time(reading.scope, stimulus, "minDistance")};
  reading.account.assume(stimulus,
                         "a deadline counts from the earliest release that jitter allows");
  return {period, *most - std::min(*least, Duration{}), period};
}

Activations relative(const Scope& scope, Node stimulus) {
  const auto [least, most] = time_range_of(scope, stimulus.child("nextOccurrence"));
  return {least.value_or(Duration{}), {}, most};
}

Activations synthetic(const Scope& scope, Node stimulus) {
  const Duration cycle = least_time(scope, stimulus, "recurrence");
  if (cycle <= Duration{}) return {};
  std::vector<Duration> times;
  for (const Node node : stimulus.children("occurrenceTimes")) {
    const Duration time = time_of(scope, node, Rounding::down);
    times.push_back(time - floor_div(time, cycle) * cycle);
  }
  if (times.empty()) return {};
  std::ranges::sort(times);
  times.push_back(times.front() + cycle);
  Activations arrivals{cycle, {}, Duration{}};
  for (std::size_t i = 1; i < times.size(); ++i) {
    arrivals.period = std::min(arrivals.period, times[i] - times[i - 1]);
    arrivals.longest_gap = std::max(*arrivals.longest_gap, times[i] - times[i - 1]);
  }
  return arrivals;
}

Activations bursts(const Scope& scope, Node stimulus) {
  const Duration pause = least_time(scope, stimulus, "recurrence") -
                         time_of(scope, stimulus.child("burstLength"), Rounding::up);
  if (integer_of(scope, stimulus, "occurrenceCount", 1) == 1) return {pause};
  if (!stimulus.child("burstLength")) return {};
  return {std::min(pause, least_time(scope, stimulus, "occurrenceMinDistance"))};
}

Activations curve(const Scope& scope, Node stimulus) {
  for (const Node entry : stimulus.children("entries")) {
    if (integer_of(scope, entry, "numberOfOccurrences") != 2) continue;
    return {least_time(scope, entry, "lowerTimeBorder")};
  }
  return {};
}

/// Without a positive period if the stimulus keeps no distance.
Activations arrivals_of(Reading& reading, Node stimulus) {
  const std::string_view kind = class_of(stimulus);
  if (kind == "PeriodicStimulus") return periodic(reading, stimulus);
  if (kind == "RelativePeriodicStimulus") return relative(reading.scope, stimulus);
  if (kind == "PeriodicSyntheticStimulus") return synthetic(reading.scope, stimulus);
  if (kind == "PeriodicBurstStimulus") return bursts(reading.scope, stimulus);
  if (kind == "ArrivalCurveStimulus") return curve(reading.scope, stimulus);
  return {};
}

bool depends_on_modes(Node stimulus) {
  return stimulus.child("executionCondition") || stimulus.child("enablingModeValueList") ||
         stimulus.child("disablingModeValueList");
}

}  // namespace

void note_modes(Reading& reading, Node stimulus) {
  if (depends_on_modes(stimulus)) reading.account.assume(stimulus, "active in every mode");
}

void stop_for_period(Reading& reading, Node process, std::string_view reason) {
  reading.account.stop(process, fmt::format("no period, since {}: state one with --period "
                                            "NAME=TIME, or leave it out with --omit",
                                            reason));
}

Beat beat_of(const Scope& scope, Node stimulus) {
  if (class_of(stimulus) != "PeriodicStimulus" || stimulus.child("jitter") ||
      depends_on_modes(stimulus)) {
    return {stimulus};
  }
  return {{}, least_time(scope, stimulus, "recurrence"), least_time(scope, stimulus, "offset")};
}

std::optional<Activations> stated_arrivals(Reading& reading, Node process) {
  const auto stated = reading.periods.find(process);
  if (stated == reading.periods.end()) return std::nullopt;
  reading.account.assume(process,
                         fmt::format("a strict period of {}, without jitter or offset, by --period",
                                     to_string(stated->second)));
  return Activations{stated->second, {}, stated->second, true};
}

std::optional<Activations> read_arrivals(Reading& reading, Node process, Node stimulus) {
  Activations arrivals = arrivals_of(reading, stimulus);
  if (arrivals.period <= Duration{}) {
    stop_for_period(reading, process,
                    fmt::format("the {} {} keeps no least distance between activations",
                                class_of(stimulus), quote(name_of(stimulus))));
    return std::nullopt;
  }
  if (arrivals.longest_gap != arrivals.period) {
    reading.account.assume(process, "sporadic, with the least distance of its stimulus as period");
  }
  if (integer_of(reading.scope, stimulus.child("offset"), "value") != 0) {
    reading.account.leave_out(stimulus, "the offset; the bounds hold for every offset");
  } else {
    arrivals.synchronous = class_of(stimulus) == "PeriodicStimulus" && arrivals.longest_gap;
  }
  note_modes(reading, stimulus);
  return arrivals;
}

}  // namespace taktmap::amalthea
