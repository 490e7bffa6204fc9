#include "taktmap/formats/json_text.hpp"
#include "taktmap/formats/version.hpp"
#include "taktmap/output/json/documents.hpp"

namespace taktmap::trial {
namespace {

Json chain_json(const Model& model, const Outcome& outcome, ChainId id) {
  const Chain& chain = model.chains[id];
  Json entry{{"name", chain.name},
             {"communication", word_for(chain.communication, communication_keywords)},
             {"assumes_zero_offsets", chain.communication == Communication::let}};
  for (const auto& [metric, key] : limit_keywords)
    entry[std::string(key) + "_ns"] = nanoseconds_json(chain.limit(metric));
  for (const auto& [metric, word] : simulation::metric_keywords) {
    const std::string key = std::string(word) + "_ns";
    entry[metric == simulation::Metric::latency ? "observed_ns" : "observed_" + key] =
        nanoseconds_json(outcome.findings.chains[id][metric].observed);
    entry[key] = nanoseconds_json(outcome.promises.chains[id][metric]);
  }
  return entry;
}

Json excess_json(const Model& model, const Excess& excess) {
  return {
      {"name", excess.metric ? model.chains[excess.index].name : model.tasks[excess.index].name},
      {"metric",
       excess.metric ? word_for(*excess.metric, simulation::metric_keywords) : "response"},
      {"observed_ns", nanoseconds_json(excess.worst.observed)},
      {"bound_ns", excess.bound.ns()}};
}

}  // namespace

std::string outcome_json(const Model& model, const Outcome& outcome) {
  Json document{{"format", format_version},
                {"status", word_for(outcome.verdict(), verdict_keywords)},
                {"analysis", word_for(outcome.analysis, analysis_keywords)},
                {"policy", word_json(outcome.policy, policy_keywords)},
                {"wcet_scale", outcome.wcet_scale.approximate()},
                {"seed", outcome.seed ? Json(*outcome.seed) : Json()},
                {"scenarios", outcome.findings.scenarios},
                {"interrupted", outcome.stop == Stop::interrupt},
                {"stop", word_json(outcome.stop, stop_keywords)},
                {"tasks", Json::array()},
                {"chains", Json::array()},
                {"exceeded", Json::array()}};
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    const Task& task = model.tasks[id];
    const auto observed = outcome.findings.tasks[id].observed;
    document["tasks"].push_back({{"name", task.name},
                                 {"observed_ns", nanoseconds_json(observed)},
                                 {"response_ns", nanoseconds_json(outcome.promises.responses[id])},
                                 {"deadline_ns", task.deadline.ns()},
                                 {"missed", observed > task.deadline}});
  }
  for (ChainId id = 0; id < model.chains.size(); ++id) {
    document["chains"].push_back(chain_json(model, outcome, id));
  }
  for (const Excess& excess : excesses(outcome.promises, outcome.findings)) {
    document["exceeded"].push_back(excess_json(model, excess));
  }
  return laid_out(document);
}

}  // namespace taktmap::trial
