#include "taktmap/search/enumeration/relaxation.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace taktmap::search {

Relaxation::Relaxation(const Problem& problem, const Catalogue& catalogue, const QueueCosts& queues,
                       std::vector<double> duals, Meter& meter)
    : problem_(problem),
      catalogue_(catalogue),
      meter_(meter),
      waiting_(queues.decided),
      duals_(std::move(duals)),
      costs_(problem.classes.size()),
      prices_(costs_.size()),
      least_(costs_.size()) {
  for (ClassId on = 0; on < costs_.size(); ++on) {
    for (std::size_t item = 0; item < catalogue.items().size(); ++item)
      costs_[on][item] = queues.by_class[on][item];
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

double Relaxation::bound(std::vector<CoreSet>& sets, double room) {
  meter_.spend(sets.size(), 5);
  meter_.poll();
  std::ranges::fill(least_, 0);
  last_prices_.clear();
  for (const CoreSet& set : sets)
    least_[set.on] = std::min(least_[set.on], last_prices_.emplace_back(price(set)));
  double bound = std::accumulate(duals_.begin(), duals_.end(), waiting_);
  for (ClassId on = 0; on < least_.size(); ++on)
    bound += static_cast<double>(problem_.classes[on].cores.size()) * least_[on];
  std::size_t kept = 0;
  for (std::size_t index = 0; index < sets.size(); ++index) {
    if (bound + last_prices_[index] - least_[sets[index].on] > room) continue;
    last_prices_[kept] = last_prices_[index];
    sets[kept++] = sets[index];
  }
  sets.resize(kept);
  return bound;
}

void Relaxation::draw_up_shortlist(std::vector<CoreSet>& sets, std::span<const double> limits) {
  constexpr std::size_t length = 500;
  const auto cut = [&] {
    std::ranges::nth_element(shortlist_, shortlist_.begin() + length);
    const double worst = shortlist_[length].first;
    shortlist_.resize(length);
    return worst;
  };
  shortlist_.clear();
  double worst = HUGE_VAL;
  for (std::size_t index = 0; index < sets.size(); ++index) {
    const double gain = last_prices_[index] - limits[sets[index].on];
    if (gain < worst) shortlist_.emplace_back(gain, &sets[index]);
    if (shortlist_.size() == 2 * length) worst = cut();
  }
  if (shortlist_.size() > length) cut();
  std::ranges::sort(shortlist_);  // So that no library's order of equals changes the search.
  meter_.spend(sets.size() + 20 * shortlist_.size(), 2);
}

std::vector<CoreSet*> Relaxation::entering(std::span<const double> limits) {
  // The best for each task, as the best of all would be nearly the same set many times.
  std::vector<std::pair<double, CoreSet*>> best(duals_.size());
  for (const auto& [first_gain, set] : shortlist_) {
    const double gain = price(*set) - limits[set->on];
    for (const TaskId task : Members(gain < 0 ? set->tasks : 0)) {
      if (gain < best[task].first) best[task] = {gain, set};
    }
  }
  meter_.spend(shortlist_.size(), 5);
  std::vector<CoreSet*> sets;
  for (const auto& [gain, set] : best) {
    if (set != nullptr && std::ranges::count(sets, set) == 0) sets.push_back(set);
  }
  return sets;
}

double Relaxation::best_bound(std::vector<CoreSet>& sets, double room, PartitionProgram& program,
                              const std::function<void(CoreSet&, double)>& refine) {
  constexpr int most_scans = 12;
  constexpr int most_solves = 20;
  double best = bound(sets, room);
  std::vector<double> best_duals = duals_;
  std::vector<double> limits = least_;
  program.reset(room);
  for (int scan = 0; scan < most_scans && best <= room; ++scan) {
    draw_up_shortlist(sets, limits);
    int solves = 0;
    if (scan == 0) {
      for (double& limit : limits) limit += room;
    }
    for (std::vector<CoreSet*> next; solves < most_solves && !(next = entering(limits)).empty();
         ++solves) {
      for (CoreSet* set : next) {
        // It is enough to learn that the set is well short of entering.
        const double gain = std::min(limits[set->on] - price(*set), room / 4);
        refine(*set, set->excess + gain + room / 20);
        program.add(*set, sum_over(*set, costs_));
      }
      const std::vector<double> duals = program.solve();
      set_duals(duals);
      for (ClassId on = 0; on < limits.size(); ++on)
        limits[on] = duals[duals_.size() + on] - 1e-5 * room;
    }
    if (solves == 0) break;
    if (const double now = bound(sets, room); now > best) {
      best = now;
      best_duals = duals_;
    }
  }
  if (best > room || best_duals == duals_) return best;
  set_duals(best_duals);
  return bound(sets, room);
}

}  // namespace taktmap::search
