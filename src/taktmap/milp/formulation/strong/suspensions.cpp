// Constraints 13 to 19 with one wait for each task and accelerator, which all its requests share,
// and with each M no larger than the one term that it switches off.

#include "taktmap/milp/formulation/strong/parts.hpp"

namespace taktmap::milp::strong {
namespace {

/// A column that is at least `weight(request)` for each request that the user makes.
template <typename Weight>
Expression largest(Frame& f, const std::string& kind, const User& user, Weight weight) {
  if (user.requests.size() == 1) return weight(user.requests[0]) * user.requests[0].chosen;
  Expression most = f.program.real(name(kind, user.label));
  for (const Request& request : user.requests) {
    f.program.require(name(kind + "_of", request.label), most >= weight(request) * request.chosen);
  }
  return most;
}

Expression work_of(const User& user) {
  Expression work;
  for (const Request& request : user.requests) work += request.time * request.chosen;
  return work;
}

/// The waits at one accelerator. That of a task which makes no request there can be 0.
class Queue {
 public:
  Queue(Frame& frame, AcceleratorId accelerator)
      : f(frame),
        policy_(f.model.platform.accelerators[accelerator].policy),
        checkpoints_(Checkpoints::of_accelerator(f.model, accelerator)),
        users_(f.users_of(accelerator)) {}

  void add_to(std::vector<Expression>& S) {
    for (const User& user : users_) S[user.task] += work_of(user);
    if (policy_ == Policy::no_contention || users_.size() < 2) return;
    for (const User& user : users_) {
      longest_.push_back(largest(f, "LA", user, [](const Request& r) { return r.time; }));
    }
    for (const User& user : users_) {
      const Expression idle = 1 - largest(f, "uses", user, [](const Request&) { return 1.0; });
      const Expression wait =
          policy_ == Policy::round_robin ? round_robin(user, idle) : fixed_priority(user, idle);
      S[user.task] += for_each_request(user, wait);
    }
  }

 private:
  Expression round_robin(const User& user, const Expression& idle) {
    Expression wait;
    for (std::size_t s = 0; s < users_.size(); ++s) {
      if (users_[s].task == user.task) continue;
      const std::string pair = name(user.label, f.labels.tasks[users_[s].task]);
      const Expression turn = f.program.real(name("turn", pair));
      f.program.require(name("round", pair), turn >= longest_[s] - users_[s].longest * idle);
      wait += turn;
    }
    return wait;
  }

  Expression fixed_priority(const User& user, const Expression& idle) {
    const Matrix& hp = f.decisions.outranks;
    const TaskId i = user.task;
    Demand demand{.label = user.label, .task = i, .own = f.program.real(name("B", user.label))};
    for (std::size_t s = 0; s < users_.size(); ++s) {
      const User& other = users_[s];
      if (other.task == i) continue;
      const std::string pair = name(user.label, f.labels.tasks[other.task]);
      const Expression ahead = f.program.real(name("ahead", pair));
      f.program.require(name("below", pair),
                        demand.own >= longest_[s] - other.longest * (idle + hp[other.task][i]));
      f.program.require(name("above", pair),
                        ahead >= work_of(other) - other.total * (idle + hp[i][other.task]));
      demand.rivals.push_back({other.task, ahead, other.total});
    }
    Expression wait = f.program.real(name("wait", user.label));
    fit(f, checkpoints_, demand, wait);
    return wait;
  }

  Expression for_each_request(const User& user, const Expression& wait) {
    if (user.requests.size() == 1) return wait;
    const double deadline = f.ruler.time(f.model.tasks[user.task].deadline);
    Expression total;
    for (const Request& request : user.requests) {
      const Expression waited = f.program.real(name("waited", request.label));
      f.program.require(name("waits", request.label),
                        waited >= wait - deadline * (1 - request.chosen));
      total += waited;
    }
    return total;
  }

  Frame& f;
  Policy policy_;
  Checkpoints checkpoints_;
  std::vector<User> users_;
  std::vector<Expression> longest_;
};

}  // namespace

std::vector<Expression> suspensions(Frame& f) {
  std::vector<Expression> S(f.tasks());
  for (AcceleratorId q = 0; q < f.model.platform.accelerators.size(); ++q) Queue(f, q).add_to(S);
  return S;
}

}  // namespace taktmap::milp::strong
