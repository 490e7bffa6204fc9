// Constraints 11 and 18 without candidate columns or a general M.
//
// Demand never falls from one checkpoint to the next. So the row of checkpoint g may stay on when
// a later one is selected, and when an earlier one is, it needs to give way only by the jobs that
// arrive between the two.

#include <algorithm>

#include "taktmap/milp/formulation/strong/parts.hpp"

namespace taktmap::milp::strong {
namespace {

struct Point {
  Duration time;
  std::vector<std::int64_t> jobs;  ///< By rival.
};

/// Without the checkpoints that are too early, or that count the same jobs as the next.
std::vector<Point> useful_points(const Frame& f, const Checkpoints& checkpoints,
                                 const Demand& demand) {
  std::vector<Point> points;
  for (const Duration time : checkpoints.of(demand.task)) {
    Point point{time, {}};
    for (const Rival& rival : demand.rivals) {
      point.jobs.push_back(std::max(rival.least_jobs, f.jobs(checkpoints, rival.task, time)));
    }
    if (!points.empty() &&
        (points.back().time < demand.least_own || points.back().jobs == point.jobs)) {
      points.pop_back();
    }
    points.push_back(std::move(point));
  }
  return points;
}

/// The most by which the demand at `late` can exceed that at `early`, given that `early` holds.
double most_growth(const Frame& f, const Demand& demand, const Point& early, const Point& late) {
  double by_costs = 0;
  std::int64_t factor = 0;
  for (std::size_t r = 0; r < demand.rivals.size(); ++r) {
    const std::int64_t more = late.jobs[r] - early.jobs[r];
    by_costs += more * demand.rivals[r].most;
    factor = std::max(factor, (more + early.jobs[r] - 1) / early.jobs[r]);
  }
  return std::min(by_costs, factor * f.ruler.time(early.time - demand.least_own));
}

}  // namespace

void fit(Frame& f, const Checkpoints& checkpoints, const Demand& demand, const Expression& total) {
  const std::vector<Point> points = useful_points(f, checkpoints, demand);
  std::vector<Expression> y;
  Expression selected;
  Expression room;
  for (std::size_t g = 0; g < points.size(); ++g) {
    y.push_back(points.size() == 1 ? 1 : f.program.binary(name("y", demand.label, g)));
    selected += y[g];
    room += f.ruler.time(points[g].time) * y[g];

    Expression work = demand.own;
    for (std::size_t r = 0; r < demand.rivals.size(); ++r) {
      work += points[g].jobs[r] * demand.rivals[r].cost;
    }
    for (std::size_t early = 0; early < g; ++early) {
      work += -most_growth(f, demand, points[early], points[g]) * y[early];
    }
    f.program.require(name("demand", demand.label, g), total >= work);
  }
  f.program.require(name("select", demand.label), equal(selected, 1));
  f.program.require(name("fit", demand.label), total <= room);
}

}  // namespace taktmap::milp::strong
