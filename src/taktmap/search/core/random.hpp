#pragma once

#include <cstdint>
#include <vector>

namespace taktmap::search {

/// Draws that are the same on every platform, which the standard distributions are not. The source
/// is Steele's SplitMix64, at a third of the cost of the standard engines.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>((__uint128_t{next()} * count) >> 64);
  }
  std::size_t between(std::size_t first, std::size_t last) {
    return first + below(last - first + 1);
  }
  /// In (0, 1].
  double unit() {
    return static_cast<double>(static_cast<std::int64_t>(next() >> 11) + 1) * 0x1p-53;
  }
  bool percent(std::size_t chance) { return below(100) < chance; }
  std::size_t among(const std::vector<std::size_t>& ids) { return ids[below(ids.size())]; }

 private:
  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31);
  }

  std::uint64_t state_;
};

}  // namespace taktmap::search
