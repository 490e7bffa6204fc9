#include "taktmap/search/recombination/cover.hpp"

namespace taktmap::search {

Cover::Cover(const Problem& problem, Meter& meter)
    : tasks_(first_bits(problem.tasks.size())), meter_(meter), levels_(problem.tasks.size() + 2) {
  for (const CoreClass& cores : problem.classes) free_cores_.push_back(cores.cores.size());
}

void Cover::search(std::vector<Tile> tiles, double most_loss, const Judge& judge) {
  levels_[0] = std::move(tiles);
  judge_ = &judge;
  // The work grows steeply with the loss that is allowed, so the earlier rounds cost little.
  for (const double share : {0.25, 0.35, 0.5, 0.7, 1.0}) {
    most_loss_ = share * most_loss;
    extend(tasks_, 0);
    if (most_loss_ < share * most_loss || meter_.exhausted()) return;
  }
}

void Cover::extend(Mask rest, double loss) {
  if (rest == 0) {
    if ((*judge_)(picks_)) most_loss_ = loss;
    return;
  }
  const TaskId task = narrow(rest, most_loss_ - loss);
  if (task == none) return;
  for (const Tile& tile : levels_[picks_.size() + 1]) {
    if (!has(tile.tasks, task)) continue;
    if (loss + tile.loss >= most_loss_ || meter_.exhausted()) return;
    picks_.push_back(tile);
    --free_cores_[tile.on];
    extend(rest & ~tile.tasks, loss + tile.loss);
    ++free_cores_[tile.on];
    picks_.pop_back();
  }
}

TaskId Cover::narrow(Mask rest, double room) {
  std::vector<Tile>& fitting = levels_[picks_.size() + 1];
  fitting.clear();
  Mask bare = rest;
  TaskId last = none;
  std::size_t seen = 0;
  for (const Tile& tile : levels_[picks_.size()]) {
    if (tile.loss >= room) break;
    ++seen;
    if ((tile.tasks & ~rest) != 0 || free_cores_[tile.on] == 0) continue;
    fitting.push_back(tile);
    if ((tile.tasks & bare) != 0) last = lowest(tile.tasks & bare);
    bare &= ~tile.tasks;
  }
  meter_.spend(10 + seen / 2 + 2 * fitting.size(), 1);
  return bare == 0 ? last : none;
}

}  // namespace taktmap::search
