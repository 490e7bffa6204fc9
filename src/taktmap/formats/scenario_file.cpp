#include "taktmap/formats/scenario_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "taktmap/formats/files.hpp"
#include "taktmap/formats/json_text.hpp"
#include "taktmap/formats/numbers.hpp"
#include "taktmap/formats/version.hpp"
#include "taktmap/formats/yaml/names.hpp"
#include "taktmap/model/duration_text.hpp"

namespace taktmap {
namespace {

using simulation::Deviation;
using simulation::Scenario;
using yaml::Field;
using yaml::Fields;

constexpr auto scenario_keys =
    std::to_array<std::string_view>({"format", "length_ns", "tasks", "deviations"});
constexpr auto arrival_keys = std::to_array<std::string_view>({"name", "offset_ns"});
constexpr auto deviation_keys =
    std::to_array<std::string_view>({"task", "job", "segment", "kind", "amount_ns"});

/// From 0 to `most`, and 0 if it is left out.
std::int64_t count_in(const std::optional<Field>& field, std::int64_t most) {
  return field ? field->parse(parse_integer, 0, most) : 0;
}

class ScenarioReader {
 public:
  ScenarioReader(const Model& model, const Deployment& deployment)
      : model_(model), deployment_(deployment), tasks_("task", model.tasks) {
    scenario_.offsets.resize(model.tasks.size());
  }

  Scenario read(const Field& root) && {
    if (find(*root.node, "status") != nullptr || find(*root.node, "cores") != nullptr) {
      fail(*root.node, "this is not a scenario, such as --save-scenario writes");
    }
    const Fields fields(root, scenario_keys);
    scenario_.length =
        Duration{count_in(fields.required("length_ns"), simulation::max_length.ns())};
    const Field tasks = fields.required("tasks");
    if (tasks.items().empty()) fail(*tasks.node, "the scenario lists no tasks");
    yaml::for_each("task", tasks.items(), [&](const Field& entry) { add_task(entry); });
    yaml::for_each("deviation", fields.items("deviations"),
                   [&](const Field& entry) { add_deviation(entry); });

    std::ranges::stable_sort(entries_, &Deviation::precedes, &Entry::deviation);
    for (const auto& [deviation, node] : entries_) {
      if (!scenario_.deviations.empty() && !scenario_.deviations.back().precedes(deviation)) {
        fail(*node, "this deviation is given twice");
      }
      if (deviation.amount > largest_amount(model_, deployment_, scenario_, deviation)) {
        fail(*node, fmt::format("with its other deviations, the job takes less than its bcet of {}",
                                to_string(model_.tasks[deviation.task].bcet)));
      }
      scenario_.deviations.push_back(deviation);
    }
    return std::move(scenario_);
  }

 private:
  struct Entry {
    Deviation deviation;
    const yaml::Node* node = nullptr;
  };

  void add_task(const Field& entry) {
    const Fields fields(entry, arrival_keys);
    const Field name = fields.required("name");
    const TaskId task = tasks_.at(name);
    const Duration offset{count_in(fields.optional("offset_ns"), simulation::max_length.ns())};
    if (model_.tasks[task].triggered() && offset != Duration{}) {
      fail(*fields.required("offset_ns").node,
           "a task with 'after' has no offset: give one to the timer that triggers it");
    }
    if (std::exchange(scenario_.offsets[task], offset)) {
      fail(*name.node, "the name is given twice");
    }
  }

  void add_deviation(const Field& entry) {
    const Fields fields(entry, deviation_keys);
    const Field name = fields.required("task");
    const TaskId task = tasks_.at(name);
    if (!scenario_.offsets[task]) fail(*name.node, "its task is not among the scenario's tasks");
    const std::int64_t segment =
        count_in(fields.optional("segment"), std::ssize(model_.tasks[task].segments) - 1);
    const Field amount = fields.required("amount_ns");
    const Deviation deviation{task, count_in(fields.required("job"), INT64_MAX),
                              static_cast<std::size_t>(segment),
                              fields.required("kind").keyword(simulation::deviation_keywords),
                              Duration{count_in(amount, INT64_MAX)}};
    if (deviation.kind == Deviation::Kind::late_arrival && model_.tasks[task].triggered()) {
      fail(*fields.required("kind").node,
           "a task with 'after' arrives when its source ends: delay its timer, or its release");
    }
    const Duration most = largest_amount(model_, deployment_, deviation);
    if (deviation.amount > most) {
      fail(*amount.node, fmt::format("amount_ns is {}, and this model and deployment allow {}",
                                     deviation.amount.ns(), most.ns()));
    }
    entries_.push_back({deviation, entry.node});
  }

  const Model& model_;
  const Deployment& deployment_;
  yaml::Names tasks_;
  Scenario scenario_;
  std::vector<Entry> entries_;
};

}  // namespace

std::string scenario_json(const Model& model, const Scenario& scenario) {
  nlohmann::ordered_json document{{"format", format_version},
                                  {"length_ns", scenario.length.ns()},
                                  {"tasks", nlohmann::ordered_json::array()},
                                  {"deviations", nlohmann::ordered_json::array()}};
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    const auto offset = scenario.offsets[id];
    if (!offset) continue;
    document["tasks"].push_back({{"name", model.tasks[id].name}});
    if (!model.tasks[id].triggered()) document["tasks"].back()["offset_ns"] = offset->ns();
  }
  for (const Deviation& deviation : scenario.deviations) {
    if (!scenario.offsets[deviation.task]) continue;
    document["deviations"].push_back(
        {{"task", model.tasks[deviation.task].name},
         {"job", deviation.job},
         {"segment", deviation.segment},
         {"kind", word_for(deviation.kind, simulation::deviation_keywords)},
         {"amount_ns", deviation.amount.ns()}});
  }
  return laid_out(document);
}

Scenario parse_scenario(const Model& model, const Deployment& deployment, std::string_view bytes,
                        const std::string& file) {
  return yaml::read_document(
      bytes, file, [&](const Field& root) { return ScenarioReader(model, deployment).read(root); });
}

Scenario load_scenario(const Model& model, const Deployment& deployment,
                       const std::filesystem::path& path) {
  return parse_scenario(model, deployment, read_file(path), path.string());
}

std::filesystem::path save_new_scenario(const Model& model, const Scenario& scenario,
                                        const std::filesystem::path& folder) {
  for (int number = 1;; ++number) {
    std::filesystem::path path = folder / fmt::format("taktmap-scenario-{}.json", number);
    std::error_code unknown;  // Then writing fails too, and says why.
    if (std::filesystem::exists(std::filesystem::symlink_status(path, unknown))) continue;
    write_file(path, scenario_json(model, scenario));
    return path;
  }
}

}  // namespace taktmap
