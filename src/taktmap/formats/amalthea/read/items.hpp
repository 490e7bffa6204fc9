#pragma once

#include <vector>

#include "taktmap/formats/amalthea/document/scope.hpp"

// The items of an activity graph, under the names of every version.
namespace taktmap::amalthea {

enum class Item {
  ticks,
  need,
  group,
  branches,
  loop,
  call,
  server_call,
  server_result,
  label,
  mode_label,
  channel,
  semaphore,
  trigger,
  wait,
  set,
  clear,
  custom_event,
  migration,
  schedule_point,
  end,
  free,  ///< Takes no time and delays nobody.
};

/// Fails for a class that Amalthea does not have.
Item item_kind(const Scope& scope, Node item);

/// The items directly in a task, an interrupt routine, a runnable, a group, a loop or a branch.
std::vector<Node> items_in(Node container);

std::vector<Node> branches_of(Node item);

/// The items of a class in these processes or runnables and in all that they call, in no order.
std::vector<Node> items_reached(const Scope& scope, std::vector<Node> code,
                                std::string_view class_name);

/// Whether a task is declared non-preemptive or cooperative.
bool resists_preemption(Node task);

/// The runnable of a call or a server call.
Node called_by(const Scope& scope, Node item);

/// The label or channel that an item accesses.
Node data_of(const Scope& scope, Node item);

/// An access that does not say which it is may do both.
bool may_read(Node item);
bool may_write(Node item);

/// Whether an access to `data` may get something else than its newest value.
bool may_read_older(Node item, Node data);

}  // namespace taktmap::amalthea
