#include "taktmap/formats/yaml/events.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <new>
#include <optional>
#include <utility>

#include "taktmap/formats/decoding.hpp"

namespace taktmap::yaml {
namespace {

constexpr std::size_t escape_length = 6;  // \uD83D

SourceLocation location_of(const yaml_mark_t& mark) {
  return {.line = mark.line + 1, .column = mark.column + 1};
}

/// The value of the escape that `text` starts with, if it is one of the 1,024 from `first` on.
std::optional<std::uint32_t> surrogate(std::string_view text, std::uint32_t first) {
  if (text.size() < escape_length || !text.starts_with("\\u")) return std::nullopt;
  std::uint32_t unit = 0;
  std::from_chars(text.data() + 2, text.data() + escape_length, unit, 16);
  return (unit & 0xfc00) == first ? std::optional(unit) : std::nullopt;
}

/// JSON writes a character beyond U+FFFF as two escapes, and libyaml takes it only as one. Spaces
/// after the string make up the difference, so that later columns stay true.
std::string join_surrogates(std::string_view json) {
  std::string text;
  bool in_string = false;
  std::size_t padding = 0;
  while (!json.empty()) {
    const auto high = in_string ? surrogate(json, 0xd800) : std::nullopt;
    const auto low = high ? surrogate(json.substr(escape_length), 0xdc00) : std::nullopt;
    if (high && low) {
      text += fmt::format("\\U{:08x}", code_of_surrogates(*high, *low));
      json.remove_prefix(2 * escape_length);
      padding += 2;
      continue;
    }
    const std::string_view piece = json.substr(0, in_string && json[0] == '\\' ? 2 : 1);
    text += piece;
    json.remove_prefix(piece.size());
    if (piece == "\"") {
      in_string = !in_string;
      text.append(std::exchange(padding, 0), ' ');
    }
  }
  return text;
}

/// libyaml refuses a tab at the start of a line even where it indents nothing.
void replace_harmless_tabs(std::string& text, bool is_json) {
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_not_of(" \t", start), text.size());
    if (is_json || end == text.size() || text[end] == '#' || text[end] == '\n' ||
        text[end] == '\r') {
      text.replace(start, end - start, end - start, ' ');
    }
    start = std::min(text.find_first_of("\r\n", end), text.size()) + 1;
  }
}

std::string for_libyaml(std::string text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  const bool is_json = first != std::string::npos && text[first] == '{';
  const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
  if (has("\t")) replace_harmless_tabs(text, is_json);
  if (is_json && (has("\\ud") || has("\\uD"))) return join_surrogates(text);
  return text;
}

/// What pasted text often brings along, if it is on the line of a syntax error or the one before.
std::optional<InputError> pasting_slip(std::string_view text, std::size_t error_line) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 4> slips{{
      {"```", "a Markdown code fence is no part of YAML or JSON"},
      {"\u00a0", "this is a no-break space, and YAML and JSON need a plain one"},
      {"// ", "a comment starts with '#', not '//'"},
      {"/* ", "a comment starts with '#', not '/*'"},
  }};
  for (const auto& [mark, cause] : slips) {
    const std::size_t at = text.find(mark);
    if (at == std::string_view::npos) continue;
    const SourceLocation where = position_after(text.substr(0, at));
    if (where.line == error_line || where.line + 1 == error_line) {
      return InputError(where, fmt::format("not valid YAML or JSON: {}", cause));
    }
  }
  return std::nullopt;
}

}  // namespace

Events::Events(std::string text) : text_(for_libyaml(std::move(text))) {
  if (yaml_parser_initialize(&parser_) == 0) throw std::bad_alloc();
  yaml_parser_set_encoding(&parser_, YAML_UTF8_ENCODING);
  yaml_parser_set_input_string(&parser_, reinterpret_cast<const unsigned char*>(text_.data()),
                               text_.size());
}

Events::~Events() {
  yaml_event_delete(&event_);
  yaml_parser_delete(&parser_);
}

const yaml_event_t& Events::next() {
  yaml_event_delete(&event_);
  if (yaml_parser_parse(&parser_, &event_) == 0) throw_syntax_error();
  return event_;
}

SourceLocation Events::where() const { return location_of(event_.start_mark); }

void Events::throw_syntax_error() const {
  if (parser_.error == YAML_MEMORY_ERROR) throw std::bad_alloc();
  std::string cause = fmt::format("not valid YAML or JSON: {}", parser_.problem);
  if (parser_.error == YAML_READER_ERROR) {
    throw InputError(position_after(std::string_view(text_).substr(0, parser_.problem_offset)),
                     cause);
  }
  const SourceLocation where = location_of(parser_.problem_mark);
  if (parser_.buffer.pointer < parser_.buffer.last && *parser_.buffer.pointer == '\t') {
    throw InputError(where, "a tab indents this line, and YAML allows only spaces");
  }
  if (const auto slip = pasting_slip(text_, where.line)) throw InputError(*slip);
  if (parser_.context != nullptr) {
    cause += fmt::format(" ({}, from line {}, column {})", parser_.context,
                         parser_.context_mark.line + 1, parser_.context_mark.column + 1);
  }
  throw InputError(where, cause);
}

}  // namespace taktmap::yaml
