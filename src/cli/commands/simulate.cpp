#include "cli/io.hpp"

namespace taktmap::cli {

Command simulate_command() {
  return {.name = "simulate", .summary = "Not built yet", .run = [](const Arguments&) -> Exit {
            throw InputError("this command is not built yet");
          }};
}

}  // namespace taktmap::cli
