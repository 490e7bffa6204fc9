#include "taktmap/studies/explain/slack.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <limits>
#include <set>
#include <tuple>

#include "taktmap/model/loads.hpp"
#include "taktmap/model/triggers.hpp"
#include "taktmap/studies/explain/edits.hpp"
#include "taktmap/studies/explain/growth.hpp"

namespace taktmap::explain {
namespace {

/// Fewer subjects than this are not worth a thread.
constexpr std::size_t subjects_per_thread = 32;

/// The system, and each core and accelerator that has work.
std::vector<Subject> resources_in(const Deployment& deployment) {
  std::set<CoreId> cores;
  std::set<AcceleratorId> accelerators;
  for (const Assignment& assignment : deployment) {
    cores.insert(assignment.core);
    for (const Place place : assignment.places) {
      if (place) accelerators.insert(*place);
    }
  }
  std::vector<Subject> subjects{{Subject::Kind::system}};
  for (const CoreId id : cores) subjects.push_back({Subject::Kind::core, id});
  for (const AcceleratorId id : accelerators) subjects.push_back({Subject::Kind::accelerator, id});
  return subjects;
}

/// Heavy tasks on cores with little room come first, in case not all are reached.
std::vector<Subject> tasks_by_urgency(const Model& model, const Assessment& answer,
                                      const std::vector<Slack>& resources) {
  const Loads shares(model);
  const auto load_of = [&](TaskId task) {
    const TaskBound& bound = answer.bounds.tasks[task];
    return shares.of(task, bound.cpu + bound.accelerator);
  };
  std::vector<double> loads(model.platform.cores.size());
  for (TaskId task = 0; task < model.tasks.size(); ++task) {
    loads[answer.deployment[task].core] += load_of(task);
  }
  std::vector<double> room(loads.size(), std::numeric_limits<double>::max());
  for (const Slack& slack : resources) {
    if (slack.subject.kind != Subject::Kind::core || !slack.factor) continue;
    const auto steps = static_cast<double>(std::max(*slack.factor, unit_factor) - unit_factor + 1);
    room[slack.subject.index] = steps * loads[slack.subject.index];
  }
  std::vector<Subject> tasks;
  for (const TaskId task : all_of(model).tasks) tasks.push_back({Subject::Kind::task, task});
  std::ranges::stable_sort(tasks, std::greater{}, [&](Subject task) {
    const double load = load_of(task.index);
    return load > 0 ? load / room[answer.deployment[task.index].core] : 0;
  });
  return tasks;
}

/// Pipelines have tasks that only pass a trigger on. No factor changes those, or a core of them.
std::vector<Subject> without_relays(const Model& model, const Assessment& answer,
                                    std::vector<Subject> subjects) {
  if (!has_pipelines(model)) return subjects;
  const auto costs = [&](TaskId task) {
    return answer.bounds.tasks[task].cpu + answer.bounds.tasks[task].accelerator > Duration{};
  };
  std::set<CoreId> working;
  for (TaskId task = 0; task < model.tasks.size(); ++task) {
    if (costs(task)) working.insert(answer.deployment[task].core);
  }
  std::erase_if(subjects, [&](Subject subject) {
    return (subject.kind == Subject::Kind::task && !costs(subject.index)) ||
           (subject.kind == Subject::Kind::core && !working.contains(subject.index));
  });
  return subjects;
}

void add_slack(std::vector<Slack>& all, const Model& model, const Assessment& answer,
               const std::vector<Subject>& subjects, const Budget& budget) {
  std::vector<std::optional<Slack>> found(subjects.size());
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    if (budget.spent()) return;  // Even the copy of a large model takes a while.
    Growth growth(model, answer, budget.analysis());
    try {
      for (std::size_t i = next++; i < subjects.size() && !budget.spent(); i = next++) {
        found[i] = growth.slack_of(subjects[i], budget);
      }
    } catch (const CutShort&) {
      return;
    }
  };
  std::vector<std::future<void>> helpers;
  while (helpers.size() + 1 < budget.threads() &&
         helpers.size() < subjects.size() / subjects_per_thread) {
    helpers.push_back(std::async(std::launch::async, work));
  }
  try {
    work();
  } catch (...) {
    next = subjects.size();  // The helpers are waited for, so they must not start on more.
    throw;
  }
  for (std::future<void>& helper : helpers) helper.get();

  for (const std::optional<Slack>& slack : found) {
    slack ? all.push_back(*slack) : budget.note_shortfall();
  }
}

}  // namespace

std::vector<Slack> find_slack(const Model& model, const Assessment& answer, std::size_t most_tasks,
                              const Budget& budget) {
  std::vector<Slack> all;
  add_slack(all, model, answer, without_relays(model, answer, resources_in(answer.deployment)),
            budget);
  std::vector<Subject> tasks = without_relays(model, answer, tasks_by_urgency(model, answer, all));
  tasks.resize(std::min(tasks.size(), most_tasks));
  add_slack(all, model, answer, tasks, budget);

  // Nearest to the present costs: the least room, or the least cut that mends the deployment.
  std::ranges::sort(all, {}, [](const Slack& slack) {
    const std::int64_t factor = slack.factor.value_or(0);
    return std::tuple(slack.subject.kind, std::max(factor - unit_factor, unit_factor - factor),
                      slack.subject.index);
  });
  return all;
}

}  // namespace taktmap::explain
