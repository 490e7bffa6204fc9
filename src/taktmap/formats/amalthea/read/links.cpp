#include "taktmap/formats/amalthea/read/links.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "taktmap/model/limits.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::amalthea {
namespace {

class Linker {
 public:
  Linker(Reading& reading, const Hardware& hardware, Software& software)
      : reading_(reading), hardware_(hardware), software_(software) {}

  void run() {
    for (TaskId id = 0; id < software_.tasks.size(); ++id) {
      const Task& task = software_.tasks[id];
      names_.insert(canonical(task.name));
      ids_.emplace(software_.sources[id].node, id);
      longest_ = std::max({longest_, task.period, task.deadline});
    }
    for (TaskId id = 0; id < software_.tasks.size(); ++id) link(id);
    for (const auto& [relay, source] : siblings_) {
      Task& task = software_.relays[relay].task;
      task.after = software_.tasks[source].after;
      task.join = software_.tasks[source].join;
      task.every = counted_again(task.every, software_.tasks[source].every);
    }
  }

 private:
  void link(TaskId id) {
    const Timing& timing = software_.sources[id].timing;
    std::vector<std::pair<std::int64_t, TaskId>> ranked;
    std::set<Node> sources;
    for (const Stream& stream : timing.streams) {
      const bool is_plain = stream.kind == Stream::Kind::end && stream.every == 1 &&
                            sources.insert(stream.source).second;
      ranked.emplace_back(stream.rank, is_plain ? ids_.at(stream.source) : add_relay(id, stream));
    }
    std::ranges::sort(ranked);
    Task& task = software_.tasks[id];
    for (const auto& [rank, source] : ranked) task.after.push_back(source);
    task.join = timing.join;
    task.every = timing.every;
  }

  TaskId add_relay(TaskId owner, const Stream& stream) {
    const Node process = software_.sources[owner].node;
    const TaskId id = software_.tasks.size() + software_.relays.size();
    if (id >= limits::tasks) {
      reading_.scope.fail(process, fmt::format("the limit is {} tasks", limits::tasks));
    }
    const std::string stem =
        fmt::format("{}/{}", software_.tasks[owner].name, name_of(stream.stimulus));
    // As an interrupt, it ends when it is released, whatever the priorities of the tasks are.
    Task relay{.name = stem,
               .period = stream.arrivals.period,
               .deadline = std::min(stream.arrivals.jitter + longest_, max_time),
               .jitter = stream.arrivals.jitter,
               .segments = {{.wcet = hardware_.on_cores(hardware_.nothing())}},
               .interrupt = true};
    while (!names_.insert(canonical(relay.name)).second) {
      relay.name = fmt::format("{}/{}", stem, ++repeats_[stem] + 1);
    }
    if (stream.kind != Stream::Kind::timer) relay.every = stream.every;
    if (stream.kind == Stream::Kind::end) relay.after = {ids_.at(stream.source)};
    if (stream.kind == Stream::Kind::arrival) {
      siblings_.emplace_back(software_.relays.size(), ids_.at(stream.source));
    }
    software_.relays.push_back({std::move(relay), owner});
    reading_.account.read(process,
                          "a stimulus reaches it through a task NAME/STIMULUS that takes no time");
    return id;
  }

  Reading& reading_;
  const Hardware& hardware_;
  Software& software_;
  std::map<Node, TaskId> ids_;  ///< Of a copied routine, that of its first copy.
  std::set<std::string> names_;
  std::map<std::string, std::size_t> repeats_;
  Duration longest_;
  std::vector<std::pair<std::size_t, TaskId>> siblings_;  ///< A relay, and whose arrivals it has.
};

}  // namespace

void link_tasks(Reading& reading, const Hardware& hardware, Software& software) {
  const auto is_triggered = [](const TaskSource& source) { return source.timing.triggered(); };
  if (std::ranges::any_of(software.sources, is_triggered))
    Linker(reading, hardware, software).run();
}

std::vector<TaskId> path_to(const Software& software, TaskId id) {
  std::vector<TaskId> path{id};
  while (software.task(path.back()).triggered()) {
    path.push_back(software.task(path.back()).after.front());
  }
  std::ranges::reverse(path);
  return path;
}

}  // namespace taktmap::amalthea
