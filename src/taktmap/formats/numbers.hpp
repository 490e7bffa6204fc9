#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "taktmap/model/duration_text.hpp"
#include "taktmap/model/model.hpp"

// Numbers as people write them (12, 4.1, .5, 2e2, 1_000), read exactly and in any locale.
// Each function throws InputError with the text and what is wrong with it.
namespace taktmap {

/// What to do with a fraction of a nanosecond.
enum class Rounding { down, up };

TimeUnit parse_time_unit(std::string_view text);

/// A time from 0 to `max_time`, such as "5ms" or "250 µs". A bare number is in `unit`.
Duration parse_time(std::string_view text, std::optional<TimeUnit> unit, Rounding rounding);

std::int64_t parse_integer(std::string_view text, std::int64_t least = -INT64_MAX,
                           std::int64_t most = INT64_MAX);

/// A number that is not negative, such as "0.8" or "80%", as an exact fraction.
Scale parse_fraction(std::string_view text);

}  // namespace taktmap
