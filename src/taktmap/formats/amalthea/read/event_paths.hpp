#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "taktmap/formats/amalthea/read/system.hpp"

namespace taktmap::amalthea {

/// One job that a chain's data passes through.
struct Hop {
  TaskId task = 0;
  std::int64_t every = 1;    ///< Only every n-th job passes the data on.
  std::size_t position = 0;  ///< In the job, of the chain's last event there, at the latest.
};

using Route = std::vector<Hop>;

/// How early in its first job a chain's stimulus may come.
enum class Onset { activation, start, later };

/// The ways through a chain, one for each choice among its parallel parts, or why there are none.
struct Routes {
  std::vector<Route> routes;
  std::string flaw;
  Onset onset = Onset::activation;
};

/// Of an event chain or a process chain. Data that goes backwards within a task, or between calls
/// that skip different jobs, takes a second job, so that task occurs twice.
Routes routes_of(System& system, Node chain);

/// Why a chain through this label or channel has no bound.
std::string queueing_flaw(Node queue);

}  // namespace taktmap::amalthea
