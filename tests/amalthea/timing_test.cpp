#include "amalthea/sketch.hpp"

namespace taktmap::testing {
namespace {

Sketch activated(Text kind, Text content) {
  return Sketch().process("tasks", "t", kind, content, ticks(1000));
}

std::string between(Text tag, int least, int most) {
  return object(tag, "TimeBoundaries", "", in_ms("lowerBound", least) + in_ms("upperBound", most));
}

TEST(AmaltheaTiming, TakesTheLeastDistanceAsPeriod) {
  const auto period = [](Text kind, Text content) {
    return activated(kind, content).first_task().period;
  };
  EXPECT_EQ(period("PeriodicStimulus", element("recurrence", "value='2999' unit='ps'")),
            Duration(2));
  EXPECT_EQ(period("RelativePeriodicStimulus", between("nextOccurrence", 4, 9)), ms(4));
  EXPECT_EQ(period("PeriodicSyntheticStimulus",
                   in_ms("recurrence", 20) + in_ms("occurrenceTimes", 18) +
                       in_ms("occurrenceTimes", 1) + in_ms("occurrenceTimes", 9)),
            ms(3));
  EXPECT_EQ(period("PeriodicBurstStimulus", in_ms("recurrence", 20) + in_ms("burstLength", 5)),
            ms(15));
  EXPECT_EQ(period("ArrivalCurveStimulus",
                   element("entries", "numberOfOccurrences='2'", in_ms("lowerTimeBorder", 6))),
            ms(6));
  EXPECT_EQ(activated("PeriodicStimulus", in_ms("recurrence", 20) + between("jitter", -1, 2))
                .first_task()
                .jitter,
            ms(3));
}

TEST(AmaltheaTiming, StopsWithoutOneUnlessItIsStated) {
  for (const char* kind : {"SingleStimulus", "EventStimulus", "CustomStimulus",
                           "VariableRateStimulus", "PeriodicStimulus", "InterProcessStimulus"}) {
    Sketch sketch = activated(kind, "");
    EXPECT_THAT(sketch.error(), HasSubstr("task 't': no period")) << kind;
    sketch.options.periods = {"t=7ms"};
    EXPECT_EQ(sketch.first_task().period, ms(7));
  }
  const std::string burst = activated("PeriodicBurstStimulus",
                                      in_ms("recurrence", 10) + in_ms("occurrenceMinDistance", 4))
                                .text();
  EXPECT_THAT(Sketch().error(
                  replaced(burst, "Stimulus' name='t'", "Stimulus' name='t' occurrenceCount='3'")),
              HasSubstr("keeps no least distance"));
  const Sketch two = activated("CustomStimulus", "").task("b", 20);
  EXPECT_THAT(two.error(replaced(two.text(), "stimuli='b", "stimuli='t?type=CustomStimulus b")),
              HasSubstr("tasks 't', 'b': no period"));
  EXPECT_THAT(activated("PeriodicStimulus", element("recurrence", "value='5'")).error(),
              HasSubstr("needs one of the units"));
}

TEST(AmaltheaTiming, APartialReadingListsWhatItCould) {
  Sketch sketch = activated("CustomStimulus", "").task("good", 10).deadline("t", 3);
  sketch.options.partial = true;
  const Imported imported = sketch.read();
  EXPECT_EQ(imported.model.tasks.at(0).name, "good");
  EXPECT_EQ(imported.partial_tasks.at(0).deadline, ms(3));
  EXPECT_EQ(imported.partial_tasks.at(0).wcet[0], Duration(1000));
  EXPECT_TRUE(imported.notes.back().stops);
}

TEST(AmaltheaTiming, TakesTheStrictestDeadline) {
  EXPECT_EQ(Sketch()
                .task("t", 10)
                .deadline("t", 8)
                .deadline("t", 6)
                .deadline("t", 7)
                .first_task()
                .deadline,
            ms(6));
  const Sketch other = Sketch().task("t", 10).deadline("t", 5);
  EXPECT_THAT(notes_of(other.read(replaced(other.text(), "ResponseTime", "StartDelay"))),
              HasSubstr("left-out: requirement 'd': not checked"));
}

TEST(AmaltheaTiming, ATaskThatIsTriggeredEarlyArrivesWithItsSource) {
  Sketch sketch = Sketch().callee("k", ticks(1)).task("t", 10, trigger("k") + ticks(1));
  const Task task = sketch.deadline("t", 4).deadline("k", 3).first_task();
  EXPECT_EQ(std::tuple(task.period, task.jitter, task.deadline), std::tuple(ms(10), ms(4), ms(7)));
  EXPECT_EQ(Sketch()
                .callee("k", ticks(1))
                .task("t", 10, trigger("k", counter(3)) + ticks(1))
                .first_task()
                .period,
            ms(30));
  EXPECT_THAT(
      Sketch().callee("a", ticks(1) + trigger("b")).callee("b", ticks(1) + trigger("a")).error(),
      HasSubstr("at unknown times"));
}

TEST(AmaltheaTiming, KeepsADeadlineAboveThePeriodAsFarAsJobsMayOverlap) {
  Sketch sketch = Sketch().task("quick", 10, ticks(5'000'000)).task("slow", 14, ticks(6'000'000));
  sketch.deadline("quick", 12)
      .deadline("slow", 16)
      .allocate("quick", "c0", 2)
      .allocate("slow", "c0", 1);
  EXPECT_THAT(responses_in(sketch.read()), ElementsAre(5'000'000, 16'000'000));

  const auto with_limit = [](Text limit) {
    return Sketch()
        .process("tasks", "t", "PeriodicStimulus", in_ms("recurrence", 10), ticks(1),
                 "multipleTaskActivationLimit='" + limit + "'")
        .deadline("t", 50)
        .read();
  };
  EXPECT_EQ(with_limit("0").model.tasks[0].deadline, ms(50));
  EXPECT_EQ(with_limit("9").model.tasks[0].deadline, ms(50));
  EXPECT_EQ(with_limit("2").model.tasks[0].deadline, ms(20));
  EXPECT_THAT(notes_of(with_limit("1")), HasSubstr("the deadline of 50 ms is cut to 10 ms"));
}

TEST(AmaltheaTiming, AddsNoJitterToADeadlineThatLetsJobsOverlap) {
  const auto deadline = [](int stated) {
    Sketch sketch = Sketch().callee("k", ticks(1)).task("t", 10, trigger("k") + ticks(1));
    return sketch.deadline("t", 4).deadline("k", stated).first_task().deadline;
  };
  EXPECT_EQ(deadline(8), ms(10));
  EXPECT_EQ(deadline(25), ms(25));
  EXPECT_EQ(Sketch()
                .callee("k", ticks(1))
                .task("t", 10, trigger("k", counter(3)) + ticks(1))
                .deadline("t", 50)
                .first_task()
                .jitter,
            ms(10));
}

TEST(AmaltheaSchedulers, MustUseFixedPriorities) {
  Sketch sketch = Sketch().task("t", 10);
  sketch.algorithm = "EarliestDeadlineFirst";
  EXPECT_THAT(sketch.error(), HasSubstr("scheduler 'os' leaves it no core"));
  EXPECT_THAT(
      sketch.read(replaced(sketch.text(), "c0?type=ProcessingUnit c1?type=ProcessingUnit ", ""))
          .model.tasks[0]
          .cores,
      ElementsAre(0, 1));
  EXPECT_THAT(sketch.allocate("t", "c0", 1).error(),
              HasSubstr("scheduler 'os': 'EarliestDeadlineFirst' is not"));
  sketch.options.omit = {"os"};
  EXPECT_TRUE(sketch.read().mapping);
}

TEST(AmaltheaSchedulers, GiveAnAcceleratorItsPolicy) {
  const auto with = [](Text algorithm, Text preemption) {
    Sketch sketch = Sketch().task("t", 10, hand_over("a")).task("u", 10, hand_over("b"));
    sketch.gpu_algorithm = algorithm;
    return sketch.callee("a", ticks(1), preemption).callee("b", ticks(1), preemption);
  };
  const auto policy = [](const Sketch& sketch) {
    return sketch.read().model.platform.accelerators[0].policy;
  };
  EXPECT_THAT(notes_of(with("UserSpecific1", "").read()),
              HasSubstr("assumed: unit 'gpu': round-robin"));
  Sketch queue = with("OSEK", "preemption='non_preemptive'");
  EXPECT_EQ(policy(queue), Policy::fixed_priority);
  queue.allocate("t", "c0", 1)
      .allocate("u", "c0", 2)
      .allocate("a", "gpu", 2)
      .allocate("b", "gpu", 1);
  EXPECT_THAT(queue.read().why_no_mapping, HasSubstr("not in the order of their callers'"));

  Sketch preemptive = with("OSEK", "");
  EXPECT_THAT(preemptive.error(), HasSubstr("choose one with --policy"));
  preemptive.options.policy = Policy::no_contention;
  EXPECT_EQ(policy(preemptive), Policy::no_contention);
}

Sketch three_tasks() { return Sketch().task("a", 30).task("b", 10).task("c", 20); }

TEST(AmaltheaMapping, KeepsStatedPrioritiesAndOtherwiseTheirOrder) {
  EXPECT_EQ(three_tasks()
                .allocate("a", "c0", 70)
                .allocate("b", "c0", -5)
                .allocate("c", "c2", 9)
                .read()
                .mapping,
            (Deployment{{0, 70, {{}}}, {0, -5, {{}}}, {2, 9, {{}}}}));
  EXPECT_EQ(three_tasks()
                .allocate("a", "c0", 7)
                .allocate("b", "c0", {})
                .allocate("c", "c2", 7)
                .read()
                .mapping,
            (Deployment{{0, 2, {{}}}, {0, 1, {{}}}, {2, 2, {{}}}}));
  Sketch by_rate =
      three_tasks().allocate("a", "c0", 3).allocate("b", "c0", 1).allocate("c", "c0", 2);
  by_rate.algorithm = "RateMonotonic";
  EXPECT_THAT(by_priority(by_rate.read().mapping.value()), ElementsAre(1, 2, 0));
}

std::string with_property(Text document, Text task, Text key, Text value) {
  const std::string start =
      fmt::format("stimuli='{}?type=PeriodicStimulus' preemption='preemptive'>", task);
  return replaced(document, start,
                  start + element("customProperties", "key='" + key + "'",
                                  object("value", "StringObject", "value='" + value + "'")));
}

Sketch three_on_one_core() {
  return three_tasks().allocate("b", "c0", {}).allocate("c", "c0", {}).allocate("a", "c0", {});
}

TEST(AmaltheaMapping, RanksByTheTimesThatTheSchedulerIsGiven) {
  Sketch by_rate = three_on_one_core();
  by_rate.algorithm = "RateMonotonic";
  by_rate.parameter("period", "Time", "value='15' unit='ms'");
  EXPECT_THAT(by_priority(by_rate.read().mapping.value()), ElementsAre(1, 0, 2));

  Sketch by_deadline = three_on_one_core().deadline("b", 50);
  by_deadline.algorithm = "DeadlineMonotonic";
  EXPECT_THAT(by_priority(by_deadline.read().mapping.value()), ElementsAre(2, 0, 1));
  by_deadline.parameter("deadline", "Time", "value='4' unit='ms'");
  EXPECT_THAT(by_priority(by_deadline.read().mapping.value()), ElementsAre(0, 2, 1));
  EXPECT_EQ(by_deadline.first_task().deadline, ms(4));
}

TEST(AmaltheaMapping, TakesMigratedPrioritiesOnlyIfItHasNone) {
  const auto order = [](const Sketch& sketch) {
    std::string text = sketch.text();
    for (const auto& [task, priority] : {std::pair("a", "9"), {"b", "2"}, {"c", "5"}}) {
      text = with_property(text, task, "priority", priority);
    }
    return by_priority(sketch.read(text).mapping.value());
  };
  EXPECT_THAT(order(three_on_one_core()), ElementsAre(0, 2, 1));
  EXPECT_THAT(
      order(three_tasks().allocate("a", "c0", {}).allocate("b", "c0", 2).allocate("c", "c0", 1)),
      ElementsAre(1, 2, 0));
}

TEST(AmaltheaTaskGroups, AreAlsoReadFromAMigratedProperty) {
  Sketch sketch = three_tasks();
  sketch.algorithm = "OSEK";
  sketch.allocate("b", "c0", 1).parameter("taskGroup", "IntegerObject", "value='1'");
  const std::string text = sketch.allocate("c", "c0", 2).text();
  EXPECT_THAT(sketch.read(with_property(text, "c", "osekTaskGroup", "1")).model.locks,
              ElementsAre(Lock{"task group 1"}));
  EXPECT_THAT(sketch.read(with_property(text, "c", "osekTaskGroup", "2")).model.locks,
              ElementsAre());
}

TEST(AmaltheaSchedulers, DoNotLoseABudget) {
  Sketch sketch = Sketch().task("t", 10).allocate("t", "c0", 1);
  sketch.parameter("maxBudget", "Time", "value='1' unit='ms'");
  EXPECT_THAT(notes_of(sketch.read()),
              HasSubstr("left-out: task 't': further scheduling parameters"));

  const auto grouped = [](Text parameters) {
    Sketch old = Sketch{.version = "1.2.0"}.task("t", 10);
    old.os = element(
        "operatingSystems", "",
        element("taskSchedulers", "name='g'",
                object("schedulingAlgorithm", "Grouping") +
                    element("parentAssociation", "parent='os?type=TaskScheduler'", parameters)));
    old.mapping = element("taskAllocation", "task='t?type=Task' scheduler='g?type=TaskScheduler'");
    return old.error();
  };
  EXPECT_EQ(grouped("<schedulingParameters/>"), "no error");
  EXPECT_THAT(
      grouped(element("schedulingParameters", "", in_ms("maxBudget", 1))),
      HasSubstr("scheduler 'g': 'Grouping' with a budget or priority under scheduler 'os'"));
}

TEST(AmaltheaMapping, KeepsTiesUnlessTheyAreToBeRanked) {
  Sketch sketch =
      three_tasks().allocate("a", "c0", 1).allocate("b", "c0", 1).allocate("c", "c0", 1);
  const Imported tied = sketch.read();
  EXPECT_THAT(responses_in(tied), ElementsAre(3000, 3000, 3000));
  EXPECT_THAT(notes_of(tied), HasSubstr("have the same priority, 1, and may run in either order"));
  sketch.options.rank_ties = true;
  EXPECT_THAT(responses_in(sketch.read()), ElementsAre(3000, 1000, 2000));
}

TEST(AmaltheaMapping, PlacesACalleeOnlyWhereADeploymentCan) {
  const auto read = [](Text unit, int priority) {
    return Sketch()
        .task("t", 10, hand_over("k"))
        .callee("k", ticks(1))
        .allocate("t", "c1", 5)
        .allocate("k", unit, priority)
        .read();
  };
  EXPECT_EQ(read("gpu", 1).mapping, (Deployment{{1, 5, {Place{0}}}}));
  EXPECT_EQ(read("c1", 5).mapping, (Deployment{{1, 5, {{}}}}));
  EXPECT_THAT(read("c1", 4).why_no_mapping, HasSubstr("task 'k': neither on an accelerator"));
  EXPECT_FALSE(read("c0", 5).start);
  EXPECT_THAT(three_tasks().allocate("a", "c0", 1).read().why_no_mapping,
              HasSubstr("task 'b': no taskAllocation"));
}

}  // namespace
}  // namespace taktmap::testing
