#include "taktmap/output/csv/csv.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <span>

#include "taktmap/analysis/chains/metrics.hpp"
#include "taktmap/formats/words.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/model/triggers.hpp"
#include "taktmap/output/json/sweep.hpp"
#include "taktmap/output/text/figures.hpp"

namespace taktmap {
namespace {

std::string time_cell(std::optional<Duration> time) {
  return time ? std::to_string(time->ns()) : "";
}

std::string csv_cell(const nlohmann::ordered_json& value) {
  if (value.is_null()) return "";
  return value.is_string() ? csv_text(value.get<std::string>()) : value.dump();
}

/// The columns that only a model with pipelines, or with limits on other metrics, gets. Each text
/// starts with its comma.
class PipelineColumns {
 public:
  PipelineColumns(const Model& model, const Assessment& assessment)
      : model_(model),
        assessment_(assessment),
        executors_(executors_by_task(model)),
        shown_(has_pipelines(model)) {
    for (const Chain& chain : model.chains) {
      for (const auto& [metric, word] : metrics) shown_ = shown_ || chain.limit(metric);
    }
  }

  [[nodiscard]] std::string titles() const {
    if (!shown_) return "";
    std::string text = ",after,executor";
    for (const auto& [metric, word] : metrics) text += fmt::format(",max_{0}_ns,{0}_ns", word);
    return text;
  }

  [[nodiscard]] std::string of_task(TaskId id) const {
    if (!shown_) return "";
    const auto executor = executors_[id];
    return fmt::format(",{},{}{}", csv_text(sources_text(model_, model_.tasks[id])),
                       executor ? csv_text(model_.executors[*executor].name) : "",
                       std::string(2 * metrics.size(), ','));
  }

  [[nodiscard]] std::string of_chain(ChainId id) const {
    if (!shown_) return "";
    std::string text = ",,";
    for (const auto& [metric, word] : metrics) {
      text += fmt::format(
          ",{},{}", time_cell(model_.chains[id].limit(metric)),
          time_cell(chain_metric(model_, assessment_.deployment, assessment_.bounds, id, metric)));
    }
    return text;
  }

 private:
  static constexpr auto metrics =
      std::span(metric_keywords).subspan<1>();  ///< All but the latency.

  const Model& model_;
  const Assessment& assessment_;
  std::vector<std::optional<std::size_t>> executors_;
  bool shown_;
};

}  // namespace

std::string csv_text(std::string_view text) {
  std::string cell = printable(text);
  if (trim(cell).find_first_of("=+-@") == 0) cell = '\'' + cell;
  if (cell.find_first_of(",;\"") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (const char c : cell) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string assessment_csv(const Model& model, const Assessment& assessment) {
  const Bounds& bounds = assessment.bounds;
  std::vector<bool> task_fails(model.tasks.size());
  std::vector<bool> chain_fails(model.chains.size());
  for (const Violation& violation : bounds.violations) {
    if (violation.kind == Violation::Kind::chain_limit) {
      chain_fails[violation.index] = true;
    } else if (violation.kind == Violation::Kind::core_not_allowed) {
      task_fails[violation.index] = true;
    } else {
      task_fails[violation.task] = task_fails[violation.other] = true;
    }
  }
  const PipelineColumns more(model, assessment);
  std::string text =
      "name,kind,core,cpu,priority,offload,period_ns,deadline_ns,response_ns,max_latency_ns,"
      "latency_ns,guaranteed" +
      more.titles() + '\n';
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    const Task& task = model.tasks[id];
    const Assignment& assignment = assessment.deployment[id];
    const Core& core = model.platform.cores[assignment.core];
    const auto response = bounds.tasks[id].response;
    text += fmt::format("{},task,{},{},{},{},{},{},{},,,{}{}\n", csv_text(task.name),
                        csv_text(core.name), core.cpu, assignment.priority,
                        csv_text(places_text(model, assignment.places, "core", " | ")),
                        task.period.ns(), task.deadline.ns(), time_cell(response),
                        response && !task_fails[id] ? "yes" : "no", more.of_task(id));
  }
  for (ChainId id = 0; id < model.chains.size(); ++id) {
    const Chain& chain = model.chains[id];
    text += fmt::format("{},chain,,,,,,,,{},{},{}{}\n", csv_text(chain.name),
                        time_cell(chain.max_latency), time_cell(bounds.chains[id]),
                        bounds.chains[id] && !chain_fails[id] ? "yes" : "no", more.of_chain(id));
  }
  return text;
}

std::string sweep_csv(const SweepGrid& grid, const std::vector<SweepCase>& cases) {
  std::string text =
      "model,wcet_scale,analysis,policy,objective,status,value,bound,gap,stop,seconds,error\n";
  for (const SweepCase& one : cases) {
    const auto line = sweep_record(grid, one);
    const auto& objective = line["objective"];
    std::vector<std::string> cells;
    for (const auto* value :
         {&line["model"], &line["wcet_scale"], &line["analysis"], &line["policy"],
          &objective["name"], &line["status"], &objective["value"], &objective["bound"],
          &objective["gap"], &line["stop"], &line["seconds"], &line["error"]}) {
      cells.push_back(csv_cell(*value));
    }
    text += join(cells, ",") + '\n';
  }
  return text;
}

}  // namespace taktmap
