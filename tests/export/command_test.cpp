#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "support/program.hpp"
#include "taktmap/formats/files.hpp"

namespace taktmap::testing {
namespace {

using ::testing::HasSubstr;

class ExportCommand : public ::testing::Test {
 protected:
  Outcome export_to(const std::string& format, std::vector<std::string> more = {}) {
    more.insert(more.begin(), {"export", model, deployment, "--to", format});
    return run(more);
  }

  Scratch scratch;
  std::string model = example_path("arbiter/model.yaml");
  std::string deployment = example_path("arbiter/deployment.yaml");
};

TEST_F(ExportCommand, SaysWhatTheGuaranteeNeedsOnScreenAndInTheFile) {
  for (const auto& [format, file] : {std::pair{"rt-app", "rt-app"},
                                     {"ros2", "ros2"},
                                     {"systemd", "systemd/lidar.service.d/50-taktmap.conf"}}) {
    const Outcome outcome = export_to(format, {"-o", scratch.path(format)});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    for (const char* need :
         {"one thread", "sched_rt_runtime_us=-1", "isolcpus=0-1", "arbiter", "offloads exactly"}) {
      EXPECT_THAT(outcome.out, HasSubstr(need));
      EXPECT_THAT(read_file(scratch.path(file)), HasSubstr(need));
    }
  }
}

TEST_F(ExportCommand, WhatIsNotGuaranteedNeverPassesSilently) {
  for (const char* format : {"csv", "amalthea", "rt-app", "systemd", "ros2"}) {
    const Outcome outcome = export_to(format, {"--wcet-scale", "2", "-o", scratch.path(format)});
    EXPECT_EQ(outcome.status, 1) << format;
    EXPECT_THAT(outcome.err, HasSubstr("NOT GUARANTEED"));
    EXPECT_THAT(outcome.err, HasSubstr("miss: lidar"));
  }
  for (const char* file : {"rt-app", "ros2", "systemd/control.service.d/50-taktmap.conf"}) {
    EXPECT_THAT(read_file(scratch.path(file)), HasSubstr("NOT GUARANTEED"));
  }
  EXPECT_THAT(export_to("csv", {"--wcet-scale", "0.5"}).err, HasSubstr("multiplied by 0.5"));
}

TEST_F(ExportCommand, SaysThatThePolicyWasChanged) {
  EXPECT_THAT(export_to("csv", {"--policy", "no-contention"}).err,
              HasSubstr("the guarantee is for no-contention accelerators"));
  EXPECT_THAT(export_to("ros2", {"--policy", "no-contention"}).out,
              HasSubstr("# By taktmap's tight analysis, as if no-contention, this deployment"));
}

TEST_F(ExportCommand, UsesTheInputsOwnMapping) {
  const Outcome table =
      run({"export", example_path("table/drone.csv"), "--platform",
           example_path("table/board.yaml"), "--highest-priority", "smallest", "--to", "csv"});
  EXPECT_EQ(table.status, 0) << table.err;
  EXPECT_THAT(table.out, HasSubstr("\nattitude,task,big_0,4,6,,5000000,5000000,950000,,,yes\n"));

  const std::string document = scratch.path("mapped.amxmi");
  EXPECT_EQ(export_to("amalthea", {"-o", document}).status, 0);
  const Outcome again = run({"export", document, "--to", "csv"});
  EXPECT_EQ(again.out, export_to("csv").out) << again.err;
  EXPECT_THAT(run({"export", document, "--to", "amalthea", "-o", document}).err,
              HasSubstr("would overwrite"));
}

TEST_F(ExportCommand, TakesIdsAndARangeOfPriorities) {
  const std::string ids = scratch.write("ids.yaml", "control: /c@Timer(20000000)");
  EXPECT_THAT(export_to("ros2", {"--ids", ids, "--priorities", "60-69"}).out,
              HasSubstr("id: \"/c@Timer(20000000)\"\n    affinity: [0]\n    policy: SCHED_FIFO\n   "
                        " priority: 63\n"));
  EXPECT_THAT(export_to("ros2", {"--ids", ids, "-o", ids}).err, HasSubstr("would overwrite"));
}

TEST_F(ExportCommand, WarnsOfAnotherFormatsExtension) {
  const auto warning = [&](const char* file) {
    return run({"export", example_path("waters2019.yaml"), "--to", "lp", "-o", scratch.path(file)})
        .err;
  };
  EXPECT_THAT(warning("x.MPS"), HasSubstr("holds lp, although its extension is that of mps"));
  EXPECT_EQ(warning("x.lp"), "");
  EXPECT_EQ(warning("x.txt"), "");
  EXPECT_THAT(export_to("systemd", {"-o", scratch.path("x.conf")}).err, HasSubstr("is a folder"));
}

TEST_F(ExportCommand, WarnsOfDropInsFromBefore) {
  std::filesystem::create_directory(scratch.path("gone.service.d"));
  scratch.write("gone.service.d/50-taktmap.conf", "old");
  EXPECT_THAT(export_to("systemd", {"-o", scratch.path("")}).err,
              HasSubstr("1 drop-in of an earlier export, such as 'gone.service.d"));
  EXPECT_EQ(read_file(scratch.path("gone.service.d/50-taktmap.conf")), "old");
}

TEST_F(ExportCommand, WrongUsageIsNamedAndLosesNothing) {
  const std::string before = read_file(deployment);
  deployment = scratch.write("threads.yaml", before);
  for (const auto& [outcome, message] : {
           std::pair{run({"export", model, "--to", "ros2"}), "DEPLOYMENT"},
           {export_to("lp"), "takes no deployment"},
           {export_to("systemd"), "-o FOLDER"},
           {export_to("sytemd"), "did you mean 'systemd'"},
           {export_to("ros2", {"-o", deployment}), "would overwrite"},
           {export_to("ros2", {"-o", scratch.path("")}), "would overwrite"},
           {export_to("systemd", {"-o", deployment}), "cannot make the folder"},
       }) {
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
  EXPECT_EQ(read_file(deployment), before);
  EXPECT_EQ(scratch.file_count(), 1);
}

}  // namespace
}  // namespace taktmap::testing
