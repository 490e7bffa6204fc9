#include <algorithm>
#include <map>
#include <set>

#include "taktmap/model/text.hpp"
#include "taktmap/model/triggers.hpp"
#include "taktmap/output/html/layering.hpp"
#include "taktmap/output/html/sections.hpp"

namespace taktmap::html {
namespace {

// More than this is a tangle, so the shorter chains are left out.
constexpr std::size_t most_nodes = 24;
constexpr std::size_t most_chains = 40;

// In pixels.
constexpr int box_width = 156;
constexpr int plain_box_height = 44;
constexpr int line_height = 15;
constexpr int bend_height = 4;
constexpr int column_gap = 56;
constexpr int row_gap = 14;
constexpr int margin = 4;
constexpr std::size_t label_columns = 17;

std::string shortened(std::string_view name, std::size_t columns) {
  std::string label = printable(name);
  if (display_width(label) <= columns) return label;
  label.resize(std::min(label.size(), 4 * columns));
  while (valid_utf8_length(label) < label.size() || display_width(label) >= columns)
    label.pop_back();
  return label + "…";
}

std::string activation_text(const Task& task) {
  if (!task.triggered()) return to_string(task.period);
  if (task.after.size() > 1) return task.joins(Join::any) ? "joins any" : "joins all";
  return task.every > 1 ? fmt::format("1 in {}", task.every) : "triggered";
}

class ChainGraph {
 public:
  ChainGraph(const Page& page, const std::vector<ChainId>& chains)
      : page_(page),
        executors_(executors_by_task(page.model)),
        has_triggers_(std::ranges::any_of(page.model.tasks, &Task::triggered)),
        box_height_(plain_box_height + (page.model.executors.empty() ? 0 : line_height)) {
    for (const ChainId id : chains) {
      if (drawn_.size() < most_chains && has_room_for(page.model.chains[id])) add(id);
    }
  }

  Markup render() {
    if (edges_.empty()) return {};
    const Layering layering = layered(tasks_.size(), edges_);
    place(layering);
    Markup shapes;
    // The first chain comes last, to lie on top.
    for (std::size_t e = edges_.size(); e-- > 0;) shapes += arrow(layering.routes[e], users_[e]);
    for (std::size_t node = 0; node < tasks_.size(); ++node) shapes += box(node);
    const std::size_t all = page_.model.chains.size();
    return markup(
        R"(<figure class="graph"><svg role="img" aria-label="The flow of data between tasks" )"
        R"(viewBox="0 0 {0} {1}" style="max-width:{0}px;min-width:{2}px"><defs><marker id="tip" )"
        R"(viewBox="0 0 10 10" refX="9" refY="5" markerUnits="userSpaceOnUse" markerWidth="10" )"
        R"(markerHeight="10" orient="auto"><path d="M0 0L10 5L0 10z"/></marker></defs>{3}</svg>)"
        "<figcaption>Thick arrows: <b>{4}</b>.{6}{5}</figcaption></figure>\n",
        width_, height_, width_ * 7 / 10, shapes, page_.model.chains[drawn_.front()].name,
        drawn_.size() < all ? fmt::format(" Drawn are {} of the {} chains.", drawn_.size(), all)
                            : "",
        has_triggers_ ? " A solid arrow triggers its task, and a dashed one is sampled." : "");
  }

 private:
  struct Spot {
    int left = 0;
    int middle = 0;
  };

  [[nodiscard]] bool has_room_for(const Chain& chain) const {
    std::set<TaskId> all(chain.tasks.begin(), chain.tasks.end());
    all.insert(tasks_.begin(), tasks_.end());
    return all.size() <= most_nodes;
  }

  template <typename Item>
  static std::size_t position_in(std::vector<Item>& list, const Item& item) {
    const auto found = std::ranges::find(list, item);
    if (found != list.end()) return static_cast<std::size_t>(found - list.begin());
    list.push_back(item);
    return list.size() - 1;
  }

  void add(ChainId id) {
    drawn_.push_back(id);
    std::optional<std::size_t> previous;
    for (const TaskId task : page_.model.chains[id].tasks) {
      const std::size_t node = position_in(tasks_, task);
      if (previous && *previous != node) users_[position_in(edges_, {*previous, node})].insert(id);
      previous = node;
    }
  }

  void place(const Layering& layering) {
    const auto size_of = [&](std::size_t node) {
      return node < tasks_.size() ? box_height_ : bend_height;
    };
    std::vector<int> heights;
    for (const auto& column : layering.columns) {
      int& height = heights.emplace_back(-row_gap);
      for (const std::size_t node : column) height += size_of(node) + row_gap;
    }
    height_ = std::ranges::max(heights) + 2 * margin;
    int left = margin;
    for (std::size_t c = 0; c < heights.size(); ++c, left += box_width + column_gap) {
      int top = (height_ - heights[c]) / 2;
      for (const std::size_t node : layering.columns[c]) {
        spots_[node] = {left, top + size_of(node) / 2};
        top += size_of(node) + row_gap;
      }
    }
    width_ = left - column_gap + margin;
  }

  [[nodiscard]] Markup arrow(const std::vector<std::size_t>& route,
                             const std::set<ChainId>& chains) const {
    const bool forward = spots_.at(route.front()).left < spots_.at(route.back()).left;
    const int exit = forward ? box_width : 0;
    const int drop = forward ? 0 : box_height_ / 4;  // Keeps a pair of opposite arrows apart.
    std::string path;
    for (std::size_t i = 1; i < route.size(); ++i) {
      const Spot from = spots_.at(route[i - 1]);
      const Spot to = spots_.at(route[i]);
      const int start = from.left + exit;
      const int end = to.left + box_width - exit;
      path += fmt::format("{0}{1} {2}C{3} {2} {3} {4} {5} {4}", i == 1 ? 'M' : 'L', start,
                          from.middle + drop, (start + end) / 2, to.middle + drop, end);
    }
    std::string ids;
    for (const ChainId id : chains) ids += fmt::format("{}{}", ids.empty() ? "" : " ", id);
    const bool sampled =
        has_triggers_ && !triggers(page_.model, tasks_[route.front()], tasks_[route.back()]);
    return markup(
        R"html(<path class="edge{}{}" data-chains="{}" d="{}" marker-end="url(#tip)"/>)html",
        chains.contains(drawn_.front()) ? " chosen" : "", sampled ? " sampled" : "", ids, path);
  }

  [[nodiscard]] Markup box(std::size_t node) const {
    const TaskId id = tasks_[node];
    const Task& task = page_.model.tasks[id];
    const bool late = !page_.answer().bounds.tasks[id].response;
    const std::string& core = page_.model.platform.cores[page_.answer().deployment[id].core].name;
    return markup(
        R"html(<g class="node{}" transform="translate({} {})"><title>{}</title>)html"
        R"(<rect width="{}" height="{}" rx="6"/><text x="10" y="19">{}</text>)"
        R"(<text class="minor" x="10" y="35">{}</text>{}</g>)",
        late ? " late" : "", spots_.at(node).left, spots_.at(node).middle - box_height_ / 2,
        task.name, box_width, box_height_, shortened((late ? "✗ " : "") + task.name, label_columns),
        shortened(fmt::format("{} on {}", activation_text(task), core), label_columns + 5),
        executor_label(id));
  }

  [[nodiscard]] Markup executor_label(TaskId task) const {
    const auto executor = executors_[task];
    if (!executor) return {};
    return markup(
        R"(<text class="minor thread" x="10" y="50">{}</text>)",
        shortened("executor " + page_.model.executors[*executor].name, label_columns + 5));
  }

  const Page& page_;
  std::vector<std::optional<std::size_t>> executors_;
  bool has_triggers_;
  int box_height_;
  std::vector<ChainId> drawn_;
  std::vector<TaskId> tasks_;  ///< By node.
  std::vector<Edge> edges_;
  std::map<std::size_t, std::set<ChainId>> users_;  ///< By edge.
  std::map<std::size_t, Spot> spots_;               ///< By node.
  int width_ = 0;
  int height_ = 0;
};

}  // namespace

Markup chain_graph(const Page& page, const std::vector<ChainId>& longest_first) {
  return ChainGraph(page, longest_first).render();
}

}  // namespace taktmap::html
