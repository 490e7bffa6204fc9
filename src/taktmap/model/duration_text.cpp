#include "taktmap/model/duration_text.hpp"

#include <fmt/core.h>

#include <cstdlib>

namespace taktmap {

std::int64_t nanoseconds_in(TimeUnit unit) {
  std::int64_t count = 1;
  for (int power = 0; power < static_cast<int>(unit); ++power) count *= 10;
  return count;
}

TimeUnit natural_unit(Duration time) {
  TimeUnit largest = TimeUnit::ns;
  for (const auto& keyword : time_unit_keywords) {
    if (time.ns() / nanoseconds_in(keyword.value) != 0) largest = keyword.value;
  }
  return largest;
}

std::string exact_number(Duration time, TimeUnit unit) {
  const auto [whole, fraction] = std::div(time.ns(), nanoseconds_in(unit));
  if (fraction == 0) return std::to_string(whole);
  std::string text = fmt::format("{}{}.{:0{}}", time.ns() < 0 ? "-" : "", std::abs(whole),
                                 std::abs(fraction), static_cast<int>(unit));
  text.erase(text.find_last_not_of('0') + 1);
  return text;
}

std::string to_string(Duration time) {
  const TimeUnit unit = natural_unit(time);
  return fmt::format("{} {}", exact_number(time, unit), word_for(unit, time_unit_keywords));
}

}  // namespace taktmap
