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
  for (const Task& task : imported.model.tasks) tasks.push_back(outline_of(task));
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
    document["tasks"].push_back(json_text::task_entry(model.platform, task));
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
