// The counts of a search through the frequent premises, kept so that an edit counts only its own
// rows. kernel/python/count_tree.py explains it. Here each branch is one flat array.
#pragma once

#include "operations.hpp"

namespace fca {

// How many rows have a premise and one more attribute.
struct Count {
  Number attribute;
  Number rows;
};

// A premise in a branch: its head, its counts, and then its children by ascending attribute. The
// premise {2} with 9 rows, of which 7 have 4 and 5 have 6, and its child {2, 4}, look like this:
//
//   head {2, 9, ...}   counts (4, 7) (6, 5)   head {4, 7, ...}   counts (6, 5)
//
// A null node stands for none.
class Node {
 public:
  struct Head {
    Number attribute;  // the last one of the premise
    Number rows;
    Number counts;    // how many follow the head
    Number bound;     // no attribute that the path needs, and that has no count here, has more rows
    Number length;    // of the node with all that is below it, in places of one count
    Number premises;  // the nodes in that
  };
  // A head takes the place of so many counts.
  static constexpr size_t HEAD = sizeof(Head) / sizeof(Count);
  static_assert(HEAD * sizeof(Count) == sizeof(Head));

  explicit Node(const Count* start = nullptr) : start_(start) {}
  explicit operator bool() const { return start_ != nullptr; }

  Number attribute() const { return head().attribute; }
  Number rows() const { return head().rows; }
  Number bound() const { return head().bound; }
  Number premises() const { return head().premises; }
  Slice<Count> counts() const { return {start_ + HEAD, start_ + HEAD + head().counts}; }
  // Returns the node with all that is below it.
  Slice<Count> whole() const { return {start_, start_ + head().length}; }

  // Appends a node without children, and returns its position.
  static size_t begin(std::vector<Count>& branch, Count own, size_t bound, Slice<Count> counts) {
    const size_t at = branch.size();
    const Head head{own.attribute, own.rows, Number(counts.size()), Number(bound), 0, 0};
    branch.resize(at + HEAD);
    std::memcpy(&branch[at], &head, sizeof head);
    branch.insert(branch.end(), counts.begin(), counts.end());
    return at;
  }
  // Moves each attribute of a branch to its position. The positions must keep their order.
  static void renumber(std::vector<Count>& branch, const Numbers& positions) {
    for (size_t at = 0; at < branch.size();) {
      Head head = Node(&branch[at]).head();
      head.attribute = positions[head.attribute];
      std::memcpy(&branch[at], &head, sizeof head);
      at += HEAD;
      for (const size_t end = at + head.counts; at < end; at++)
        branch[at].attribute = positions[branch[at].attribute];
    }
  }
  // Makes all that was appended since then a part of that node.
  static void finish(std::vector<Count>& branch, size_t at, size_t premises) {
    if (branch.size() > UINT32_MAX) throw std::bad_alloc();
    Head head = Node(&branch[at]).head();
    head.length = Number(branch.size() - at);
    head.premises = Number(premises);
    assert(head.length >= HEAD + head.counts);
    std::memcpy(&branch[at], &head, sizeof head);
  }

 private:
  Head head() const {
    assert(start_);
    Head head;
    std::memcpy(&head, start_, sizeof head);
    return head;
  }

  const Count* start_;
};

// The children of a node, by ascending attribute.
class Children {
 public:
  explicit Children(Node parent) {
    if (parent) rest_ = {parent.counts().end(), parent.whole().end()};
  }

  Node peek() const { return rest_.size() ? Node(rest_.first) : Node(); }
  Node take() {
    const Node child = peek();
    if (child) rest_.first = child.whole().end();
    return child;
  }
  // Skips the children before an attribute, and takes the child for it if there is one.
  Node take(Number attribute) {
    while (peek() && peek().attribute() < attribute) take();
    return peek() && peek().attribute() == attribute ? take() : Node();
  }

 private:
  Slice<Count> rest_;
};

// What a search looks for: intents, or else rules for some targets.
struct Goal {
  bool intents;
  Words targets;
  Thresholds thresholds;
  size_t max_premise;
  size_t only_concluded;  // so many of the first attributes stand in no premise
};

using Branch = std::shared_ptr<const std::vector<Count>>;
using Branches = SharedArray<Branch>;  // by first attribute

inline size_t size_in_total(const Branch& branch) {
  return branch ? Node(branch->data()).premises() : 0;
}

struct CountTree {
  Node branch(size_t a) const { return branches[a] ? Node(branches[a]->data()) : Node(); }
  // In a premise, the attributes come by this number. Rare ones come first.
  Word place(Number a) const { return Word((*ranks)[a]) << 32 | a; }
  bool later(Number a, Number b) const { return place(a) > place(b); }
  // Returns the node of a premise that is not empty, whose attributes are in that order.
  Node find(List premise) const;
  size_t premises() const { return branches.total(); }
  // Returns the rows that a rule needs, whose premise has so many attributes.
  size_t support_for(size_t size) const {
    if (floors.empty()) return min_support;
    return std::max(min_support, floors[std::min(size, floors.size() - 1)]);
  }

  size_t width = 0;
  size_t min_support = 0;
  std::vector<size_t> floors;  // ascending, by size of premise; they are not saved
  size_t rows = 0;
  std::shared_ptr<const Numbers> ranks;
  std::vector<Count> root;  // the counts of the frequent attributes
  Branches branches;
};

// Returns the rows in the count for an attribute, or 0 if there is none.
inline Number rows_with(Slice<Count> counts, Number attribute) {
  const Count* found = std::lower_bound(counts.begin(), counts.end(), attribute,
                                        [](Count count, Number a) { return count.attribute < a; });
  return found != counts.end() && found->attribute == attribute ? found->rows : 0;
}

// The premise that a walk down a tree has reached, and what its beginnings have concluded.
class Path {
 public:
  Path(const CountTree& tree, const Goal& goal)
      : tree_(tree),
        goal_(goal),
        thresholds_{tree.min_support, goal.thresholds.numerator, goal.thresholds.denominator},
        targets_(count(AnyWidth{goal.targets.size()}, goal.targets.data())),
        marks_(tree.width) {
    note_depth();
  }

  List premise() const { return premise_; }
  List concluded() const { return concluded_; }
  size_t depth() const { return premise_.size(); }
  size_t number_of_targets() const { return targets_; }
  size_t support() const { return support_; }
  // Counts are kept down to so many rows. The gap to the support is the reserve.
  size_t least_counted() const { return std::max<size_t>(1, support_ - (support_ + 3) / 4); }
  bool is_full() const { return depth() >= goal_.max_premise; }

  // Returns whether the count of an attribute matters for the premise.
  bool needs(Number a) const {
    if (marks_[a] & IN_PREMISE) return false;
    return is_target(a) || could_follow(a);
  }
  // Returns whether an attribute could have been the last one of the premise instead.
  bool could_follow_parent(Number a) const { return tree_.later(a, premise_[depth() - 2]); }

  void push(Number a) {
    assert(premise_.empty() || tree_.later(a, premise_.back()));
    premise_.push_back(a);
    marks_[a] |= IN_PREMISE;
    note_depth();
  }
  void pop() {
    assert(!premise_.empty());
    marks_[premise_.back()] &= ~IN_PREMISE;
    premise_.pop_back();
    note_depth();
  }

  // What one premise decides.
  struct Verdict {
    size_t first_conclusion;  // its own conclusions start here in `concluded`
    size_t rows;
    bool canonical = true;    // otherwise another branch has the same intent
    size_t open_targets = 0;  // those that a longer premise may conclude, counted up to 2
  };

  // Notes the conclusions of the premise. They stand until `retract`.
  Verdict judge(size_t rows, Slice<Count> counts) {
    Verdict verdict{concluded_.size(), rows};
    const size_t needed = thresholds_.needed(rows);
    for (const Count& count : counts) {
      if (count.rows < needed && verdict.open_targets == 2) continue;
      if (!is_open(count)) continue;
      if (count.rows < needed) {
        verdict.open_targets++;
        continue;
      }
      concluded_.push_back(count.attribute);
      marks_[count.attribute] |= CONCLUDED;
      if (goal_.intents && !could_follow(count.attribute)) verdict.canonical = false;
    }
    return verdict;
  }
  void retract(const Verdict& verdict) {
    for (const Number a : conclusions(verdict)) marks_[a] &= ~CONCLUDED;
    concluded_.resize(verdict.first_conclusion);
  }
  List conclusions(const Verdict& verdict) const {
    return {concluded_.data() + verdict.first_conclusion, concluded_.data() + concluded_.size()};
  }

  // Returns whether the search goes on with the attribute of a count.
  bool extends(const Verdict& verdict, Count count) const {
    if (!could_follow(count.attribute) || !verdict.canonical) return false;
    if (count.rows < next_support_ || count.rows == verdict.rows) return false;
    return goal_.intents || verdict.open_targets > size_t(is_open(count));
  }

 private:
  enum Mark : unsigned char { IN_PREMISE = 1, CONCLUDED = 2 };

  void note_depth() {
    support_ = tree_.support_for(depth());
    next_support_ = tree_.support_for(depth() + 1);
    first_following_ = is_full() ? ~Word(0) : depth() ? tree_.place(premise_.back()) + 1 : 0;
  }
  bool is_target(Number a) const { return has(goal_.targets.data(), a); }
  bool is_open(Count count) const {
    return count.rows >= support_ && !marks_[count.attribute] && is_target(count.attribute);
  }
  bool could_follow(Number a) const {
    return tree_.place(a) >= first_following_ && a >= goal_.only_concluded;
  }

  const CountTree& tree_;
  const Goal& goal_;
  const Thresholds thresholds_;
  const size_t targets_;
  size_t support_ = 0;        // of a rule with this premise
  size_t next_support_ = 0;   // of a rule with one attribute more
  Word first_following_ = 0;  // the least place of an attribute that could extend the premise
  Numbers premise_;
  Numbers concluded_;
  std::vector<unsigned char> marks_;
};

inline bool same_list(List a, List b) { return std::equal(a.begin(), a.end(), b.begin(), b.end()); }

// count_tree.cpp
CountTree plant(const Rows&, size_t min_support, const CountTree* old, std::vector<size_t> floors);
CountTree without_empty(const CountTree&, const Words& dropped);
std::string write_tree(const CountTree&);
CountTree read_tree(size_t width, ByteReader bytes);
std::pair<Family, Family> compare_trees(const CountTree* old, const CountTree& now, const Goal&,
                                        size_t share, size_t shares, InterruptPoller&);

// growth.cpp
struct Edit {
  const CountTree& old;
  const Rows& removed;
  const Rows& added;
};
Branches grow(const CountTree& planted, const Rows&, const Goal&, const Edit*, const Words& first,
              InterruptPoller&);

// significance.cpp
double log_fisher(size_t both, size_t premise, size_t conclusion, size_t rows);
Family search_significant(const Rows&, const Words& targets, size_t only_concluded, Thresholds,
                          const std::vector<double>& log_levels, size_t share, size_t shares,
                          InterruptPoller&);
Family significant(const CountTree&, const Goal&, const std::vector<double>& log_levels,
                   size_t share, size_t shares, InterruptPoller&);

}  // namespace fca
