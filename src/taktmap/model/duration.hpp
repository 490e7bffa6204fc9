#pragma once

#include <compare>
#include <concepts>
#include <cstdint>

#include "taktmap/model/errors.hpp"

namespace taktmap {

/// Holds the product of any two times.
using Wide = __int128_t;

/// An exact count of nanoseconds. Arithmetic that leaves 64 bits throws, in every build.
class Duration {
 public:
  constexpr Duration() = default;
  constexpr explicit Duration(std::int64_t ns) : ns_(ns) {}
  explicit Duration(std::floating_point auto) = delete;

  [[nodiscard]] constexpr std::int64_t ns() const { return ns_; }

  /// Narrows the result of a wider computation.
  static constexpr Duration checked(Wide ns) {
    if (ns > INT64_MAX || ns < INT64_MIN) {
      throw InputError("the model's times add up to more than 64 bits of nanoseconds can hold");
    }
    return Duration(static_cast<std::int64_t>(ns));
  }

  friend constexpr Duration operator+(Duration a, Duration b) {
    return checked(Wide{a.ns_} + b.ns_);
  }
  friend constexpr Duration operator-(Duration a, Duration b) {
    return checked(Wide{a.ns_} - b.ns_);
  }
  friend constexpr Duration operator*(std::int64_t count, Duration a) {
    return checked(Wide{count} * a.ns_);
  }
  constexpr Duration& operator+=(Duration other) { return *this = *this + other; }
  friend constexpr auto operator<=>(Duration, Duration) = default;

 private:
  std::int64_t ns_ = 0;
};

/// The longest time that a model may state: 36 years. Seven of them still add up within 64 bits.
inline constexpr Duration max_time{std::int64_t{1} << 60};

/// a / b, rounded: for loads and for display, never for a verdict on a deadline.
constexpr double ratio(Duration a, Duration b) {
  return static_cast<double>(a.ns()) / static_cast<double>(b.ns());
}

/// floor(a / b) for b > 0.
constexpr std::int64_t floor_div(Duration a, Duration b) {
  return a.ns() / b.ns() - (a.ns() % b.ns() < 0 ? 1 : 0);
}

/// ceil(a / b) for b > 0.
constexpr std::int64_t ceil_div(Duration a, Duration b) {
  return a.ns() / b.ns() + (a.ns() % b.ns() > 0 ? 1 : 0);
}

}  // namespace taktmap
