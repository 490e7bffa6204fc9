#pragma once

#include <atomic>
#include <cstdint>

#include "taktmap/search/core/rules.hpp"

namespace taktmap::search {

/// Effort, counted in steps and weighted so that all units take about as long. Engines are
/// paced by this and never by the clock, which is what makes a run repeatable.
using Work = std::int64_t;

// Roughly, on a 2 GHz server core.
inline constexpr Work microsecond = 400;
inline constexpr Work millisecond = 1000 * microsecond;

/// One thread's account of its work and of the rules that it applied.
class Meter {
 public:
  Meter(Rules rules, const std::atomic<bool>& cancel) : rules_(rules), cancel_(&cancel) {}

  template <typename Count>
  void spend(Count steps, Work each) {
    spent_ += static_cast<Work>(steps) * each;
  }
  [[nodiscard]] Work spent() const { return spent_; }

  /// Starts a slice of that much work.
  void allow(Work work) { limit_ = spent_ + work; }
  [[nodiscard]] Work left() const { return limit_ - spent_; }
  [[nodiscard]] bool exhausted() const { return spent_ >= limit_ || cancelled(); }
  /// Whether the whole run is over. Work cut short by this proves nothing.
  [[nodiscard]] bool cancelled() const { return cancel_->load(std::memory_order_relaxed); }

  /// Notes that a response was taken as late only because it would not settle. Nothing that this
  /// meter's engine refutes is a proof any more.
  void raise_doubt() { doubtful_ = true; }
  [[nodiscard]] bool doubtful() const { return doubtful_; }

  [[nodiscard]] bool has(Rule rule) const { return rules_.has(rule); }
  /// Call where `rule` would act: says whether it may, and counts it.
  bool applies(Rule rule) {
    if (!rules_.has(rule)) return false;
    tally_.count(rule);
    return true;
  }
  [[nodiscard]] const Tally& tally() const { return tally_; }

 private:
  Rules rules_;
  const std::atomic<bool>* cancel_;
  Work spent_ = 0;
  Work limit_ = 0;
  bool doubtful_ = false;
  Tally tally_;
};

}  // namespace taktmap::search
