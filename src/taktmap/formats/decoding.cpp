// iconv would do this too, but it loads modules at run time that small systems leave out.

#include "taktmap/formats/decoding.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "taktmap/model/text.hpp"

namespace taktmap {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

/// Windows-1252 is Latin-1 but for the bytes 0x80 to 0x9f. Five of those mean nothing.
constexpr std::u16string_view windows_0x80 = u"€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ"sv;
static_assert(windows_0x80.size() == 32);

void append(std::string& text, std::uint32_t code) {
  std::array<std::uint8_t, 4> bytes{};
  const auto count = utf8proc_encode_char(static_cast<std::int32_t>(code), bytes.data());
  text.append(bytes.begin(), bytes.begin() + count);
}

/// UTF-16 or UTF-32.
std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian) {
  std::string text;
  const auto damaged = [&] {
    return InputError(position_after(text), "the file's UTF-16 or UTF-32 text is damaged here");
  };
  const auto next_unit = [&] {
    if (bytes.size() < width) throw damaged();
    std::uint32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i) {
      unit = unit << 8 | static_cast<std::uint8_t>(bytes[big_endian ? i : width - 1 - i]);
    }
    bytes.remove_prefix(width);
    return unit;
  };
  while (!bytes.empty()) {
    std::uint32_t code = next_unit();
    if (width == 2 && (code & 0xfc00) == 0xd800) {
      const std::uint32_t low = next_unit();
      if ((low & 0xfc00) != 0xdc00) throw damaged();
      code = code_of_surrogates(code, low);
    }
    if (!utf8proc_codepoint_valid(static_cast<std::int32_t>(code))) throw damaged();
    if (code != 0xfeff || !text.empty()) append(text, code);
  }
  return text;
}

std::string from_windows_1252(std::string_view bytes) {
  std::string text;
  for (const char c : bytes) {
    const auto byte = static_cast<std::uint8_t>(c);
    const std::uint32_t code = byte >= 0x80 && byte < 0xa0 ? windows_0x80[byte - 0x80] : byte;
    if (code == 0) {
      throw InputError(position_after(text),
                       "the file is not text in UTF-8, UTF-16 or Windows-1252");
    }
    append(text, code);
  }
  return text;
}

/// A mark says so; without one, the first character is ASCII and its zero bytes do.
bool starts_wide(std::string_view bytes, std::string_view mark, std::size_t ascii_at) {
  if (bytes.starts_with(mark)) return true;
  if (bytes.size() < mark.size()) return false;
  for (std::size_t i = 0; i < mark.size(); ++i) {
    if ((bytes[i] != 0) != (i == ascii_at)) return false;
  }
  return true;
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  if (starts_wide(bytes, "\xff\xfe\0\0"sv, 0)) return from_wide(bytes, 4, false);
  if (starts_wide(bytes, "\0\0\xfe\xff"sv, 3)) return from_wide(bytes, 4, true);
  if (starts_wide(bytes, "\xff\xfe", 0)) return from_wide(bytes, 2, false);
  if (starts_wide(bytes, "\xfe\xff", 1)) return from_wide(bytes, 2, true);

  const bool marked = bytes.starts_with(utf8_mark);
  while (bytes.starts_with(utf8_mark)) bytes.remove_prefix(utf8_mark.size());
  const std::string_view valid = bytes.substr(0, valid_utf8_length(bytes));
  if (valid.size() == bytes.size()) return std::string(bytes);
  if (marked || std::ranges::any_of(valid, [](char c) { return (c & 0x80) != 0; })) {
    throw InputError(position_after(valid),
                     "the file is UTF-8 up to here, but this byte is not: save it again as UTF-8");
  }
  return from_windows_1252(bytes);
}

SourceLocation position_after(std::string_view text) {
  SourceLocation where{.line = 1, .column = 1};
  char previous = 0;
  for (const char c : text) {
    if (c == '\n' || c == '\r') {
      if (c == '\r' || previous != '\r') ++where.line;
      where.column = 1;
    } else if ((c & 0xc0) != 0x80) {
      ++where.column;
    }
    previous = c;
  }
  return where;
}

}  // namespace taktmap
