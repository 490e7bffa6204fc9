#include "taktmap/studies/explain/alternatives.hpp"

#include "taktmap/studies/explain/edits.hpp"
#include "taktmap/studies/explain/outcomes.hpp"

namespace taktmap::explain {
namespace {

std::vector<Alternative> unused_places(const Model& model, const Deployment& deployment) {
  std::vector<Alternative> all;
  for (TaskId task = 0; task < model.tasks.size(); ++task) {
    const std::vector<Segment>& segments = model.tasks[task].segments;
    for (std::size_t segment = 0; segment < segments.size(); ++segment) {
      for (const Place place : segments[segment].places()) {
        if (place != deployment[task].places[segment]) all.push_back({task, segment, place});
      }
    }
  }
  return all;
}

std::optional<Alternative::InPlace> in_place(const Model& model, Deployment deployment,
                                             const Alternative& choice, Objective objective,
                                             const Budget& budget) {
  if (budget.spent()) throw CutShort{};
  Assignment& assignment = deployment[choice.task];
  assignment.places[choice.segment] = choice.place;
  const CoreTypeId type = model.platform.cores[assignment.core].type;
  if (!model.tasks[choice.task].cpu_time(type, assignment.places)) return std::nullopt;
  return outcome_of(
      assess(model, std::move(deployment), budget.analysis(), objective, budget.poll()));
}

}  // namespace

std::vector<Alternative> find_alternatives(const Model& model, const Assessment& answer,
                                           Objective objective, const Budget& budget) {
  std::vector<Alternative> all = unused_places(model, answer.deployment);
  for (std::size_t i = 0; i < all.size(); ++i) {
    try {
      all[i].in_place = in_place(model, answer.deployment, all[i], objective, budget);
    } catch (const CutShort&) {
      budget.note_shortfall();
      all.resize(i);
    }
  }
  if (model.tasks.size() > most_tasks_to_redeploy) return all;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Model forced = with_forced_place(model, all[i].task, all[i].segment, all[i].place);
    all[i].redeployed = redeployed(forced, objective, budget, all.size() - i);
  }
  return all;
}

}  // namespace taktmap::explain
