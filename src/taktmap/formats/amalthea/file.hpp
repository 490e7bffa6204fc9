#pragma once

#include <cstddef>
#include <string>

namespace taktmap::amalthea {

/// The most that one model's documents may hold together, once unpacked.
inline constexpr std::size_t max_model_bytes = std::size_t{512} << 20;

struct File {
  std::string name;
  std::string content;
};

}  // namespace taktmap::amalthea
