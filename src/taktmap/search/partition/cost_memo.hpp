#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace taktmap::search {

/// Remembers the cost of sets of small numbers, in bounded memory: a new set may evict an old one.
class CostMemo {
 public:
  /// Holds the set exactly, so that no collision can go unnoticed.
  using Key = __uint128_t;

  /// Empty if a member is too large for a key.
  static std::optional<Key> key_of(std::span<const std::size_t> set) {
    Key key = 0;
    for (const std::size_t member : set) {
      if (member >= 128) return std::nullopt;
      key |= Key{1} << member;
    }
    return key;
  }

  [[nodiscard]] std::optional<double> find(Key key) const {
    const Entry& entry = entries_[slot(key)];
    if (entry.key != key || entry.era != era_) return std::nullopt;
    return entry.cost;
  }

  void store(Key key, double cost) {
    if (++stored_ > entries_.size() / 2 && entries_.size() < most_entries) grow();
    entries_[slot(key)] = {key, cost, era_};
  }

  void forget() {
    ++era_;
    stored_ = 0;
  }

 private:
  static constexpr std::size_t most_entries = std::size_t{1} << 18;

  struct Entry {
    Key key = 0;
    double cost = 0;
    std::uint64_t era = 0;
  };

  [[nodiscard]] std::size_t slot(Key key) const {
    constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;
    const auto folded =
        static_cast<std::uint64_t>(key) + golden * static_cast<std::uint64_t>(key >> 64);
    return ((folded ^ (folded >> 29)) * golden >> 40) & (entries_.size() - 1);
  }

  void grow() {
    std::vector<Entry> old(4 * entries_.size());
    old.swap(entries_);
    for (const Entry& entry : old) {
      if (entry.era == era_) entries_[slot(entry.key)] = entry;
    }
  }

  std::vector<Entry> entries_ = std::vector<Entry>(256);
  std::size_t stored_ = 0;
  std::uint64_t era_ = 1;
};

}  // namespace taktmap::search
