#pragma once

#include <limits>
#include <vector>

#include "taktmap/search/partition/cost_memo.hpp"
#include "taktmap/search/partition/outlook.hpp"

namespace taktmap::search {

inline constexpr double impossible = std::numeric_limits<double>::infinity();

/// Indexes `Market::pieces`.
using PieceId = std::size_t;

/// An item as one resource sees it. Its time is a response on a core, and one request's wait in a
/// queue. Where a use of a round-robin queue repeats, it is the wait of all its requests.
struct Piece {
  ItemId item = 0;
  TaskId task = 0;
  const TaskInfo* info = nullptr;
  Footprint print;           ///< On a core.
  const Use* use = nullptr;  ///< In a queue.
  Time response = 0;         ///< In a queue: its task's least.
  Time charges = 1;          ///< How many times its column pays for its time.
  Time alone = 0;            ///< Its time with no other piece.
  Time cap = 0;              ///< On its time.
  Time queueing = 0;         ///< The part of its time that other columns pay for.
  Mask above = 0;            ///< Tasks that it must be below.
  Mask mates = 0;            ///< Tasks that must be in a column if it is.
  double size = 0;           ///< A pair costs at least the lesser of weight · the other's size.

  double weight = 0;  ///< Of its time.
  double prize = 0;

  [[nodiscard]] double gain_alone() const { return prize - weight * static_cast<double>(alone); }
};

/// All that could go into a column of one resource, with what each pair of pieces costs at least.
///
/// Those costs add up: taking a piece out of any column saves at least its own time alone and its
/// cost with every other piece. In a fixed-priority queue that needs a column of three or more.
class Market {
 public:
  enum class Kind { core, round_robin, ranked };

  Market(const Program& program, ResourceId resource, Meter& meter);

  void stock(const Outlook& outlook, const Restrictions& restrictions);
  void set_prices(const Duals& duals);

  [[nodiscard]] ResourceId resource() const { return resource_; }
  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }
  /// `none` if the item cannot be here.
  [[nodiscard]] PieceId piece_of(ItemId item) const { return piece_of_[item]; }
  /// The tasks that every column must have.
  [[nodiscard]] Mask required() const { return required_; }

  /// What `other` adds to the time of a piece in a round-robin queue.
  [[nodiscard]] Time turns(const Piece& piece, const Piece& other) const;

  /// What it costs at least to have `low` below `high`.
  [[nodiscard]] double cost_below(PieceId low, PieceId high) const {
    const double delay = delays_[low * pieces_.size() + high];
    return delay == impossible ? impossible : pieces_[low].weight * delay;
  }
  [[nodiscard]] double pair_cost(PieceId a, PieceId b) const {
    return pair_costs_[a * pieces_.size() + b];
  }

  /// For the costs of sets of pieces. It forgets them when the stock or a weight changes.
  CostMemo& memo() { return memo_; }

 private:
  void stock_core(const Outlook& outlook, const Restrictions& restrictions, ItemId item);
  void stock_queue(const Outlook& outlook, ItemId item);
  [[nodiscard]] Time delay(const Outlook& outlook, const Piece& low, const Piece& high);

  const Program& program_;
  ResourceId resource_;
  Kind kind_ = Kind::core;
  Meter& meter_;
  CoreStack core_stack_;
  QueueStack queue_stack_;

  std::vector<Piece> pieces_;
  std::vector<PieceId> piece_of_;
  Mask required_ = 0;
  Time shortest_request_ = 0;
  std::vector<double> delays_;
  std::vector<double> pair_costs_;
  CostMemo memo_;
};

}  // namespace taktmap::search
