#include "taktmap/output/deploy/core_needs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "taktmap/model/duration_text.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::deploy {
namespace {

class CoreNeeds {
 public:
  explicit CoreNeeds(const Model& model) : model_(model), users_(lock_users(model)) {}

  std::vector<std::string> list(const std::set<CoreId>& used) && {
    add_lock_needs();
    add_preemption_needs();
    add_for_tasks(
        "Interrupts ({}) get no settings. Route each to its core, where it "
        "outranks every thread and they nest in the order of their priorities. If Linux runs a "
        "handler as a thread (irq/N, at priority 50 by default), raise that above the tasks.",
        &Task::interrupt);
    add_long_deadlines();
    add_switches(used);
    return std::move(needs_);
  }

 private:
  using Pattern = fmt::format_string<std::string>;

  void add(Pattern pattern, std::vector<std::string> names) {
    if (!names.empty()) needs_.push_back(fmt::format(pattern, listed(std::move(names))));
  }

  void add_for_tasks(Pattern pattern, const std::function<bool(const Task&)>& applies) {
    std::vector<std::string> names;
    for (const Task& task : model_.tasks) {
      if (applies(task)) names.push_back(quote(task.name));
    }
    add(pattern, std::move(names));
  }

  void add_for_locks(Pattern pattern, const std::function<bool(const Lock&, bool)>& applies) {
    std::vector<std::string> names;
    for (LockId id = 0; id < users_.size(); ++id) {
      const bool with_interrupt = std::ranges::any_of(
          users_[id], [&](TaskId task) { return model_.tasks[task].interrupt; });
      if (!users_[id].empty() && applies(model_.locks[id], with_interrupt))
        names.push_back(quote(model_.locks[id].name));
    }
    add(pattern, std::move(names));
  }

  static bool has_ceiling(const Lock& lock) { return !lock.spins() && !lock.lends_priority(); }

  void add_lock_needs() {
    add_for_locks(
        "The tasks share no locks but {}, and keep to each hold and count. None sleeps, offloads "
        "or "
        "takes another lock while it holds one.",
        [](const Lock&, bool) { return true; });
    add_for_locks(
        "Each ceiling lock ({}) is a mutex with PTHREAD_PRIO_PROTECT and its ceiling "
        "(pthread_mutexattr_setprioceiling). A plain mutex, such as std::mutex, has no bound.",
        [](const Lock& lock, bool with_interrupt) { return has_ceiling(lock) && !with_interrupt; });
    add_for_locks(
        "The holder of a ceiling lock that an interrupt takes ({}) keeps out every thread of its "
        "core and masks the interrupts up to that one, which a mutex cannot do.",
        [](const Lock& lock, bool with_interrupt) { return has_ceiling(lock) && with_interrupt; });
    add_for_locks(
        "Each inheritance lock ({}) is a mutex with PTHREAD_PRIO_INHERIT. A plain mutex, such as "
        "std::mutex, has no bound.",
        [](const Lock& lock, bool) { return lock.lends_priority(); });
    add_for_locks(
        "An interrupt that takes an inheritance lock ({}) runs as a thread, so that it can wait "
        "and "
        "lend its priority.",
        [](const Lock& lock, bool with_interrupt) {
          return lock.lends_priority() && with_interrupt;
        });
    add_for_locks(
        "Each spin lock ({}) serves its waiters in FIFO order, as a ticket lock does. From the "
        "request to the release, a task cannot be preempted and its core's interrupts are masked. "
        "pthread_spin_lock promises none of this.",
        [](const Lock& lock, bool) { return lock.spins(); });
  }

  void add_preemption_needs() {
    add_for_tasks(
        "No thread preempts a task whose preemption is not full ({}), from the first instruction "
        "of a job or segment. It lets the waiting tasks in between two jobs, before it sleeps and, "
        "under 'preemption: segments', between its segments, and it wakes at its own priority. A "
        "SCHED_FIFO thread that raises itself can be preempted until it has: model that with a "
        "section instead, unless the stretch takes a spin or inheritance lock, or spins for an "
        "accelerator.",
        [](const Task& task) { return !task.fully_preemptive() && !task.interrupt; });
    add_for_tasks(
        "An interrupt whose preemption is not full ({}) masks the other interrupts for no longer "
        "than it, or under 'preemption: segments' one of its segments, runs.",
        [](const Task& task) { return !task.fully_preemptive() && task.interrupt; });
    add_for_tasks(
        "A task with a section ({}) holds off preemption for no longer than that at a time, and "
        "can be preempted between two such stretches.",
        [](const Task& task) { return !task.section.empty(); });
  }

  /// A callback's queue keeps only the newest.
  void add_long_deadlines() {
    const auto executors = executors_by_task(model_);
    std::vector<std::string> names;
    for (TaskId id = 0; id < executors.size(); ++id) {
      const Task& task = model_.tasks[id];
      if (task.deadline > task.period && !executors[id]) names.push_back(quote(task.name));
    }
    add("Where the deadline is above the period ({}), a job can arrive before the last has ended. "
        "Such jobs queue and run in order: none is skipped.",
        std::move(names));
  }

  void add_switches(const std::set<CoreId>& used) {
    std::vector<std::string> times;
    for (const CoreId id : used) {
      const Core& core = model_.platform.cores[id];
      if (core.context_switch == Duration{}) continue;
      times.push_back(fmt::format("{} on {}", to_string(core.context_switch), quote(core.name)));
    }
    add("A context switch, with the scheduler's work, takes at most {}.", std::move(times));
  }

  const Model& model_;
  std::vector<std::vector<TaskId>> users_;
  std::vector<std::string> needs_;
};

}  // namespace

std::vector<std::string> core_needs(const Model& model, const std::set<CoreId>& used) {
  return CoreNeeds(model).list(used);
}

}  // namespace taktmap::deploy
