#pragma once

#include <concepts>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace taktmap {

/// Draws that are the same on every platform, which the standard distributions are not. The source
/// is Steele's SplitMix64, at a third of the cost of the standard engines.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>((__uint128_t{next()} * count) >> 64);
  }
  /// Both ends are included.
  template <std::integral First, std::integral Last>
  auto between(First first, Last last) {
    using Number = std::common_type_t<First, Last, std::int64_t>;
    const auto least = static_cast<Number>(first);
    return least + static_cast<Number>(
                       below(static_cast<std::size_t>(static_cast<Number>(last) - least) + 1));
  }
  /// In (0, 1].
  double unit() {
    return static_cast<double>(static_cast<std::int64_t>(next() >> 11) + 1) * 0x1p-53;
  }
  bool percent(std::size_t chance) { return below(100) < chance; }
  template <typename Item>
  const Item& among(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

 private:
  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31);
  }

  std::uint64_t state_;
};

}  // namespace taktmap
