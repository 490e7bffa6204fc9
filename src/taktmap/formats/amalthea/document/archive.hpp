#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "taktmap/formats/amalthea/file.hpp"

namespace taktmap::amalthea {

inline bool is_archive(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
}

/// The members of a zip archive, in memory. Throws InputError if it is damaged or encrypted, and,
/// before anything is unpacked, if they would take more than `room` bytes or are packed too well.
std::vector<File> unpack(std::string_view bytes, std::size_t room = max_model_bytes);

/// Equal members give equal bytes.
std::string pack(const std::vector<File>& members);

}  // namespace taktmap::amalthea
