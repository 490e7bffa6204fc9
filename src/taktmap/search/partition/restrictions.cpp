#include "taktmap/search/partition/restrictions.hpp"

namespace taktmap::search {
namespace {

void separate(Restrictions& tasks, Mask one, Mask other) {
  for (const TaskId task : Members(one)) tasks[task].apart |= other;
  for (const TaskId task : Members(other)) tasks[task].apart |= one;
}

void join(Restrictions& tasks, TaskId a, TaskId b) {
  const Mask group = tasks[a].with | tasks[b].with;
  const Mask classes = tasks[a].classes & tasks[b].classes;
  separate(tasks, group, tasks[a].apart | tasks[b].apart);
  for (const TaskId task : Members(group)) {
    tasks[task].with = group;
    tasks[task].classes = classes;
  }
}

void order(Restrictions& tasks, TaskId high, TaskId low) {
  const Mask from_above = tasks[high].above | bit(high);
  for (TaskId task = 0; task < tasks.size(); ++task) {
    if (task == low || has(tasks[task].above, low)) tasks[task].above |= from_above;
  }
}

}  // namespace

Restrictions restrictions_of(const Problem& problem) {
  Restrictions tasks(problem.tasks.size());
  for (TaskId task = 0; task < tasks.size(); ++task) {
    tasks[task].modes = first_bits(problem.tasks[task].modes.size());
    tasks[task].with = bit(task);
    for (ClassId on = 0; on < problem.classes.size(); ++on) {
      if (problem.tasks[task].allowed[on]) tasks[task].classes |= bit(on);
    }
  }
  for (const std::vector<TaskId>& group : problem.groups) {
    for (const TaskId task : group) join(tasks, group.front(), task);
  }
  for (TaskId task = 0; task < tasks.size(); ++task) {
    for (const std::size_t apart : problem.tasks[task].aparts) {
      for (const TaskId other : problem.model->constraints[apart].tasks) {
        if (other != task) separate(tasks, tasks[task].with, tasks[other].with);
      }
    }
  }
  return tasks;
}

void answer(Restrictions& restrictions, const Question& question, bool yes) {
  const auto [kind, task, other] = question;
  const auto kept = [&] { return yes ? bit(question.other) : ~bit(question.other); };
  switch (kind) {
    case Question::Kind::mode:
      restrictions[task].modes &= kept();
      break;
    case Question::Kind::on_class:
      for (const TaskId mate : Members(restrictions[task].with))
        restrictions[mate].classes &= kept();
      break;
    case Question::Kind::together:
      if (yes) {
        join(restrictions, task, other);
      } else {
        separate(restrictions, restrictions[task].with, restrictions[other].with);
      }
      break;
    case Question::Kind::above:
      order(restrictions, yes ? task : other, yes ? other : task);
      break;
    case Question::Kind::within:
      if (yes) {
        restrictions[task].most_response = static_cast<Time>(other);
      } else {
        restrictions[task].least_response = static_cast<Time>(other) + 1;
      }
      break;
  }
}

bool unordered(const Restrictions& restrictions, TaskId a, TaskId b) {
  return a != b && !has(restrictions[a].above, b) && !has(restrictions[b].above, a);
}

}  // namespace taktmap::search
