#pragma once

#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "taktmap/model/deployment.hpp"
#include "taktmap/model/model.hpp"

namespace taktmap {

/// A key of the model file, or a position in one of the model's lists.
using Step = std::variant<std::string_view, std::size_t>;

/// The way to a part of a model or deployment, such as {"tasks", 3, "deadline"}.
using Path = std::vector<Step>;

/// A broken rule. A reader follows `path` to say where in its file the fault is.
class ValidationError : public InputError {
 public:
  ValidationError(Path path, const std::string& cause)
      : InputError(cause), path_(std::move(path)) {}

  [[nodiscard]] const Path& path() const { return path_; }

 private:
  Path path_;
};

/// Throws ValidationError unless the platform is well formed and within the stated limits.
void validate(const Platform& platform);

/// Throws ValidationError unless the model is well formed and within the stated limits. Then:
/// - a task's jitter, blocking and the largest costs of its segments add up to at most `max_time`;
/// - so do all the accelerator times of the model;
/// - the periods and deadlines along all chains add up to less than 2^63 ns;
/// - those of each pipeline add up to at most `max_time`.
void validate(const Model& model);

/// Throws ValidationError unless the deployment can be analysed: every task on a core that can run
/// it, every segment in a place that it has, and each executor on one core at one priority. Whether
/// it is any good is not asked. The model must be valid.
void validate(const Model& model, const Deployment& deployment);

}  // namespace taktmap
