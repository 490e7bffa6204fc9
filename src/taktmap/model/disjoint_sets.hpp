#pragma once

#include <vector>

#include "taktmap/model/platform.hpp"

namespace taktmap {

/// Union-find over tasks.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : leaders_(ids_below(count)) {}

  void unite(TaskId task, TaskId other) { leaders_[find(task)] = find(other); }
  void unite(const std::vector<TaskId>& tasks) {
    for (const TaskId task : tasks) unite(task, tasks.front());
  }

  /// The sets of two or more, each ascending.
  std::vector<std::vector<TaskId>> groups() {
    std::vector<std::vector<TaskId>> all(leaders_.size());
    for (TaskId task = 0; task < leaders_.size(); ++task) all[find(task)].push_back(task);
    std::erase_if(all, [](const std::vector<TaskId>& group) { return group.size() < 2; });
    return all;
  }

 private:
  TaskId find(TaskId task) {
    while (leaders_[task] != task) task = leaders_[task] = leaders_[leaders_[task]];
    return task;
  }

  std::vector<TaskId> leaders_;
};

}  // namespace taktmap
