#include "cli/interrupts.hpp"

#include <atomic>
#include <csignal>

namespace taktmap::cli {
namespace {

// A signal handler can reach nothing but a global.
std::atomic<bool> interrupted{false};
static_assert(decltype(interrupted)::is_always_lock_free);

}  // namespace

std::function<bool()> catch_interrupts() {
  // The handler stays: `timeout` and some shells deliver one signal twice.
  struct sigaction action {};
  action.sa_handler = [](int) { interrupted = true; };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) ::sigaction(signal, &action, nullptr);
  return [] { return interrupted.load(); };
}

}  // namespace taktmap::cli
