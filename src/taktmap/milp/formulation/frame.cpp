#include "taktmap/milp/formulation/frame.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace taktmap::milp {
namespace {

/// Rows, columns and coefficients together.
constexpr std::size_t max_entries = 3'000'000;
constexpr std::size_t entries_per_pulse = 20'000;

void require_room_for(std::size_t entries) {
  if (entries <= max_entries) return;
  throw InputError(
      fmt::format("the model is too large for a MILP: its program would pass the limit of {} "
                  "million rows, columns and coefficients; the search engine has no such limit",
                  max_entries / 1'000'000));
}

/// Constraint 1: each task has one core, of those that it allows and that can run it.
void choose_core(Frame& f, TaskId i) {
  const Task& task = f.model.tasks[i];
  std::vector<bool> runs;
  for (CoreTypeId t = 0; t < f.types(); ++t) runs.push_back(task.least_cpu_time(t).has_value());
  Expression cores;
  for (CoreId k = 0; k < f.cores(); ++k) {
    const CoreTypeId type = f.model.platform.cores[k].type;
    if (!task.allows(k) || !runs[type]) continue;
    const Expression x = f.program.binary(name("x", f.labels.tasks[i], f.labels.cores[k]));
    f.decisions.on_core[i][k] = x;
    f.decisions.on_type[i][type] += x;
    cores += x;
  }
  f.program.require(name("c1", f.labels.tasks[i]), equal(cores, 1));
}

/// Constraint 7: a segment runs in one of the places that it has code for.
std::vector<Decisions::Option> choose_place(Frame& f, TaskId i, std::size_t j) {
  const Segment& segment = f.model.tasks[i].segments[j];
  const std::string& task = f.labels.tasks[i];
  std::vector<Decisions::Option> options;
  Expression offloaded;
  for (const Offload& offload : segment.offloads) {
    const AcceleratorId q = offload.accelerator;
    options.push_back({q, f.program.binary(name("a", task, j, f.labels.accelerators[q]))});
    offloaded += options.back().chosen;
  }
  const bool has_cpu_code = !segment.places().front();
  if (has_cpu_code) options.push_back({std::nullopt, 1 - offloaded});
  f.program.require(name("c7", task, j), has_cpu_code ? offloaded <= 1 : equal(offloaded, 1));

  for (CoreTypeId t = 0; t < f.types(); ++t) {
    Expression impossible;
    for (const auto& [place, chosen] : options) {
      if (!segment.cpu_time(t, place)) impossible += chosen;
    }
    if (impossible.is_zero() || f.decisions.on_type[i][t].is_zero()) continue;
    f.program.require(name("c7", task, j, f.labels.types[t]),
                      f.decisions.on_type[i][t] + impossible <= 1);
  }
  return options;
}

}  // namespace

Frame::Frame(const Model& valid_model, Resolution resolution, const std::function<void()>& pulse)
    : model(valid_model),
      core_checkpoints(Checkpoints::of_cores(model)),
      ruler(model, resolution),
      labels(model) {
  // Both formulations have several entries for each pair of tasks and each core.
  require_room_for(tasks() * tasks() * std::max<std::size_t>(cores(), 8));
  program.on_growth = [pulse, last = std::size_t{0}](std::size_t entries) mutable {
    require_room_for(entries);
    if (!pulse || entries < last + entries_per_pulse) return;
    last = entries;
    pulse();
  };
  decisions = {.on_core = zeros(tasks(), cores()),
               .on_type = zeros(tasks(), types()),
               .preempts = zeros(tasks(), tasks()),
               .outranks = zeros(tasks(), tasks())};
  for (TaskId i = 0; i < tasks(); ++i) response.push_back(program.real(name("R", labels.tasks[i])));
  for (TaskId i = 0; i < tasks(); ++i) {
    choose_core(*this, i);
    auto& segments = decisions.places.emplace_back();
    for (std::size_t j = 0; j < model.tasks[i].segments.size(); ++j) {
      segments.push_back(choose_place(*this, i, j));
    }
  }
}

std::vector<User> Frame::users_of(AcceleratorId accelerator) const {
  std::vector<User> users;
  const std::string& device = labels.accelerators[accelerator];
  for (TaskId i = 0; i < tasks(); ++i) {
    User user{.task = i, .label = name(labels.tasks[i], device)};
    for (std::size_t j = 0; j < model.tasks[i].segments.size(); ++j) {
      const Offload* offload = model.tasks[i].segments[j].offload_to(accelerator);
      if (offload == nullptr) continue;
      const double time = ruler.cost(offload->wcet);
      user.requests.push_back(
          {name(labels.tasks[i], j, device), time, decisions.placed(i, j, accelerator)});
      user.longest = std::max(user.longest, time);
      user.total += time;
    }
    if (!user.requests.empty()) users.push_back(std::move(user));
  }
  return users;
}

Expression Frame::cpu_time(TaskId task, std::size_t segment, Place place) const {
  Expression time;
  for (CoreTypeId t = 0; t < types(); ++t) {
    const auto cost = model.tasks[task].segments[segment].cpu_time(t, place);
    if (cost) time += ruler.cost(*cost) * decisions.on_type[task][t];
  }
  return time;
}

double Frame::most_cpu_time(TaskId task) const {
  Duration most;
  for (CoreTypeId t = 0; t < types(); ++t) {
    Duration total;
    for (const Segment& segment : model.tasks[task].segments) {
      Duration longest;
      for (const Place place : segment.places()) {
        longest = std::max(longest, segment.cpu_time(t, place).value_or(Duration{}));
      }
      total += longest;
    }
    most = std::max(most, total);
  }
  return ruler.time(std::min(most, model.tasks[task].deadline));
}

std::int64_t Frame::jobs(const Checkpoints& checkpoints, TaskId task, Duration window) const {
  // The jitter is negative only for a task that would miss its deadline by using the resource.
  return ceil_div(window + std::max(checkpoints.jitter(task), Duration{}),
                  model.tasks[task].period);
}

}  // namespace taktmap::milp
