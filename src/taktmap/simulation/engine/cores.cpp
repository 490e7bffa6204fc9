// Preemptive fixed-priority cores, and the sections of lower-priority work that block.

#include <algorithm>

#include "taktmap/simulation/engine/engine.hpp"

namespace taktmap::simulation {

// Books the time since the core's last event. It comes before any change to the core's jobs.
void Engine::touch(CoreId id) {
  CoreState& core = cores_[id];
  if (core.touched) return;
  core.touched = true;
  touched_.push_back(id);
  const Time elapsed = now_ - core.since;
  if (core.in_section) core.sections.back().remaining -= elapsed;
  if (core.running != nobody && runners_[core.running].remaining != never) {
    runners_[core.running].remaining -= elapsed;
  }

  if (!recorder_.active() || (core.running == nobody && !core.in_section)) return;
  Slice slice{Activity::background, id, 0, 0, 0, Duration{core.since}, Duration{now_},
              core.in_section};
  if (core.running != nobody) {
    const Layout::Phase& phase = phase_of(core.running);
    slice.activity = phase.spins ? Activity::spin : phase.activity;
    slice.task = core.running;
    slice.job = runners_[core.running].job;
    slice.segment = phase.segment;
  }
  recorder_.core_slice(slice);
}

void Engine::make_ready(TaskId id, Time blocked) {
  const Layout::Program& task = layout_.tasks[id];
  ready_.insert(task.rank);
  CoreState& core = cores_[task.core];
  if (blocked == 0 || !core.may_block) return;

  const std::size_t holder =
      core.running == nobody ? layout_.cores[task.core].last : layout_.tasks[core.running].rank;
  for (std::size_t rank = task.rank; rank < holder && blocked > 0; ++rank) {
    blocked = std::min(blocked, layout_.model.tasks[layout_.ranked[rank]].blocking.ns());
  }
  if (holder <= task.rank || blocked == 0) return;
  core.sections.push_back({core.running, task.rank, blocked});
  core.may_block = false;
}

void Engine::leave_core(TaskId id) {
  ready_.erase(layout_.tasks[id].rank);
  CoreState& core = cores_[layout_.tasks[id].core];
  if (!core.sections.empty() && core.sections.back().holder == id) core.sections.pop_back();
  if (core.running == id) core.may_block = false;
}

void Engine::end_work(CoreId id) {
  CoreState& core = cores_[id];
  if (core.running != nobody && runners_[core.running].remaining == 0) proceed(core.running);
  if (!core.sections.empty() && core.sections.back().remaining == 0) core.sections.pop_back();
  settle(id);
}

// Gives the core to each job that needs it for no time at all, until one needs it for longer.
void Engine::settle(CoreId id) {
  const CoreState& core = cores_[id];
  const Layout::Range ranks = layout_.cores[id];
  for (std::size_t from = ranks.first; !exhausted();) {
    const std::size_t rank = ready_.least(from, ranks.last);
    const bool blocked = !core.sections.empty() && rank >= core.sections.back().ceiling;
    if (!blocked && rank == ranks.last) return;
    const TaskId next = blocked ? core.sections.back().holder : layout_.ranked[rank];
    if (next == nobody) return;
    if (runners_[next].remaining == 0) {
      proceed(next);
    } else if (!blocked && !releasing_ && runners_[next].resumed == now_) {
      from = rank + 1;
    } else {
      return;
    }
  }
}

void Engine::dispatch(CoreId id) {
  settle(id);
  CoreState& core = cores_[id];
  const Layout::Range ranks = layout_.cores[id];
  const std::size_t rank = ready_.least(ranks.first, ranks.last);
  core.in_section = !core.sections.empty() && rank >= core.sections.back().ceiling;
  core.may_block = !core.in_section;
  core.touched = false;
  core.since = now_;
  Time stay = never;
  if (core.in_section) {
    core.running = core.sections.back().holder;
    stay = core.sections.back().remaining;
  } else {
    core.running = rank == ranks.last ? nobody : layout_.ranked[rank];
  }
  if (core.running != nobody) {
    Runner& runner = runners_[core.running];
    runner.start = std::min(runner.start, now_);
    stay = std::min(stay, runner.remaining);
  }
  agenda_.set(runners_.size() + id, stay == never ? never : now_ + stay);
}

}  // namespace taktmap::simulation
