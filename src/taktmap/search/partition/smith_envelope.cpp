#include "taktmap/search/partition/smith_envelope.hpp"

#include <algorithm>
#include <utility>

namespace taktmap::search {

inline void SmithEnvelope::keep(const Line& line) {
  if (!merged_.empty() && line.gain <= merged_.back().gain) return;
  while (merged_.size() >= 2) {
    const Line& a = merged_[merged_.size() - 2];
    const Line& b = merged_.back();
    if ((b.gain - a.gain) * (line.size - b.size) > (line.gain - b.gain) * (b.size - a.size)) break;
    merged_.pop_back();
  }
  merged_.push_back(line);
}

double SmithEnvelope::add(double gain, double weight, double size) {
  merged_.clear();
  double best = gain;
  auto without = lines_.begin();
  for (const Line& line : lines_) {
    const Line with{line.gain + gain - weight * line.size, line.size + size};
    best = std::max(best, with.gain);
    for (; without != lines_.end() && without->size <= with.size; ++without) keep(*without);
    keep(with);
  }
  std::swap(lines_, merged_);
  return best;
}

}  // namespace taktmap::search
