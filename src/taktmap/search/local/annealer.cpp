#include "taktmap/search/local/annealer.hpp"

#include <cmath>
#include <utility>

namespace taktmap::search {
namespace {

constexpr std::size_t stages = 32;
constexpr double hot = 3;
constexpr double cold = 0.0005;
constexpr double first_steepness = 4;
constexpr double last_steepness = 200;
constexpr double growth = 2;
constexpr double longest = 4096;
constexpr double region_least = 2, region_most = 3, regional_share = 1, regional_after = 4,
                 regional_steps = 100, rlo = 0.4;
constexpr double warm_from = 0.1, warm_focus = 80;
constexpr double focus = 60;

double between(double first, double last, double progress) {
  return first * std::pow(last / first, progress);
}

}  // namespace

Annealer::Annealer(const Problem& problem, const Plan& start, std::uint64_t seed, Meter& meter)
    : problem_(problem),
      meter_(meter),
      random_(seed),
      layout_(problem, meter),
      moves_(layout_, random_),
      energy_(problem) {
  energy_.penalty = 20;
  layout_.load(start);
  start_cycle({});
}

std::optional<Plan> Annealer::run(const Plan& best) {
  best_ = best.value;
  state_ = energy_.aim(layout_, best_);
  keep_if_better();
  while (!meter_.exhausted()) {
    if (steps_left_ == 0) {
      keep_if_better();
      if (++stage_ < stages) {
        start_stage();
      } else {
        start_cycle(found_ ? *found_ : best);
      }
    }
    --steps_left_;
    step();
  }
  keep_if_better();
  return std::exchange(found_, std::nullopt);
}

void Annealer::start_cycle(const Plan& best) {
  const bool has_best = best.value < no_deployment;
  if (has_best) layout_.load(best);
  state_ = energy_.aim(layout_, best_);
  meter_.spend(problem_.tasks.size(), 40);
  if (has_best && regional_steps_due_ > 0 && problem_.core_count() > region_most) {
    plan_regional_cycle();
  } else {
    plan_whole_cycle();
  }
  offloaders_.clear();
  std::ranges::copy_if(movers_, std::back_inserter(offloaders_),
                       [&](TaskId task) { return problem_.model->tasks[task].may_offload(); });
  stage_ = 0;
  start_stage();
}

void Annealer::plan_whole_cycle() {
  moves_.confine_to(ids_below(problem_.core_count()));
  in_region_.assign(problem_.core_count(), true);
  movers_ = ids_below(problem_.tasks.size());
  const double steps =
      std::min(longest, 16 * std::pow(growth, whole_cycles_)) * static_cast<double>(movers_.size());
  steps_per_stage_ = 1 + static_cast<std::size_t>(steps) / stages;
  // Short cycles cannot recover from much heat. Long ones vary, between mending and starting anew.
  first_temperature_ = between(cold, hot, whole_cycles_ < 2 ? 0.5 : 0.7 + 0.3 * random_.unit());
  if (++whole_cycles_ > regional_after) regional_steps_due_ += regional_share * steps;
}

void Annealer::plan_regional_cycle() {
  energy_.list_critical(layout_, critical_);
  std::vector<CoreId> cores{layout_.core(random_.among(critical_.empty() ? movers_ : critical_))};
  if (critical_.empty()) cores[0] = random_.below(problem_.core_count());
  for (const std::size_t count = random_.between(region_least, region_most);
       cores.size() < count;) {
    const CoreId core = random_.below(problem_.core_count());
    if (std::ranges::find(cores, core) == cores.end()) cores.push_back(core);
  }
  in_region_.assign(problem_.core_count(), false);
  movers_.clear();
  for (const CoreId core : cores) {
    in_region_[core] = true;
    movers_.insert(movers_.end(), layout_.on(core).begin(), layout_.on(core).end());
  }
  if (movers_.empty()) movers_.push_back(0);
  moves_.confine_to(std::move(cores));
  list_critical();
  steps_per_stage_ = 1 + regional_steps * movers_.size() / stages;
  regional_steps_due_ -= static_cast<double>(steps_per_stage_ * stages);
  first_temperature_ = between(cold, hot, rlo + (1 - rlo) * random_.unit());
}

void Annealer::list_critical() {
  energy_.list_critical(layout_, critical_);
  std::erase_if(critical_, [&](TaskId task) { return !in_region_[layout_.core(task)]; });
}

void Annealer::start_stage() {
  const double progress = static_cast<double>(stage_) / (stages - 1);
  temperature_ = between(first_temperature_, cold, progress);
  energy_.steepness = between(first_steepness, last_steepness, progress);
  energy_.penalty = std::clamp(energy_.penalty * (state_.broken > 0 ? 1.3 : 0.9), 2.0, 1e4);
  steps_left_ = steps_per_stage_;
}

void Annealer::step() {
  if (++steps_ % (16 + problem_.tasks.size() / 4) == 0) {
    list_critical();
  }
  meter_.spend(1, 200);
  const Layout::Mark mark = layout_.mark();
  if (moves_.propose(pick_task())) {
    layout_.settle();
    const Energy::Balance change = energy_.change(layout_, mark);
    if (change.energy <= 0 || (change.energy < 20 * temperature_ &&
                               change.energy < -temperature_ * std::log(random_.unit()))) {
      layout_.commit();
      state_ += change;
      if (meter_.spent() >= next_copy_) keep_if_better();
      return;
    }
  }
  layout_.rollback(mark);
}

// Often a critical task, or one that delays it on its core or in a queue.
TaskId Annealer::pick_task() {
  // Offloads freeze first, so they get most of the tries while it is warm.
  const bool warm = temperature_ > warm_from;
  if (!offloaders_.empty() && warm && random_.percent(warm_focus))
    return random_.among(offloaders_);
  if (critical_.empty() || !random_.percent(focus)) return random_.among(movers_);
  const TaskId task = random_.among(critical_);
  const std::size_t kind = random_.below(100);
  if (kind < 40) return task;
  const std::vector<Use>& uses = layout_.mode(task).uses;
  if (kind < 60 && !uses.empty()) {
    return random_.among(layout_.users(uses[random_.below(uses.size())].accelerator));
  }
  return layout_.on(layout_.core(task))[random_.between(0, layout_.position(task))];
}

void Annealer::keep_if_better() {
  if (!energy_.promising(state_)) return;
  if (layout_.value() < best_) {
    found_ = layout_.solution();
    best_ = found_->value;
  }
  state_ = energy_.aim(layout_, best_);
  // On the way down nearly every step is a record, and copying each would be most of the work.
  const auto count = static_cast<Work>(problem_.tasks.size());
  next_copy_ = meter_.spent() + std::min<Work>(count * count, 1000 * count);
}

}  // namespace taktmap::search
