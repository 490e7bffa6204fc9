#pragma once

#include "cli/arguments.hpp"
#include "taktmap/export/export.hpp"

namespace taktmap::cli {

inline ExportOptions export_options(const Arguments& arguments) {
  return {.analysis = arguments.analysis,
          .objective = arguments.objective,
          .formulation = arguments.formulation,
          .priorities = arguments.priorities,
          .ids = arguments.ids,
          .wcet_scale = arguments.wcet_scale.value_or(Scale{}),
          .policy = arguments.policy};
}

}  // namespace taktmap::cli
