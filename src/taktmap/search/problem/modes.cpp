// The offload choices of a task, built one segment at a time, as Nemhauser and Ullmann build the
// Pareto front of a knapsack. Dominance survives adding the same segment to both sides, so it can
// thin the list at every step.

#include "taktmap/search/problem/modes.hpp"

#include <utility>
#include "taktmap/analysis/cores/runs.hpp"

namespace taktmap::search {
namespace {

Mode empty_mode(const Model& model, std::span<const CoreKind> kinds, const Task& task) {
  Mode mode{.away = task.blocking.ns()};
  const Wide switches = switches_per_block + lending_switches(model, task);
  for (const CoreKind kind : kinds) mode.cpu.push_back(clamped(switches * kind.context_switch));
  return mode;
}

void add_request(Mode& mode, const Offload& offload, Policy policy) {
  auto use = std::ranges::find(mode.uses, offload.accelerator, &Use::accelerator);
  if (use == mode.uses.end()) {
    use = mode.uses.insert(use, {offload.accelerator, policy, traits_of(policy).by_priority});
  }
  ++use->requests;
  use->spins += offload.wait == Wait::spin ? 1 : 0;
  use->work += offload.wcet.ns();
  use->longest = std::max(use->longest, offload.wcet.ns());
  mode.ranked = mode.ranked || use->ranked;
}

/// The mode with the task's next segment in `place`.
Mode extended(Mode mode, const Model& model, std::span<const CoreKind> kinds, const Task& task,
              Place place) {
  const Segment& segment = task.segments[mode.places.size()];
  mode.places.push_back(place);
  Time spinning = 0;
  Time switches = 0;
  if (place) {
    const Offload& offload = *segment.offload_to(*place);
    if (offload.wait == Wait::spin) {
      spinning = offload.wcet.ns();
    } else {
      mode.away += offload.wcet.ns() + task.blocking.ns();
      mode.suspends = true;
      ++mode.suspensions;
      switches = switches_per_block;
    }
    const Policy policy = model.platform.accelerators[*place].policy;
    if (traits_of(policy).queues) add_request(mode, offload, policy);
  }
  for (KindId kind = 0; kind < kinds.size(); ++kind) {
    const auto time = segment.cpu_time(kinds[kind].type, place);
    Time& cpu = mode.cpu[kind];
    cpu = time ? cpu + time->ns() + spinning + switches * kinds[kind].context_switch : never;
    if (cpu + mode.away > (task.deadline - task.jitter).ns()) cpu = never;
  }
  return mode;
}

Time least_demand(const Mode& mode) { return std::ranges::min(mode.cpu) + mode.away; }

bool dominates(const Use& better, const Use& worse) {
  // δ less work on a ranked queue is δ more jitter, but a window δ shorter holds the same jobs.
  return better.requests <= worse.requests && better.spins <= worse.spins &&
         better.longest <= worse.longest && (!better.ranked || better.work <= worse.work);
}

bool dominates(const Mode& better, const Mode& worse, const Task& task, Features features) {
  // A suspension cuts a run without preemption in two, which can spare the tasks above.
  if (!features.admit(Rule::mode_dominance) || !task.fully_preemptive()) return false;
  if (features.has(Feature::blocking) && better.suspensions > worse.suspensions) return false;
  // Where suspensions and requests lie counts too, so only a mode without any is sure to win.
  if (features.has(Feature::split_jobs) && (better.suspends || !better.uses.empty())) return false;
  if (better.away > worse.away || (better.suspends && !worse.suspends)) return false;
  if (!std::ranges::equal(better.cpu, worse.cpu, std::less_equal{})) return false;
  return std::ranges::all_of(better.uses, [&](const Use& use) {
    const auto rival = std::ranges::find(worse.uses, use.accelerator, &Use::accelerator);
    return rival != worse.uses.end() && dominates(use, *rival);
  });
}

void drop_dominated(std::vector<Mode>& modes, const Task& task, Features features, Meter& meter) {
  std::vector<Mode> kept;
  for (Mode& mode : modes) {
    meter.spend(kept.size(), 5);
    const auto beats = [&](const Mode& other) { return dominates(other, mode, task, features); };
    if (std::ranges::any_of(kept, beats) && meter.applies(Rule::mode_dominance)) continue;
    kept.push_back(std::move(mode));
  }
  modes = std::move(kept);
}

/// Keeps `count` modes, spread evenly from the quickest to the slowest.
void thin(std::vector<Mode>& modes, std::size_t count) {
  std::vector<Mode> kept;
  for (std::size_t i = 0; i < count; ++i) {
    kept.push_back(std::move(modes[i * (modes.size() - 1) / (count - 1)]));
  }
  modes = std::move(kept);
}

/// Adds what `tight` looks at beyond the sums.
void add_detail(Mode& mode, const Model& model, std::span<const CoreKind> kinds, const Task& task,
                Features features) {
  for (Use& use : mode.uses) {
    if (features.has(Feature::pipelines)) break;  // Each request is then charged a full wait.
    for (std::size_t s = 0; s < mode.places.size(); ++s) {
      if (mode.places[s] != use.accelerator) continue;
      use.lengths.push_back(task.segments[s].offload_to(use.accelerator)->wcet.ns());
    }
    std::ranges::sort(use.lengths, std::greater{});
    use.more_suspensions = std::max<Time>(use.requests - use.spins - 1, 0);
    use.more_spins = std::max<Time>(use.spins - 1, 0);
    use.spins -= use.more_spins;
    use.requests -= use.more_spins + use.more_suspensions;
  }
  if (!mode.suspends) return;
  mode.blocks.resize(mode.cpu.size());
  for (KindId kind = 0; kind < kinds.size(); ++kind) {
    if (mode.cpu[kind] < never)
      mode.blocks[kind] = tight::blocks_of(model, task, kinds[kind].type, mode.places);
  }
}

}  // namespace

bool stands_in(const Model& model, std::span<const CoreKind> kinds, const Task& task,
               Features features, const std::vector<Place>& better,
               const std::vector<Place>& worse) {
  Mode one = empty_mode(model, kinds, task);
  Mode other = one;
  bool dominant = true;
  for (std::size_t s = 0; s < better.size(); ++s) {
    one = extended(std::move(one), model, kinds, task, better[s]);
    other = extended(std::move(other), model, kinds, task, worse[s]);
    dominant = (dominant && better[s] == worse[s]) || dominates(one, other, task, features);
  }
  return dominant;
}

ModeList modes_of(const Model& model, std::span<const CoreKind> kinds, const Task& task,
                  Features features, std::size_t most, Meter& meter) {
  constexpr std::size_t sample_size = 16;
  ModeList list{.modes = {empty_mode(model, kinds, task)}};
  for (const Segment& segment : task.segments) {
    const std::vector<Place> places = segment.places();
    std::vector<Mode> longer;
    for (const Mode& mode : list.modes) {
      for (const Place place : places) {
        Mode next = extended(mode, model, kinds, task, place);
        if (least_demand(next) < never) longer.push_back(std::move(next));
      }
    }
    if (places.size() > 1) {
      std::ranges::stable_sort(longer, {}, least_demand);  // Dominant modes tend to come first.
      if (longer.size() <= 4 * most) drop_dominated(longer, task, features, meter);
    }
    if (longer.size() > sample_size) {
      meter.spend(longer.size(), 200 + 3 * static_cast<Work>(longer.front().places.size()));
      if (meter.exhausted()) most = sample_size;
    }
    if (longer.size() > most) {
      // Nothing can be proven any more, so a small sample serves as well as a large one.
      most = std::min(most, sample_size);
      thin(longer, most);
      list.complete = false;
    }
    list.modes = std::move(longer);
  }
  if (features.has(Feature::split_jobs)) {
    for (Mode& mode : list.modes) add_detail(mode, model, kinds, task, features);
  }
  return list;
}

}  // namespace taktmap::search
