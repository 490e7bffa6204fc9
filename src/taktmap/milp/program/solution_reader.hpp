#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "taktmap/milp/program/program.hpp"
#include "taktmap/model/errors.hpp"

namespace taktmap::milp {

/// The file is a solution, but not of this program.
class OtherProgram : public InputError {
 public:
  using InputError::InputError;
};

/// Each column's value in a solution file of CBC, GLPK, HiGHS, SCIP, CPLEX or Gurobi; 0 for one
/// that is left out. Throws InputError with the line if the text holds no integer solution.
std::vector<double> read_solution(const Program& program, std::string_view text,
                                  const std::string& file);

}  // namespace taktmap::milp
