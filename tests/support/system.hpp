#pragma once

#include <gtest/gtest.h>
#include <sched.h>
#include <sys/wait.h>

#include <cstdio>
#include <stdexcept>
#include <string>
#include <thread>

#include "support/program.hpp"

// For tests that need other programs, or real-time threads.
namespace taktmap::testing {

/// Runs a shell's command. `out` has both of its streams.
inline Outcome shell(const std::string& command) {
  std::FILE* pipe = ::popen(("exec 2>&1; " + command).c_str(), "r");
  if (pipe == nullptr) throw std::runtime_error("cannot start a shell");
  Outcome outcome;
  for (int c = 0; (c = std::fgetc(pipe)) != EOF;) outcome.out += static_cast<char>(c);
  const int status = ::pclose(pipe);
  outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  return outcome;
}

/// Whether a thread may have SCHED_FIFO's priorities up to 50, and each of the CPUs 0 and 1.
inline bool real_time_allowed() {
  bool allowed = false;
  std::thread([&] {
    cpu_set_t cpus;
    const sched_param real_time{50};
    const sched_param none{};
    allowed = sched_getaffinity(0, sizeof cpus, &cpus) == 0 && CPU_ISSET(0, &cpus) &&
              CPU_ISSET(1, &cpus) && sched_setscheduler(0, SCHED_FIFO, &real_time) == 0;
    sched_setscheduler(0, SCHED_OTHER, &none);
  }).join();
  return allowed;
}

}  // namespace taktmap::testing

#define SKIP_WITHOUT_PROGRAM(name) \
  if (::taktmap::testing::shell("command -v " name).status != 0) GTEST_SKIP() << "needs " name

#ifdef __SANITIZE_THREAD__
// Its own spin locks never end if a real-time thread preempts their holder.
#define SKIP_WITHOUT_REAL_TIME() GTEST_SKIP() << "ThreadSanitizer cannot run under SCHED_FIFO"
#else
#define SKIP_WITHOUT_REAL_TIME() \
  if (!::taktmap::testing::real_time_allowed()) GTEST_SKIP() << "needs SCHED_FIFO on CPUs 0 and 1"
#endif
