// The activities that search trees, for proofs and for lower bounds.

#include <utility>

#include "taktmap/search/enumeration/enumeration_search.hpp"
#include "taktmap/search/insertion/insertion_search.hpp"
#include "taktmap/search/partition/partition_search.hpp"
#include "taktmap/search/portfolio/restarts.hpp"
#include "taktmap/search/portfolio/tree.hpp"

namespace taktmap::search {
namespace {

constexpr double probe_share = 0.3;
constexpr double probe_growth = 1.3;

/// Nodes are split until this many wait, so that every thread finds one.
constexpr std::size_t spare_nodes = 8;

struct Inserting {
  using Engine = InsertionSearch;
  static constexpr Rule rule = Rule::insertion;

  static Findings<Engine::Node> explore(Engine& engine, Engine::Node node, const Goal& goal,
                                        const Plan& /*best*/, bool hungry) {
    return engine.explore(std::move(node), goal, hungry);
  }
  // Its first choices are blind, so it gains from starting again with what it has learnt.
  static Restarts restarts(Aim aim) {
    return {aim, 2 * millisecond, aim == Aim::proof ? 3 : probe_growth};
  }
  // Its bound on a sum is too weak for all but the smallest problems.
  static double share(const Problem& problem, const SearchState& state, Work spent) {
    const bool weak = is_sum(problem.objective) && state.incumbent->value < no_deployment;
    return weak && (spent > 10 * millisecond || problem.tasks.size() > 12) ? 0.02 : 1;
  }
};

struct Partitioning {
  using Engine = PartitionSearch;
  static constexpr Rule rule = Rule::partition;

  static Findings<Engine::Node> explore(Engine& engine, Engine::Node node, const Goal& goal,
                                        const Plan& best, bool /*hungry*/) {
    return engine.explore(std::move(node), goal, best);
  }
  static Restarts restarts(Aim aim) {
    return {aim, aim == Aim::proof ? INT64_MAX : 100 * millisecond, probe_growth};
  }
  // Pricing a sum rarely finishes on larger problems, and holds up the other lanes while it tries.
  static double share(const Problem& problem, const SearchState& state, Work /*spent*/) {
    const bool slow = is_sum(problem.objective) && problem.tasks.size() > 44;
    return slow && state.incumbent->value < no_deployment ? 0.2 : 1;
  }
};

struct Enumerating {
  using Engine = EnumerationSearch;
  static constexpr Rule rule = Rule::enumeration;

  static Findings<Engine::Node> explore(Engine& engine, Engine::Node node, const Goal& goal,
                                        const Plan& best, bool /*hungry*/) {
    return engine.explore(std::move(node), goal, best);
  }
  static Restarts restarts(Aim aim) { return {aim, INT64_MAX, 1}; }
  // It needs a deployment to beat, or nothing would limit its sets.
  static double share(const Problem& /*problem*/, const SearchState& state, Work /*spent*/) {
    return state.incumbent->value < no_deployment ? 2 : 0;
  }
};

template <typename Kind>
class Exact final : public Activity {
 public:
  Exact(const Context& context, Aim aim)
      : context_(context),
        aim_(aim),
        restarts_(Kind::restarts(aim)),
        trusted_(context.problem.complete()) {}

  [[nodiscard]] Rule rule() const override {
    return aim_ == Aim::proof ? Kind::rule : Rule::probing;
  }

  [[nodiscard]] double share(const SearchState& state) const override {
    if (done_ || (tree_ && tree_->waiting() == 0)) return 0;
    const double whole = Kind::share(context_.problem, state, spent_);
    if (aim_ == Aim::proof) return whole;
    return state.incumbent->value < no_deployment ? probe_share * whole : 0;
  }

  Job& next_job(const SearchState& state) override {
    if (!tree_) {
      tree_ = std::make_shared<OwnTree>(restarts_.target(state), state.bound);
      spent_before_tree_ = spent_;
    }
    Slice& job = idle_job(jobs_, *this);
    job.tree = tree_;
    job.best = state.incumbent;
    job.loan = tree_->lend(std::clamp<std::size_t>(tree_->waiting() / 2, 1, spare_nodes));
    job.hungry = tree_->waiting() < spare_nodes;
    return job;
  }

 private:
  using Node = typename Kind::Engine::Node;
  using OwnTree = Tree<Node>;

  class Slice final : public Job {
   public:
    explicit Slice(Exact& owner) : Job(owner.context_), owner_(owner) {}

    void run() override {
      const Problem& problem = owner_.context_.problem;
      if (!engine_) engine_.emplace(problem, meter);
      Goal goal = goal_of_beating(problem, std::min(tree->target(), best->value));
      do {
        Node node = std::move(loan.nodes.back());
        loan.nodes.pop_back();
        Findings<Node> findings =
            Kind::explore(*engine_, std::move(node), goal, *best, std::exchange(hungry, false));
        std::ranges::move(findings.open, std::back_inserter(loan.nodes));
        if (!findings.plan) continue;
        goal = goal_of_beating(problem, findings.plan->value);
        found_ = std::move(findings.plan);
      } while (!loan.nodes.empty() && !meter.exhausted() && !(found_ && found_->value == 0));
    }

    void report(SearchState& state) override {
      state.offer(std::exchange(found_, std::nullopt));
      tree->take_back(std::move(loan));
      owner_.trusted_ = owner_.trusted_ && !meter.doubtful();
      owner_.spent_ += meter.spent() - std::exchange(reported_, meter.spent());
      owner_.conclude(*std::exchange(tree, nullptr), state);
    }

    std::shared_ptr<OwnTree> tree;
    std::shared_ptr<const Plan> best;
    typename OwnTree::Loan loan;
    bool hungry = false;

   private:
    Exact& owner_;
    std::optional<typename Kind::Engine> engine_;
    std::optional<Plan> found_;
    Work reported_ = 0;
  };

  void conclude(const OwnTree& tree, SearchState& state) {
    const Problem& problem = context_.problem;
    const Score unbeaten =
        bound_if_unbeaten(problem, std::min(tree.target(), state.incumbent->value));
    if (trusted_) state.bound = std::max(state.bound, std::min(unbeaten, tree.bound()));
    if (&tree != tree_.get()) return;
    if (tree.exhausted()) {
      done_ = tree.target() >= state.incumbent->value || !trusted_;
      restarts_.succeeded();
      tree_.reset();
    } else if (restarts_.overdue(spent_ - spent_before_tree_) || state.bound >= unbeaten) {
      restarts_.failed();
      tree_.reset();
    }
  }

  Context context_;
  Aim aim_;
  Restarts restarts_;
  bool trusted_;  ///< Whether what its trees refute is proven.
  std::shared_ptr<OwnTree> tree_;
  std::deque<Slice> jobs_;
  Work spent_ = 0;
  Work spent_before_tree_ = 0;
  bool done_ = false;
};

}  // namespace

std::unique_ptr<Activity> inserting(const Context& context, Aim aim) {
  return std::make_unique<Exact<Inserting>>(context, aim);
}

std::unique_ptr<Activity> partitioning(const Context& context, Aim aim) {
  return std::make_unique<Exact<Partitioning>>(context, aim);
}

std::unique_ptr<Activity> enumerating(const Context& context) {
  return std::make_unique<Exact<Enumerating>>(context, Aim::proof);
}

}  // namespace taktmap::search
