#include "taktmap/model/validation.hpp"

#include <fmt/core.h>

namespace taktmap {

void validate(const Model& model) {
  if (model.tasks.empty()) throw InputError("the model has no tasks");
  if (model.platform.cores.empty()) throw InputError("the model has no cores");
}

void validate(const Model& model, const Deployment& deployment) {
  if (deployment.size() != model.tasks.size()) {
    throw InputError(fmt::format("the deployment has {} tasks and the model {}", deployment.size(),
                                 model.tasks.size()));
  }
}

}  // namespace taktmap
