#pragma once

#include <functional>
#include <span>
#include <vector>

#include "taktmap/search/core/mask.hpp"
#include "taktmap/search/core/problem.hpp"

namespace taktmap::search {

/// Some tasks on a core of one class.
struct Tile {
  Mask tasks = 0;
  float loss = 0;
  std::uint32_t on : 8 = 0;
  std::uint32_t id : 24 = 0;  ///< The caller's.
};

/// Looks for tiles that hold every task once, on the cores that there are, at the least total loss.
class Cover {
 public:
  /// Says whether a cover will do. If so, only those with less loss follow.
  using Judge = std::function<bool(std::span<const Tile>)>;

  Cover(const Problem& problem, Meter& meter);

  /// Offers the covers that lose less than `most_loss`, until the meter's slice is used up.
  /// The tiles must come by rising loss.
  void search(std::vector<Tile> tiles, double most_loss, const Judge& judge);

 private:
  void extend(Mask rest, double loss);
  /// Lists the tiles that still fit for the next level. Returns the task whose best one is worst,
  /// or `none` if some task has no tile.
  TaskId narrow(Mask rest, double room);

  Mask tasks_;
  Meter& meter_;
  std::vector<std::size_t> free_cores_;    ///< By class.
  std::vector<std::vector<Tile>> levels_;  ///< By the number of picks; the least loss first.
  std::vector<Tile> picks_;
  double most_loss_ = 0;
  const Judge* judge_ = nullptr;
};

}  // namespace taktmap::search
