#include "amalthea/sketch.hpp"
#include "taktmap/formats/import/latency_limits.hpp"

namespace taktmap::testing {
namespace {

/// a runs r1 and then r2, and passes x to b, which passes y to c.
Sketch pipeline() {
  Sketch sketch = Sketch()
                      .label("x")
                      .label("y")
                      .runnable("r1", ticks(1))
                      .runnable("r2", ticks(1) + accessing("x", "write"))
                      .runnable("r3", ticks(1) + accessing("x", "read") + accessing("y", "write"))
                      .task("a", 40, call("r1") + call("r2"))
                      .task("b", 20, call("r3"))
                      .task("c", 10, ticks(1) + accessing("y", "read"));
  for (const char* name : {"a", "b", "c"}) {
    sketch.events += object("events", "ProcessEvent",
                            fmt::format("name='{0}' xmi:id='{0}' entity='{0}?type=Task'", name));
  }
  for (const char* name : {"r1", "r2"}) {
    sketch.events +=
        object("events", "RunnableEvent",
               fmt::format("name='{0}' xmi:id='{0}' entity='{0}?type=Runnable'", name));
  }
  sketch.events +=
      object("events", "LabelEvent", "name='x' xmi:id='x' entity='x?type=Label' eventType='read'");
  return sketch;
}

std::string link(Text from, Text to, Text tag = "items") {
  return object(tag, "EventChainContainer", "",
                element("eventChain", fmt::format("stimulus='{}' response='{}'", from, to)));
}

Sketch with_chain(Text from, Text to, Text items = "", Text type = "Reaction",
                  Text attributes = "") {
  Sketch sketch = pipeline();
  sketch.constraints =
      element("eventChains",
              fmt::format("name='e' stimulus='{}' response='{}' {}", from, to, attributes), items) +
      object("timingConstraints", "EventChainLatencyConstraint",
             "scope='e?type=EventChain' type='" + type + "'", in_ms("maximum", 100));
  return sketch;
}

Chain only_chain(const Sketch& sketch) { return sketch.read().model.chains.at(0); }

TEST(AmaltheaNotes, SayWhereARuleOrACostComesToNothing) {
  Sketch sketch = with_chain("a", "c", link("a", "x") + link("x", "c"));
  const std::string maximum = in_ms("maximum", 100);
  sketch.constraints.erase(sketch.constraints.find(maximum), maximum.size());
  sketch.constraints += object("affinityConstraints", "ProcessSeparationConstraint", "name='lone'",
                               object("groups", "ProcessEntityGroup", "processes='a?type=Task'"));
  sketch.task("idle", 10, ticks(0));
  sketch.process("isrs", "quick", "PeriodicStimulus", in_ms("recurrence", 10), ticks(0));
  const std::string notes = notes_of(sketch.read());
  for (const char* note : {"it has no maximum", "'lone': it has no two tasks",
                           "'idle': it takes no time", "'quick': it takes no time"}) {
    EXPECT_THAT(notes, HasSubstr(note));
  }
}

TEST(AmaltheaChains, FollowTheirEventsToTasks) {
  const Chain expected{"e", {0, 1, 2}, ms(100)};
  EXPECT_EQ(only_chain(with_chain("a", "c", link("a", "x") + link("x", "c"))), expected);
  Sketch old = with_chain("a", "c", link("a", "b", "segments") + link("b", "c", "segments"));
  old.version = "0.9.5";
  old.software = replaced(old.software, "activityGraph", "callGraph");
  EXPECT_EQ(only_chain(old), expected);
  EXPECT_THAT(only_chain(with_chain("r1", "r2")).tasks, ElementsAre(0));
  EXPECT_THAT(only_chain(with_chain("r2", "r1")).tasks, ElementsAre(0, 0));
}

TEST(AmaltheaChains, SplitIntoTheirParallelWays) {
  const Sketch sketch =
      with_chain("r1", "b", link("r1", "b") + link("r2", "r1"), "Reaction", "itemType='parallel'");
  EXPECT_THAT(
      sketch.read().model.chains,
      ElementsAre(Chain{.name = "e/1", .tasks = {0, 1}, .max_reduced_reaction_time = ms(100)},
                  Chain{.name = "e/2", .tasks = {0, 0, 1}, .max_reduced_reaction_time = ms(100)}));
}

TEST(AmaltheaChains, LimitTheMetricThatCountsFromTheirStimulus) {
  EXPECT_EQ(only_chain(with_chain("a", "b")), (Chain{"e", {0, 1}, ms(100)}));
  EXPECT_EQ(only_chain(with_chain("r1", "b")),
            (Chain{.name = "e", .tasks = {0, 1}, .max_reduced_reaction_time = ms(100)}));
  EXPECT_EQ(only_chain(with_chain("a", "b", "", "Age")),
            (Chain{.name = "e", .tasks = {0, 1}, .max_reduced_data_age = ms(100)}));
}

TEST(AmaltheaChains, LimitOnlyLatenciesForThePapersAnalysis) {
  const auto restated = [](Text from, Text type) {
    Imported imported = with_chain(from, "b", "", type).read();
    limit_only_latencies(imported);
    return imported.model.chains.at(0);
  };
  EXPECT_EQ(restated("r1", "Reaction"), (Chain{"e", {0, 1}, ms(100)}));
  EXPECT_EQ(restated("a", "Age"), (Chain{"e", {0, 1}, ms(100 - (40 - 20))}));
}

TEST(AmaltheaChains, LowerTheLimitByWhatALatencyDoesNotCount) {
  const Sketch sketch = with_chain("a", "x");
  const std::string skipping =
      replaced(sketch.text(), call("r3"), call("r3", element("counter", "prescaler='3'")));
  EXPECT_EQ(sketch.read(skipping).model.chains[0].max_latency, ms(100 - 2 * 20));

  const auto sporadic = [&](Text most) {
    return replaced(
        replaced(replaced(sketch.text(), "b?type=Periodic", "b?type=RelativePeriodic"),
                 "PeriodicStimulus' name='b'", "RelativePeriodicStimulus' name='b'"),
        in_ms("recurrence", 20),
        object("nextOccurrence", "TimeGaussDistribution", "", in_ms("lowerBound", 20) + most));
  };
  EXPECT_EQ(sketch.read(sporadic(in_ms("upperBound", 25))).model.chains[0].max_latency, ms(95));
  EXPECT_THAT(sketch.error(sporadic("")), HasSubstr("the task 'b' may pause for any time"));
}

TEST(AmaltheaChains, WaitForACallThatSkipsJobsOfTheSameTask) {
  const auto skipping = [](Text runnable, Text type) {
    const Sketch sketch = with_chain("r1", "r2", "", type);
    const std::string rare = call(runnable, element("counter", "prescaler='2'"));
    return sketch.read(replaced(sketch.text(), call(runnable), rare)).model.chains.at(0);
  };
  // The job that passes the data on may be the second after the one that made it. A latency counts
  // one period of 40 ms for that, and the limit of 100 ms loses the other.
  EXPECT_EQ(skipping("r2", "Reaction"),
            (Chain{.name = "e", .tasks = {0, 0}, .max_reduced_reaction_time = ms(60)}));
  EXPECT_EQ(skipping("r1", "Age"),
            (Chain{.name = "e", .tasks = {0, 0}, .max_reduced_data_age = ms(60)}));
}

TEST(AmaltheaChains, GoBackwardsEvenThroughAnEventWithoutAPosition) {
  EXPECT_THAT(only_chain(with_chain("r2", "r1", link("r2", "a") + link("a", "r1"))).tasks,
              ElementsAre(0, 0));
}

TEST(AmaltheaChains, FromACalleesStimulusStartAtItsTrigger) {
  Sketch sketch = with_chain("s", "r1").callee("k", ticks(1));
  sketch.events +=
      object("events", "StimulusEvent", "name='s' xmi:id='s' entity='k?type=InterProcessStimulus'");
  const Imported imported = sketch.read(replaced(sketch.text(), call("r2"), hand_over("k")));
  EXPECT_THAT(imported.model.chains.at(0).tasks, ElementsAre(0, 0));
}

TEST(AmaltheaChains, HaveNoBoundThroughAQueue) {
  const auto error = [](Text from, Text receiving, Text channel = "", Text also = "") {
    Sketch sketch = with_chain(from, "b");
    sketch.software += element("channels", "name='q' " + channel);
    sketch.events += object("events", "ChannelEvent",
                            "name='q' xmi:id='q' entity='q?type=Channel' eventType='send'");
    const std::string sent = replaced(sketch.text(), accessing("x", "write"),
                                      item("ChannelSend", "data='q?type=Channel'") + also);
    return sketch.error(replaced(sent, accessing("y", "write"),
                                 item("ChannelReceive", "data='q?type=Channel' " + receiving)));
  };
  const auto waits = HasSubstr("its data may wait in channel 'q'");
  EXPECT_THAT(error("a", "receiveOperation='FIFO_Take'"), waits);
  EXPECT_THAT(error("a", "receiveOperation='LIFO_Read' elementIndex='2'"), waits);
  EXPECT_EQ(error("a", "receiveOperation='LIFO_Read' elementIndex='0'"), "no error");
  EXPECT_EQ(error("a", "receiveOperation='FIFO_Take'", "maxElements='1'"), "no error");
  EXPECT_EQ(error("a", "", "", accessing("x", "write")), "no error");
  EXPECT_THAT(error("q", "", "", accessing("x", "write")), waits);
}

TEST(AmaltheaChains, NameAnEventThatIsNotFollowed) {
  Sketch sketch = with_chain("a", "e");
  sketch.events +=
      object("events", "ComponentEvent", "name='e' xmi:id='e' entity='c?type=Component'");
  EXPECT_THAT(sketch.error(), HasSubstr("event 'e' is a ComponentEvent, which is not followed"));
}

TEST(AmaltheaChains, WithTimedAccessesUseLogicalExecutionTime) {
  const Sketch sketch = with_chain("a", "b");
  const std::string timed =
      replaced(sketch.text(), "access='write'", "access='write' implementation='timed'");
  EXPECT_EQ(sketch.read(timed).model.chains[0].communication, Communication::let);
  EXPECT_THAT(sketch.error(replaced(timed, in_ms("recurrence", 20),
                                    in_ms("recurrence", 20) + in_ms("offset", 1))),
              HasSubstr("only without offsets"));
}

TEST(AmaltheaChains, ThatCannotBeCheckedStopTheRun) {
  EXPECT_THAT(with_chain("a", "c").error(), HasSubstr("through tasks that it does not name"));
  EXPECT_THAT(
      with_chain("a", "b", item("EventChainReference", "eventChain='e?type=EventChain'")).error(),
      HasSubstr("cycle"));
  Sketch sketch = with_chain("a", "b");
  sketch.options.omit = {"b"};
  EXPECT_THAT(sketch.error(), HasSubstr("chain 'e': its limit cannot be checked"));
  sketch.options.omit = {"b", "e"};
  EXPECT_TRUE(sketch.read().model.chains.empty());
}

TEST(AmaltheaChains, AreDerivedFromLabels) {
  Sketch sketch =
      pipeline().task("d", 5, ticks(1) + accessing("x", "read") + accessing("y", "read"));
  sketch.options.derive_chains = true;
  EXPECT_THAT(
      sketch.read().model.chains,
      ElementsAre(Chain{"flow_1", {0, 1, 2}}, Chain{"flow_2", {0, 1, 3}}, Chain{"flow_3", {0, 3}}));
}

Sketch constrained(Text kind, Text content) {
  Sketch sketch = pipeline();
  sketch.constraints = object("affinityConstraints", kind + "Constraint", "name='k'", content);
  return sketch;
}

std::string processes(Text tag, Text list) {
  return object(tag, "ProcessEntityGroup", "processes='" + list + "'");
}
std::string runnables(Text tag, Text list) {
  return object(tag, "RunnableEntityGroup", "runnables='" + list + "'");
}

TEST(AmaltheaAffinity, PairsAndSeparatesTasks) {
  using enum Constraint::Kind;
  const auto rules = [](Text kind, Text content) {
    return constrained(kind, content).read().model.constraints;
  };
  EXPECT_THAT(rules("ProcessPairing", processes("group", "a?type=Task c?type=Task")),
              ElementsAre(Constraint{together, {0, 2}}));
  EXPECT_THAT(rules("ProcessSeparation", processes("groups", "a?type=Task b?type=Task") +
                                             processes("groups", "c?type=Task")),
              ElementsAre(Constraint{apart, {0, 2}}, Constraint{apart, {1, 2}}));
  EXPECT_THAT(rules("RunnablePairing",
                    runnables("group", "r1?type=Runnable r2?type=Runnable r3?type=Runnable")),
              ElementsAre(Constraint{together, {0, 1}}));
  EXPECT_THAT(constrained("RunnableSeparation", runnables("groups", "r1?type=Runnable") +
                                                    runnables("groups", "r2?type=Runnable"))
                  .error(),
              HasSubstr("separates parts of the task 'a'"));
}

TEST(AmaltheaAffinity, BindsToATargetOrBansFromIt) {
  const std::string target = object("target", "TargetCore", "cores='c1?type=ProcessingUnit'");
  EXPECT_THAT(
      constrained("ProcessPairing", target + processes("group", "a?type=Task")).first_task().cores,
      ElementsAre(1));
  EXPECT_THAT(constrained("ProcessSeparation", target + processes("groups", "a?type=Task"))
                  .first_task()
                  .cores,
              ElementsAre(0, 2));
  const std::string scheduler =
      object("target", "TargetScheduler", "schedulers='os?type=TaskScheduler'");
  EXPECT_THAT(
      constrained("ProcessSeparation", scheduler + processes("groups", "a?type=Task")).error(),
      HasSubstr("task 'a': constraint 'k' leaves it no core"));
}

TEST(AmaltheaAffinity, DecidesWhetherACalleeIsOffloaded) {
  const auto places = [](Text kind, Text tag) {
    Sketch sketch =
        constrained(kind, object("target", "TargetCore", "cores='gpu?type=ProcessingUnit'") +
                              processes(tag, "k?type=Task"));
    return sketch.task("t", 10, hand_over("k"))
        .callee("k", ticks(1))
        .read()
        .model.tasks.back()
        .segments[0]
        .places();
  };
  EXPECT_THAT(places("ProcessPairing", "group"), ElementsAre(Place{0}));
  EXPECT_THAT(places("ProcessSeparation", "groups"), ElementsAre(Place{}));
}

TEST(AmaltheaAffinity, SaysWhatItCannotAskOfACallee) {
  Sketch sketch = constrained(
      "ProcessSeparation", processes("groups", "k?type=Task") + processes("groups", "a?type=Task"));
  sketch.task("t", 10, hand_over("k")).callee("k", ticks(1), "preemption='non_preemptive'");
  const std::string notes = notes_of(sketch.read());
  EXPECT_THAT(notes, HasSubstr("left-out: constraint 'k': which accelerators its tasks share"));
  EXPECT_THAT(notes, HasSubstr("assumed: task 'k': on a core, it is preempted as its caller is"));
}

TEST(AmaltheaAffinity, FollowsCoreClassifiers) {
  Sketch sketch = pipeline();
  sketch.more =
      element("commonElements", "", element("coreClassifiers", "name='safe'")) +
      element(
          "propertyConstraintsModel", "",
          object("allocationConstraints", "ProcessAllocationConstraint", "process='a?type=Task'",
                 element("coreClassification",
                         "condition='requires' classifiers='safe?type=CoreClassifier'")));
  const std::string text = replaced(sketch.text(), "name='slow' ",
                                    "name='slow' classifiers='safe?type=CoreClassifier' ");
  EXPECT_THAT(sketch.read(text).model.tasks[0].cores, ElementsAre(2));
  EXPECT_THAT(sketch.read(replaced(text, "requires", "excludes")).model.tasks[0].cores,
              ElementsAre(0, 1));
}

}  // namespace
}  // namespace taktmap::testing
