#include "taktmap/sweep/writers.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "taktmap/formats/json_writer.hpp"
#include "taktmap/formats/table/csv_writer.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/report/figures.hpp"
#include "taktmap/report/table.hpp"

namespace taktmap {
namespace {

using Json = nlohmann::ordered_json;

std::string policy_of(const SweepCase& one) {
  return one.policy ? std::string(word_for(*one.policy, policy_keywords)) : "";
}

std::string status_of(const SweepCase& one) {
  return one.error.empty() ? std::string(word_for(one.result.status, status_keywords)) : "error";
}

Tone tone_of(const SweepCase& one) {
  if (one.result.answer) return Tone::good;
  return one.error.empty() && one.result.status == Status::unknown ? Tone::warning : Tone::bad;
}

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

Json record(const SweepGrid& grid, const SweepCase& one) {
  const auto& [name, model] = grid.models[one.model];
  Json line{{"model", name},
            {"seconds", one.result.effort ? Json(one.result.effort->seconds) : Json()},
            {"error", text_or_null(one.error)}};
  // Neither a policy nor a scale changes the names, deadlines and limits that a result repeats.
  Result result = one.result;
  result.policy = one.policy;
  result.wcet_scale = one.scale;
  line.update(Json::parse(result_json(model, result)));
  line["status"] = status_of(one);
  return line;
}

std::string csv_cell(const Json& value) {
  if (value.is_null()) return "";
  return value.is_string() ? csv_text(value.get<std::string>()) : value.dump();
}

}  // namespace

std::string sweep_text(const SweepGrid& grid, const std::vector<SweepCase>& cases, Style style) {
  constexpr auto right = Table::Align::right;
  Table table({{"model"},
               {"scale", right},
               {"analysis"},
               {"policy"},
               {"objective"},
               {"status"},
               {"value", right},
               {"gap", right},
               {"time", right},
               {"error"}});
  for (const SweepCase& one : cases) {
    const Result& result = one.result;
    const double gap = result.gap().value_or(0);
    table.add({{grid.models[one.model].name},
               {grid.scales.empty() ? "" : fmt::format("{}", one.scale.approximate())},
               {std::string(word_for(result.analysis, analysis_keywords))},
               {policy_of(one)},
               {std::string(word_for(result.objective, objective_keywords))},
               {status_of(one), tone_of(one)},
               {result.answer ? score_text(result.objective, result.answer->value.value()) : ""},
               {gap > 0 ? percent(gap) : ""},
               {result.effort ? elapsed_text(result.effort->seconds) : ""},
               {one.error}});
  }
  return table.render(style);
}

std::string sweep_csv(const SweepGrid& grid, const std::vector<SweepCase>& cases) {
  std::string text =
      "model,wcet_scale,analysis,policy,objective,status,value,bound,gap,stop,seconds,error\n";
  for (const SweepCase& one : cases) {
    const Json line = record(grid, one);
    const Json& objective = line["objective"];
    std::vector<std::string> cells;
    for (const Json* value :
         {&line["model"], &line["wcet_scale"], &line["analysis"], &line["policy"],
          &objective["name"], &line["status"], &objective["value"], &objective["bound"],
          &objective["gap"], &line["stop"], &line["seconds"], &line["error"]}) {
      cells.push_back(csv_cell(*value));
    }
    text += join(cells, ",") + '\n';
  }
  return text;
}

std::string sweep_json_lines(const SweepGrid& grid, const std::vector<SweepCase>& cases) {
  std::string text;
  for (const SweepCase& one : cases) {
    // A file's name need not be UTF-8.
    text += printable(record(grid, one).dump(-1, ' ', false, Json::error_handler_t::replace));
    text += '\n';
  }
  return text;
}

}  // namespace taktmap
