#include "amalthea/sketch.hpp"
#include "support/paths.hpp"
#include "taktmap/formats/amalthea/export.hpp"
#include "taktmap/formats/deployment_reader.hpp"
#include "taktmap/formats/import.hpp"
#include "taktmap/formats/model_reader.hpp"

namespace taktmap::testing {
namespace {

/// A task on c0, and a controller that serves that core.
Sketch interruptible() {
  Sketch sketch = Sketch().task("a", 10).allocate("a", "c0", 7);
  sketch.os = element("operatingSystems", "", element("interruptControllers", "name='pic'"));
  sketch.mapping +=
      element("schedulerAllocation",
              "scheduler='pic?type=InterruptController' responsibility='c0?type=ProcessingUnit'");
  return sketch;
}

Sketch with_routine(Sketch sketch, Text name, Text items, std::optional<int> priority,
                    Text attributes = "") {
  sketch.process("isrs", name, "PeriodicStimulus", in_ms("recurrence", 3), items, attributes);
  if (priority) {
    sketch.mapping += element(
        "isrAllocation",
        fmt::format("isr='{}?type=ISR' controller='pic?type=InterruptController' priority='{}'",
                    name, *priority));
  }
  return sketch;
}

Sketch two_routines() {
  return with_routine(with_routine(interruptible(), "low", ticks(200), 1), "high", ticks(30), 2);
}

Sketch with_routine_deadline(Sketch sketch, Text name) {
  sketch.constraints = replaced(sketch.deadline(name, 1).constraints, "type=Task", "type=ISR");
  return sketch;
}

TEST(AmaltheaInterrupts, OutrankEveryTaskInTheirOwnOrder) {
  const Imported imported = two_routines().read();
  EXPECT_EQ(imported.mapping, (Deployment{{0, 7, {{}}}, {0, 8, {{}}}, {0, 9, {{}}}}));
  EXPECT_THAT(responses_in(imported), ElementsAre(1230, 230, 30));
  EXPECT_TRUE(imported.model.tasks[1].interrupt);
  EXPECT_THAT(imported.model.tasks[1].cores, ElementsAre(0));
}

TEST(AmaltheaInterrupts, CountOnEveryCoreThatTheyMayHit) {
  const Imported imported = with_routine(interruptible(), "i", ticks(50), {}).read();
  EXPECT_THAT(responses_in(imported), ElementsAre(1050, 50, 50, 100));
  EXPECT_EQ(imported.model.tasks[3].name, "i@c2");
  EXPECT_THAT(
      with_routine(interruptible(), "i", item("Ticks", "", ticks_for("fast", 5)), {}).error(),
      HasSubstr("interrupt routine 'i': no execution time on a core that it may interrupt"));
}

TEST(AmaltheaInterrupts, NeedALeastDistance) {
  Sketch wild = Sketch().process("isrs", "t", "CustomStimulus", "", ticks(1)).task("a", 10);
  EXPECT_THAT(wild.error(), HasSubstr("interrupt routine 't': no period"));
  wild.options.omit = {"ISR:*"};
  EXPECT_EQ(wild.read().model.tasks.size(), 1);
}

TEST(AmaltheaInterrupts, AreLateOnlyByAStatedDeadline) {
  const Sketch sketch = with_routine(interruptible(), "i", ticks(1'000), 1)
                            .task("flash", 100, ticks(5'000'000), "non_preemptive")
                            .allocate("flash", "c0", 1);
  const Imported patient = sketch.read();
  EXPECT_EQ(responses_in(patient).at(2), 5'001'000);
  EXPECT_THAT(notes_of(patient),
              HasSubstr("'i': no requirement gives a deadline, so it may take 100 ms"));
  EXPECT_EQ(responses_in(with_routine_deadline(sketch, "i").read()).at(2), std::nullopt);
}

TEST(AmaltheaInterrupts, MayBearTheNameOfATask) {
  const Sketch sketch = with_routine(interruptible(), "i", ticks(1), 1);
  const std::string text = replaced(sketch.text(), "<isrs name='i'", "<isrs name='a'");
  EXPECT_EQ(sketch.read(replaced(text, "i?type=ISR", "a?type=ISR")).model.tasks.at(1).name,
            "a_isr");
}

TEST(AmaltheaInterrupts, TriggerATaskByTheirDeadline) {
  const Sketch sketch =
      with_routine(interruptible(), "i", trigger("k") + ticks(1), 1).callee("k", ticks(1));
  const Task task = with_routine_deadline(sketch, "i").read().model.tasks.at(1);
  EXPECT_EQ(std::pair(task.period, task.jitter), std::pair(ms(3), ms(1)));
  // Without one, it gets its own nanosecond and half of what the two leave of 3 ms.
  const Model model = sketch.read().model;
  EXPECT_EQ(model.tasks.at(1).jitter, Duration(1'500'000));
  EXPECT_EQ(model.tasks.at(2).deadline, Duration(1'500'000));
}

TEST(AmaltheaInterrupts, TriggerATaskAtTheirEnd) {
  const Sketch sketch =
      with_routine(interruptible(), "i", ticks(1) + trigger("k"), 1).callee("k", ticks(1));
  EXPECT_THAT(sketch.read().model.tasks.at(1).after, ElementsAre(2));
}

TEST(AmaltheaInterrupts, OnAnUnknownCoreTriggerATaskByTheDeadlineOfEveryCopy) {
  const Model model =
      with_routine(Sketch().triggered("k"), "i", ticks(1) + trigger("k"), {}).read().model;
  ASSERT_EQ(model.tasks.size(), 1 + 3);
  EXPECT_FALSE(model.tasks[0].triggered());
  for (TaskId copy = 1; copy <= 3; ++copy)
    EXPECT_EQ(model.tasks[copy].deadline, model.tasks[0].jitter);
}

TEST(AmaltheaInterrupts, PayTheOverheadOfTheirCategoryAndController) {
  const auto wcet = [](Text category) {
    Sketch sketch = with_routine(interruptible(), "i", ticks(1000), 1, category);
    sketch.os =
        replaced(sketch.os, "name='pic'>",
                 "name='pic'>" + object("computationItems", "Ticks", "", constant("default", 100)));
    sketch.overhead(
        element("isrCategory1Overhead", "",
                service("preExecutionOverhead", 1) + service("postExecutionOverhead", 2)) +
        element("isrCategory2Overhead", "", service("postExecutionOverhead", 40)));
    return sketch.read().model.tasks.at(1).segments[0].wcet[0];
  };
  EXPECT_EQ(wcet("category='CATEGORY_1'"), Duration(1203));
  EXPECT_EQ(wcet("category='CATEGORY_2'"), Duration(1240));
  EXPECT_EQ(wcet(""), Duration(1240));
}

TEST(AmaltheaInterrupts, GetNewPrioritiesOnlyIfARequirementDependsOnThem) {
  const auto written = [](const Sketch& sketch, const Deployment& deployment) {
    return amalthea::export_files(sketch.read(), deployment).at(0).content;
  };
  const Deployment swapped{{0, 7, {{}}}, {0, 9, {{}}}, {0, 8, {{}}}};
  EXPECT_EQ(written(two_routines(), swapped), two_routines().text());

  const Sketch urgent = with_routine_deadline(two_routines(), "low");
  EXPECT_EQ(written(urgent, urgent.read().mapping.value()), urgent.text());
  EXPECT_EQ(urgent.read(written(urgent, swapped)).mapping, swapped);
  for (const Deployment& impossible : {Deployment{{0, 7, {{}}}, {0, 2, {{}}}, {0, 3, {{}}}},
                                       Deployment{{0, 7, {{}}}, {1, 8, {{}}}, {0, 9, {{}}}}}) {
    for (const Sketch& sketch : {two_routines(), urgent}) {
      EXPECT_THAT(error_of([&] { written(sketch, impossible); }),
                  HasSubstr("routine 'low' stays on the cores"));
    }
  }
}

TEST(AmaltheaInterrupts, GetAnAllocationForTheirPriorityAndStayOnEveryCore) {
  Sketch sketch = with_routine(with_routine(interruptible(), "i", ticks(1), {}), "j", ticks(2), {});
  sketch.options.omit = {"c2"};
  const Imported input = with_routine_deadline(sketch, "j").read();
  const Deployment ordered{{0, 7, {{}}}, {0, 8, {{}}}, {1, 8, {{}}}, {0, 9, {{}}}, {1, 9, {{}}}};
  const Imported again = sketch.read(amalthea::export_files(input, ordered).at(0).content);
  EXPECT_EQ(again.model, input.model);
  EXPECT_EQ(again.mapping, ordered);
}

TEST(AmaltheaInterrupts, NeedNotBeInWhatTheFirstReleaseSaved) {
  const auto saved = [](Text name) {
    return source_path("tests/compatibility/interrupts/" + name);
  };
  Imported engine = import_model({saved("engine.amxmi")});
  // 10 ms, and 0.3 ms in each of 15 periods.
  EXPECT_THAT(responses_in(engine), ElementsAre(14'500'000, 300'000));
  engine.mapping = import_deployment(engine.model, saved("engine.best.json"), {});
  EXPECT_THAT(responses_in(engine), ElementsAre(14'500'000, 300'000));
  EXPECT_EQ(import_deployment(load_model(saved("engine.yaml")), saved("engine.amxmi"), {}),
            (Deployment{{0, 1, {{}}}}));
}

TEST(AmaltheaInterrupts, ThatADeploymentLeavesOutMayRunInAnyOrder) {
  const Model model = two_routines().read().model;
  const std::string task = "tasks: [{name: a, core: c0, priority: 4}";
  EXPECT_EQ(parse_deployment(model, task + "]"),
            (Deployment{{0, 4, {{}}}, {0, 5, {{}}}, {0, 5, {{}}}}));
  EXPECT_THAT(
      error_of([&] { parse_deployment(model, task + ", {name: low, core: c0, priority: 9}]"); }),
      HasSubstr("task 'high' of the model is missing"));
}

}  // namespace
}  // namespace taktmap::testing
