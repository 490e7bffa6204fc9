// Written against release 0.1: program FOLDER, where FOLDER is format-1.

#include <cstdlib>
#include <iostream>
#include <taktmap/arbiter/arbiter.hpp>
#include <taktmap/taktmap.hpp>

#define EXPECT(condition) expect(static_cast<bool>(condition), #condition)

namespace {

using namespace taktmap;

constexpr std::chrono::seconds patience(500);

void expect(bool holds, const char* condition) {
  if (holds) return;
  std::cerr << "failed: " << condition << '\n';
  std::exit(1);
}

bool has(const std::string& text, const char* part) { return text.find(part) != std::string::npos; }

void build_and_analyze() {
  const Model built{.platform = {.core_types = {"cpu"}, .cores = {{.name = "only"}}},
                    .tasks = {{.name = "fast",
                               .period = Duration(4),
                               .deadline = Duration(4),
                               .segments = {{.wcet = {Duration(1)}}}},
                              {.name = "slow",
                               .period = Duration(10),
                               .deadline = Duration(10),
                               .segments = {{.wcet = {Duration(4)}}}}}};
  validate(built);
  EXPECT(parse_model(model_yaml(built)) == built);

  const Deployment by_rate{{.core = 0, .priority = 2, .places = {Place()}},
                           {.core = 0, .priority = 1, .places = {Place()}}};
  const Bounds bounds = analyze(built, by_rate, Analysis::jitter);
  EXPECT(bounds.schedulable() && bounds.tasks[1].response->ns() == 4 + 2 * 1);
  const Model doubled = with_scaled_costs(built, Scale{.numerator = 2});
  EXPECT(evaluate(doubled, by_rate).status == Status::unschedulable);
  EXPECT(explain::explain(doubled).conflict->members.tasks.size() == 2);
  EXPECT(generate({.tasks = 5, .seed = 2}).tasks.size() == 5);
}

void solve_and_hand_on(const std::filesystem::path& folder) {
  const Model model = load_model(folder / "waters.yaml");
  const Result best = optimize(model, {.objective = Objective::max_latency,
                                       .analysis = Analysis::jitter,
                                       .time_limit = patience,
                                       .threads = 1,
                                       .on_progress = [](const Progress&) {},
                                       .interrupted = [] { return false; }});
  EXPECT(word_for(best.status, status_keywords) == "optimal");
  EXPECT(best.answer->value == 761'584'000 && best.bound == 761'584'000 && best.gap() == 0);
  EXPECT(parse_deployment(model, result_json(model, best)) == best.answer->deployment);
  EXPECT(has(result_text(model, best), "Planner"));

  const Deployment saved = load_deployment(model, folder / "waters.paper.json");
  const Policy free = value_for("no-contention", policy_keywords).value();
  EXPECT(analyze(with_policy(model, free), saved).schedulable());

  const auto outcome = trial::run(model, saved, {.search = {.scenarios = 3}});
  EXPECT(outcome.verdict() == trial::Verdict::schedulable);
  EXPECT(has(trial::outcome_json(model, outcome), "observed_ns"));
  EXPECT(has(trial::outcome_text(model, outcome), "Planner"));

  explain::Options options;
  options.analysis = Analysis::jitter;
  options.time_limit = patience;
  const auto explanation = explain::explain(model, saved, options);
  EXPECT(has(explain::explanation_json(model, explanation), "slack"));
  EXPECT(has(explain::explanation_text(model, explanation), "Planner"));
  EXPECT(has(html::report_page(model, explanation), "</html>"));

  const Imported imported = import_model({folder / "waters.yaml"}, ImportOptions{});
  const Exported settings = export_as("systemd", imported, saved, ExportOptions{});
  EXPECT(settings.guaranteed && settings.files.size() == model.tasks.size());
  EXPECT(write_export("csv", export_as("csv", imported, saved), "/dev/null").empty());
}

void refuse_bad_input() {
  try {
    parse_model("cores: [{type: cpu}]\ntasks: [{name: a, perod: 1}]");
    EXPECT(false);
  } catch (const InputError& error) {
    EXPECT(error.where().line == 2 && has(error.cause(), "perod"));
  }
}

void take_turns() {
  auto gpu = arbiter::Arbiter::round_robin(2, arbiter::no_ceiling);
  for (std::size_t task = 0; task < 2; ++task) const auto turn = gpu.acquire(task);
}

}  // namespace

int main(int argc, char** argv) {
  EXPECT(argc == 2);
  build_and_analyze();
  solve_and_hand_on(argv[1]);
  refuse_bad_input();
  take_turns();
}
