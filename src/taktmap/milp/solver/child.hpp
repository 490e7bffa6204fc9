#pragma once

#include <sys/types.h>

#include <chrono>
#include <functional>
#include <optional>
#include <vector>

namespace taktmap::milp {

/// Work in a process of its own, which can be stopped at any instant, prints nothing, and shares no
/// state with other threads. It ends with this object, or with the thread that made it.
/// Beside other threads it needs an allocator that survives a fork, as the C library's does.
class Child {
 public:
  using Message = std::vector<double>;
  using Send = std::function<void(const Message&)>;

  /// Throws InputError if the system has no process to spare.
  explicit Child(const std::function<void(const Send&)>& work);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// The next message, unless none begins in that time or the child is `gone`.
  std::optional<Message> receive(std::chrono::milliseconds patience);
  [[nodiscard]] bool gone() const { return gone_; }

 private:
  bool read_exactly(void* data, std::size_t size);

  pid_t pid_ = -1;
  int pipe_ = -1;
  bool gone_ = false;
};

}  // namespace taktmap::milp
