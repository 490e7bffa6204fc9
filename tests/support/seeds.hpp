#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

namespace taktmap::testing {

/// How many seeds a property test tries: `usual` times TAKTMAP_SEED_FACTOR, if that is set.
inline std::uint64_t seed_count(std::uint64_t usual) {
  const char* factor = std::getenv("TAKTMAP_SEED_FACTOR");  // NOLINT(concurrency-mt-unsafe)
  if (factor == nullptr) return usual;
  return 1 + static_cast<std::uint64_t>(static_cast<double>(usual) * std::stod(factor));
}

}  // namespace taktmap::testing
