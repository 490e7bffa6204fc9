#pragma once

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <string>

#include "support/errors.hpp"
#include "taktmap/formats/amalthea/reader.hpp"

// Small Amalthea documents, put together from text.
namespace taktmap::testing {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using Text = const std::string&;

constexpr Duration ms(std::int64_t count) { return Duration(count * 1'000'000); }

inline std::string replaced(std::string text, Text old, Text fresh) {
  EXPECT_THAT(text, HasSubstr(old));
  for (auto at = text.find(old); at != std::string::npos; at = text.find(old, at + fresh.size())) {
    text.replace(at, old.size(), fresh);
  }
  return text;
}

inline std::string element(Text tag, Text attributes, Text content = "") {
  return fmt::format("<{0} {1}>{2}</{0}>\n", tag, attributes, content);
}

inline std::string object(Text tag, Text kind, Text attributes = "", Text content = "") {
  return element(tag, fmt::format("xsi:type='am:{}' {}", kind, attributes), content);
}

inline std::string item(Text kind, Text attributes = "", Text content = "") {
  return object("items", kind, attributes, content);
}

inline std::string in_ms(Text tag, int count) {
  return element(tag, fmt::format("value='{}' unit='ms'", count));
}

inline std::string constant(Text tag, std::int64_t value) {
  return object(tag, "DiscreteValueConstant", fmt::format("value='{}'", value));
}

inline std::string ticks(std::int64_t count) {
  return item("Ticks", "", constant("default", count));
}

inline std::string ticks_for(Text definition, std::int64_t count) {
  return element("extended", "key='" + definition + "?type=ProcessingUnitDefinition'",
                 constant("value", count));
}

inline std::string uninterruptible(Text items) {
  return item("Group", "interruptible='false'", items);
}

inline std::string either(Text one, Text other) {
  return item("ProbabilitySwitch", "", element("entries", "", one) + element("entries", "", other));
}

/// An entry of an OS overhead.
inline std::string service(Text tag, std::int64_t count) {
  return element(tag, "", constant("default", count));
}

/// The time of so many ticks on the two core types of a sketch.
inline CostByType on_fast_and_slow(std::int64_t count) {
  return {Duration(count), Duration(2 * count)};
}

inline std::string call(Text runnable, Text content = "") {
  return item("RunnableCall", "runnable='" + runnable + "?type=Runnable'", content);
}

inline std::string accessing(Text label, Text how, Text more = "") {
  return item("LabelAccess", fmt::format("data='{}?type=Label' access='{}' {}", label, how, more));
}

inline std::string on_event(Text kind, Text event, Text attributes = "") {
  return item(kind, attributes, element("eventMask", "events='" + event + "?type=OsEvent'"));
}

inline std::string trigger(Text callee, Text content = "") {
  return item("InterProcessTrigger", "stimulus='" + callee + "?type=InterProcessStimulus'",
              content);
}

inline std::string hand_over(Text callee, Text behaviour = "passive") {
  return trigger(callee) + on_event("WaitEvent", callee, "waitingBehaviour='" + behaviour + "'");
}

inline std::string counter(int prescaler) {
  return element("counter", fmt::format("prescaler='{}'", prescaler));
}

/// A passive wait for an event, which is then cleared.
inline std::string awaiting(Text event) {
  return on_event("WaitEvent", event, "waitingBehaviour='passive'") + on_event("ClearEvent", event);
}

/// The cores c0 and c1 of type fast at 1 GHz, c2 of type slow at 500 MHz, and the accelerator gpu
/// at 1 GHz. The scheduler os serves the cores, and queue the accelerator.
struct Sketch {
  std::string version = "3.3.0";
  std::string software, stimuli, events, constraints, mapping, os, more;
  std::string algorithm = "FixedPriorityPreemptive";
  std::string gpu_algorithm = "UserSpecificSchedulingAlgorithm";
  ImportOptions options;

  Sketch& process(Text tag, Text name, Text kind, Text stimulus, Text items, Text attributes = "") {
    stimuli += object("stimuli", kind, "name='" + name + "'", stimulus);
    software +=
        element(tag, fmt::format("name='{0}' stimuli='{0}?type={1}' {2}", name, kind, attributes),
                element("activityGraph", "", items));
    return *this;
  }
  Sketch& task(Text name, int period, Text items = ticks(1000), Text preemption = "preemptive") {
    return process("tasks", name, "PeriodicStimulus", in_ms("recurrence", period), items,
                   "preemption='" + preemption + "'");
  }
  Sketch& callee(Text name, Text items, Text attributes = "") {
    software += element("events", "name='" + name + "'");
    return process("tasks", name, "InterProcessStimulus", "", items + on_event("SetEvent", name),
                   attributes);
  }
  /// A task that `trigger(name)` activates.
  Sketch& triggered(Text name, Text items = ticks(1000), Text attributes = "") {
    return process("tasks", name, "InterProcessStimulus", "", items, attributes);
  }
  Sketch& event(Text name) {
    software += element("events", "name='" + name + "'");
    return *this;
  }
  Sketch& runnable(Text name, Text items) {
    software += element("runnables", "name='" + name + "'", element("activityGraph", "", items));
    return *this;
  }
  Sketch& label(Text name, Text size = "") {
    software += element("labels", "name='" + name + "'", size);
    return *this;
  }
  Sketch& deadline(Text task, int limit) {
    constraints +=
        object("requirements", "ProcessRequirement", "name='d' process='" + task + "?type=Task'",
               object("limit", "TimeRequirementLimit",
                      "limitType='UpperLimit' metric='ResponseTime'", in_ms("limitValue", limit)));
    return *this;
  }
  Sketch& allocate(Text task, Text unit, std::optional<int> priority) {
    mapping += element(
        "taskAllocation",
        fmt::format("task='{}?type=Task' scheduler='{}?type=TaskScheduler' "
                    "affinity='{}?type=ProcessingUnit'",
                    task, unit == "gpu" ? "queue" : "os", unit),
        priority
            ? element("schedulingParameters", "key='priority?type=SchedulingParameterDefinition'",
                      object("value", "IntegerObject", fmt::format("value='{}'", *priority)))
            : "");
    return *this;
  }
  Sketch& overhead(Text content) {
    os += element("operatingSystems", "overhead='o?type=OsOverhead'") +
          element("osOverheads", "name='o'", content);
    return *this;
  }
  /// Gives the task that was allocated last a further scheduling parameter.
  Sketch& parameter(Text name, Text kind, Text attributes) {
    const std::string definition = element("schedulingParameterDefinitions", "name='" + name + "'");
    if (os.find(definition) == std::string::npos) os += definition;
    mapping.insert(
        mapping.rfind("</taskAllocation>"),
        element("schedulingParameters", "key='" + name + "?type=SchedulingParameterDefinition'",
                object("value", kind, attributes)));
    return *this;
  }

  [[nodiscard]] static std::string hardware();
  [[nodiscard]] std::string document(Text content) const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] Imported read(Text bytes) const {
    return amalthea::read_model({{amalthea::input_of("m.amxmi", bytes)}, options});
  }
  [[nodiscard]] Imported read() const { return read(text()); }
  [[nodiscard]] Task first_task() const { return read().model.tasks.at(0); }
  [[nodiscard]] std::string error(Text bytes) const {
    return error_of([&] { static_cast<void>(read(bytes)); });
  }
  [[nodiscard]] std::string error() const { return error(text()); }
};

/// In nanoseconds, under the file's own mapping.
std::vector<std::optional<std::int64_t>> responses_in(const Imported& imported);

/// A line for each: "assumed: text".
std::string notes_of(const Imported& imported);

}  // namespace taktmap::testing
