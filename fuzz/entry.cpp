// libFuzzer's entry to the reader that TAKTMAP_READER names.

#include <cstdint>
#include <cstdlib>

#include "readers.hpp"
#include "taktmap/model/errors.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("TAKTMAP_READER");
  try {
    taktmap::fuzz::read(name != nullptr ? name : "model",
                        {reinterpret_cast<const char*>(data), size});
  } catch (const taktmap::InputError&) {
    return 0;
  }
  return 0;
}
