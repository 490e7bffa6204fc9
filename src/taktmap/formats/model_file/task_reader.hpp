#pragma once

#include <optional>

#include "taktmap/formats/numbers.hpp"
#include "taktmap/formats/yaml/names.hpp"
#include "taktmap/model/model.hpp"

namespace taktmap::model_file {

/// The period of a task with `after`, until its sources are read. No stated deadline equals it, so
/// `derive_periods` keeps those.
inline constexpr Duration underived{-1};

/// Reads the entries of `tasks`. The model has its platform and locks, and must outlive it.
class TaskReader {
 public:
  TaskReader(const Model& model, std::optional<TimeUnit> unit);

  /// All but its sources, which can be tasks that come later.
  [[nodiscard]] Task read(const yaml::Field& entry) const;

 private:
  void read_arrivals(const yaml::Fields& fields, Task& task) const;
  [[nodiscard]] Duration time(const yaml::Field& field, Rounding rounding) const;
  [[nodiscard]] CostByType costs(const std::optional<yaml::Field>& field,
                                 std::optional<Duration> if_left_out) const;
  [[nodiscard]] Offload offload(AcceleratorId accelerator, const yaml::Field& entry) const;
  [[nodiscard]] Segment segment(const yaml::Fields& fields) const;
  [[nodiscard]] std::vector<Segment> segments(const yaml::Fields& task) const;
  [[nodiscard]] LockUse lock_use(const yaml::Field& entry) const;
  [[nodiscard]] std::vector<CoreId> allowed_cores(const yaml::Field& list) const;

  const Platform& platform_;
  std::optional<TimeUnit> unit_;
  yaml::Names types_;
  yaml::Names cores_;
  yaml::Names accelerators_;
  yaml::Names locks_;
};

}  // namespace taktmap::model_file
