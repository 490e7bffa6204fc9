#include "taktmap/formats/json_text.hpp"

#include "taktmap/model/text.hpp"

namespace taktmap::json_text {

using Json = nlohmann::ordered_json;

std::string laid_out(const Json& document) {
  const auto compact = [](const Json& value) { return printable(value.dump()); };
  std::string text;
  for (const auto& [key, value] : document.items()) {
    text += (text.empty() ? "{\n  \"" : ",\n  \"") + key + "\": ";
    if (!value.is_array() || value.empty()) {
      text += compact(value);
      continue;
    }
    for (std::size_t i = 0; i < value.size(); ++i) {
      text += i == 0 ? "[\n    " : ",\n    ";
      text += compact(value[i]);
    }
    text += "\n  ]";
  }
  return text + "\n}\n";
}

Json nanoseconds(std::optional<Duration> time) { return time ? Json(time->ns()) : Json(); }

Json task_entry(const Platform& platform, const PartialTask& task) {
  Json wcets = Json::object();
  for (CoreTypeId type = 0; type < task.wcet.size(); ++type) {
    if (task.wcet[type]) wcets[platform.core_types[type]] = task.wcet[type]->ns();
  }
  return {{"name", task.name},
          {"period_ns", nanoseconds(task.period)},
          {"deadline_ns", nanoseconds(task.deadline)},
          {"cpu_wcet_ns", std::move(wcets)}};
}

}  // namespace taktmap::json_text
