#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/arguments.hpp"

namespace taktmap::cli {

/// A positional argument, a flag, or an option with a value.
struct Option {
  std::string_view name;   ///< "MODEL", "--json", "-o,--output".
  std::string_view value;  ///< What the help calls its value; empty for a flag or a positional.
  std::string help;
  /// Throws InputError for a value that it does not take.
  void (*store)(Arguments& arguments, const std::string& text) = nullptr;
  bool required = false;
};

/// Every command takes its options from this one table.
std::vector<Option> option_table();

}  // namespace taktmap::cli
