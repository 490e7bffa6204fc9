#include "taktmap/milp/solver/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "taktmap/model/errors.hpp"

namespace taktmap::milp {
namespace {

constexpr int to_parent = 3;

void write_all(const void* data, std::size_t size) {
  const auto* bytes = static_cast<const char*>(data);
  while (size > 0) {
    const ssize_t written = ::write(to_parent, bytes, size);
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) ::_exit(1);
    bytes += written;
    size -= static_cast<std::size_t>(written);
  }
}

void send(const Child::Message& message) {
  const std::size_t count = message.size();
  write_all(&count, sizeof count);
  write_all(message.data(), count * sizeof(double));
}

[[noreturn]] void live(pid_t parent, int pipe,
                       const std::function<void(const Child::Send&)>& work) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) ::_exit(1);
  // A terminal sends Ctrl-C to both processes, and it is for the parent to answer.
  std::signal(SIGINT, SIG_IGN);
  const rlimit no_core_file{};
  ::setrlimit(RLIMIT_CORE, &no_core_file);
  ::dup2(pipe, to_parent);
  ::closefrom(to_parent + 1);  // Or the pipes of other threads' children would stay open.
  const int nowhere = ::open("/dev/null", O_WRONLY);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) ::dup2(nowhere, stream);
  try {
    work(send);
  } catch (...) {
    ::_exit(1);
  }
  ::_exit(0);
}

[[noreturn]] void refuse(int error) {
  throw InputError("the solver's process cannot start: " + std::generic_category().message(error));
}

}  // namespace

Child::Child(const std::function<void(const Send&)>& work) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) refuse(errno);
  const pid_t parent = ::getpid();
  pid_ = ::fork();
  if (pid_ == 0) live(parent, ends[1], work);
  const int error = errno;
  ::close(ends[1]);
  pipe_ = ends[0];
  if (pid_ > 0) return;
  ::close(pipe_);
  refuse(error);
}

Child::~Child() {
  ::kill(pid_, SIGKILL);
  while (::waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) continue;
  ::close(pipe_);
}

std::optional<Child::Message> Child::receive(std::chrono::milliseconds patience) {
  pollfd request{.fd = pipe_, .events = POLLIN};
  if (gone_ || ::poll(&request, 1, static_cast<int>(patience.count())) <= 0) return std::nullopt;
  std::size_t count = 0;
  if (!read_exactly(&count, sizeof count)) return std::nullopt;
  Message message(count);
  if (!read_exactly(message.data(), count * sizeof(double))) return std::nullopt;
  return message;
}

bool Child::read_exactly(void* data, std::size_t size) {
  auto* bytes = static_cast<char*>(data);
  while (size > 0 && !gone_) {
    const ssize_t got = ::read(pipe_, bytes, size);
    if (got > 0) {
      bytes += got;
      size -= static_cast<std::size_t>(got);
    } else if (got == 0 || errno != EINTR) {
      gone_ = true;
    }
  }
  return !gone_;
}

}  // namespace taktmap::milp
