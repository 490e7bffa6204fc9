// Other people's models, against the values that are kept beside them.

#include <fstream>
#include <sstream>

#include "amalthea/ecore.hpp"
#include "amalthea/sketch.hpp"
#include "support/paths.hpp"
#include "taktmap/formats/amalthea/export.hpp"
#include "taktmap/formats/amalthea/read/system.hpp"
#include "taktmap/formats/import.hpp"
#include "taktmap/formats/import/summary.hpp"
#include "taktmap/formats/model_reader.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/output/json/documents.hpp"
#include "taktmap/search/optimize.hpp"

namespace taktmap::testing {
namespace {

using amalthea::Node;
using Row = std::map<std::string, std::string>;

std::vector<std::filesystem::path> public_models() {
  std::vector<std::filesystem::path> folders;
  for (const auto& entry : std::filesystem::directory_iterator(shared_path("amalthea"))) {
    if (exists(entry.path() / "expected.tsv")) folders.push_back(entry.path());
  }
  return folders;
}

std::vector<Row> rows_of(const std::filesystem::path& table) {
  std::ifstream file(table);
  std::vector<std::string> titles;
  std::vector<Row> rows;
  for (std::string line; std::getline(file, line);) {
    std::istringstream cells(line);
    const bool is_header = titles.empty();
    if (!is_header) rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, '\t');) {
      if (is_header) titles.push_back(cell);
      if (!is_header) rows.back().emplace(titles.at(rows.back().size()), cell);
    }
  }
  return rows;
}

/// The table rounds to the nearest nanosecond, and the reader rounds up.
void expect_time(std::optional<Duration> time, Text milliseconds, double slack = 1.01) {
  ASSERT_EQ(time.has_value(), milliseconds != "-" && milliseconds != "n/a");
  if (!time) return;
  EXPECT_NEAR(static_cast<double>(time->ns()), std::stod(milliseconds) * 1e6, slack);
}

std::string listed_units(const std::vector<Node>& units) {
  std::vector<std::string> names;
  for (const Node unit : units) names.emplace_back(amalthea::name_of(unit));
  return names.empty() ? "-" : join(names, ",");
}

void expect_allocation(const amalthea::Scheduling& scheduling, Node task, const Row& row) {
  const auto& all = scheduling.allocations_of(task);
  const amalthea::Allocation allocation = all.empty() ? amalthea::Allocation{} : all.front();
  const amalthea::Scheduler* scheduler = scheduling.scheduler(allocation.scheduler);
  EXPECT_EQ(listed_units(allocation.affinity), row.at("affinity"));
  EXPECT_EQ(scheduler != nullptr ? listed_units(scheduler->units) : "-", row.at("scheduler_cores"));
  EXPECT_EQ(allocation.priority ? std::to_string(*allocation.priority) : "-", row.at("priority"));
}

TEST(AmaltheaPublicModels, MatchEveryExpectedRow) {
  SKIP_WITHOUT_SHARED("amalthea");
  std::size_t matched = 0;
  for (const auto& folder : public_models()) {
    const Imported imported = import_model({folder}, {.partial = true});
    const std::vector<PartialTask> listed = tasks_read(imported);
    const amalthea::Scope scope(imported.origin->inputs);
    const ImportOptions labels{.count_labels = true};
    amalthea::System plain(scope, imported.origin->options);
    amalthea::System with_labels(scope, labels);
    const std::vector<Node> tasks = scope.all("swModel", "tasks");
    const auto& kinds = plain.hardware.kinds;
    for (const Row& row : rows_of(folder / "expected.tsv")) {
      SCOPED_TRACE(folder.filename().string() + ' ' + row.at("task") + ' ' +
                   row.at("pu_definition"));
      const auto task = std::ranges::find(tasks, row.at("task"), amalthea::name_of);
      const auto kind = std::ranges::find_if(kinds, [&](const amalthea::UnitKind& each) {
        return amalthea::name_of(each.definition()) == row.at("pu_definition") &&
               each.hertz() == std::stoll(row.at("freq_mhz")) * 1'000'000;
      });
      ASSERT_TRUE(task != tasks.end() && kind != kinds.end());
      const std::size_t type = kind - kinds.begin();
      const auto wcet = plain.hardware.time_on(type, plain.activities.of(*task).total);
      expect_time(wcet, row.at("wcet_ms"));
      if (wcet && row.contains("label_ms")) {
        expect_time(*plain.hardware.time_on(type, with_labels.activities.of(*task).total) - *wcet,
                    row.at("label_ms"), 1.51);
      }
      expect_time(plain.requirements.deadline_of(*task), row.at("deadline_ms"), 0.01);
      expect_allocation(plain.scheduling, *task, row);

      const auto entry = std::ranges::find(listed, row.at("task"), &PartialTask::name);
      const auto id = plain.software.id_of(*task);
      // The table has no period for a task that a trigger activates.
      const bool has_period =
          entry != listed.end() && !(id && plain.software.sources[*id].timing.arrives_with);
      expect_time(has_period ? entry->period : std::nullopt, row.at("period_ms"), 0.01);
      if (type < imported.model.platform.core_types.size() &&
          !(id && imported.model.tasks[*id].may_offload())) {
        EXPECT_EQ(entry->wcet[type], wcet);
      }
      ++matched;
    }
  }
  EXPECT_GT(matched, 300);
}

TEST(AmaltheaPublicModels, GiveAResultOrNameTheCause) {
  SKIP_WITHOUT_SHARED("amalthea");
  const std::map<std::string, std::string> causes{
      {"example1-0.9.5", "it has no stimulus"},
      {"hierarchical-sched-0.9.5", "no execution time"},
      {"radar-2.0.0", "it is precedence"},
      {"toro-model-0.9.9", "'LET_T9': no execution time"}};
  for (const auto& folder : public_models()) {
    const auto cause = causes.find(folder.filename());
    EXPECT_THAT(error_of([&] { import_model({folder}); }),
                HasSubstr(cause == causes.end() ? "no error" : cause->second));
  }
  EXPECT_EQ(import_model({shared_path("amalthea/democar-0.9.3")}).model,
            import_model({shared_path("amalthea/democar-0.9.5")}).model);
}

TEST(AmaltheaPublicModels, WithTriggersOrWaitsGetADeploymentThatCanBeWrittenBack) {
  SKIP_WITHOUT_SHARED("amalthea");
  for (const char* name : {"triggers-0.9.5", "avionics-partial-map-2.0.0"}) {
    SCOPED_TRACE(name);
    const Imported input = import_model({shared_path("amalthea") / name});
    const Result result = optimize(input.model, {.objective = Objective::feasible});
    ASSERT_TRUE(result.answer);
    const Imported again = Sketch().read(
        amalthea::export_files(input, result.answer.value().deployment).at(0).content);
    EXPECT_TRUE(analyze(again.model, again.mapping.value()).schedulable());
  }
}

// Its periodic tasks alone need 10/600 + 1/300 + 100/500 + 10/100 + 50/60 + 80/1000 of its one
// core.
TEST(AmaltheaPublicModels, TheFeedbackLoopOverloadsItsCore) {
  SKIP_WITHOUT_SHARED("amalthea");
  const Model model = import_model({shared_path("amalthea/feedback-loop-0.9.5")}).model;
  EXPECT_EQ(optimize(model).status, Status::infeasible);
}

TEST(AmaltheaPublicModels, AMigratedExampleKeepsItsPriorities) {
  SKIP_WITHOUT_SHARED("amalthea");
  const Imported imported = import_model({shared_path("amalthea/periodic-0.9.5")});
  for (TaskId id = 0; id < 7; ++id) {
    EXPECT_EQ(imported.mapping.value().at(id).priority, 7 - id);
    EXPECT_FALSE(imported.model.tasks[id].may_block());
  }
}

// At 600 MHz, Task_2 holds the semaphore for 24,000,000 ticks, and Task_1 has 6,000,000 of its own.
TEST(AmaltheaPublicModels, TheClientWaitsForItsServersLongestSection) {
  SKIP_WITHOUT_SHARED("amalthea");
  EXPECT_EQ(responses_in(import_model({shared_path("amalthea/ceiling-lock-0.9.5")})).at(0),
            50'000'000);
}

TEST(AmaltheaPublicModels, WatersGivesThePapersTable) {
  SKIP_WITHOUT_SHARED("amalthea");
  const Model model = import_model({shared_path("amalthea/waters2019-0.9.8")},
                                   {.clocks = {"A57=1.9GHz"},
                                    .omit = {"OS_Overhead", "AsyncOffloadingCosts"},
                                    .round_runnables = Duration(1000),
                                    .offload_only_pre_post = true})
                          .model;
  const Model paper = load_model(example_path("waters2019.yaml"));
  const auto expect_near = [](std::optional<Duration> ours, std::optional<Duration> printed) {
    ASSERT_EQ(ours.has_value(), printed.has_value());
    EXPECT_LE(std::abs((ours.value_or(Duration{}) - printed.value_or(Duration{})).ns()), 1000);
  };
  ASSERT_EQ(model.tasks.size(), paper.tasks.size());
  for (TaskId id = 0; id < paper.tasks.size(); ++id) {
    SCOPED_TRACE(paper.tasks[id].name);
    const Segment& ours = model.tasks[id].segments.at(0);
    const Segment& printed = paper.tasks[id].segments.at(0);
    EXPECT_EQ(model.tasks[id].period, paper.tasks[id].period);
    ASSERT_EQ(ours.places(), printed.places());
    for (const Place place : printed.places()) {
      for (CoreTypeId type = 0; type < 2; ++type) {
        expect_near(ours.cpu_time(type, place), printed.cpu_time(type, place));
      }
      if (place) expect_near(ours.offloads[0].wcet, printed.offloads[0].wcet);
    }
  }
}

TEST(AmaltheaPublicModels, WatersHasItsFaultsNamed) {
  SKIP_WITHOUT_SHARED("amalthea");
  const std::string summary =
      summary_json(import_model({shared_path("amalthea/waters2019-0.9.8")}));
  for (const char* finding :
       {"task 'Planner' needs", "'PRE_Detection_gpu_POST' seem to be crossed",
        "'OS_Overhead', 'DASM', 'CANbus_polling': the affinity 'Core0' is outside",
        "'PRE_Localization_gpu_POST': allocated to several cores", "have the same priority, 1",
        "no event chains", "'SFM', and spins", "'Detection', and suspends"}) {
    EXPECT_THAT(summary, HasSubstr(finding));
  }
}

/// Each task on the first core that can run it, offloading what it can.
Deployment some_deployment(const Model& model) {
  Deployment deployment;
  for (const Task& task : model.tasks) {
    Assignment& next = deployment.emplace_back(
        Assignment{task.cores.empty() ? 0 : task.cores[0], std::ssize(deployment) + 1});
    for (const Segment& segment : task.segments) next.places.push_back(segment.places().back());
  }
  return deployment;
}

TEST(AmaltheaPublicModels, TakeAMappingBack) {
  SKIP_WITHOUT_SHARED("amalthea");
  const ImportOptions options{.ignore_waits = true, .partial = true};
  std::size_t written = 0;
  for (const auto& folder : public_models()) {
    const Imported input = import_model({folder}, options);
    if (is_stopped(input)) continue;
    SCOPED_TRACE(folder);
    const std::string name = folder.filename();
    const std::string version = name.substr(name.rfind('-') + 1);
    const std::string family = version == "0.9.5" || version == "2.0.0" ? version : "0.9.9";
    const Ecore schema(shared_path("amalthea/schema/amalthea-" + family + ".ecore"));
    const Deployment deployment = some_deployment(input.model);
    amalthea::Origin copy{.options = options};
    for (const auto& [file, content] : amalthea::export_files(input, deployment)) {
      const std::string& original = input.origin->inputs[copy.inputs.size()].members[0].content;
      EXPECT_THAT(schema.violations(content), ::testing::IsSubsetOf(schema.violations(original)));
      copy.inputs.push_back(amalthea::input_of(file, content));
    }
    const Imported again = amalthea::read_model(copy);
    EXPECT_EQ(again.model, input.model);
    EXPECT_EQ(again.mapping, deployment);
    ++written;
  }
  EXPECT_GE(written, 14);
}

}  // namespace
}  // namespace taktmap::testing
