#include "taktmap/milp/formulation/ruler.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace taktmap::milp {
namespace {

constexpr std::int64_t most_steps = 1'000'000;
constexpr std::int64_t widest_span = 100'000;
constexpr Duration longest_time{std::int64_t{100'000'000'000'000}};

void require_narrow_span(const Model& model, Duration shortest) {
  for (const Task& task : model.tasks) {
    if (task.period <= longest_time && ceil_div(task.period, shortest) <= widest_span) continue;
    throw InputError(fmt::format(
        "task '{}' has a period of {}, and a MILP solver's arithmetic allows at most {}, and {} "
        "times the shortest deadline of {}; the search engine has no such limit",
        task.name, to_string(task.period), to_string(longest_time), widest_span,
        to_string(shortest)));
  }
}

}  // namespace

Ruler::Ruler(const Model& model, Resolution resolution) {
  for (const Task& task : model.tasks) {
    shortest_ = std::min(shortest_, task.deadline);
    longest_ = std::max(longest_, task.deadline);
  }
  require_narrow_span(model, shortest_);
  unit_ = natural_unit(Duration(std::max<std::int64_t>(longest_.ns() / 10, 1)));
  if (resolution == Resolution::exact) return;
  while (ceil_div(longest_, step_) > most_steps) step_ = 10 * step_;
}

double Ruler::exact(Duration time) const { return ratio(time, Duration(nanoseconds_in(unit_))); }

double Ruler::time(Duration time) const { return exact(floor_div(time, step_) * step_); }

double Ruler::cost(Duration cost) const { return time(std::min(cost, 2 * longest_)); }

}  // namespace taktmap::milp
