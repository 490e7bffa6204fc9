#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "taktmap/model/deployment.hpp"
#include "taktmap/model/model.hpp"

namespace taktmap {

namespace amalthea {
struct Origin;
}

/// One line of the account that a reader gives of a user's file.
struct Note {
  enum class Kind { read, assumed, left_out, fault };

  Kind kind = Kind::read;
  std::string text;
  bool stops = false;  ///< No guarantee can be given until this fault is dealt with.
};

inline constexpr std::array<Keyword<Note::Kind>, 4> note_keywords{{
    {Note::Kind::read, "read"},
    {Note::Kind::assumed, "assumed"},
    {Note::Kind::left_out, "left-out"},
    {Note::Kind::fault, "fault"},
}};

/// What `check` lists of a task, even of one that could not be made part of the model.
struct PartialTask {
  std::string name;
  std::optional<Duration> period;
  std::optional<Duration> deadline;
  CostByType wcet;
};

/// With nothing offloaded.
PartialTask outline_of(const Task& task);

/// A model, with what else its file holds.
struct Imported {
  Model model;
  std::optional<Deployment> mapping;  ///< The file's own, if it is whole.
  std::vector<Note> notes;

  std::string why_no_mapping;  ///< Empty if the format has no mappings.
  /// `mapping`, or else what it would be if requests had their tasks' priorities: a search's start.
  std::optional<Deployment> start;
  std::vector<PartialTask> partial_tasks;          ///< Only under `ImportOptions::partial`.
  std::shared_ptr<const amalthea::Origin> origin;  ///< Null unless the files are Amalthea.
  /// The tasks whose deadlines are the release jitter of others, with what the file calls each.
  std::vector<std::pair<TaskId, std::string>> early_sources;
};

}  // namespace taktmap
