#pragma once

#include <optional>
#include <string>
#include <vector>

#include "taktmap/model/deployment.hpp"
#include "taktmap/model/model.hpp"

namespace taktmap {

/// One line of the account that a reader gives of a user's file.
struct Note {
  enum class Kind { read, assumed, left_out, fault };

  Kind kind = Kind::read;
  std::string text;
};

/// A model, with what else its file holds.
struct Imported {
  Model model;
  std::optional<Deployment> mapping;  ///< The file's own, if it is whole.
  std::vector<Note> notes;
};

}  // namespace taktmap
