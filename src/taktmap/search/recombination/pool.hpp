#pragma once

#include <unordered_map>
#include <vector>

#include "taktmap/search/core/layout.hpp"
#include "taktmap/search/partition/restrictions.hpp"
#include "taktmap/search/recombination/filling.hpp"

namespace taktmap::search {

/// Fillings for the offloads and queues of one layout, each set in the cheapest order found for it.
class Pool {
 public:
  Pool(const Layout& layout, const Restrictions& restrictions, Meter& meter)
      : layout_(layout), restrictions_(restrictions), meter_(meter), stack_(meter) {}

  [[nodiscard]] std::span<Filling> fillings() { return fillings_; }

  /// Call when the layout has changed. The pool becomes its cores, and those of `kept` that fit it.
  void renew(std::vector<Filling> kept);
  /// Takes in the fillings that differ from this one by a task and lose less than `most_loss`.
  void grow(Filling from, const Prices& prices, double most_loss);

  /// Sets its cost. False if a task is late or out of rank.
  bool evaluate(Filling& filling);
  /// In the filling that was evaluated last.
  [[nodiscard]] Time response(std::size_t position) const { return responses_[position]; }

 private:
  void add_each(Mask candidates, const Filling& base, const Prices& prices, double most_loss);
  [[nodiscard]] double known_cost(Mask tasks, ClassId on) const;
  void keep(const Filling& filling);
  [[nodiscard]] const Footprint& footprint(TaskId task, ClassId on) const {
    return footprints_[on * restrictions_.size() + task];
  }

  const Layout& layout_;
  const Restrictions& restrictions_;
  Meter& meter_;
  CoreStack stack_;
  std::vector<Footprint> footprints_;
  std::array<Time, Filling::most_tasks> responses_{};
  std::vector<Filling> fillings_;
  std::vector<std::unordered_map<Mask, std::size_t>> indices_;  ///< By class.
};

}  // namespace taktmap::search
