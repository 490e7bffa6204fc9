// A process that is activated at the end of another's job is `after` it. One that is activated
// earlier can preempt its source, which `after` rules out. So it arrives with its source, and has
// the source's deadline as release jitter: that allows for a trigger at any point of the job.

#include "taktmap/formats/amalthea/read/timing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "taktmap/formats/amalthea/document/properties.hpp"
#include "taktmap/formats/amalthea/read/deadlines.hpp"

namespace taktmap::amalthea {
namespace {

Activations every_nth(const Activations& arrivals, std::int64_t every) {
  Activations fewer{scaled_within_limit(arrivals.period, every)};
  if (arrivals.longest_gap) fewer.longest_gap = scaled_within_limit(*arrivals.longest_gap, every);
  return fewer;
}

class TimingReader {
 public:
  TimingReader(Reading& reading, const Handovers& handovers, const Dependencies& dependencies,
               const Requirements& requirements, const std::set<Node>& copied, bool switches)
      : reading_(reading),
        dependencies_(dependencies),
        deadlines_(reading, handovers, dependencies, requirements),
        copied_(copied),
        switches_(switches) {}

  std::map<Node, Timing> run() {
    for (const Node process : dependencies_.order) read(process);
    std::optional<std::string> cycle;
    for (const Node process : reading_.processes()) {
      if (!dependencies_.stimulations.contains(process) || dependencies_.tails.contains(process)) {
        continue;
      }
      if (!cycle) cycle = names_of(dependencies_.cycle_before(process));
      refuse_cycle(process, *cycle);
    }
    return std::move(timings_);
  }

 private:
  void refuse_cycle(Node process, const std::string& names) {
    const std::string reason =
        fmt::format("it is started at unknown times, as long as there is the cycle of {}", names);
    const auto precedence = dependencies_.precedences.find(process);
    if (precedence == dependencies_.precedences.end()) {
      return stop_for_period(reading_, process, reason);
    }
    stop_for_wait(reading_, process, precedence->second.why_no_offload, reason);
  }

  void read(Node process) {
    const Stimulation& stimulation = dependencies_.stimulations.at(process);
    if (stimulation.dormant) {
      return reading_.account.leave_out(process, "triggered only by what is omitted");
    }
    std::optional<Timing> timing = activations_of(process, stimulation);
    if (!timing) return;
    const auto precedence = dependencies_.precedences.find(process);
    if (precedence != dependencies_.precedences.end()) {
      add_waits(process, precedence->second, *timing);
    }
    if (!timing->triggered()) {
      timing->root = process;
      timing->lead = timing->arrivals.jitter;
    }
    deadlines_.set(process, *timing);
    timings_.emplace(process, *std::move(timing));
  }

  /// Null unless the model has the process.
  Timing* timing_of(Node source) {
    const auto found = timings_.find(source);
    return found != timings_.end() && dependencies_.work.contains(source) ? &found->second
                                                                          : nullptr;
  }

  std::optional<Timing> activations_of(Node process, const Stimulation& stimulation) {
    if (const auto stated = stated_arrivals(reading_, process)) {
      return Timing{.arrivals = *stated, .beat = Beat{.period = stated->period}};
    }
    if (!stimulation.flaw.empty()) {
      stop_for_period(reading_, process, stimulation.flaw);
      return std::nullopt;
    }
    Timing timing{.join = stimulation.join, .every = stimulation.every};
    for (const Node stimulus : stimulation.timers) {
      const auto arrivals = read_arrivals(reading_, process, stimulus);
      if (!arrivals) return std::nullopt;
      timing.streams.push_back({.arrivals = *arrivals, .stimulus = stimulus});
    }
    const bool is_alone = stimulation.timers.empty() && stimulation.firings.size() == 1;
    for (Firing firing : stimulation.firings) {
      if (timing_of(firing.source) == nullptr) {
        stop_for_period(reading_, process,
                        fmt::format("{} triggers it at unknown times", described(firing.source)));
        return std::nullopt;
      }
      if (is_alone) firing.every = counted_again(firing.every, std::exchange(timing.every, 1));
      timing.streams.push_back(stream_of(process, firing));
      timing.may_skip = timing.may_skip || !firing.certain;
    }
    if (timing.may_skip) {
      reading_.account.assume(process,
                              "a trigger that a switch or a condition governs counts as load every "
                              "time, and no chain relies on it");
    }
    if (timing.streams.size() == 1) {
      follow_stream(timing);
    } else if (timing.join == Join::all) {
      join_all(timing);
    } else {
      join_any(timing);
    }
    timing.arrivals.jitter = std::min(timing.arrivals.jitter + stimulation.jitter, max_time);
    if (timing.may_skip) timing.allow_skips();
    return timing;
  }

  Stream stream_of(Node process, const Firing& firing) {
    Timing& source = timings_.at(firing.source);
    Stream stream{Stream::Kind::end, every_nth(source.arrivals, firing.every),
                  firing.stimulus,   firing.source,
                  firing.every,      firing.rank};
    if (firing.at_end && !copied_.contains(firing.source)) return stream;
    stream.kind = source.triggered() ? Stream::Kind::arrival : Stream::Kind::timer;
    stream.arrivals.jitter = deadlines_.bind(firing.source, source, stream.arrivals.period);
    reading_.account.assume(
        process, fmt::format("{} may trigger it before its own end, so it arrives with that one, "
                             "and has its deadline as release jitter",
                             described(firing.source)));
    return stream;
  }

  /// Takes over what a stage has from the one before it.
  void inherit(Timing& timing, Node from) const {
    const Timing& source = timings_.at(from);
    timing.root = source.root;
    timing.lead =
        std::max(timing.lead, std::min(source.lead + dependencies_.work.at(from), max_time));
  }

  void follow_stream(Timing& timing) const {
    Stream& stream = timing.streams.front();
    timing.arrivals = stream.arrivals;
    if (!stream.source) {
      timing.beat = beat_of(reading_.scope, stream.stimulus);
    } else if (stream.every == 1) {
      timing.beat = timings_.at(stream.source).beat;
    }
    if (stream.kind == Stream::Kind::timer) {
      timing.arrives_with = stream.source;
      timing.join.reset();
      timing.streams.clear();
      return;
    }
    inherit(timing, stream.source);
    timing.lead = std::min(timing.lead + std::exchange(timing.arrivals.jitter, {}), max_time);
    if (stream.kind == Stream::Kind::end) timing.every = std::exchange(stream.every, 1);
  }

  static void join_any(Timing& timing) {
    timing.join = Join::any;
    Duration period = max_time;
    bool is_regular = true;
    for (const Stream& stream : timing.streams) {
      period = std::min(period, stream.arrivals.period);
      is_regular = is_regular && stream.arrivals.longest_gap == stream.arrivals.period;
    }
    timing.arrivals =
        every_nth({period, {}, is_regular ? std::optional(period) : std::nullopt}, timing.every);
  }

  /// An export writes such a join as a stimulus that counts one trigger from each source.
  void join_all(Timing& timing) const {
    const Stream& first = timing.streams.front();
    const Node root = timings_.at(first.source).root;
    std::set<Node> sources;
    const auto is_matched = [&](const Stream& stream) {
      return stream.kind == Stream::Kind::end && stream.every == 1 &&
             sources.insert(stream.source).second && timings_.at(stream.source).root == root &&
             stream.arrivals.period == first.arrivals.period &&
             stream.arrivals.longest_gap.has_value() ==
                 timings_.at(root).arrivals.longest_gap.has_value();
    };
    const auto count = std::ssize(timing.streams);
    if (!root || timing.may_skip || timing.every % count != 0 ||
        !std::ranges::all_of(timing.streams, is_matched)) {
      reading_.scope.fail(
          first.stimulus,
          fmt::format("{} 'all' needs tasks that follow one timer at one rate and each fire it at "
                      "the end of every job, and a prescaler that is a multiple of their number",
                      key::join));
    }
    timing.every /= count;
    timing.arrivals = every_nth(first.arrivals, timing.every);
    for (const Stream& stream : timing.streams) inherit(timing, stream.source);
  }

  void add_waits(Node task, const Precedence& precedence, Timing& timing) {
    const auto refuse = [&](const std::string& reason) {
      stop_for_wait(reading_, task, precedence.why_no_offload, reason);
    };
    if (timing.triggered() || timing.arrives_with) return refuse("a trigger activates its task");
    // Its first run, up to the wait, would switch contexts earlier than `after` allows for.
    bool is_join = precedence.at_ends && !switches_;
    for (const Node setter : precedence.setters) {
      const Timing* source = timing_of(setter);
      if (source == nullptr || source->beat != timing.beat) {
        return refuse(
            fmt::format("{}, which sets the event, does not run once with each of its jobs",
                        described(setter)));
      }
      is_join = is_join && !copied_.contains(setter) &&
                source->root == timings_.at(precedence.setters.front()).root;
    }
    timing.waits = true;
    timing.arrivals.synchronous = false;
    if (is_join) {
      wait_for_ends(precedence.setters, timing);
    } else {
      wait_for_deadlines(task, precedence.setters, timing);
    }
  }

  void wait_for_ends(const std::vector<Node>& setters, Timing& timing) const {
    timing.arrivals.jitter = {};
    if (setters.size() > 1) timing.join = Join::all;
    for (const Node setter : setters) {
      timing.streams.push_back({.kind = Stream::Kind::end, .source = setter});
      inherit(timing, setter);
    }
  }

  void wait_for_deadlines(Node task, const std::vector<Node>& setters, Timing& timing) {
    for (const Node setter : setters) {
      timing.arrivals.jitter =
          std::max(timing.arrivals.jitter, deadlines_.bind_from_timer(setter, timings_.at(setter)));
    }
    reading_.account.assume(
        task, fmt::format("it waits for {}, and has the latest end that is allowed there as "
                          "release jitter",
                          names_of(setters)));
  }

  Reading& reading_;
  const Dependencies& dependencies_;
  Deadlines deadlines_;
  const std::set<Node>& copied_;
  bool switches_;
  std::map<Node, Timing> timings_;
};

}  // namespace

Duration scaled_within_limit(Duration time, Wide factor) {
  return Duration::checked(std::min<Wide>(times(time.ns(), factor), max_time.ns()));
}

std::map<Node, Timing> read_timings(Reading& reading, const Handovers& handovers,
                                    const Dependencies& dependencies,
                                    const Requirements& requirements, const std::set<Node>& copied,
                                    bool switches) {
  return TimingReader(reading, handovers, dependencies, requirements, copied, switches).run();
}

}  // namespace taktmap::amalthea
