#include "taktmap/formats/import/summary.hpp"

#include <algorithm>

#include "taktmap/formats/json_text.hpp"
#include "taktmap/formats/json_writer.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/model/validation.hpp"

namespace taktmap {
namespace {

using Summary = nlohmann::ordered_json;

constexpr std::size_t most_stops_in_message = 4;

bool is_valid_model(const Model& model) {
  try {
    validate(model);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

Summary partial_task_json(const Platform& platform, const PartialTask& task) {
  Summary wcets = Summary::object();
  for (CoreTypeId type = 0; type < task.wcet.size(); ++type) {
    if (task.wcet[type]) wcets[platform.core_types[type]] = task.wcet[type]->ns();
  }
  return {{"name", task.name},
          {"period_ns", json_text::nanoseconds(task.period)},
          {"deadline_ns", json_text::nanoseconds(task.deadline)},
          {"cpu_wcet_ns", std::move(wcets)}};
}

}  // namespace

bool is_stopped(const Imported& imported) {
  return std::ranges::any_of(imported.notes, &Note::stops);
}

std::string stops_text(const std::vector<Note>& notes) {
  std::vector<std::string> stops;
  for (const Note& note : notes) {
    if (note.stops) stops.push_back(note.text);
  }
  const std::size_t more = stops.size() - std::min(stops.size(), most_stops_in_message);
  stops.resize(stops.size() - more);
  return join(stops, ". Also, ") +
         (more > 0 ? ". 'taktmap check' lists " + std::to_string(more) + " more" : "");
}

std::vector<PartialTask> tasks_read(const Imported& imported) {
  std::vector<PartialTask> tasks;
  for (const Task& task : imported.model.tasks) {
    CostByType wcet(imported.model.platform.core_types.size());
    for (CoreTypeId type = 0; type < wcet.size(); ++type) {
      wcet[type] = task.cpu_time(type, std::vector<Place>(task.segments.size()));
    }
    tasks.push_back({task.name, task.period, task.deadline, std::move(wcet)});
  }
  tasks.insert(tasks.end(), imported.partial_tasks.begin(), imported.partial_tasks.end());
  return tasks;
}

std::string summary_json(const Imported& imported) {
  const Model& model = imported.model;
  if (imported.notes.empty()) return check_json(model);
  Summary document =
      Summary::parse(check_json(is_valid_model(model) ? model : Model{model.name, model.platform}));
  document["tasks"] = Summary::array();
  for (const PartialTask& task : tasks_read(imported)) {
    document["tasks"].push_back(partial_task_json(model.platform, task));
  }
  document["has_mapping"] = imported.mapping.has_value();
  for (const Note& note : imported.notes) {
    document["notes"].push_back({{"kind", word_for(note.kind, note_keywords)},
                                 {"stops", note.stops},
                                 {"text", printable(note.text)}});
  }
  return json_text::laid_out(document);
}

}  // namespace taktmap
