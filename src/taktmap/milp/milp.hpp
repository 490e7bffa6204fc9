#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "taktmap/analysis/optimizer.hpp"

// The mixed-integer linear program of Casini et al., which encodes the checkpoint analysis.
// Each function throws InputError for a model that this analysis does not cover or whose program
// would be too large.
namespace taktmap::milp {

enum class Formulation {
  paper,   ///< As published.
  strong,  ///< The same optimum, sooner.
};

inline constexpr std::array<Keyword<Formulation>, 2> formulation_keywords{{
    {Formulation::paper, "paper"},
    {Formulation::strong, "strong"},
}};

inline constexpr Formulation default_formulation = Formulation::strong;
inline constexpr Analysis encoded_analysis = Analysis::checkpoint;

/// Throws InputError for any analysis but the one that the program encodes.
void require_encoded(Analysis analysis);

enum class FileFormat { lp, mps };

/// The program as a file for any solver. Its first lines give the unit of its times.
std::string program_text(const Model& model, std::optional<Objective> objective,
                         Formulation formulation, FileFormat format);

/// Finds the best deployment with CBC, which runs in a child process on one thread.
/// `options.analysis` must be `encoded_analysis`.
Result optimize(const Model& model, const OptimizeOptions& options,
                Formulation formulation = default_formulation);

/// What the exact analysis says of the deployment in a solver's solution file: `feasible` or
/// `unschedulable`. Nothing that the file claims about it is believed. Without a `formulation`, the
/// names in the file decide. `file` is what errors call the text.
Result check_solution(const Model& model, std::optional<Objective> objective,
                      std::optional<Formulation> formulation, std::string_view text,
                      const std::string& file = "solution");

}  // namespace taktmap::milp
