#include "amalthea/sketch.hpp"
#include "support/paths.hpp"
#include "taktmap/analysis/analysis.hpp"
#include "taktmap/formats/amalthea/export.hpp"
#include "taktmap/formats/deployment_reader.hpp"
#include "taktmap/formats/import.hpp"
#include "taktmap/requests/early_triggers.hpp"

namespace taktmap::testing {
namespace {

using ::testing::IsEmpty;

std::string work(std::int64_t milliseconds) { return ticks(milliseconds * 1'000'000); }

/// The task t, with a period of 100 ms and these items, and the task k that it may trigger.
Sketch firing(Text items) { return Sketch().task("t", 100, items).triggered("k", work(30)); }

Task fired_by(Text items) { return firing(items).label("x").read().model.tasks.at(1); }

// If t takes 10 ms and k 30 ms, they leave 60 ms. t gets half of 30 ms and a quarter of the rest.
constexpr Duration share_of_t(10'000'000 + 15'000'000 + 7'500'000);

TEST(AmaltheaTriggers, AtTheEndOfAJobMakeAPipeline) {
  const Imported imported =
      import_model({source_path("tests/amalthea/models/plain-trigger.amxmi")});
  EXPECT_THAT(imported.model.tasks.at(1).after, ElementsAre(0));
  EXPECT_THAT(responses_in(imported), ElementsAre(1'000'000, 1'000'000));
}

TEST(AmaltheaTriggers, AreFollowedToAnyDepth) {
  constexpr TaskId stages = 300;
  Sketch sketch = Sketch().task("t", 100, ticks(1) + trigger("k1"));
  for (TaskId i = 1; i <= stages; ++i) {
    sketch.triggered(fmt::format("k{}", i),
                     ticks(1) + (i < stages ? trigger(fmt::format("k{}", i + 1)) : ""));
  }
  EXPECT_THAT(sketch.read().model.tasks.at(stages).after, ElementsAre(stages - 1));
  sketch.options.omit = {"t"};
  EXPECT_EQ(sketch.task("other", 10).read().model.tasks.size(), 1);
}

TEST(AmaltheaTriggers, AreEarlyIfTheJobDoesAnythingAfterThem) {
  for (const std::string& items :
       {trigger("k") + work(10), work(10) + trigger("k") + accessing("x", "write"),
        either(trigger("k") + work(10), ""),
        item("Group", "ordered='false'", work(10) + trigger("k"))}) {
    const Task task = fired_by(items);
    EXPECT_FALSE(task.triggered()) << items;
    EXPECT_EQ(std::pair(task.period, task.jitter), std::pair(ms(100), share_of_t)) << items;
  }
  EXPECT_EQ(firing(trigger("k") + work(10)).first_task().deadline, share_of_t);
  EXPECT_FALSE(firing(work(10) + trigger("k"))
                   .overhead(element("apiOverhead", "", service("apiTerminateTask", 5)))
                   .read()
                   .model.tasks.at(1)
                   .triggered());
  for (const std::string& items : {work(10) + trigger("k") + item("TerminateProcess"),
                                   either(work(10) + trigger("k"), work(20)),
                                   either(work(1) + trigger("k"), work(2) + trigger("k"))}) {
    EXPECT_THAT(fired_by(items).after, ElementsAre(0)) << items;
  }
}

TEST(AmaltheaTriggers, ThatComeEarlyLetTheSuccessorDelayItsSource) {
  const Sketch sketch =
      firing(work(1) + trigger("k") + work(4)).allocate("t", "c0", 1).allocate("k", "c0", 2);
  // k preempts t, and may be triggered as late as that lets t end.
  EXPECT_THAT(responses_in(requests::fitted_to_own_mapping(sketch.read())),
              ElementsAre(ms(1 + 30 + 4).ns(), ms(35 + 30).ns()));
}

TEST(AmaltheaTriggers, ThatComeEarlyKeepTheirSharesIfNoDeadlinesSuitTheMapping) {
  const Sketch sketch = firing(work(1) + trigger("k") + work(4))
                            .allocate("t", "c0", 1)
                            .allocate("k", "c0", 2)
                            .deadline("t", 34);
  EXPECT_EQ(requests::fitted_to_own_mapping(sketch.read()).model, sketch.read().model);
}

TEST(AmaltheaTriggers, ThatComeEarlyInATriggeredTaskShareItsArrival) {
  const Model model = Sketch()
                          .task("t", 100, work(1) + trigger("k", counter(2)))
                          .triggered("k", trigger("m", counter(3)) + work(1))
                          .triggered("m")
                          .deadline("k", 7)
                          .read()
                          .model;
  const Task& relay = model.tasks.at(3);
  EXPECT_THAT(model.tasks[2].after, ElementsAre(3));
  EXPECT_EQ(std::tuple(relay.after, relay.every, relay.jitter),
            std::tuple(std::vector<TaskId>{0}, 6, ms(7)));
}

TEST(AmaltheaTriggers, MultiplyTheirCounters) {
  Sketch sketch = Sketch()
                      .task("t", 10, ticks(1) + call("r", counter(2)))
                      .runnable("r", trigger("k", counter(3)))
                      .process("tasks", "k", "InterProcessStimulus", counter(5), ticks(1));
  const Task task = sketch.read().model.tasks.at(1);
  EXPECT_EQ(std::pair(task.every, task.period), std::pair(std::int64_t{30}, ms(300)));
}

TEST(AmaltheaTriggers, FromSeveralPlacesEachStartAJob) {
  const Model model = Sketch()
                          .task("a", 10, ticks(1) + trigger("k"))
                          .task("b", 30, ticks(1) + trigger("k") + trigger("k"))
                          .process("tasks", "k", "InterProcessStimulus", counter(4), ticks(1))
                          .read()
                          .model;
  EXPECT_EQ(std::tuple(model.tasks[2].after, model.tasks[2].join, model.tasks[2].every),
            std::tuple(std::vector<TaskId>{0, 1, 3}, Join::any, 4));
  EXPECT_THAT(model.tasks.at(3).after, ElementsAre(1));
}

TEST(AmaltheaTriggers, InARepeatedCallCountEachTime) {
  const std::string thrice =
      element("statistic", "", object("statistic", "SingleValueStatistic", "value='3'"));
  EXPECT_EQ(firing(call("r", thrice))
                .runnable("r", ticks(1) + trigger("k"))
                .read()
                .model.tasks.at(1)
                .after.size(),
            3);
}

TEST(AmaltheaTriggers, BesideATimerJoinATaskThatTakesNoTime) {
  Sketch sketch = firing(work(10) + trigger("k")).allocate("t", "c0", 1).allocate("k", "c1", 1);
  sketch.stimuli += object("stimuli", "PeriodicStimulus", "name='clock'", in_ms("recurrence", 80));
  const Imported imported =
      sketch.read(replaced(sketch.text(), "stimuli='k", "stimuli='clock?type=PeriodicStimulus k"));
  const Task& timer = imported.model.tasks.at(2);
  EXPECT_EQ(std::tuple(timer.name, timer.period, timer.least_work()),
            std::tuple("k/clock", ms(80), Duration{}));
  EXPECT_THAT(imported.model.tasks[1].after, ElementsAre(0, 2));
  // Both stimuli may fire at once.
  EXPECT_EQ(responses_in(imported).at(1), ms(60).ns());

  const Deployment listed = parse_deployment(
      imported.model,
      "tasks: [{name: t, core: c0, priority: 1}, {name: k, core: c1, priority: 1}]");
  EXPECT_EQ(listed, imported.mapping);

  const Deployment moved{{1, 1, {{}}}, {0, 1, {{}}}, {0, 7, {{}}}};
  const Imported again = sketch.read(amalthea::export_files(imported, moved).at(0).content);
  EXPECT_EQ(again.model, imported.model);
  EXPECT_EQ(again.mapping.value().at(2).core, 0);
}

TEST(AmaltheaTriggers, InACycleAreNamedInOrder) {
  EXPECT_THAT(Sketch()
                  .triggered("a", ticks(1) + trigger("c"))
                  .triggered("b", ticks(1) + trigger("a"))
                  .triggered("c", ticks(1) + trigger("b"))
                  .error(),
              HasSubstr("the cycle of 'a', 'c', 'b'"));
}

TEST(AmaltheaTriggers, MustNotPassAnActivationLimit) {
  const Sketch sketch = Sketch()
                            .task("t", 10, ticks(1) + trigger("k"))
                            .triggered("k", ticks(1), "multipleTaskActivationLimit='2'");
  EXPECT_THAT(sketch.read().model.chains, ElementsAre(Chain{"until k", {0, 1}, ms(20)}));
}

TEST(AmaltheaTriggers, MayBeEventsThatAStimulusListensFor) {
  const auto listening = [](Text kind, Text attributes) {
    Sketch sketch = Sketch()
                        .label("x")
                        .runnable("r", work(1))
                        .task("t", 10,
                              call("r") + item("CustomEventTrigger", "event='e?type=CustomEvent'") +
                                  work(1) + accessing("x", "write"));
    sketch.events = object("events", "CustomEvent", "name='e' xmi:id='custom'") +
                    object("events", kind, "name='other' xmi:id='other' " + attributes);
    sketch.process("tasks", "k", "EventStimulus", counter(2), ticks(1));
    sketch.stimuli = replaced(sketch.stimuli, "name='k'",
                              attributes.empty() ? "name='k' triggeringEvents='custom'"
                                                 : "name='k' triggeringEvents='other'");
    return sketch;
  };
  const auto outline = [&](Text kind, Text attributes) {
    const Task task = listening(kind, attributes).read().model.tasks.at(1);
    return std::pair(task.triggered(), task.period);
  };
  const std::pair early(false, ms(20));
  const std::pair at_end(true, ms(20));
  EXPECT_EQ(outline("CustomEvent", ""), early);
  EXPECT_EQ(outline("ProcessEvent", "entity='t?type=Task' eventType='start'"), early);
  EXPECT_EQ(outline("ProcessEvent", "entity='t?type=Task' eventType='terminate'"), at_end);
  EXPECT_EQ(outline("RunnableEvent", "entity='r?type=Runnable' eventType='terminate'"), early);
  EXPECT_EQ(outline("LabelEvent", "entity='x?type=Label' eventType='write'"), at_end);
  EXPECT_THAT(listening("ProcessEvent", "entity='t?type=Task' eventType='preempt'").error(),
              HasSubstr("does not say when its event 'other' happens"));
}

/// With a chain from the activation of t to the end of k, and a limit of 90 ms.
Sketch from_t_to_k(Sketch sketch, Text type = "Reaction") {
  sketch.events = object("events", "ProcessEvent",
                         "name='in' xmi:id='in' entity='t?type=Task' eventType='activate'") +
                  object("events", "ProcessEvent",
                         "name='out' xmi:id='out' entity='k?type=Task' eventType='terminate'");
  sketch.constraints +=
      element("eventChains", "name='e' stimulus='in' response='out'") +
      object("timingConstraints", "EventChainLatencyConstraint",
             "scope='e?type=EventChain' type='" + type + "'", in_ms("maximum", 90));
  return sketch;
}

TEST(AmaltheaTriggeredChains, CountTheDataThatACounterSkips) {
  EXPECT_THAT(from_t_to_k(firing(work(1) + trigger("k"))).read().model.chains,
              ElementsAre(Chain{"e", {0, 1}, ms(90)}));
  const Sketch skipping = from_t_to_k(firing(work(1) + trigger("k", counter(2))));
  EXPECT_EQ(skipping.read().model.chains.at(0).max_reduced_reaction_time, ms(90));
}

TEST(AmaltheaTriggeredChains, DoNotRelyOnATriggerUnderASwitch) {
  for (const char* type : {"Reaction", "Age"}) {
    for (const std::string& rest : {std::string(), work(1)}) {
      EXPECT_THAT(from_t_to_k(firing(work(1) + either(trigger("k"), "") + rest), type).error(),
                  HasSubstr("the task 'k' may pause for any time"));
    }
  }
}

TEST(AmaltheaTriggeredChains, DoNotRelyOnAnActivationThatMayBeDropped) {
  const Sketch sketch = Sketch()
                            .task("t", 100, work(1) + trigger("k"))
                            .task("u", 100, work(1) + trigger("k"))
                            .triggered("k", work(1), "multipleTaskActivationLimit='1'");
  EXPECT_THAT(from_t_to_k(sketch).error(), HasSubstr("the task 'k' may pause for any time"));
}

TEST(AmaltheaTriggeredChains, CountAWaitFromTheActivationOfItsTask) {
  const Sketch sketch = Sketch()
                            .event("e")
                            .task("s", 100, work(1) + on_event("SetEvent", "e"))
                            .task("t", 100, awaiting("e") + work(1) + trigger("k"))
                            .triggered("k");
  EXPECT_EQ(from_t_to_k(sketch).read().model.chains.at(0), (Chain{"e", {0, 1, 2}, ms(90)}));
}

TEST(AmaltheaTriggeredChains, PassAnEarlyTriggerOnlyWithDataThatIsWrittenByThen) {
  const auto tasks = [](Text items) {
    return from_t_to_k(Sketch()
                           .label("x")
                           .task("t", 100, items)
                           .triggered("k", work(1) + accessing("x", "read")))
        .read()
        .model.chains.at(0)
        .tasks;
  };
  EXPECT_THAT(tasks(accessing("x", "write") + trigger("k") + work(1)), ElementsAre(1));
  EXPECT_THAT(tasks(trigger("k") + work(1) + accessing("x", "write")), ElementsAre(0, 1));
}

// probe has a period of 10 ms and takes 1 ms. panel takes 2 ms on another core.
TEST(AmaltheaAge, DoesNotCountTheLastTasksPeriod) {
  const Imported imported = import_model({source_path("tests/amalthea/models/age-limit.amxmi")});
  const Bounds bounds = analyze(imported.model, imported.mapping.value());
  EXPECT_TRUE(bounds.schedulable());
  Model strict = imported.model;
  for (const int limit : {12, 13}) {
    strict.chains.at(0).max_reduced_data_age = ms(limit);
    EXPECT_EQ(analyze(strict, imported.mapping.value()).schedulable(), limit == 13);
  }
}

/// The tasks t and k, which both have a period of 100 ms, and the event e.
Sketch waiting(Text setter, Text waiter) {
  return Sketch().event("e").task("t", 100, setter).task("k", 100, waiter);
}

const std::string set_e = on_event("SetEvent", "e");

TEST(AmaltheaWaits, ForTheEndOfATaskOfTheSameRateAreTriggers) {
  const Model model =
      waiting(work(10) + set_e, awaiting("e") + work(30)).deadline("k", 70).read().model;
  EXPECT_THAT(model.tasks[1].after, ElementsAre(0));
  EXPECT_THAT(model.chains, ElementsAre(Chain{"until k", {0, 1}, ms(70)}));
}

TEST(AmaltheaWaits, ForSeveralTasksAreAJoin) {
  const Model model = waiting(work(1) + set_e, awaiting("e") + work(1) + on_event("SetEvent", "f"))
                          .event("f")
                          .task("m", 100, awaiting("e") + awaiting("f") + work(1))
                          .read()
                          .model;
  EXPECT_EQ(std::pair(model.tasks[2].after, model.tasks[2].join),
            std::pair(std::vector<TaskId>{0, 1}, std::optional(Join::all)));
  EXPECT_THAT(model.chains, ElementsAre(Chain{"until m", {0, 2}, ms(100)}));
}

TEST(AmaltheaWaits, ThatMayEndOrBeginEarlierAreReleaseJitter) {
  for (const auto& [setter, waiter] : {std::pair(set_e + work(10), awaiting("e") + work(30)),
                                       {work(10) + set_e, work(10) + awaiting("e") + work(20)},
                                       {work(10) + set_e, on_event("WaitEvent", "e") + work(30)},
                                       {work(10) + set_e, either(awaiting("e"), "") + work(30)}}) {
    const Model model = waiting(setter, waiter).read().model;
    EXPECT_THAT(model.tasks[1].after, IsEmpty()) << waiter;
    EXPECT_EQ(std::tuple(model.tasks[0].deadline, model.tasks[1].jitter, model.tasks[1].deadline),
              std::tuple(share_of_t, share_of_t, ms(100)));
  }
}

TEST(AmaltheaWaits, PayForTwoMoreContextSwitches) {
  const Sketch sketch = waiting(work(10) + set_e, awaiting("e") + work(30));
  const std::string start =
      "name='os' definition='FixedPriorityPreemptive?type=SchedulerDefinition'>";
  const std::string ticking =
      start + object("computationItems", "Ticks", "", constant("default", 7));
  const Task task = sketch.read(replaced(sketch.text(), start, ticking)).model.tasks.at(1);
  EXPECT_FALSE(task.triggered());
  EXPECT_EQ(task.segments[0].wcet, on_fast_and_slow(30'000'000 + 2 * 7));
}

TEST(AmaltheaWaits, WithoutABoundStopTheRun) {
  const std::string waiter = awaiting("e") + work(1);
  EXPECT_THAT(waiting(work(1) + either(set_e, ""), waiter).error(),
              HasSubstr("in each of its jobs"));
  EXPECT_THAT(waiting(work(1) + set_e, on_event("ClearEvent", "e") + waiter).error(),
              HasSubstr("may clear the event before it"));
  EXPECT_THAT(
      waiting(work(1) + set_e, on_event("WaitEvent", "e", "waitingBehaviour='active'") + work(1))
          .error(),
      HasSubstr("it spins"));
  EXPECT_THAT(Sketch().event("e").task("t", 200, work(1) + set_e).task("k", 100, waiter).error(),
              HasSubstr("task 't', which sets the event, does not run once with each of its jobs"));
  EXPECT_THAT(
      waiting(work(1) + either(trigger("m"), ""), waiter).triggered("m", work(1) + set_e).error(),
      HasSubstr("task 'm', which sets the event, does not run once"));
  EXPECT_THAT(waiting(awaiting("f") + work(1) + set_e, waiter + on_event("SetEvent", "f"))
                  .event("f")
                  .error(),
              HasSubstr("the cycle of 't', 'k'"));
}

TEST(AmaltheaWaits, AreStillIgnoredOnRequest) {
  Sketch sketch = waiting(work(1) + set_e, awaiting("e") + work(1));
  sketch.options.ignore_waits = true;
  const Task task = sketch.read().model.tasks.at(1);
  EXPECT_EQ(std::pair(task.triggered(), task.jitter), std::pair(false, Duration{}));
}

}  // namespace
}  // namespace taktmap::testing
