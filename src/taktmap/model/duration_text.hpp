#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "taktmap/model/duration.hpp"
#include "taktmap/model/keyword.hpp"

namespace taktmap {

/// Each value is the power of ten that turns the unit into nanoseconds.
enum class TimeUnit { ns = 0, us = 3, ms = 6, s = 9 };

inline constexpr std::array<Keyword<TimeUnit>, 4> time_unit_keywords{{
    {TimeUnit::ns, "ns"},
    {TimeUnit::us, "us"},
    {TimeUnit::ms, "ms"},
    {TimeUnit::s, "s"},
}};

std::int64_t nanoseconds_in(TimeUnit unit);

/// The largest unit of which `time` is at least one.
TimeUnit natural_unit(Duration time);

/// The exact number of `unit`s, without trailing zeros: "4.1".
std::string exact_number(Duration time, TimeUnit unit);

/// The exact time in its natural unit: "4.1 ms".
std::string to_string(Duration time);

}  // namespace taktmap
