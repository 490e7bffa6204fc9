#pragma once

#include <array>
#include <cstddef>

#include "taktmap/model/keyword.hpp"

namespace taktmap {

/// The lengths of a chain. Data that is written at an instant can be read at that instant.
enum class Metric {
  latency,                ///< From an arrival of the first task to the first output that uses it.
  reaction_time,          ///< From an event that just misses a read to the first output after it.
  reduced_reaction_time,  ///< The same, from the read that sees the event.
  data_age,               ///< From a read until the last output that rests on it is replaced.
  reduced_data_age,       ///< The same, until that output is written.
};

inline constexpr std::array<Keyword<Metric>, 5> metric_keywords{{
    {Metric::latency, "latency"},
    {Metric::reaction_time, "reaction_time"},
    {Metric::reduced_reaction_time, "reduced_reaction_time"},
    {Metric::data_age, "data_age"},
    {Metric::reduced_data_age, "reduced_data_age"},
}};

/// The keys of a chain that limit them.
inline constexpr std::array<Keyword<Metric>, 5> limit_keywords{{
    {Metric::latency, "max_latency"},
    {Metric::reaction_time, "max_reaction_time"},
    {Metric::reduced_reaction_time, "max_reduced_reaction_time"},
    {Metric::data_age, "max_data_age"},
    {Metric::reduced_data_age, "max_reduced_data_age"},
}};

template <typename Value>
struct ByMetric {
  std::array<Value, metric_keywords.size()> values{};

  Value& operator[](Metric metric) { return values[static_cast<std::size_t>(metric)]; }
  const Value& operator[](Metric metric) const { return values[static_cast<std::size_t>(metric)]; }

  friend bool operator==(const ByMetric&, const ByMetric&) = default;
};

}  // namespace taktmap
