#pragma once

#include <optional>

#include "taktmap/formats/amalthea/read/reading.hpp"

namespace taktmap::amalthea {

/// How often a process is activated.
struct Activations {
  Duration period;  ///< The least time between two.
  Duration jitter;
  std::optional<Duration> longest_gap;  ///< The most, if that is known.
  bool synchronous = false;             ///< At every multiple of the period.
};

/// By the user's option, if there is one for the process.
std::optional<Activations> stated_arrivals(Reading& reading, Node process);

/// Those that one stimulus gives a process. Where it does not bound them, it stops the run and
/// returns nothing.
std::optional<Activations> read_arrivals(Reading& reading, Node process, Node stimulus);

/// The instants at which a timer fires. Two timers with equal beats fire together.
struct Beat {
  Node stimulus;  ///< Null where period and offset say all.
  Duration period;
  Duration offset;

  friend bool operator==(const Beat&, const Beat&) = default;
};

Beat beat_of(const Scope& scope, Node stimulus);

/// Notes that a stimulus which depends on modes is taken to fire in all of them.
void note_modes(Reading& reading, Node stimulus);

/// Stops the run for a process whose activations have no bound, for this reason.
void stop_for_period(Reading& reading, Node process, std::string_view reason);

}  // namespace taktmap::amalthea
