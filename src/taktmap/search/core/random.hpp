#pragma once

#include <cstdint>
#include <random>
#include <vector>

namespace taktmap::search {

/// Draws that are the same on every platform, which the standard distributions are not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>((__uint128_t{engine_()} * count) >> 64);
  }
  std::size_t between(std::size_t first, std::size_t last) {
    return first + below(last - first + 1);
  }
  /// In (0, 1].
  double unit() {
    return static_cast<double>(static_cast<std::int64_t>(engine_() >> 11) + 1) * 0x1p-53;
  }
  bool percent(std::size_t chance) { return below(100) < chance; }
  std::size_t among(const std::vector<std::size_t>& ids) { return ids[below(ids.size())]; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace taktmap::search
