#pragma once

#include <string_view>

namespace taktmap::fuzz {

/// Gives the bytes to the reader of that name, which may refuse them with an InputError. Any other
/// exception is a finding, as is a result that does not read back the same.
void read(std::string_view reader, std::string_view bytes);

}  // namespace taktmap::fuzz
