#pragma once

// The values that several documents have.

#include "taktmap/analysis/objective.hpp"
#include "taktmap/formats/json_text.hpp"
#include "taktmap/model/triggers.hpp"

namespace taktmap {

inline Json score_json(Objective objective, const std::optional<Score>& score) {
  if (!score) return nullptr;
  if (is_latency(objective)) return static_cast<std::int64_t>(*score);
  return static_cast<double>(*score);
}

inline Json place_json(const Model& model, Place place) {
  return place ? Json(model.platform.accelerators[*place].name) : Json();
}

inline Json names_json(const Model& model, const std::vector<TaskId>& tasks) {
  Json names = Json::array();
  for (const TaskId task : tasks) names.push_back(model.tasks[task].name);
  return names;
}

/// "max_data_age_ns"
inline std::string limit_key(Metric metric) {
  return std::string(word_for(metric, limit_keywords)) + "_ns";
}

inline void add_hops_and_limits(Json& object, const Model& model, const Chain& chain) {
  Json& hops = object["hops"] = Json::array();
  for (std::size_t i = 1; i < chain.tasks.size(); ++i)
    hops.push_back(triggers(model, chain.tasks[i - 1], chain.tasks[i]) ? "triggered" : "sampled");
  for (const auto& [metric, key] : limit_keywords)
    object[limit_key(metric)] = nanoseconds_json(chain.limit(metric));
}

inline void add_assignment(Json& object, const Model& model, const Assignment& assignment) {
  object["core"] = model.platform.cores[assignment.core].name;
  object["priority"] = assignment.priority;
  Json& places = object["offload"] = Json::array();
  for (const Place place : assignment.places) places.push_back(place_json(model, place));
}

}  // namespace taktmap
