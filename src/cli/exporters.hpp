#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/arguments.hpp"

namespace taktmap::cli {

/// A format of `export --to`.
struct Exporter {
  std::string_view word;
  std::string (*text)(const Arguments& arguments, const Model& model) = nullptr;
};

std::vector<std::string_view> exporter_words();

/// Throws InputError, with a suggestion, if no format has that name.
const Exporter& exporter_for(std::string_view word);

}  // namespace taktmap::cli
