// A triggered task has one stimulus, which each of its sources fires as its last item. A counter
// there stands for `every`, and under `join: all` it also counts one trigger from each source.

#include <fmt/core.h>

#include <algorithm>

#include "taktmap/formats/amalthea/write/draft.hpp"
#include "taktmap/model/duration_text.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/model/triggers.hpp"

namespace taktmap::amalthea {

void refuse_inexpressible(const Model& model) {
  if (!model.executors.empty()) {
    throw InputError(
        fmt::format("the model has 'executors', such as {}, and Amalthea has no thread "
                    "that runs callbacks",
                    quote(model.executors.front().name)));
  }
  const std::vector<bool> matched = matched_joins(model);
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    if (!model.tasks[id].joins(Join::all) || matched[id]) continue;
    throw InputError(fmt::format(
        "task {} has 'join: all' of sources that do not follow one periodic task at one rate, and "
        "no stimulus of Amalthea's keeps only the newest of each",
        quote(model.tasks[id].name)));
  }
}

std::string draft_trigger_stimulus(Draft& draft, TaskId id) {
  const Task& task = draft.model.tasks[id];
  const Node stimulus = add_object(draft.part("stimuliModel"), "stimuli", "InterProcessStimulus",
                                   {{"name", task.name}});
  if (task.join && !task.joins(Join::any)) {
    add_property(stimulus, key::join, word_for(*task.join, join_keywords));
  }
  if (task.jitter > Duration{}) add_property(stimulus, key::jitter, to_string(task.jitter));
  const std::int64_t count = task.every * (task.joins(Join::all) ? std::ssize(task.after) : 1);
  if (count > 1) {
    add_element(stimulus, "counter",
                {{"prescaler", std::to_string(count)}, {"offset", std::to_string(count - 1)}});
  }
  return reference_to(task.name, "InterProcessStimulus");
}

void draft_triggers(Draft& draft, TaskId id, Node items) {
  for (const TaskId next : draft.successors[id]) {
    const Task& task = draft.model.tasks[next];
    const Node trigger =
        add_object(items, "items", "InterProcessTrigger",
                   {{"stimulus", reference_to(task.name, "InterProcessStimulus")}});
    if (std::ranges::is_sorted(task.after)) continue;
    add_property(trigger, key::position,
                 std::to_string(std::ranges::find(task.after, id) - task.after.begin()));
  }
}

}  // namespace taktmap::amalthea
