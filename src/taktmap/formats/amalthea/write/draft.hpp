#pragma once

#include <initializer_list>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "taktmap/formats/amalthea/document/xml.hpp"
#include "taktmap/model/deployment.hpp"
#include "taktmap/model/model.hpp"

namespace taktmap::amalthea {

using Attributes = std::initializer_list<std::pair<const char*, std::string_view>>;

/// Throws InputError for a value that XML cannot hold.
Node add_element(Node parent, const char* tag, Attributes attributes = {});
Node add_object(Node parent, const char* tag, std::string_view class_name,
                Attributes attributes = {});
void add_time(Node parent, const char* tag, Duration time);
void add_property(Node owner, std::string_view key, std::string_view value);

/// One entry of a Ticks element.
void add_ticks(Node ticks, const std::string& definition, Duration time);

/// A new document for a model, while it is written. Every clock is 1 GHz, so a tick is a
/// nanosecond.
class Draft {
 public:
  explicit Draft(const Model& described);

  /// `wanted`, or a name like it that no object of the class has yet.
  std::string fresh_name(std::string_view class_name, std::string wanted);
  /// The root's child of this name. Parts stand in the schema's order.
  Node part(const char* tag) { return root_.child(tag); }
  [[nodiscard]] std::string task_reference(TaskId id) const;
  /// A call, among `items`, of a new runnable with a name like `wanted`.
  struct Call {
    Node item;
    Node graph;  ///< The runnable's.
  };
  Call add_call(Node items, const std::string& wanted);
  /// Returns the new Ticks.
  Node add_work(Node items, const CostByType& costs) const;
  std::string text();

  const Model& model;
  const std::vector<std::vector<TaskId>> successors;  ///< By task.
  // References, by the model's ids.
  std::vector<std::string> cores;
  std::vector<std::string> core_definitions;
  std::vector<std::string> accelerator_definitions;

 private:
  pugi::xml_document tree_;
  Node root_;
  std::set<std::pair<std::string_view, std::string>> names_;
};

// The writers of its parts, in the order in which they run.
void draft_platform(Draft& draft);
void draft_locks(Draft& draft);
/// A wait is written as that of the deployment's accelerator, if there is one.
void draft_tasks(Draft& draft, const std::optional<Deployment>& deployment);
void draft_requirements(Draft& draft);

/// Throws InputError for a pipeline that Amalthea has no words for.
void refuse_inexpressible(const Model& model);
/// Adds the stimulus of a triggered task, and returns the reference to it.
std::string draft_trigger_stimulus(Draft& draft, TaskId id);
/// Adds to a task's items the triggers of those that are `after` it.
void draft_triggers(Draft& draft, TaskId id, Node items);

/// Adds a task's `section` and `locks` to the items of one of its segments. Where they fit into
/// `work`, they are taken off that. Otherwise they are marked as included in the task's other work.
void draft_sections(Draft& draft, const Task& task, Node items, CostByType& work);

}  // namespace taktmap::amalthea
