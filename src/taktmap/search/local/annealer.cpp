#include "taktmap/search/local/annealer.hpp"

#include <cmath>
#include <utility>

namespace taktmap::search {
namespace {

constexpr std::size_t stages = 32;
constexpr double hot = 0.5;
constexpr double cold = 0.003;
constexpr double first_steepness = 4;
constexpr double last_steepness = 200;
constexpr double growth = 2;
constexpr double longest = 4096;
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
  if (best.value < no_deployment) layout_.load(best);
  const double steps_per_task = std::min(longest, 16 * std::pow(growth, cycle_));
  steps_per_stage_ = 1 + static_cast<std::size_t>(steps_per_task) * problem_.tasks.size() / stages;
  // Short cycles cannot recover from much heat. Long ones vary, between mending and starting anew.
  first_temperature_ = between(cold, hot, cycle_ < 2 ? 0.5 : 0.6 + 0.4 * random_.unit());
  ++cycle_;
  stage_ = 0;
  start_stage();
}

void Annealer::start_stage() {
  const double progress = static_cast<double>(stage_) / (stages - 1);
  temperature_ = between(first_temperature_, cold, progress);
  energy_.steepness = between(first_steepness, last_steepness, progress);
  energy_.penalty = std::clamp(energy_.penalty * (state_.broken > 0 ? 1.3 : 0.9), 2.0, 1e4);
  state_ = energy_.aim(layout_, best_);
  steps_left_ = steps_per_stage_;
  meter_.spend(problem_.tasks.size(), 40);
}

void Annealer::step() {
  if (steps_left_ % (16 + problem_.tasks.size() / 4) == 0) {
    energy_.list_critical(layout_, critical_);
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
  if (critical_.empty() || !random_.percent(focus)) return random_.below(problem_.tasks.size());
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
