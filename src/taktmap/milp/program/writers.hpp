#pragma once

#include <string>
#include <vector>

#include "taktmap/milp/program/program.hpp"

// A program as text for other solvers. Each of `comments` becomes a line at the top.
namespace taktmap::milp {

/// CPLEX LP format.
std::string lp_text(const Program& program, const std::vector<std::string>& comments);

/// Free MPS format.
std::string mps_text(const Program& program, const std::vector<std::string>& comments);

}  // namespace taktmap::milp
