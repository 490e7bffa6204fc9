#include "taktmap/model/validation/rules.hpp"

#include <fmt/core.h>

#include <optional>

#include "taktmap/model/limits.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::validation {
namespace {

std::optional<std::string> fault_in_name(std::string_view name) {
  if (name.size() > limits::name_bytes) {
    return fmt::format("the name is longer than the limit of {} bytes", limits::name_bytes);
  }
  if (valid_utf8_length(name) < name.size()) return "the name is not valid UTF-8";
  return std::nullopt;
}

}  // namespace

void Subject::fail(const Path& within, std::string_view cause) const {
  Path path{list, index};
  path.insert(path.end(), within.begin(), within.end());
  throw ValidationError(
      path, fmt::format("{} {}: {}", noun, name.empty() ? std::to_string(index + 1) : quote(name),
                        cause));
}

void UniqueNames::add(const Subject& subject) {
  if (subject.name.empty()) subject.fail({"name"}, "the name is empty");
  if (const auto fault = fault_in_name(subject.name)) subject.fail({"name"}, *fault);
  if (!seen_.insert(canonical(subject.name)).second) {
    subject.fail({"name"}, "the name is given twice");
  }
}

void check_label(std::string_view label, const Path& path) {
  if (const auto fault = fault_in_name(label)) throw ValidationError(path, *fault);
}

void check_count(std::string_view list, std::size_t count, std::size_t limit) {
  if (count <= limit) return;
  throw ValidationError(
      {list}, fmt::format("the model has {} {}, and the limit is {}", count, list, limit));
}

}  // namespace taktmap::validation
