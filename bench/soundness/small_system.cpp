#include <string>
#include <utility>

#include "soundness/periods.hpp"
#include "taktmap/model/random.hpp"

namespace taktmap::soundness {
namespace {

/// A bound is exceeded only if all of its terms are close to the truth at once, so most systems
/// keep one source of delay out of the way.
enum class Theme {
  one_core,   ///< Suspensions and preemption, and mostly no queue.
  one_queue,  ///< A core for each task, and mostly one accelerator.
  mixed,
};

/// Each system draws how common each feature is in it, since a flaw often needs one feature several
/// times and the others out of the way.
class SmallSystemMaker {
 public:
  explicit SmallSystemMaker(std::uint64_t seed) : dice_(seed) {}

  System make() && {
    const std::int64_t count = one_of({2, 3, 3, 3, 3, 3, 4, 4, 4, 4, 5, 6});
    add_platform(theme_ == Theme::mixed      ? one_of({1, 2, 2, 3})
                 : theme_ == Theme::one_core ? 1
                                             : count);
    for (const std::int64_t priority : shuffled(count)) add_task(priority, priority + 1 == count);
    set_periods(system_, dice_);
    for (std::int64_t chains = one_of({0, 0, 0, 0, 1, 2}); chains > 0; --chains) add_chain();
    return std::move(system_);
  }

 private:
  std::int64_t one_of(std::initializer_list<std::int64_t> values) {
    return values.begin()[dice_.below(values.size())];
  }
  bool chance(std::int64_t percent) { return dice_.percent(static_cast<std::size_t>(percent)); }
  Duration time(std::int64_t most) {
    return Duration{chance(zeros_) ? 0 : grain_ * dice_.between(1, most)};
  }

  /// The other type of core has other costs, or none.
  CostByType costs(CoreTypeId type, std::int64_t most) {
    CostByType by_type(system_.model.platform.core_types.size(), time(most));
    if (by_type.size() > 1)
      by_type[1 - type] = chance(20) ? std::nullopt : std::optional(time(most));
    return by_type;
  }

  void add_platform(std::int64_t cores) {
    Platform& platform = system_.model.platform;
    platform.core_types = {"x"};
    if (cores > 1 && chance(40)) platform.core_types.emplace_back("y");
    for (int cpu = 0; cpu < cores; ++cpu) {
      platform.cores.push_back({'c' + std::to_string(cpu), cpu % platform.core_types.size(), cpu});
    }
    const std::int64_t accelerators =
        theme_ == Theme::mixed ? one_of({1, 2, 3}) : one_of({1, 1, 1, 2});
    for (std::int64_t n = 0; n < accelerators; ++n) {
      const bool queues = chance(theme_ == Theme::one_core ? 20 : 90);
      const Policy policy = chance(40) ? Policy::round_robin : Policy::fixed_priority;
      platform.accelerators.push_back(
          {'A' + std::to_string(n), queues ? policy : Policy::no_contention});
    }
  }

  void add_segment(Task& task, Assignment& assignment, bool offloads, std::int64_t longest) {
    const Platform& platform = system_.model.platform;
    const CoreTypeId type = platform.cores[assignment.core].type;
    Segment& segment = task.segments.emplace_back();
    segment.wcet =
        offloads && chance(60) ? CostByType(platform.core_types.size()) : costs(type, longest);
    const AcceleratorId accelerator = dice_.below(platform.accelerators.size());
    if (offloads || chance(10)) {
      segment.offloads.push_back({accelerator, time(longest_request_),
                                  costs(type, chance(50) ? longest : 1), costs(type, longest),
                                  chance(spins_) ? Wait::spin : Wait::suspend});
    }
    assignment.places.push_back(offloads ? Place{accelerator} : Place{});
  }

  void add_task(std::int64_t priority, bool highest) {
    const TaskId id = system_.deployment.size();
    const std::size_t cores = system_.model.platform.cores.size();
    Task& task = system_.model.tasks.emplace_back();
    task.name = 't' + std::to_string(id);
    Assignment& assignment = system_.deployment.emplace_back();
    assignment = {theme_ == Theme::one_queue ? id : dice_.below(cores), priority};

    // Short, frequent preemptions from the top give the tasks in between their jitter.
    const bool ticks = highest && theme_ != Theme::one_queue && chance(60);
    const bool offloads = theme_ == Theme::one_queue || (!ticks && chance(offloaders_));
    const std::int64_t segments = offloads ? one_of({1, 1, 1, 2, 2, 3}) : one_of({1, 1, 1, 2});
    const std::int64_t longest = ticks                        ? 3
                                 : theme_ == Theme::one_queue ? one_of({1, 1, 1, 8})
                                                              : one_of({1, 3, 8});
    for (std::int64_t n = 0; n < segments; ++n) {
      add_segment(task, assignment, offloads && chance(90), longest);
    }
    if (chance(jitters_)) task.jitter = time(one_of({2, 6, 20}));
    if (chance(blocked_)) task.blocking = time(3);
  }

  std::vector<std::int64_t> shuffled(std::int64_t count) {
    std::vector<std::int64_t> numbers;
    for (std::int64_t n = 0; n < count; ++n) {
      numbers.push_back(n);
      std::swap(numbers.back(), numbers[dice_.below(numbers.size())]);
    }
    return numbers;
  }

  void add_chain() {
    Chain chain{.name = 'k' + std::to_string(system_.model.chains.size()),
                .communication = chance(30) ? Communication::let : Communication::implicit};
    for (std::int64_t left = one_of({1, 2, 2, 2, 3, 3, 4}); left > 0; --left) {
      chain.tasks.push_back(dice_.below(system_.deployment.size()));
    }
    system_.model.chains.push_back(std::move(chain));
  }

  Random dice_;
  System system_;
  Theme theme_ = static_cast<Theme>(dice_.below(3));
  std::int64_t grain_ =
      one_of({1, 1, 1, 1, 1, 4});  ///< Above 1, events can also just miss each other.
  std::int64_t longest_request_ = one_of({3, 8, 8, 16});
  bool extended_ = chance(60);
  // In percent.
  std::int64_t zeros_ = one_of({0, 10, 25, 45});
  std::int64_t offloaders_ = one_of({50, 70, 100});
  std::int64_t spins_ = extended_ ? one_of({0, 20, 50}) : 0;
  std::int64_t jitters_ = extended_ ? one_of({0, 30, 70}) : 0;
  std::int64_t blocked_ = extended_ ? one_of({0, 40, 100}) : 0;
};

}  // namespace

System small_system(std::uint64_t seed) { return SmallSystemMaker(seed).make(); }

}  // namespace taktmap::soundness
