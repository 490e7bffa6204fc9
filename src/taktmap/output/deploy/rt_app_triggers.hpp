#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "taktmap/output/deploy/settings.hpp"

namespace taktmap::deploy {

/// How rt-app's threads wake each other: one suspends, and its sources resume it as they end.
class Wakeups {
 public:
  /// The plan must outlive it.
  explicit Wakeups(const Plan& plan);

  /// How often the task suspends before each job; 0 if it has a timer.
  [[nodiscard]] std::int64_t suspensions(TaskId task) const;
  /// The period of that timer.
  [[nodiscard]] Duration period(TaskId task) const;
  /// The tasks that it resumes, in the order in which it should.
  [[nodiscard]] const std::vector<TaskId>& resumed_by(TaskId task) const { return resumed_[task]; }
  /// Whether any task suspends.
  [[nodiscard]] bool any() const;

  /// Where all this differs from the model.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  const Plan& plan_;
  std::vector<double> rates_;
  std::vector<std::vector<TaskId>> awaited_;  ///< By task: those that resume it.
  std::vector<std::vector<TaskId>> resumed_;
};

}  // namespace taktmap::deploy
