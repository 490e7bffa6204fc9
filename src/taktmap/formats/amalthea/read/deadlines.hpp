#pragma once

#include "taktmap/formats/amalthea/read/dependencies.hpp"
#include "taktmap/formats/amalthea/read/requirements.hpp"
#include "taktmap/formats/amalthea/read/timing.hpp"

namespace taktmap::amalthea {

/// Sets deadlines from the requirements, and cuts them where the model relies on shorter ones.
class Deadlines {
 public:
  Deadlines(Reading& reading, const Handovers& handovers, const Dependencies& dependencies,
            const Requirements& requirements)
      : reading_(reading),
        handovers_(handovers),
        dependencies_(dependencies),
        requirements_(requirements) {}

  /// For a timing whose arrivals are known.
  void set(Node process, Timing& timing);

  /// Holds each job of `source` to end within the returned time of its arrival. That leaves room in
  /// `period` for the tasks that follow, if there is any.
  Duration bind(Node source, Timing& timing, Duration period);
  /// The same from the arrival at its timer, for a source that has a beat.
  Duration bind_from_timer(Node source, Timing& timing);

 private:
  std::optional<Duration> stated_for(Node process);
  void keep_activations(Node process, Timing& timing);
  /// What the process may take from its timer's arrival, if `end` leaves those after it no room.
  [[nodiscard]] Duration fair_end(Node process, const Timing& timing, Duration end,
                                  Duration period) const;
  void cut(Node process, Duration& deadline, Duration limit, std::string_view reason);

  Reading& reading_;
  const Handovers& handovers_;
  const Dependencies& dependencies_;
  const Requirements& requirements_;
};

}  // namespace taktmap::amalthea
