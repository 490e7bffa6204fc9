#include "taktmap/search/partition/outlook.hpp"

namespace taktmap::search {

Outlook::Outlook(const Program& program, Meter& meter)
    : program_(program),
      problem_(program.problem()),
      meter_(meter),
      stack_(meter),
      sure_(problem_.accelerator_count()),
      shortest_(problem_.tasks.size()),
      waits_(program.first_chain_row()),
      further_(waits_.size()),
      floors_(program.items().size()) {}

bool Outlook::derive(Restrictions& restrictions, const Goal& goal) {
  least_responses_.assign(floors_.size(), 0);
  for (bool struck = true; struck;) {
    do {
      meter_.spend(program_.items().size(), 100);
      for (AcceleratorId id = 0; id < sure_.size(); ++id) derive_waits(restrictions, id);
    } while (derive_floors(restrictions));
    if (!derive_caps(restrictions, goal)) return false;
    struck = false;
    for (TaskId task = 0; task < restrictions.size(); ++task) {
      for (const ModeId mode : Members(restrictions[task].modes)) {
        if (least_responses_[program_.item(task, mode)] <= caps_[task]) continue;
        restrictions[task].modes &= ~bit(mode);
        struck = true;
      }
      if (restrictions[task].modes == 0) return false;
    }
  }
  return true;
}

void Outlook::derive_waits(const Restrictions& restrictions, AcceleratorId accelerator) {
  sure_[accelerator] = first_bits(restrictions.size());
  for (TaskId task = 0; task < restrictions.size(); ++task) {
    shortest_[task] = never;
    for (const ModeId mode : Members(restrictions[task].modes)) {
      if (const Use* use = program_.use(program_.item(task, mode), accelerator)) {
        shortest_[task] = std::min(shortest_[task], use->longest);
      } else {
        sure_[accelerator] &= ~bit(task);
      }
    }
  }
  for (TaskId task = 0; task < restrictions.size(); ++task) {
    for (const ModeId mode : Members(restrictions[task].modes)) {
      const ItemId item = program_.item(task, mode);
      if (const Use* use = program_.use(item, accelerator)) {
        waits_[program_.link_row(item, *use)] = wait_behind_sure_users(restrictions, item, *use);
        if (use->repeats())
          further_[program_.link_row(item, *use)] =
              further_behind_sure_users(restrictions, item, *use);
      }
    }
  }
}

Time Outlook::wait_behind_sure_users(const Restrictions& restrictions, ItemId item,
                                     const Use& use) {
  const TaskId task = program_.items()[item].task;
  const Mask others = sure_[use.accelerator] & ~bit(task);
  Time blocking = 0;
  stack_.truncate(0);
  for (const TaskId other : Members(others)) {
    if (!use.ranked) {
      blocking += shortest_[other];
    } else if (has(restrictions[task].above, other) && restrictions[other].has_one_mode()) {
      const ItemId theirs = program_.item(other, lowest(restrictions[other].modes));
      stack_.push(problem_.tasks[other], *program_.use(theirs, use.accelerator),
                  least_responses_[theirs]);
    } else {
      // Below, it blocks for one request. Above, it would cost no less.
      blocking = std::max(blocking, shortest_[other]);
    }
  }
  const TaskInfo& info = problem_.tasks[task];
  return use.ranked ? stack_.wait(info, use, blocking, info.deadline) : blocking;
}

// Only the users count whose mode is known and, under fixed priority, whose side of it is.
Further Outlook::further_behind_sure_users(const Restrictions& restrictions, ItemId item,
                                           const Use& use) {
  const TaskId task = program_.items()[item].task;
  line_.assign({{task, &use, least_responses_[item]}});
  std::size_t place = 0;
  Time round = 0;
  for (const TaskId other : Members(sure_[use.accelerator] & ~bit(task))) {
    if (!restrictions[other].has_one_mode() || (use.ranked && unordered(restrictions, task, other)))
      continue;
    const ItemId theirs = program_.item(other, lowest(restrictions[other].modes));
    line_.push_back({other, program_.use(theirs, use.accelerator), least_responses_[theirs]});
    round += line_.back().use->longest;
    if (!has(restrictions[task].above, other)) continue;
    std::rotate(line_.begin(), line_.end() - 1, line_.end());
    ++place;
  }
  meter_.spend(line_.size(), 50);
  line_[place].wait = use.ranked ? least_wait(item, use) : round;
  return further_waits(problem_, line_, place);
}

bool Outlook::derive_floors(const Restrictions& restrictions) {
  bool raised = false;
  for (TaskId task = 0; task < restrictions.size(); ++task) {
    const TaskInfo& info = problem_.tasks[task];
    const Freedom& freedom = restrictions[task];
    for (const ModeId mode : Members(freedom.modes)) {
      const ItemId item = program_.item(task, mode);
      floors_[item] = never;
      for (const ClassId on : Members(freedom.classes)) {
        floors_[item] = std::min(floors_[item], info.jitter + footprint(item, on).own);
      }
      const Time least = std::max(floors_[item], freedom.least_response);
      if (least <= least_responses_[item]) continue;
      least_responses_[item] = least;
      raised = raised || (info.tight && !info.modes[mode].uses.empty());
    }
  }
  return raised;
}

bool Outlook::derive_caps(const Restrictions& restrictions, const Goal& goal) {
  caps_ = goal.caps;
  std::vector<Time> least(restrictions.size(), never);
  for (TaskId task = 0; task < restrictions.size(); ++task) {
    const Freedom& freedom = restrictions[task];
    for (const ModeId mode : Members(freedom.modes)) {
      least[task] = std::min(least[task], least_responses_[program_.item(task, mode)]);
    }
    caps_[task] = std::min(caps_[task], freedom.most_response);
    if (least[task] > caps_[task] || (freedom.with & freedom.apart) != 0) return false;
  }
  for (ChainId chain = 0; chain < goal.chain_limits.size(); ++chain) {
    const std::span<const TaskId> tasks = problem_.chain_tasks[chain];
    Wide room = Wide{goal.chain_limits[chain]} - problem_.chain_periods[chain];
    for (const TaskId task : tasks) room -= least[task];
    if (room < 0) return false;
    for (const TaskId task : tasks) {
      if (least[task] + room < caps_[task] && meter_.applies(Rule::chain_caps)) {
        caps_[task] = static_cast<Time>(least[task] + room);
      }
    }
  }
  return true;
}

Time Outlook::least_total(ItemId item, const Use& use) const {
  return clamped(Wide{use.requests} * least_wait(item, use) +
                 further_[program_.link_row(item, use)].in_all);
}

Time Outlook::queueing(ItemId item) const {
  Wide total = 0;
  for (const Use& use : program_.mode(item).uses)
    total += queue_pays(item, use) ? least_total(item, use) : 0;
  return clamped(total);
}

Footprint Outlook::footprint(ItemId item, ClassId on) const {
  const Program::Item& which = program_.items()[item];
  Footprint print = problem_.footprint(which.task, which.mode, on);
  for (const Use& use : program_.mode(item).uses) {
    const Further& further = further_[program_.link_row(item, use)];
    print.add_wait(use, least_wait(item, use));
    print.add_waiting(further.on_core, further.in_all);
  }
  return print;
}

}  // namespace taktmap::search
