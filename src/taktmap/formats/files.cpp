#include "taktmap/formats/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <optional>
#include <system_error>
#include <utility>

#include "taktmap/formats/words.hpp"
#include "taktmap/model/errors.hpp"

namespace taktmap {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, std::string_view verb, int code = errno) {
  throw InputError({path.string()}, fmt::format("cannot {} the file: {}", verb,
                                                std::generic_category().message(code)));
}

class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(); }

  bool open(const fs::path& path, int flags) {
    number_ = ::open(path.c_str(), flags | O_CLOEXEC, 0666);
    return number_ >= 0;
  }
  bool close() { return number_ < 0 || ::close(std::exchange(number_, -1)) == 0; }
  [[nodiscard]] int number() const { return number_; }

  [[nodiscard]] bool write(std::string_view content) const {
    while (!content.empty()) {
      const ssize_t count = ::write(number_, content.data(), content.size());
      if (count < 0 && errno != EINTR) return false;
      if (count > 0) content.remove_prefix(static_cast<std::size_t>(count));
    }
    return true;
  }

 private:
  int number_ = -1;
};

std::optional<struct stat> status_of(const fs::path& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return std::nullopt;
  return status;
}

/// Whether `path` is a device or pipe. Throws if it exists and cannot be written.
bool is_stream(const fs::path& path) {
  const auto status = status_of(path);
  if (!status) {
    if (errno != ENOENT || !path.has_filename()) fail(path, "write");
    return false;
  }
  if (S_ISDIR(status->st_mode)) fail(path, "write", EISDIR);
  if (::access(path.c_str(), W_OK) != 0) fail(path, "write");
  return !S_ISREG(status->st_mode);
}

/// A new file beside the one that it is to replace. It is removed unless it is committed.
class Draft {
 public:
  explicit Draft(const fs::path& path) : shown_(path), target_(path) {
    std::error_code ignored;
    while (fs::is_symlink(target_, ignored)) {
      target_ = target_.parent_path() / fs::read_symlink(target_, ignored);
    }
    for (int attempt = 0;; ++attempt) {
      draft_ = target_.parent_path() / fmt::format(".taktmap-{}-{}.tmp", ::getpid(), attempt);
      if (file_.open(draft_, O_WRONLY | O_CREAT | O_EXCL)) return;
      if (errno != EEXIST) fail(shown_, "write");
    }
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (!draft_.empty()) ::unlink(draft_.c_str());
  }

  void commit(std::string_view content) {
    // Some file systems have no permissions, which is no reason to lose the result.
    if (const auto old = status_of(target_)) ::fchmod(file_.number(), old->st_mode & 0777);
    if (!file_.write(content) || ::fsync(file_.number()) != 0 || !file_.close() ||
        ::rename(draft_.c_str(), target_.c_str()) != 0) {
      fail(shown_, "write");
    }
    draft_.clear();
  }

 private:
  fs::path shown_;
  fs::path target_;
  fs::path draft_;
  Descriptor file_;
};

}  // namespace

std::string read_file(const fs::path& path, std::size_t limit) {
  Descriptor file;
  if (!file.open(path, O_RDONLY)) fail(path, "read");
  std::string content;
  std::array<char, 16'384> block;
  const auto status = status_of(path);
  const std::size_t size = status && S_ISREG(status->st_mode) ? status->st_size : 0;
  if (size <= limit) content.reserve(size);
  while (size <= limit && content.size() <= limit) {
    const ssize_t count = ::read(file.number(), block.data(), block.size());
    if (count == 0) return content;
    if (count < 0 && errno != EINTR) fail(path, "read");
    if (count > 0) content.append(block.data(), static_cast<std::size_t>(count));
  }
  throw InputError({path.string()},
                   fmt::format("the file is larger than the limit of {} MiB", limit >> 20));
}

bool has_extension(const fs::path& path, std::initializer_list<std::string_view> extensions) {
  const std::string own = path.extension().string();
  return std::ranges::any_of(extensions, [&](std::string_view one) { return is_word(own, one); });
}

bool same_file(const fs::path& a, const fs::path& b) {
  const auto first = status_of(a);
  const auto second = status_of(b);
  return first && second && first->st_dev == second->st_dev && first->st_ino == second->st_ino;
}

void require_writable(const fs::path& path) {
  if (!is_stream(path)) const Draft trial(path);
}

void write_file(const fs::path& path, std::string_view content) {
  if (!is_stream(path)) {
    Draft(path).commit(content);
    return;
  }
  Descriptor stream;
  if (!stream.open(path, O_WRONLY) || !stream.write(content) || !stream.close()) {
    fail(path, "write");
  }
}

}  // namespace taktmap
