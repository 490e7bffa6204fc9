#pragma once

#include <yaml.h>

#include <string>

#include "taktmap/model/errors.hpp"

namespace taktmap::yaml {

/// libyaml's parser, with its memory owned and its errors thrown as InputError.
class Events {
 public:
  /// `text` is UTF-8, and YAML or JSON.
  explicit Events(std::string text);
  Events(const Events&) = delete;
  Events& operator=(const Events&) = delete;
  ~Events();

  /// Moves on, which ends the life of the event before.
  const yaml_event_t& next();
  [[nodiscard]] const yaml_event_t& current() const { return event_; }
  [[nodiscard]] SourceLocation where() const;

 private:
  [[noreturn]] void throw_syntax_error() const;

  std::string text_;
  yaml_parser_t parser_{};
  yaml_event_t event_{};
};

}  // namespace taktmap::yaml
