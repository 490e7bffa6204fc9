#pragma once

#include "taktmap/model/duration_text.hpp"
#include "taktmap/model/model.hpp"

namespace taktmap::milp {

enum class Resolution {
  exact,
  /// Times are rounded down to about a millionth of the longest deadline. That loses no deployment
  /// and raises no value, and it leaves no constraint that fails by less than a solver can see.
  coarse,
};

/// Turns a model's times into the numbers of its program.
class Ruler {
 public:
  /// Throws InputError if the deadlines lie too far apart for floating point.
  Ruler(const Model& model, Resolution resolution);

  /// The one in which the longest deadline is from 10 to 10,000.
  [[nodiscard]] TimeUnit unit() const { return unit_; }
  [[nodiscard]] Duration shortest_deadline() const { return shortest_; }
  [[nodiscard]] Duration longest_deadline() const { return longest_; }

  [[nodiscard]] double exact(Duration time) const;
  [[nodiscard]] double time(Duration time) const;
  /// Like `time`, but a cost that no deadline could hold is made no larger than it needs to be.
  [[nodiscard]] double cost(Duration cost) const;

 private:
  Duration shortest_ = max_time;
  Duration longest_;
  TimeUnit unit_ = TimeUnit::ns;
  Duration step_{std::int64_t{1}};  ///< Times are rounded down to a multiple of it.
};

}  // namespace taktmap::milp
