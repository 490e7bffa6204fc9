#pragma once

#include <span>

#include "cli/command.hpp"

namespace taktmap::cli {

/// Fills in `arguments` and returns the command that the words name, or null once it has printed
/// the help or the version. Throws InputError for wrong usage.
const Command* parse(std::span<const char* const> typed, std::span<const Command> commands,
                     Arguments& arguments);

}  // namespace taktmap::cli
