#include "taktmap/search/partition/market.hpp"

namespace taktmap::search {

Market::Market(const Program& program, ResourceId resource, Meter& meter)
    : program_(program),
      resource_(resource),
      meter_(meter),
      core_stack_(meter),
      queue_stack_(meter) {
  if (!program.is_queue(resource)) return;
  const Accelerator& accelerator =
      program.problem().model->platform.accelerators[program.accelerator(resource)];
  kind_ = accelerator.policy == Policy::fixed_priority ? Kind::ranked : Kind::round_robin;
}

void Market::stock(const Outlook& outlook, const Restrictions& restrictions) {
  pieces_.clear();
  pair_costs_.clear();
  shortest_request_ = never;
  required_ = kind_ == Kind::core ? 0 : outlook.sure_users(program_.accelerator(resource_));
  for (TaskId task = 0; task < restrictions.size(); ++task) {
    for (const ModeId mode : Members(restrictions[task].modes)) {
      if (kind_ == Kind::core) {
        stock_core(outlook, restrictions, program_.item(task, mode));
      } else {
        stock_queue(outlook, program_.item(task, mode));
      }
    }
  }
  piece_of_.assign(program_.items().size(), none);
  for (PieceId id = 0; id < pieces_.size(); ++id) {
    Piece& piece = pieces_[id];
    piece.task = program_.items()[piece.item].task;
    piece.info = &program_.problem().tasks[piece.task];
    piece.above = kind_ == Kind::round_robin ? 0 : restrictions[piece.task].above;
    piece.size = static_cast<double>(never);
    piece_of_[piece.item] = id;
  }

  delays_.clear();
  for (const Piece& low : pieces_) {
    for (Piece& high : pieces_) {
      const bool barred = low.task == high.task || has(high.above, low.task) ||
                          (kind_ == Kind::core && has(restrictions[low.task].apart, high.task));
      const Time time = barred ? never : delay(outlook, low, high);
      delays_.push_back(time > low.cap - low.alone ? impossible : static_cast<double>(time));
      // In a round-robin queue each of a pair waits for the other.
      high.size = std::min(high.size, (kind_ == Kind::round_robin ? 2 : 1) * delays_.back());
    }
  }
  meter_.spend(delays_.size(), 15);
}

void Market::stock_core(const Outlook& outlook, const Restrictions& restrictions, ItemId item) {
  const TaskId task = program_.items()[item].task;
  const Footprint print = outlook.footprint(item, resource_);
  const Time alone = program_.problem().tasks[task].jitter + print.own;
  if (!has(restrictions[task].classes, resource_) || alone > outlook.cap(task)) return;
  pieces_.push_back({.item = item,
                     .print = print,
                     .alone = alone,
                     .cap = outlook.cap(task),
                     .queueing = outlook.queueing(item),
                     .mates = restrictions[task].with & ~bit(task)});
}

void Market::stock_queue(const Outlook& outlook, ItemId item) {
  const Use* use = program_.use(item, program_.accelerator(resource_));
  if (use == nullptr) return;
  const Time room = outlook.cap(program_.items()[item].task) - outlook.floor(item);
  const Time waits = use->repeats() && !use->ranked ? 1 : use->requests;
  pieces_.push_back({.item = item,
                     .use = use,
                     .response = outlook.least_response(item),
                     .charges = outlook.queue_pays(item, *use) ? waits : 0,
                     .cap = (outlook.least_total(item, *use) + room) / waits});
  shortest_request_ = std::min(shortest_request_, use->longest);
}

Time Market::turns(const Piece& piece, const Piece& other) const {
  const Time turn = other.use->longest;
  if (!piece.use->repeats()) return turn;
  const std::array<Request, 2> pair{
      {{piece.task, piece.use, piece.response, turn}, {other.task, other.use, other.response}}};
  meter_.spend(1, 30);
  return clamped(Wide{piece.use->requests} * turn +
                 further_waits(program_.problem(), pair, 0).in_all);
}

Time Market::delay(const Outlook& outlook, const Piece& low, const Piece& high) {
  if (kind_ == Kind::round_robin) return turns(low, high);
  if (kind_ == Kind::core) {
    core_stack_.truncate(0);
    core_stack_.push_hopefully(*high.info, high.print);
    return core_stack_.response(*low.info, low.print, low.cap) - low.alone;
  }
  // With any third user, the wait outlasts one job from above, and so tends to meet the next.
  const Time wait =
      std::max(outlook.least_wait(low.item, *low.use), high.use->work + shortest_request_);
  queue_stack_.truncate(0);
  queue_stack_.push(*high.info, *high.use, high.response);
  return queue_stack_.demand(0, wait);
}

void Market::set_prices(const Duals& duals) {
  bool same_costs = !pair_costs_.empty();
  for (Piece& piece : pieces_) {
    const double before = piece.weight;
    const double weight = program_.weight(piece.task, duals);
    piece.weight = weight * static_cast<double>(piece.charges);
    piece.prize =
        program_.prize(piece.item, resource_, duals) + weight * static_cast<double>(piece.queueing);
    same_costs = same_costs && piece.weight == before;
  }
  if (same_costs) return;

  memo_.forget();
  const std::size_t count = pieces_.size();
  pair_costs_.assign(count * count, impossible);
  for (PieceId a = 0; a < count; ++a) {
    for (PieceId b = 0; b < a; ++b) {
      const double one = cost_below(a, b);
      const double other = cost_below(b, a);
      pair_costs_[a * count + b] = pair_costs_[b * count + a] =
          kind_ == Kind::round_robin ? one + other : std::min(one, other);
    }
  }
  meter_.spend(count * count, 3);
}

}  // namespace taktmap::search
