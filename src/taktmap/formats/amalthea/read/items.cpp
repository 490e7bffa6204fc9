#include "taktmap/formats/amalthea/read/items.hpp"

#include <fmt/core.h>

#include <set>

#include "taktmap/model/keyword.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::amalthea {
namespace {

constexpr auto item_classes = std::to_array<Keyword<Item>>({
    {Item::label, "LabelAccess"},
    {Item::ticks, "Ticks"},
    {Item::call, "RunnableCall"},
    {Item::call, "TaskRunnableCall"},
    {Item::group, "Group"},
    {Item::group, "CallSequence"},
    {Item::need, "ExecutionNeed"},
    {Item::branches, "Switch"},
    {Item::branches, "ModeSwitch"},
    {Item::branches, "ProbabilitySwitch"},
    {Item::branches, "RunnableModeSwitch"},
    {Item::branches, "RunnableProbabilitySwitch"},
    {Item::loop, "WhileLoop"},
    {Item::server_call, "SynchronousServerCall"},
    {Item::server_call, "AsynchronousServerCall"},
    {Item::server_result, "GetResultServerCall"},
    {Item::label, "SenderReceiverRead"},
    {Item::label, "SenderReceiverWrite"},
    {Item::channel, "ChannelSend"},
    {Item::channel, "ChannelReceive"},
    {Item::semaphore, "SemaphoreAccess"},
    {Item::trigger, "InterProcessTrigger"},
    {Item::wait, "WaitEvent"},
    {Item::set, "SetEvent"},
    {Item::custom_event, "CustomEventTrigger"},
    {Item::migration, "EnforcedMigration"},
    {Item::clear, "ClearEvent"},
    {Item::schedule_point, "SchedulePoint"},
    {Item::end, "TerminateProcess"},
    {Item::mode_label, "ModeLabelAccess"},
    {Item::free, "ModeLabelAssignment"},
    {Item::free, "LocalModeLabelAssignment"},
});

void collect_items(Node container, std::vector<Node>& items) {
  for (const Node child : container.children()) {
    const std::string_view tag = tag_of(child);
    if (tag == "activityGraph" || tag == "callGraph") {
      collect_items(child, items);
    } else if (tag == "items" || tag == "graphEntries" || tag == "calls" ||
               tag == "runnableItems") {
      items.push_back(child);
    }
  }
}

}  // namespace

Item item_kind(const Scope& scope, Node item) {
  const auto kind = value_for(class_of(item), item_classes);
  if (!kind) scope.fail(item, fmt::format("Amalthea has no item {}", quote(class_of(item))));
  return *kind;
}

std::vector<Node> items_in(Node container) {
  std::vector<Node> items;
  collect_items(container, items);
  return items;
}

std::vector<Node> branches_of(Node item) {
  std::vector<Node> branches;
  for (const char* tag : {"entries", "defaultEntry"}) {
    for (const Node branch : item.children(tag)) branches.push_back(branch);
  }
  return branches;
}

std::vector<Node> items_reached(const Scope& scope, std::vector<Node> code,
                                std::string_view class_name) {
  std::vector<Node> items;
  std::set<Node> seen;
  while (!code.empty()) {
    const Node node = code.back();
    code.pop_back();
    if (!seen.insert(node).second) continue;
    if (class_of(node) == class_name) items.push_back(node);
    const auto kind = value_for(class_of(node), item_classes);
    if (kind == Item::call || kind == Item::server_call) code.push_back(called_by(scope, node));
    for (const Node child : node.children()) code.push_back(child);
  }
  return items;
}

bool resists_preemption(Node task) {
  const std::string_view stated = attribute(task, "preemption");
  return !stated.empty() && stated != "_undefined_" && stated != "preemptive";
}

Node called_by(const Scope& scope, Node item) {
  const bool of_server = class_of(item).ends_with("ServerCall");
  return scope.required(item, of_server ? "serverRunnable" : "runnable", "Runnable");
}

Node data_of(const Scope& scope, Node item) {
  return scope.required(item, class_of(item).starts_with("SenderReceiver") ? "label" : "data");
}

bool may_read(Node item) {
  const std::string_view kind = class_of(item);
  return kind != "SenderReceiverWrite" && kind != "ChannelSend" &&
         attribute(item, "access") != "write";
}

bool may_write(Node item) {
  const std::string_view kind = class_of(item);
  return kind != "SenderReceiverRead" && kind != "ChannelReceive" &&
         attribute(item, "access") != "read";
}

bool may_read_older(Node item, Node data) {
  const std::string_view kind = class_of(item);
  if (kind == "SenderReceiverRead") return flag_of(item, "buffered", false);
  if (kind != "ChannelReceive" || attribute(data, "maxElements") == "1") return false;
  const std::string_view index = attribute(item, "elementIndex");
  return attribute(item, "receiveOperation") != "LIFO_Read" || (!index.empty() && index != "0");
}

}  // namespace taktmap::amalthea
