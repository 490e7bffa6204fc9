#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "taktmap/simulation/engine/layout.hpp"

namespace taktmap::simulation {

/// A fixed number of timers, in a tournament tree. Of equal ones, the lowest slot is first.
class Agenda {
 public:
  explicit Agenda(std::size_t slots) : leaves_(std::bit_ceil(slots)), times_(2 * leaves_, never) {}

  void clear() { std::ranges::fill(times_, never); }

  void set(std::size_t slot, Time time) {
    for (std::size_t node = leaves_ + slot; node > 1; node /= 2) {
      times_[node] = time;
      time = std::min(time, times_[node ^ 1]);
    }
    times_[1] = time;
  }

  [[nodiscard]] Time next() const { return times_[1]; }

  /// Stops the first timer, and returns its slot.
  std::size_t pop() {
    std::size_t node = 1;
    while (node < leaves_) node = 2 * node + (times_[2 * node] == times_[node] ? 0 : 1);
    set(node - leaves_, never);
    return node - leaves_;
  }

 private:
  std::size_t leaves_;
  std::vector<Time> times_;
};

/// A set of small numbers.
class Flags {
 public:
  explicit Flags(std::size_t size) : words_(size / 64 + 1) {}

  void clear() { std::ranges::fill(words_, 0); }
  void insert(std::size_t n) { words_[n / 64] |= std::uint64_t{1} << (n % 64); }
  void erase(std::size_t n) { words_[n / 64] &= ~(std::uint64_t{1} << (n % 64)); }

  /// The least member from `first` on and below `last`, or else `last`.
  [[nodiscard]] std::size_t least(std::size_t first, std::size_t last) const {
    for (; first < last; first = (first / 64 + 1) * 64) {
      const std::uint64_t rest = words_[first / 64] >> (first % 64);
      if (rest != 0) return std::min(last, first + std::countr_zero(rest));
    }
    return last;
  }

 private:
  std::vector<std::uint64_t> words_;
};

}  // namespace taktmap::simulation
