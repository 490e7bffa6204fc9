#pragma once

#include <cmath>
#include <vector>

#include "taktmap/search/insertion/symmetry_breaker.hpp"
#include "taktmap/search/layout/layout.hpp"

namespace taktmap::search {

/// A task's next decision: a mode and a rank or, once it has those, a core and a position.
struct Option {
  std::size_t what = 0;
  std::size_t where = 0;
  double strain = 0;  ///< How much room it uses up. The least is tried first.
};

/// Forward checking (Haralick and Elliott): finds the options that keep a layout within a goal.
class OptionFinder {
 public:
  struct Survey {
    bool complete = true;    ///< False if there were more options than asked for.
    double cost = HUGE_VAL;  ///< The least that it adds to a sum, by its response and its delays.
  };

  OptionFinder(Layout& layout, Meter& meter);

  void aim(const Goal& goal);
  [[nodiscard]] bool may_decide(TaskId task) const { return symmetry_.may_decide(task); }

  /// Lists up to `most` options. `sum` is Σ weight · response as the layout stands.
  Survey survey(TaskId task, double sum, std::size_t most, std::vector<Option>& options);

  /// Takes the option and says whether the layout is still within the goal.
  bool take(TaskId task, const Option& option);

  /// Whether Σ weight · response can be that much.
  [[nodiscard]] bool affordable(double sum) const { return sum <= most_sum_; }

 private:
  struct Query {
    TaskId task = 0;
    double sum = 0;
    std::size_t most = 0;
    std::vector<Option>* options = nullptr;
    Survey survey;
  };

  void survey_modes(Query& query);
  void survey_core(Query& query, CoreId core, Time cap);
  void try_option(Query& query, Option option, double delay_cost);
  /// Of the tasks that one of its jobs is sure to delay from that position, with pipelines.
  [[nodiscard]] double weight_delayed(TaskId task, const std::vector<TaskId>& order,
                                      std::size_t position) const;
  [[nodiscard]] Time cap_of(TaskId task) const;

  const Problem& problem_;
  Layout& layout_;
  Meter& meter_;
  SymmetryBreaker symmetry_;
  CoreStack stack_;
  const Goal* goal_ = nullptr;
  double most_sum_ = 0;
};

}  // namespace taktmap::search
