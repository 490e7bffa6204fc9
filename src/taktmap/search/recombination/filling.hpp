#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "taktmap/search/core/mask.hpp"
#include "taktmap/search/core/problem.hpp"

namespace taktmap::search {

/// One way to fill a core. It is small and flat, since there are tens of thousands.
struct Filling {
  static constexpr std::size_t most_tasks = 21;

  Mask tasks = 0;
  double cost = 0;      ///< Σ weight · response
  std::uint8_t on = 0;  ///< The class of its core.
  bool grown = false;   ///< Whether its neighbours have been looked at.
  bool listed = false;  ///< Whether the linear program has it.
  std::array<std::uint8_t, most_tasks> seats{};

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(std::popcount(tasks)); }
  /// The highest priority first.
  [[nodiscard]] std::span<const std::uint8_t> order() const {
    return std::span(seats).first(size());
  }

  /// The result has no cost yet.
  [[nodiscard]] Filling with(TaskId task, std::size_t position) const {
    Filling next{.tasks = tasks | bit(task), .on = on, .seats = seats};
    std::ranges::copy(order().subspan(position), next.seats.begin() + position + 1);
    next.seats[position] = static_cast<std::uint8_t>(task);
    return next;
  }
  [[nodiscard]] Filling without(TaskId task) const {
    Filling next{.tasks = tasks & ~bit(task), .on = on};
    std::ranges::remove_copy(order(), next.seats.begin(), task);
    return next;
  }
};

/// The duals of the linear program, as they bear on fillings.
struct Prices {
  std::vector<double> prizes;  ///< By task.
  std::vector<double> rents;   ///< By class.

  /// The reduced cost: a plan costs the program's value plus the losses of its fillings.
  [[nodiscard]] double loss(const Filling& filling) const {
    double loss = filling.cost + rents[filling.on];
    for (const TaskId task : Members(filling.tasks)) loss -= prizes[task];
    return loss;
  }
};

}  // namespace taktmap::search
