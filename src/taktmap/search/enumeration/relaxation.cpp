#include "taktmap/search/enumeration/relaxation.hpp"

#include <numeric>
#include <utility>

namespace taktmap::search {

Relaxation::Relaxation(const Catalogue& catalogue, const Layout& layout, std::vector<double> duals)
    : catalogue_(catalogue),
      problem_(layout.problem()),
      duals_(std::move(duals)),
      costs_(problem_.classes.size()),
      prices_(costs_.size()),
      least_(costs_.size()) {
  for (ClassId on = 0; on < costs_.size(); ++on) {
    for (std::size_t item = 0; item < catalogue.items().size(); ++item)
      costs_[on][item] =
          catalogue.alone(layout, item, on) - catalogue.floor(catalogue.items()[item].task);
  }
  set_duals(duals_);
}

void Relaxation::set_duals(const std::vector<double>& duals) {
  for (TaskId task = 0; task < duals_.size(); ++task) duals_[task] = duals[task];
  for (ClassId on = 0; on < costs_.size(); ++on) {
    for (std::size_t item = 0; item < catalogue_.items().size(); ++item)
      prices_[on][item] = costs_[on][item] - duals_[catalogue_.items()[item].task];
  }
}

double Relaxation::bound(std::vector<CoreSet>& sets, double room, Meter& meter) {
  meter.spend(sets.size(), 8);
  meter.poll();
  std::ranges::fill(least_, 0);
  for (const CoreSet& set : sets) least_[set.on] = std::min(least_[set.on], sum_over(set, prices_));
  double bound = std::accumulate(duals_.begin(), duals_.end(), 0.0);
  for (ClassId on = 0; on < least_.size(); ++on)
    bound += static_cast<double>(problem_.classes[on].cores.size()) * least_[on];
  std::erase_if(sets, [&](const CoreSet& set) { return bound + reduced_cost(set) > room; });
  return bound;
}

std::vector<std::size_t> Relaxation::cheapest(const std::vector<CoreSet>& sets,
                                              std::span<const double> limits) const {
  // The best for each task, as the best of all would be nearly the same set many times.
  std::vector<std::pair<double, std::size_t>> best(duals_.size(), {HUGE_VAL, none});
  for (std::size_t index = 0; index < sets.size(); ++index) {
    const CoreSet& set = sets[index];
    const double price = sum_over(set, prices_);
    if (price >= limits[set.on]) continue;
    const double gain = price - std::min(limits[set.on], 0.0);
    for (const TaskId task : Members(set.tasks)) best[task] = std::min(best[task], {gain, index});
  }
  std::vector<std::size_t> indices;
  for (const auto& [gain, index] : best) {
    if (index != none && std::ranges::count(indices, index) == 0) indices.push_back(index);
  }
  return indices;
}

}  // namespace taktmap::search
