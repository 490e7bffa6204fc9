#include "taktmap/search/recombination/recombiner.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "taktmap/search/partition/assembly.hpp"

namespace taktmap::search {
namespace {

constexpr std::size_t growths_per_plan = 500;
constexpr std::size_t batch_size = 40;
/// So many fillings are offered to the cover, and kept for the next plan.
constexpr std::size_t elite_size = 3000;
/// Prices still move, so the pool also takes fillings that lose this much more, as a share of a
/// core.
constexpr double loss_margin = 0.01;
constexpr double fence_width = 0.03;
constexpr Work cover_work = 20 * millisecond;

}  // namespace

Recombiner::Recombiner(const Problem& problem, Meter& meter)
    : problem_(problem),
      meter_(meter),
      program_(problem),
      restrictions_(restrictions_of(problem)),
      master_(program_, meter),
      layout_(problem, meter),
      trial_(problem, meter),
      pool_(layout_, restrictions_, meter),
      cover_(problem, meter) {}

void Recombiner::start_from(const Plan& plan) {
  std::vector<Filling> elite;
  for (const Tile& tile : least_losing(elite_size, HUGE_VAL))
    elite.push_back(pool_.fillings()[tile.id]);
  layout_.load(plan);
  pool_.renew(std::move(elite));

  for (Freedom& freedom : restrictions_) freedom.above = 0;
  Mask above = 0;
  for (const TaskId task : layout_.ranked())
    restrictions_[task].above = std::exchange(above, above | bit(task));

  // The cores' columns have whole responses, so those of the queues cost nothing.
  std::vector<Column> columns = columns_of(program_, plan);
  for (Column& column : std::span(columns).first(problem_.core_count())) {
    for (auto& [item, time] : column.members) time = layout_.response(program_.items()[item].task);
  }
  master_.reset(static_cast<double>(plan.value - problem_.constant));
  master_.add(std::move(columns));
  if (duals_.empty()) guess_duals();
  growths_left_ = growths_per_plan;
  finished_ = false;
}

// A task costs its own response, and one job for each task below it.
void Recombiner::guess_duals() {
  duals_.resize(program_.row_count());
  for (CoreId core = 0; core < problem_.core_count(); ++core) {
    double weight_below = 0;
    for (std::size_t position = layout_.on(core).size(); position-- > 0;) {
      const TaskId task = layout_.on(core)[position];
      const double weight = problem_.tasks[task].weight;
      duals_[task] = weight * static_cast<double>(layout_.response(task)) +
                     weight_below * static_cast<double>(layout_.footprint(task).core);
      weight_below += weight;
    }
  }
}

std::optional<Plan> Recombiner::run(Score best) {
  const Goal goal = goal_of_beating(problem_, best);
  budget_ = static_cast<double>(goal.most - problem_.constant);
  do {
    update_prices();
    if (growths_left_ == 0) {
      finished_ = true;
      return best_cover(goal);
    }
    grow_pool();
  } while (growths_left_ > 0 && !meter_.exhausted());
  return std::nullopt;
}

void Recombiner::update_prices() {
  master_.fence(duals_, fence_width);
  for (bool gaining = true; gaining;) {
    duals_ = master_.solve().duals;
    prices_ = {};
    for (TaskId task = 0; task < problem_.tasks.size(); ++task) {
      const ItemId item = program_.item(task, layout_.mode_id(task));
      prices_.prizes.push_back(program_.prize(item, problem_.class_of[0], duals_));
    }
    for (ClassId on = 0; on < problem_.classes.size(); ++on)
      prices_.rents.push_back(duals_[program_.capacity_row(on)]);

    std::vector<Column> columns;
    for (const Tile& tile : least_losing(batch_size, -1e-8 * budget_, &Filling::listed)) {
      pool_.fillings()[tile.id].listed = true;
      columns.push_back(column_of(tile));
    }
    gaining = !columns.empty() && !meter_.cancelled();
    master_.add(std::move(columns));
  }
}

void Recombiner::grow_pool() {
  const double margin = loss_margin * budget_ / static_cast<double>(problem_.core_count());
  const std::vector<Tile> parents =
      least_losing(batch_size, std::max(room(), 0.0) + margin, &Filling::grown);
  for (const Tile& parent : parents) {
    Filling& filling = pool_.fillings()[parent.id];
    filling.grown = true;
    pool_.grow(filling, prices_, std::max(parents.back().loss, 0.F) + margin);
    if (--growths_left_ == 0 || meter_.exhausted()) return;
  }
  if (parents.empty()) growths_left_ = 0;
}

std::optional<Plan> Recombiner::best_cover(const Goal& goal) {
  std::optional<Plan> found;
  meter_.allow(cover_work);
  cover_.search(least_losing(elite_size, room()), room(), [&](std::span<const Tile> tiles) {
    std::vector<Column> columns;
    for (const Tile& tile : tiles) columns.push_back(column_of(tile));
    std::vector<Pick> picks;
    for (const Column& column : columns) picks.push_back({&column, 1});
    trial_.load(rounded(program_, restrictions_, picks).value());
    if (!trial_.within(goal) || trial_.value() > (found ? found->value : goal.most)) return false;
    found = trial_.solution();
    return true;
  });
  return found;
}

double Recombiner::room() const {
  double room = budget_ - std::accumulate(prices_.prizes.begin(), prices_.prizes.end(), 0.0);
  for (const ClassId on : problem_.class_of) room += prices_.rents[on];
  return room;
}

std::vector<Tile> Recombiner::least_losing(std::size_t count, double most_loss,
                                           bool Filling::*flag) {
  std::vector<Tile> tiles;
  const std::span<const Filling> fillings = pool_.fillings();
  for (std::uint32_t id = 0; id < fillings.size(); ++id) {
    const Filling& filling = fillings[id];
    if (flag != nullptr && filling.*flag) continue;
    const double loss = prices_.loss(filling);
    if (loss < most_loss)
      tiles.push_back({filling.tasks, static_cast<float>(loss), filling.on, id});
  }
  meter_.spend(fillings.size() + 4 * tiles.size(), 5);
  const auto end = tiles.begin() + static_cast<std::ptrdiff_t>(std::min(count, tiles.size()));
  std::ranges::partial_sort(tiles, end, {},
                            [](const Tile& tile) { return std::pair(tile.loss, +tile.id); });
  tiles.erase(end, tiles.end());
  return tiles;
}

Column Recombiner::column_of(const Tile& tile) {
  Filling& filling = pool_.fillings()[tile.id];
  pool_.evaluate(filling);
  Column column{.resource = filling.on};
  for (const TaskId task : filling.order()) {
    column.members.push_back(
        {program_.item(task, layout_.mode_id(task)), pool_.response(column.members.size())});
  }
  return column;
}

}  // namespace taktmap::search
