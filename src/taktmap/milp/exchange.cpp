// The way out to other solvers, and the way back.

#include <fmt/core.h>

#include "taktmap/milp/formulation/encoding.hpp"
#include "taktmap/milp/program/solution_reader.hpp"
#include "taktmap/milp/program/writers.hpp"
#include "taktmap/model/validation.hpp"

namespace taktmap::milp {
namespace {

std::vector<std::string> header(Objective objective, Formulation formulation, TimeUnit unit) {
  const std::string_view unit_word = word_for(unit, time_unit_keywords);
  return {fmt::format("taktmap: {} formulation of the checkpoint analysis",
                      word_for(formulation, formulation_keywords)),
          fmt::format("time unit: {}", unit_word),
          fmt::format("objective: {}, {}", word_for(objective, objective_keywords),
                      is_latency(objective) ? "in the time unit" : "a plain number")};
}

Deployment deployment_in(const Model& model, Objective objective, Formulation formulation,
                         std::string_view text, const std::string& file) {
  const Encoding encoding = encode(model, objective, formulation, Resolution::exact);
  const std::vector<double> values = read_solution(encoding.program, text, file);
  try {
    return deployment_at(model, encoding.decisions, values);
  } catch (const InputError& error) {
    throw InputError({file}, error.cause());
  }
}

Deployment deployment_in_either(const Model& model, Objective objective, std::string_view text,
                                const std::string& file) {
  try {
    return deployment_in(model, objective, Formulation::strong, text, file);
  } catch (const OtherProgram& strong) {
    try {
      return deployment_in(model, objective, Formulation::paper, text, file);
    } catch (const OtherProgram& paper) {
      // The one that got further is more likely the one that was meant.
      throw OtherProgram(paper.where().line > strong.where().line ? paper : strong);
    }
  }
}

}  // namespace

void require_encoded(Analysis analysis) {
  if (analysis == encoded_analysis) return;
  throw InputError(fmt::format(
      "the MILP encodes the checkpoint analysis, not {}: use that one, or the search engine",
      word_for(analysis, analysis_keywords)));
}

std::string program_text(const Model& model, std::optional<Objective> objective,
                         Formulation formulation, FileFormat format) {
  validate(model);
  const Objective goal = objective_for(model, objective);
  const Encoding encoding = encode(model, goal, formulation, Resolution::exact);
  return (format == FileFormat::lp ? lp_text : mps_text)(
      encoding.program, header(goal, formulation, encoding.ruler.unit()));
}

Result check_solution(const Model& model, std::optional<Objective> objective,
                      std::optional<Formulation> formulation, std::string_view text,
                      const std::string& file) {
  validate(model);
  const Objective goal = objective_for(model, objective);
  Result result = evaluate(model,
                           formulation ? deployment_in(model, goal, *formulation, text, file)
                                       : deployment_in_either(model, goal, text, file),
                           encoded_analysis, goal);
  if (result.status == Status::schedulable) result.status = Status::feasible;
  return result;
}

}  // namespace taktmap::milp
