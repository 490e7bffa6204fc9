#pragma once

#include <string>
#include <vector>

#include "taktmap/analysis/result.hpp"
#include "taktmap/output/text/style.hpp"

/// The parts of `result_text`. Each is whole lines, or empty if it has nothing to say.
namespace taktmap::text {

/// The parts that are not empty, with a blank line between them.
std::string paragraphs(std::vector<std::string> parts);

std::string heading(const Model& model, Style style);
std::string core_table(const Model& model, const Assessment& answer, Style style);
std::string accelerator_table(const Model& model, const Assessment& answer, Style style);
std::string chain_table(const Model& model, const Assessment& answer, Style style);

/// Each task's bound, split into what it is made of.
std::string terms(const Model& model, const Assessment& answer, Style style);

/// Each requirement that is not met, and why.
std::string problems(const Model& model, const Assessment& answer, Style style);

/// A note on the callbacks that keep their bounds and can still lose messages.
std::string drops(const Model& model, const Assessment& answer, Style style);

/// What the answer changes in the optimiser's start, and what that gains.
std::string comparison(const Model& model, const Result& result, Style style);

/// The status, the objective's value and how far it is proven.
std::string verdict(const Result& result, Style style);

}  // namespace taktmap::text
