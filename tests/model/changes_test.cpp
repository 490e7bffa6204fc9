#include "taktmap/model/changes.hpp"

#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "taktmap/formats/deployment_reader.hpp"
#include "taktmap/formats/model_reader.hpp"

namespace taktmap {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

class Changes : public ::testing::Test {
 protected:
  enum : TaskId { control, monitor, imu, vision, mapping };

  [[nodiscard]] std::vector<Change> found() const { return changes_between(model, before, after); }

  Model model = load_model(testing::example_path("rover.yaml"));
  Deployment before = load_deployment(model, testing::example_path("rover-today.yaml"));
  Deployment after = before;
};

TEST_F(Changes, OtherNumbersForTheSameOrderAreNone) {
  for (Assignment& assignment : after) assignment.priority /= 10;
  after[monitor].priority = 99;
  EXPECT_THAT(found(), IsEmpty());
}

TEST_F(Changes, AMoveDoesNotReorderTheTasksThatStay) {
  after[imu].core = 1;
  EXPECT_THAT(found(), ElementsAre(Change{.task = imu, .core = true}));
}

TEST_F(Changes, ASwapOnACoreReordersBoth) {
  std::swap(after[imu].priority, after[control].priority);
  EXPECT_THAT(found(), ElementsAre(Change{.task = control, .order = true},
                                   Change{.task = imu, .order = true}));
}

TEST_F(Changes, OrderOnAnAcceleratorCountsOnlyUnderFixedPriority) {
  before[vision] = after[vision] = {0, 30, {Place{}, 0}};
  after[vision].priority = 5;
  EXPECT_THAT(found(), IsEmpty());
  model = with_policy(model, Policy::fixed_priority);
  EXPECT_THAT(found(), ElementsAre(Change{.task = vision, .order = true},
                                   Change{.task = mapping, .order = true}));
}

}  // namespace
}  // namespace taktmap
