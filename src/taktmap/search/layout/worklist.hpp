#pragma once

#include <cstddef>
#include <vector>

namespace taktmap::search {

/// A set of small numbers, in the order in which they were added.
class Worklist {
 public:
  explicit Worklist(std::size_t limit) : listed_(limit) {}

  /// Returns whether it is new.
  bool add(std::size_t item) {
    if (listed_[item] != 0) return false;
    listed_[item] = 1;
    items_.push_back(item);
    return true;
  }
  void clear() {
    for (const std::size_t item : items_) listed_[item] = 0;
    items_.clear();
  }

  [[nodiscard]] const std::vector<std::size_t>& items() const { return items_; }

 private:
  std::vector<char> listed_;
  std::vector<std::size_t> items_;
};

}  // namespace taktmap::search
