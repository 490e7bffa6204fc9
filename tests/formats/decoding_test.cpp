#include "taktmap/formats/decoding.hpp"

#include <gmock/gmock.h>

#include "support/errors.hpp"

namespace taktmap {
namespace {

using ::testing::StartsWith;
using namespace std::string_view_literals;

TEST(Decoding, ReadsEachUnicodeEncoding) {
  for (const std::string_view bytes : {
           "aµ😀"sv,
           "\ufeffaµ😀"sv,
           "\xff\xfe\x61\0\xb5\0\x3d\xd8\0\xde"sv,
           "\xfe\xff\0\x61\0\xb5\xd8\x3d\xde\0"sv,
           "\x61\0\xb5\0\x3d\xd8\0\xde"sv,
           "\0\x61\0\xb5\xd8\x3d\xde\0"sv,
           "\xff\xfe\0\0\x61\0\0\0\xb5\0\0\0\0\xf6\x01\0"sv,
           "\0\0\0\x61\0\0\0\xb5\0\x01\xf6\0"sv,
       }) {
    EXPECT_EQ(decode_text(bytes), "aµ😀");
  }
}

TEST(Decoding, FallsBackToWindows1252) {
  EXPECT_EQ(decode_text("\x80 \x9f \xb5s \xe9"), "€ Ÿ µs é");
}

TEST(Decoding, SaysWhereAFileIsDamaged) {
  const auto error = [](std::string_view bytes) {
    return testing::error_of([&] { decode_text(bytes); });
  };
  EXPECT_THAT(error("é\r\néé\xe9"), StartsWith(":2:3: the file is UTF-8 up to here"));
  EXPECT_THAT(error("\xff\xfe\x61\0\x3d\xd8\x61\0"sv), StartsWith(":1:2: the file's UTF-16"));
  EXPECT_THAT(error("\xff\xfe\x61\0\x61"sv), StartsWith(":1:2: the file's UTF-16"));
  EXPECT_THAT(error("ab\x81"), StartsWith(":1:3: the file is not text"));
}

}  // namespace
}  // namespace taktmap
