#include <fmt/core.h>

#include <array>
#include <csignal>
#include <new>

#include "cli/parser.hpp"
#include "cli/terminal.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::cli {
namespace {

Exit complain(Exit status, std::string_view label, std::string_view message) {
  print_aside(fmt::format("{} {}\n", style_of(stderr).paint(Tone::bad, label), printable(message)));
  return status;
}

Exit run(std::span<const char* const> words) {
  try {
    Arguments arguments;
    const std::array commands{check_command(),    optimize_command(), analyze_command(),
                              simulate_command(), explain_command(),  report_command(),
                              import_command(),   export_command(),   sweep_command(),
                              generate_command()};
    const Command* command = parse(words, commands, arguments);
    return command == nullptr ? Exit::success : command->run(arguments);
  } catch (const InputError& error) {
    return complain(Exit::bad_input, "error:", error.what());
  } catch (const std::bad_alloc&) {
    return complain(Exit::bad_input, "error:", "the input needs more memory than there is");
  } catch (const std::exception& error) {
    return complain(Exit::internal_error, "internal error (a bug in taktmap):", error.what());
  }
}

}  // namespace
}  // namespace taktmap::cli

int main(int argc, char** argv) {
  // A write past the limit on file size then fails like any other, and is cleaned up.
  std::signal(SIGXFSZ, SIG_IGN);
  return static_cast<int>(taktmap::cli::run({argv, static_cast<std::size_t>(argc)}));
}
