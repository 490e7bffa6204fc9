#include "taktmap/search/partition/climb.hpp"

namespace taktmap::search {

bool climb(const Market& market, std::vector<PieceId>& set) {
  const std::vector<Piece>& pieces = market.pieces();
  const auto gain_in_place_of = [&](PieceId id, std::size_t replaced) {
    double gain = pieces[id].gain_alone();
    for (std::size_t i = 0; i < set.size(); ++i) {
      if (i != replaced) gain -= market.pair_cost(id, set[i]);
    }
    return gain;
  };

  double best = 0;
  std::size_t leaving = none;  // An index into the set, or its size if nothing leaves.
  PieceId joining = none;
  const auto consider = [&](double gain, std::size_t out, PieceId in) {
    if (gain <= best) return;
    best = gain;
    leaving = out;
    joining = in;
  };
  for (std::size_t out = 0; out <= set.size(); ++out) {
    if (out < set.size() && pieces[set[out]].mates != 0) continue;
    const double lost = out < set.size() ? gain_in_place_of(set[out], out) : 0;
    if (set.size() > 1) consider(-lost, out, none);
    for (PieceId in = 0; in < pieces.size(); ++in) {
      if (pieces[in].mates == 0) consider(gain_in_place_of(in, out) - lost, out, in);
    }
  }
  if (leaving < set.size()) set.erase(set.begin() + static_cast<std::ptrdiff_t>(leaving));
  if (joining != none) set.push_back(joining);
  return leaving != none;
}

}  // namespace taktmap::search
