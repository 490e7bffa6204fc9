#include <gmock/gmock.h>

#include "table/tables.hpp"
#include "table/workbooks.hpp"
#include "taktmap/formats/model_reader.hpp"

namespace taktmap::testing {
namespace {

using ::testing::ElementsAre;

const TableOptions one_core{.cores = {{"cpu", 1}}};
const std::string pipeline_header =
    "Task,Period (ms),WCET (ms),After,Join,Every,BCET (us),Executor\n";
const std::string two_sensors = pipeline_header + "lidar,100,2,,,,,\ncamera,30,1,,,,,\n";

TEST(TablePipelines, MeanTheSameAsInAModelFile) {
  const Model table = table_model(pipeline_header +
                                      "fuse,,5,filter; camera,all,,,perception\n"
                                      "lidar,100,2,-,,,1000,\n"
                                      "camera,30,1,timer,,1,,\n"
                                      "filter,100,8,lidar,,,,perception\n"
                                      "sum,,3,\"fuse, camera\",OR,10,,\n",
                                  one_core);
  const Model file = parse_model(R"(
time_unit: ms
cores: [{type: cpu}]
tasks:
  - {name: fuse, after: [filter, camera], join: all, wcet: 5}
  - {name: lidar, period: 100, wcet: 2, bcet: 1}
  - {name: camera, period: 30, wcet: 1}
  - {name: filter, after: lidar, wcet: 8}
  - {name: sum, after: [fuse, camera], join: any, every: 10, wcet: 3}
executors: [{name: perception, tasks: [fuse, filter]}]
)");
  EXPECT_EQ(table.tasks, file.tasks);
  EXPECT_EQ(table.executors, file.executors);
}

TEST(TablePipelines, ListSourcesInAnyUsualWay) {
  for (const char* list : {"lidar;camera", "lidar | camera", "lidar + camera", "lidar camera",
                           "\"[lidar, camera]\"", "\"lidar\ncamera\""}) {
    EXPECT_THAT(
        table_model(fmt::format("{}x,,1,{},any,,,\n", two_sensors, list), one_core).tasks[2].after,
        ElementsAre(0, 1))
        << list;
  }
  EXPECT_THAT(
      table_model(two_sensors + "lidar + camera,5,1,,,,,\nx,,1,lidar + camera,,,,\n", one_core)
          .tasks[3]
          .after,
      ElementsAre(2));
}

TEST(TablePipelines, KeepAStatedDeadlineAndAllowForARoundedRate) {
  const Model model = table_model(
      "Task,Rate (Hz),WCET (ms),Triggered by,Every,Deadline "
      "(ms)\na,30,1,,,\nb,10,1,a,3,100\nc,,1,b,,\n",
      one_core);
  EXPECT_EQ(model.tasks[1].deadline, Duration(100'000'000));
  EXPECT_EQ(model.tasks[2].deadline, Duration(99'999'999));
}

TEST(TablePipelines, TakeTheUnitOfABestCaseFromASecondRow) {
  for (const std::string header : {"BCET", "BCET (us)"}) {
    const Model model =
        table_model("Task,Period,WCET,After," + header + "\n,ms,ms,,us\na,10,1,,3\n", one_core);
    EXPECT_EQ(model.tasks.at(0).bcet, Duration(3000));
  }
}

TEST(TablePipelines, LeaveOutATriggerColumnThatNamesNoTask) {
  EXPECT_TRUE(
      has_note(parse_table("Task,Period (ms),WCET (ms),Triggered by\na,10,1,CAN frame\n", one_core),
               Note::Kind::left_out, "'Triggered by'"));
}

TEST(TablePipelines, AreReadFromAWorkbook) {
  const auto book = [](std::string_view source) {
    const std::string follower =
        row_of(text_cell("b") + "<c/>" + number_cell("1") + std::string(source));
    return TestBook{{{header_row("After") + task_row("a") + follower}}}.bytes();
  };
  EXPECT_THAT(table_model(book(text_cell("a"))).tasks.at(1).after, ElementsAre(0));
  EXPECT_TRUE(refuses_book(book(text_cell("x")), "cell D3: After: unknown task 'x'"));
  EXPECT_TRUE(refuses_book(book("<c t='e'><v>#REF!</v></c>"), "cell D3: After: the cell holds"));
}

TEST(TablePipelines, NameTheCellOfAFault) {
  for (const auto& [row, message] : {
           std::pair("x,,1,lidr,,,,", "column D: After: unknown task 'lidr'"),
           {",,1,lidar,,,,", "column A: the name is missing"},
           {"x,,1,,,,,", "column B: the task has neither a period nor a source"},
           {"x,50,1,lidar,,,,", "column B: Period (ms): its sources give it a period of 100 ms"},
           {"x,,1,lidar;camera,,,,", "column D: After: with several sources it needs"},
           {"x,,1,lidar;lidar,any,,,", "column D: task 'x': after: 'lidar' is given twice"},
           {"x,,1,x,,,,", "column D: task 'x': it is after itself"},
           {"x,,1,lidar;camera,both,,,", "column E: Join: unknown join 'both'"},
           {"x,5,1,,any,,,", "column E: task 'x': join needs 'after'"},
           {"x,,1,lidar,,2.5,,", "column F: Every: '2.5' is not a plain whole number"},
           {"x,,1,lidar,,0,,", "column F: Every:"},
           {"x,,1,lidar,,,1001,", "column G: task 'x': bcet must hold"},
       }) {
    EXPECT_TRUE(refuses(two_sensors + row + '\n', std::string("row 4, ") + message, one_core));
  }
  EXPECT_TRUE(refuses("Task,Period (ms),WCET (ms),ISR,Executor\na,10,1,no,e\nb,10,1,yes,e\n",
                      "row 3, column E: executor 'e': 'b' is an interrupt", one_core));
  EXPECT_TRUE(refuses("Task,Period (ms),WCET (ms),Executor\na,10,1,node\nb,10,1,Node.\n",
                      "row 3, column D: Executor: 'Node.' looks like 'node'", one_core));
  TableOptions mapped = one_core;
  mapped.highest_priority = HighestPriority::largest;
  EXPECT_TRUE(
      refuses("Task,Period (ms),WCET (ms),Executor,Core,Priority\na,10,1,e,0,1\nb,10,1,e,0,2\n",
              "row 3, column F: task 'b': it shares the thread", mapped));
}

}  // namespace
}  // namespace taktmap::testing
