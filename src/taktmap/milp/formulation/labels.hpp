#pragma once

#include <string>
#include <vector>

#include "taktmap/model/model.hpp"

namespace taktmap::milp {

/// The model's names in a form that every solver takes: at most 22 letters, digits and
/// underscores, unique within their list. A name that is like that already stays as it is.
struct Labels {
  explicit Labels(const Model& model);

  std::vector<std::string> tasks;
  std::vector<std::string> cores;
  std::vector<std::string> types;
  std::vector<std::string> accelerators;
  std::vector<std::string> chains;
};

inline std::string name_part(std::size_t number) { return std::to_string(number); }
inline const std::string& name_part(const std::string& label) { return label; }

/// "c10.DASM.EKF". No label has a dot, so different parts give different names.
template <typename... Parts>
std::string name(std::string kind, const Parts&... parts) {
  ((kind += '.', kind += name_part(parts)), ...);
  return kind;
}

}  // namespace taktmap::milp
