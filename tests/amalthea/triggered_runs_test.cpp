// Random documents with triggers and waits, run as Amalthea means them, one millisecond at a time.
// No job may take longer than the bounds of the model that is read from them.

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <utility>

#include "amalthea/sketch.hpp"
#include "support/seeds.hpp"
#include "taktmap/analysis/analysis.hpp"
#include "taktmap/model/random.hpp"
#include "taktmap/requests/early_triggers.hpp"

namespace taktmap::testing {
namespace {

struct Statement {
  enum class Kind { work, trigger, set, wait };

  Kind kind = Kind::work;
  std::size_t other = 0;  ///< The task that is triggered, or for which the event is set.
  int count = 1;          ///< Of milliseconds, or the prescaler of a trigger.
  bool under_switch = false;
};

struct Program {
  int period = 0;  ///< 0 without a timer.
  bool is_triggered = false;
  bool waits = false;
  int core = 0;
  int priority = 0;
  std::vector<Statement> statements;
};

int drawn(Random& random, int least, int most) {
  return static_cast<int>(random.between(least, most));
}

std::vector<Program> random_programs(Random& random) {
  using enum Statement::Kind;
  std::vector<Program> programs(drawn(random, 3, 6));
  for (std::size_t id = 0; id < programs.size(); ++id) {
    Program& program = programs[id];
    program.core = drawn(random, 0, 1);
    program.priority = drawn(random, 1, 50);
    program.statements = {{work, 0, drawn(random, 1, 3)}, {work, 0, drawn(random, 1, 3)}};
    const auto add_to = [&](Program& source, Statement statement) {
      const int back = std::max(0, drawn(random, -2, 2));
      source.statements.insert(source.statements.end() - back, statement);
    };
    const int role = id == 0 ? 0 : drawn(random, 0, 5);
    program.is_triggered = role >= 2;
    if (role <= 2) program.period = 30 * drawn(random, 1, 2);
    for (int i = role == 5 ? 2 : role >= 2 ? 1 : 0; i > 0; --i) {
      add_to(programs[random.below(id)],
             {trigger, id, std::max(1, drawn(random, -1, 2)), drawn(random, 0, 3) == 0});
    }
    if (Program& setter = programs[random.below(std::max<std::size_t>(id, 1))];
        role == 1 && !setter.is_triggered) {
      program.period = setter.period;
      program.waits = true;
      add_to(setter, {set, id});
      program.statements.insert(program.statements.begin() + std::max(0, drawn(random, -1, 1)),
                                {wait, id});
    }
  }
  return programs;
}

std::string item_for(const Statement& statement) {
  const std::string other = fmt::format("p{}", statement.other);
  switch (statement.kind) {
    case Statement::Kind::work:
      return ticks(ms(statement.count).ns());
    case Statement::Kind::set:
      return on_event("SetEvent", other);
    case Statement::Kind::wait:
      return awaiting(other);
    case Statement::Kind::trigger:
      break;
  }
  const std::string fired = trigger(other, counter(statement.count));
  return statement.under_switch ? either(fired, "") : fired;
}

Sketch sketch_of(const std::vector<Program>& programs) {
  Sketch sketch;
  for (std::size_t id = 0; id < programs.size(); ++id) {
    const Program& program = programs[id];
    const std::string name = fmt::format("p{}", id);
    std::string items;
    for (const Statement& statement : program.statements) items += item_for(statement);
    std::string stimuli;
    if (program.period > 0) {
      sketch.stimuli += object("stimuli", "PeriodicStimulus", "name='" + name + "'",
                               in_ms("recurrence", program.period));
      stimuli = name + "?type=PeriodicStimulus ";
    }
    if (program.is_triggered) {
      sketch.stimuli += object("stimuli", "InterProcessStimulus", "name='" + name + "'");
      stimuli += name + "?type=InterProcessStimulus";
    }
    sketch.software += element("tasks", fmt::format("name='{}' stimuli='{}'", name, stimuli),
                               element("activityGraph", "", items));
    sketch.event(name).allocate(name, fmt::format("c{}", program.core), program.priority);
  }
  return sketch;
}

class ProgramRun {
 public:
  ProgramRun(const std::vector<Program>& programs, Random& random)
      : programs_(programs), random_(random), states_(programs.size()), longest_(programs.size()) {}

  /// By task: the longest time from an activation to the end of its job.
  std::vector<int> longest_responses() {
    // The tasks of one period have one offset, as a wait needs.
    const int offset = drawn(random_, 0, 29);
    for (now_ = 0; now_ < 600; ++now_) {
      for (std::size_t id = 0; id < programs_.size(); ++id) {
        const int period = programs_[id].period;
        if (period > 0 && now_ % period == (period == 30 ? 0 : offset))
          states_[id].activations.push_back(now_);
      }
      while (settle(0) || settle(1)) {
      }
      const std::array running{chosen_on(0), chosen_on(1)};
      for (const auto id : running) {
        if (id && --states_[*id].work_left == 0) advance(*id, now_ + 1);
      }
    }
    return longest_;
  }

 private:
  struct State {
    std::deque<int> activations;
    std::size_t next = 0;  ///< Among the statements.
    int work_left = 0;
    bool event = false;
    bool sleeps = false;
  };

  [[nodiscard]] std::optional<std::size_t> chosen_on(int core) const {
    std::optional<std::size_t> best;
    for (std::size_t id = 0; id < programs_.size(); ++id) {
      const State& state = states_[id];
      if (programs_[id].core != core || state.activations.empty() || (state.sleeps && !state.event))
        continue;
      if (!best || programs_[id].priority > programs_[*best].priority) best = id;
    }
    return best;
  }

  /// A counter may have any offset.
  bool counter_passes(const Statement& trigger) {
    int& count = counts_.try_emplace(&trigger, drawn(random_, 1, trigger.count)).first->second;
    return count++ % trigger.count == 0;
  }

  /// Returns whether the core's task had something to do that takes no time.
  bool settle(int core) {
    const auto id = chosen_on(core);
    if (!id || states_[*id].work_left > 0) return false;
    advance(*id, now_);
    return true;
  }

  /// Up to the next work, a wait that blocks, or the end of the job.
  void advance(std::size_t id, int time) {
    State& state = states_[id];
    for (; state.next < programs_[id].statements.size(); ++state.next) {
      const Statement& statement = programs_[id].statements[state.next];
      if (statement.kind == Statement::Kind::work) {
        state.work_left = drawn(random_, 0, 2) == 0 ? 1 : statement.count;
        ++state.next;
        return;
      }
      if (statement.kind == Statement::Kind::wait) {
        state.sleeps = !std::exchange(state.event, false);
        if (state.sleeps) return;
      } else if (statement.kind == Statement::Kind::set) {
        states_[statement.other].event = true;
      } else if ((!statement.under_switch || drawn(random_, 0, 3) > 0) &&
                 counter_passes(statement)) {
        states_[statement.other].activations.push_back(time);
      }
    }
    longest_[id] = std::max(longest_[id], time - state.activations.front());
    state.activations.pop_front();
    state.next = 0;
  }

  const std::vector<Program>& programs_;
  Random& random_;
  std::vector<State> states_;
  std::vector<int> longest_;
  std::map<const Statement*, int> counts_;
  int now_ = 0;
};

/// From the activation, which for a task that waits is that of the timer before it.
Duration bound_from_activation(const Model& model, const Deployment& deployment, TaskId id,
                               bool waits) {
  Model measured = model;
  Chain path{"path", {id}};
  while (waits && model.tasks[path.tasks.front()].triggered()) {
    path.tasks.insert(path.tasks.begin(), model.tasks[path.tasks.front()].after.front());
  }
  measured.chains = {path};
  const Bounds bounds = analyze(measured, deployment);
  return (waits ? bounds.chains[0] : bounds.tasks[id].response).value();
}

TEST(AmaltheaTriggeredRuns, StayWithinTheBounds) {
  std::size_t guaranteed = 0;
  const std::uint64_t seeds = seed_count(400);
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    Random random(seed);
    const std::vector<Program> programs = random_programs(random);
    const Imported imported = requests::fitted_to_own_mapping(sketch_of(programs).read());
    const Deployment& deployment = imported.mapping.value();
    if (!analyze(imported.model, deployment).schedulable()) continue;
    ++guaranteed;
    std::vector<Duration> bounds;
    for (TaskId id = 0; id < programs.size(); ++id) {
      bounds.push_back(bound_from_activation(imported.model, deployment, id, programs[id].waits));
    }
    for (int run = 0; run < 5; ++run) {
      const std::vector<int> longest = ProgramRun(programs, random).longest_responses();
      for (TaskId id = 0; id < programs.size(); ++id) {
        ASSERT_LE(ms(longest[id]).ns(), bounds[id].ns()) << "seed " << seed << ", task " << id;
      }
    }
  }
  EXPECT_GT(guaranteed, seeds / 5);
}

}  // namespace
}  // namespace taktmap::testing
