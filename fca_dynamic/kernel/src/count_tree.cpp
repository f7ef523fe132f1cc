// Starts a count tree, reads off what it has found, and writes it as bytes.
#include "count_tree.hpp"

#include <cstring>
#include <unordered_map>

namespace fca {
namespace {

// A premise costs a row for each attribute, and a stack frame. No real tree is nearly this deep.
constexpr size_t MOST_DEPTH = 4096;

// One of two trees that are being compared, with what it has found and the other may lack.
class Side {
 public:
  Side(const CountTree& tree, const Goal& goal) : path(tree, goal), intents_(goal.intents) {}

  // Records the intent of the path, or its rules.
  void record(const Path::Verdict& verdict) {
    if (!intents_) {
      for (const Number d : path.conclusions(verdict)) push(found_[d], {});
    } else if (verdict.canonical) {
      push(found_[0], path.concluded());
    }
  }

  Family result(size_t width, InterruptPoller& poller) const {
    Family family(width, intents_ ? 1 : width);
    for (const auto& [d, lists] : found_)
      family.sectors[d].base = sorted_array(family.words, lists, poller);
    return family;
  }

  Path path;

 private:
  void push(Lists& lists, List more) const {
    for (const Number a : path.premise()) lists.add(a);
    for (const Number a : more) lists.add(a);
    lists.sort_and_end_list();
  }

  const bool intents_;
  std::unordered_map<Number, Lists> found_;
};

class Comparison {
 public:
  Comparison(const CountTree& old, const CountTree& now, const Goal& goal, InterruptPoller& poller)
      : before(old, goal),
        after(now, goal),
        same_threshold_(old.min_support == now.min_support),
        poller_(poller) {}

  // Compares two nodes of one premise. `alike` says that the shorter premises conclude the same.
  void compare(Node old, Node now, bool alike) {
    if (!old || !now) {
      if (old) record_all(before, old);
      if (now) record_all(after, now);
      return;
    }
    if (alike && same_threshold_ && identical(old.whole(), now.whole())) return;
    before.path.push(old.attribute());
    after.path.push(now.attribute());
    const Path::Verdict was = before.path.judge(old.rows(), old.counts());
    const Path::Verdict is = after.path.judge(now.rows(), now.counts());
    poller_.step(2 + now.counts().size() / 4);
    alike = alike && same_list(before.path.conclusions(was), after.path.conclusions(is));
    if (!alike) {
      before.record(was);
      after.record(is);
    }
    Children old_children(old);
    Children children(now);
    while (const Node child = children.take()) {
      while (old_children.peek() && old_children.peek().attribute() < child.attribute())
        record_all(before, old_children.take());
      compare(old_children.take(child.attribute()), child, alike);
    }
    while (const Node gone = old_children.take()) record_all(before, gone);
    before.path.retract(was);
    after.path.retract(is);
    before.path.pop();
    after.path.pop();
  }

  Side before;
  Side after;

 private:
  static bool identical(Slice<Count> a, Slice<Count> b) {
    if (a.size() != b.size()) return false;
    return a.first == b.first || std::memcmp(a.first, b.first, a.size() * sizeof(Count)) == 0;
  }

  void record_all(Side& side, Node node) {
    side.path.push(node.attribute());
    const Path::Verdict verdict = side.path.judge(node.rows(), node.counts());
    side.record(verdict);
    poller_.step(4 + node.counts().size() / 8);
    Children children(node);
    while (const Node child = children.take()) record_all(side, child);
    side.path.retract(verdict);
    side.path.pop();
  }

  const bool same_threshold_;
  InterruptPoller& poller_;
};

void write_counts(std::string& bytes, Slice<Count> counts) {
  write_number(bytes, counts.size());
  size_t reached = 0;
  for (const Count& count : counts) {
    write_number(bytes, count.attribute - reached);
    write_number(bytes, count.rows);
    reached = count.attribute + 1;
  }
}

void write_node(std::string& bytes, Node node) {
  write_number(bytes, node.attribute() + 1);
  write_number(bytes, node.bound());
  write_counts(bytes, node.counts());
  Children children(node);
  while (const Node child = children.take()) write_node(bytes, child);
  write_number(bytes, 0);
}

class TreeReader {
 public:
  TreeReader(size_t width, ByteReader bytes) : bytes_(bytes) { tree_.width = width; }

  CountTree read() {
    tree_.min_support = bytes_.number();
    tree_.rows = bytes_.number();
    require(tree_.min_support > 0, "counts need a support");
    Numbers ranks(tree_.width);
    for (Number& rank : ranks) rank = bytes_.number();
    tree_.ranks = std::make_shared<const Numbers>(std::move(ranks));
    tree_.root = read_counts(tree_.rows);
    tree_.branches.grow(tree_.width);
    each_child(tree_.root, [&](Count own) {
      branch_.clear();
      read_node(own, 1);
      tree_.branches[own.attribute] = std::make_shared<const std::vector<Count>>(branch_);
    });
    require(bytes_.done(), "there are bytes after the counts");
    return std::move(tree_);
  }

 private:
  std::vector<Count> read_counts(size_t rows) {
    const size_t size = bytes_.number();
    require(size <= tree_.width, "there are more counts than attributes");
    std::vector<Count> counts(size);
    size_t reached = 0;
    for (Count& count : counts) {
      reached += size_t(bytes_.number()) + 1;
      count = {Number(reached - 1), bytes_.number()};
      require(reached <= tree_.width && count.rows <= rows, "a count does not fit its premise");
    }
    return counts;
  }

  template <class F>
  void each_child(Slice<Count> counts, F&& visit) {
    size_t reached = 0;
    while (const Number next = bytes_.number()) {
      const Count own{next - 1, rows_with(counts, next - 1)};
      require(next > reached && own.rows > 0, "a premise has no count");
      reached = next;
      visit(own);
    }
  }

  size_t read_node(Count own, size_t depth) {
    require(depth <= MOST_DEPTH, "a premise is too long");
    const Number bound = bytes_.number();
    const std::vector<Count> counts = read_counts(own.rows);
    const size_t at = Node::begin(branch_, own, bound, counts);
    size_t premises = 1;
    each_child(counts, [&](Count child) {
      require(tree_.later(child.attribute, own.attribute), "a premise is out of order");
      premises += read_node(child, depth + 1);
    });
    Node::finish(branch_, at, premises);
    return premises;
  }

  ByteReader bytes_;
  CountTree tree_;
  std::vector<Count> branch_;
};

}  // namespace

Node CountTree::find(List premise) const {
  Node node = branch(premise[0]);
  for (size_t i = 1; i < premise.size() && node; i++) node = Children(node).take(premise[i]);
  return node;
}

CountTree plant(const Rows& rows, size_t min_support, const CountTree* old,
                std::vector<size_t> floors) {
  require(min_support > 0, "counts need a support");
  require(std::is_sorted(floors.begin(), floors.end()), "a floor is below the one before");
  require(!old || old->width <= rows.width, "the widths differ");
  CountTree tree;
  tree.width = rows.width;
  tree.min_support = min_support;
  tree.floors = std::move(floors);
  tree.rows = rows.size();
  tree.branches.grow(rows.width);
  tree.root.resize(rows.width);
  size_t frequent = 0;
  for (size_t a = 0; a < rows.width; a++) {  // without a branch, which would be unpredictable
    tree.root[frequent] = {Number(a), Number(rows.count(a))};
    frequent += rows.count(a) >= min_support;
  }
  tree.root.resize(frequent);
  if (old && old->width == rows.width) {
    tree.ranks = old->ranks;
    return tree;
  }
  Numbers ranks = old ? *old->ranks : Numbers();
  for (size_t a = ranks.size(); a < rows.width; a++) ranks.push_back(Number(rows.count(a)));
  tree.ranks = std::make_shared<const Numbers>(std::move(ranks));
  return tree;
}

std::pair<Family, Family> compare_trees(const CountTree* old, const CountTree& now,
                                        const Goal& goal, size_t share, size_t shares,
                                        InterruptPoller& poller) {
  CountTree none;
  none.min_support = 1;
  if (!old) old = &none;
  require(old->width <= now.width, "the widths differ");
  Comparison comparison(*old, now, goal, poller);
  const Path::Verdict was = comparison.before.path.judge(old->rows, old->root);
  const Path::Verdict is = comparison.after.path.judge(now.rows, now.root);
  if (share == 0 && old->rows >= old->min_support) comparison.before.record(was);
  if (share == 0 && now.rows >= now.min_support) comparison.after.record(is);
  const bool alike =
      same_list(comparison.before.path.conclusions(was), comparison.after.path.conclusions(is));
  const bool are_shared_alike = alike && old->min_support == now.min_support;
  for (size_t a = share; a < now.width; a += shares)
    if (!are_shared_alike || old->branches[a] != now.branches[a])
      comparison.compare(old->branch(a), now.branch(a), alike);
  return {comparison.before.result(now.width, poller), comparison.after.result(now.width, poller)};
}

CountTree without_empty(const CountTree& tree, const Words& dropped) {
  const Numbers positions = positions_without(dropped, tree.width);
  CountTree result = tree;
  result.width = positions.back();
  result.branches = Branches(result.width);
  Numbers ranks;
  for (size_t a = 0; a < tree.width; a++) {
    if (has(dropped.data(), a)) continue;
    ranks.push_back((*tree.ranks)[a]);
    if (!tree.branches[a]) continue;
    std::vector<Count> branch = *tree.branches[a];
    Node::renumber(branch, positions);
    result.branches[positions[a]] = std::make_shared<const std::vector<Count>>(std::move(branch));
  }
  result.ranks = std::make_shared<const Numbers>(std::move(ranks));
  for (Count& count : result.root) count.attribute = positions[count.attribute];
  return result;
}

std::string write_tree(const CountTree& tree) {
  std::string bytes;
  write_number(bytes, tree.min_support);
  write_number(bytes, tree.rows);
  for (const Number rank : *tree.ranks) write_number(bytes, rank);
  write_counts(bytes, tree.root);
  for (size_t a = 0; a < tree.width; a++)
    if (const Node branch = tree.branch(a)) write_node(bytes, branch);
  write_number(bytes, 0);
  return bytes;
}

CountTree read_tree(size_t width, ByteReader bytes) { return TreeReader(width, bytes).read(); }

}  // namespace fca
