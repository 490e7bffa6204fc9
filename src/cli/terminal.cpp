#include "cli/terminal.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "taktmap/model/errors.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::cli {
namespace {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool write_to(std::FILE* stream, std::string_view text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() &&
         std::fflush(stream) == 0;
}

}  // namespace

bool is_terminal(std::FILE* stream) {
  return ::isatty(::fileno(stream)) != 0 && environment("TERM") != "dumb";
}

Style style_of(std::FILE* stream) {
  return {.colour = is_terminal(stream) && environment("NO_COLOR").empty()};
}

void print(std::string_view text) {
  if (write_to(stdout, text)) return;
  throw InputError("cannot write to standard output: " + std::generic_category().message(errno));
}

void print_aside(std::string_view text) { write_to(stderr, text); }

void warn(std::string_view message) {
  print_aside(style_of(stderr).paint(Tone::warning, "warning:") + ' ' + printable(message) + '\n');
}

}  // namespace taktmap::cli
