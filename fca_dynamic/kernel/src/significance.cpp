// Fisher's exact test, and the rules of a count tree that pass it.
// kernel/python/significance.py explains both.
#include <cmath>
#include <unordered_map>

#include "count_tree.hpp"

namespace fca {
namespace {

constexpr size_t TABULATED = 1 << 16;    // the factorials below this are looked up
constexpr double NEGLIGIBLE = 1e-17;     // a term this much smaller no longer changes a sum
constexpr double LOG_QUARTER = -1.3863;  // no count up to the expected one has a smaller p-value

double log_factorial(size_t n) {
  static const std::vector<double> table = [] {
    std::vector<double> logs(TABULATED);
    long double sum = 0;
    for (size_t i = 2; i < TABULATED; i++) {
      sum += std::log(double(i));
      logs[i] = double(sum);
    }
    return logs;
  }();
  if (n < TABULATED) return table[n];
  constexpr double HALF_LOG_TWO_PI = 0.9189385332046728;
  const double x = double(n);
  return (x + 0.5) * std::log(x) - x + HALF_LOG_TWO_PI + 1 / (12 * x);  // Stirling's series
}

// Of n rows, x have the premise, y have the conclusion, and k have both.
struct Contingency {
  size_t k, x, y, n;

  bool above_expected() const { return Word(k) * n > Word(x) * y; }

  // Returns the logarithm of the chance of exactly k.
  double log_chance() const {
    const double margins =
        log_factorial(x) + log_factorial(n - x) + log_factorial(y) + log_factorial(n - y);
    const double cells = log_factorial(k) + log_factorial(x - k) + log_factorial(y - k) +
                         log_factorial(n + k - x - y);
    return margins - cells - log_factorial(n);
  }

  // Returns the chance of i + 1 over that of i. It falls as i grows.
  double ratio(size_t i) const {
    return double(x - i) * double(y - i) / (double(i + 1) * double(n + i + 1 - x - y));
  }

  // Returns the logarithm of the chance of k or more, for a k above the expected one.
  double log_tail() const {
    double sum = 1;
    double term = 1;
    for (size_t i = k; i < std::min(x, y) && term > NEGLIGIBLE * sum; i++) {
      term *= ratio(i);
      sum += term;
    }
    return std::min(0.0, log_chance() + std::log(sum));
  }

  bool is_possible() const { return k <= std::min(x, y) && x + y <= n + k; }

  // Returns whether the p-value is at most a level. Its first term and a geometric series bound
  // it from both sides, and nearly always decide.
  bool passes(double log_level) const {
    if (!is_possible()) return false;
    if (!above_expected()) return log_level > LOG_QUARTER && log_fisher(k, x, y, n) <= log_level;
    const double first = log_chance();
    if (first > log_level) return false;
    if (ratio(k) < 1 && first - std::log1p(-ratio(k)) <= log_level) return true;
    return log_tail() <= log_level;
  }
};

class SignificantRules {
 public:
  SignificantRules(const CountTree& tree, const Goal& goal, const std::vector<double>& log_levels,
                   InterruptPoller& poller)
      : tree_(tree), goal_(goal), log_levels_(log_levels), poller_(poller), alone_(tree.width) {
    for (const Count& count : tree.root) alone_[count.attribute] = count.rows;
  }

  Family find(size_t share, size_t shares) {
    for (size_t a = share; a < tree_.width; a += shares)
      if (const Node branch = tree_.branch(a)) visit(branch, tree_.rows, tree_.root);
    Family family(tree_.width);
    for (const auto& [d, lists] : found_)
      family.sectors[d].base = sorted_array(family.words, lists, poller_);
    return family;
  }

 private:
  void visit(Node node, size_t parent_rows, Slice<Count> parent_counts) {
    premise_.push_back(node.attribute());
    if (premise_.size() < log_levels_.size()) {
      judge(node, parent_rows, parent_counts);
      Children children(node);
      while (const Node child = children.take()) visit(child, node.rows(), node.counts());
    }
    premise_.pop_back();
  }

  // The parent and the empty premise are at hand, so their tests come first.
  void judge(Node node, size_t parent_rows, Slice<Count> parent_counts) {
    const double level = log_levels_[premise_.size()];
    const size_t rows = node.rows();
    const size_t needed = goal_.thresholds.needed(rows);
    poller_.step(2 + node.counts().size());
    shorter_.clear();
    for (const Count& count : node.counts()) {
      const Number d = count.attribute;
      if (count.rows < needed || !has(goal_.targets.data(), d)) continue;
      if (!Contingency{count.rows, rows, alone_[d], tree_.rows}.passes(level)) continue;
      if (!Contingency{count.rows, rows, rows_with(parent_counts, d), parent_rows}.passes(level))
        continue;
      if (shorter_.empty()) find_shorter_premises();
      const bool beats_all = std::all_of(shorter_.begin(), shorter_.end(), [&](Node other) {
        return other &&
               Contingency{count.rows, rows, rows_with(other.counts(), d), other.rows()}.passes(
                   level);
      });
      if (!beats_all) continue;
      poller_.made(1);
      Lists& lists = found_[d];
      for (const Number a : premise_) lists.add(a);
      lists.sort_and_end_list();
    }
  }

  // Finds the premise less each attribute but the last. One that the tree lacks cannot be beaten.
  void find_shorter_premises() {
    for (size_t i = 0; i + 1 < premise_.size(); i++) {
      rest_ = premise_;
      rest_.erase(rest_.begin() + long(i));
      shorter_.push_back(tree_.find(rest_));
    }
  }

  const CountTree& tree_;
  const Goal& goal_;
  const std::vector<double>& log_levels_;  // by size of premise
  InterruptPoller& poller_;
  Numbers alone_;  // the count of each attribute
  Numbers premise_;
  Numbers rest_;
  std::vector<Node> shorter_;
  std::unordered_map<Number, Lists> found_;
};

}  // namespace

double log_fisher(size_t both, size_t premise, size_t conclusion, size_t rows) {
  const Contingency table{both, premise, conclusion, rows};
  require(table.is_possible(), "no table has those counts");
  if (both == 0 || premise + conclusion == rows + both) return 0;  // no smaller count can occur
  if (table.above_expected()) return table.log_tail();
  const Contingency fewer{premise - both + 1, premise, rows - conclusion, rows};
  return std::log1p(-std::exp(fewer.log_tail()));
}

Family significant(const CountTree& tree, const Goal& goal, const std::vector<double>& log_levels,
                   size_t share, size_t shares, InterruptPoller& poller) {
  return SignificantRules(tree, goal, log_levels, poller).find(share, shares);
}

}  // namespace fca
