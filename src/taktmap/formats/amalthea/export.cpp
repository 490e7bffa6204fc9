#include "taktmap/formats/amalthea/export.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "taktmap/formats/amalthea/reader.hpp"
#include "taktmap/formats/amalthea/write/allocations.hpp"
#include "taktmap/formats/amalthea/write/draft.hpp"
#include "taktmap/model/changes.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::amalthea {
namespace {

constexpr const char* new_file_name = "model.amxmi";

std::string why_not_expressed(const Model& model, const std::vector<Change>& changes) {
  const auto routine = std::ranges::find_if(
      changes, [&](const Change& change) { return model.tasks[change.task].interrupt; });
  if (routine == changes.end()) {
    return fmt::format(
        "the scheduler of task {} ranks by period or deadline: change it to "
        "FixedPriorityPreemptive",
        quote(model.tasks[changes.front().task].name));
  }
  return fmt::format(
      "the interrupt routine {} stays on the cores of its controller, above every task and at one "
      "priority on all of them",
      quote(model.tasks[routine->task].name));
}

/// What was written is read again, since a scheduler may not do as the priorities say.
std::vector<Input> with_deployment(const Origin& origin, const Model& model,
                                   const Deployment& deployment) {
  Allocated written = with_allocations(origin, model, deployment);
  ImportOptions options = origin.options;
  options.rank_ties = false;
  const Imported again = read_model({std::move(written.inputs), options});
  if (!again.mapping) {
    throw InputError("the document cannot express this deployment: " + again.why_no_mapping);
  }
  Deployment wanted = deployment;
  Deployment got = *again.mapping;
  for (TaskId relay = written.tasks; relay < wanted.size(); ++relay) {
    wanted[relay].priority = INT64_MAX;
    got[relay] = wanted[relay];
  }
  const std::vector<Change> changes = changes_between(model, wanted, got);
  const auto is_immaterial = [&](const Change& change) {
    return model.tasks[change.task].interrupt && !change.core && !written.orders_routines;
  };
  if (!std::ranges::all_of(changes, is_immaterial)) {
    throw InputError("the document cannot express this deployment, as " +
                     why_not_expressed(model, changes));
  }
  return again.origin->inputs;
}

}  // namespace

std::string new_document(const Model& model, const std::optional<Deployment>& deployment) {
  refuse_inexpressible(model);
  Draft draft(model);
  draft_platform(draft);
  draft_locks(draft);
  draft_tasks(draft, deployment);
  draft_requirements(draft);
  if (!deployment) return draft.text();
  const Origin origin{.inputs = {input_of(new_file_name, draft.text())}};
  return with_deployment(origin, model, *deployment).front().members.front().content;
}

std::vector<File> export_files(const Imported& input, const std::optional<Deployment>& deployment) {
  if (!input.origin) return {{new_file_name, new_document(input.model, deployment)}};
  std::vector<File> files;
  for (Input& each : deployment ? with_deployment(*input.origin, input.model, *deployment)
                                : std::vector(input.origin->inputs)) {
    const std::string name = std::filesystem::path(each.path).filename();
    if (std::ranges::count(files, name, &File::name) > 0) {
      throw InputError(
          fmt::format("two of the model's files are called {}: rename one", quote(name)));
    }
    files.push_back({name, each.archive ? pack(each.members) : std::move(each.members[0].content)});
  }
  return files;
}

}  // namespace taktmap::amalthea
