#pragma once

#include <functional>
#include <string>

#include "taktmap/model/errors.hpp"

namespace taktmap::testing {

/// The message of the InputError that `action` throws, or else "no error".
inline std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace taktmap::testing
