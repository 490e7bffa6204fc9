#include "taktmap/model/errors.hpp"

#include <utility>

#include "taktmap/model/text.hpp"

namespace taktmap {
namespace {

std::string prefix(const SourceLocation& where) {
  std::string text = where.file;
  if (where.line > 0) text += ':' + std::to_string(where.line);
  if (where.column > 0) text += ':' + std::to_string(where.column);
  return text.empty() ? text : text + ": ";
}

}  // namespace

InputError::InputError(SourceLocation where, const std::string& cause)
    : std::runtime_error(printable(prefix(where) + cause)),
      where_(std::move(where)),
      cause_(cause) {}

}  // namespace taktmap
