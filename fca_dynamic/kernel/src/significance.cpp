// Fisher's exact test, and the rules that pass it: those of a count tree, or of a table.
// kernel/python/significance.py explains them.
#include <cassert>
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

  // Returns whether k is above the expected count, with a chi-squared of more than `least`. The
  // p-value is at least exp(-chi-squared) / n, so this rules out most tables at little cost.
  bool stands_out(double least) const {
    const double excess = double(k) * double(n) - double(x) * double(y);
    const double margins = double(x * (n - x)) * double(y * (n - y));
    return double(n) * excess * std::abs(excess) > least * margins;
  }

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

// How many rows have a premise, and how many of those have the target too.
struct Tally {
  size_t rows;
  size_t with_target;

  Contingency against(Tally shorter) const {
    return {with_target, rows, shorter.with_target, shorter.rows};
  }
};

// The columns of a table, with the rows that have the target in words of their own at the front.
class SplitColumns {
 public:
  SplitColumns(const Rows& rows, size_t target)
      : front(words_for(rows.count(target))),
        length(front + words_for(rows.size() - rows.count(target))),
        words_(rows.width * length) {
    size_t next_with = 0;
    size_t next_without = front * WORD_BITS;
    rows.each_slot([&](size_t slot) {
      const List row = rows.list(slot);
      const bool has_target = std::binary_search(row.begin(), row.end(), target);
      const size_t place = has_target ? next_with++ : next_without++;
      for (const Number a : row) words_[a * length + place / WORD_BITS] |= bit(place);
    });
  }

  const Word* operator[](size_t a) const { return words_.data() + a * length; }

  // Counts the rows of an extent that have an attribute.
  template <class Isa>
  Tally tally(Isa, const Word* extent, size_t a) const {
    const Word* column = (*this)[a];
    const size_t with = Isa::count_common(extent, column, front);
    const size_t without = Isa::count_common(extent + front, column + front, length - front);
    return {with + without, with};
  }

  const size_t front;   // the words of the rows with the target
  const size_t length;  // the words of a column

 private:
  Words words_;
};

// Goes depth first through the premises for one target, and counts each on the columns.
class SignificantSearch {
 public:
  SignificantSearch(const Rows& rows, size_t target, size_t only_concluded, Thresholds thresholds,
                    const std::vector<double>& log_levels, InterruptPoller& poller)
      : columns_(rows, target),
        everyone_{rows.size(), rows.count(target)},
        thresholds_(thresholds),
        log_levels_(log_levels),
        poller_(poller),
        shorter_extent_(columns_.length) {
    for (size_t a = only_concluded; a < rows.width; a++)
      if (a != target) attributes_.push_back(Number(a));
    rows.put_rarest_first(attributes_);
    poller.step(rows.crosses() / 4);
  }

  Lists find(size_t share, size_t shares) {
    if (log_levels_.size() < 2) return {};
    const Words all_rows(columns_.length, ~Word(0));
    std::vector<Extension> singles;
    for (size_t i = 0; i < attributes_.size(); i++) {
      const Extension single{attributes_[i],
                             columns_.tally(Portable{}, all_rows.data(), attributes_[i])};
      if (i % shares == share && is_confident(single.tally) && beats(single.tally, everyone_, 1))
        keep(single.attribute);
      if (can_be_beaten(single.tally, loosest_level(2))) singles.push_back(single);
    }
    for (size_t i = share; i < singles.size(); i += shares) visit(all_rows, singles, i);
    return std::move(found_);
  }

 private:
  // The current premise with one more attribute.
  struct Extension {
    Number attribute;
    Tally tally;
  };

  // Judges all premises that go on from the current one with the `chosen`th of its extensions.
  // Invariant: `extent` has the rows of `premise_`, and `siblings` those extensions of it that a
  // longer premise could beat, in the order of `attributes_`.
  void visit(const Words& extent, const std::vector<Extension>& siblings, size_t chosen) {
    const Extension own = siblings[chosen];
    premise_.push_back(own.attribute);
    const size_t size = premise_.size() + 1;  // of the premises that are judged here
    assert(size < log_levels_.size());
    const double next_level = loosest_level(size + 1);
    // Any number from n up serves the bound of `stands_out`. With 4 more than all rows, this is
    // positive only for a level below a quarter, which no count up to the expected one reaches.
    const double least_chi_squared = -log_levels_[size] - std::log(double(everyone_.rows + 4));
    Words own_extent(columns_.length);
    intersect(own_extent.data(), extent.data(), columns_[own.attribute], columns_.length);
    std::vector<Extension> extensions;
    with_fast_counting([&](auto isa) {
      for (size_t i = chosen + 1; i < siblings.size(); i++) {
        const Extension other = siblings[i];
        const Tally tally = columns_.tally(isa, own_extent.data(), other.attribute);
        const bool above_own = tally.against(own.tally).stands_out(least_chi_squared);
        const bool above_other = tally.against(other.tally).stands_out(least_chi_squared);
        const bool is_promising = (above_own & above_other) || least_chi_squared <= 0;
        if (is_promising && beats(tally, own.tally, size) && beats(tally, other.tally, size) &&
            beats_the_rest(isa, tally, other.attribute))
          keep(other.attribute);
        if (next_level == NO_LEVEL) continue;
        // An attribute that costs no rows would cost none in a longer premise either.
        const bool each_costs_rows = tally.rows < std::min(own.tally.rows, other.tally.rows);
        if (each_costs_rows && can_be_beaten(tally, next_level))
          extensions.push_back({other.attribute, tally});
      }
    });
    poller_.made(1);
    poller_.step((siblings.size() - chosen) * (1 + columns_.length / steps::COLUMN_WORDS_PER_STEP));
    for (size_t i = 0; i + 1 < extensions.size(); i++) visit(own_extent, extensions, i);
    premise_.pop_back();
  }

  // Tests the current premise with a `last` attribute against the empty premise, and against each
  // part that lacks one of its earlier attributes.
  template <class Isa>
  bool beats_the_rest(Isa isa, Tally tally, Number last) {
    const size_t size = premise_.size() + 1;
    if (!is_confident(tally) || !beats(tally, everyone_, size)) return false;
    Word* const extent = shorter_extent_.data();
    for (size_t left_out = 0; left_out + 1 < premise_.size(); left_out++) {
      std::copy_n(columns_[last], columns_.length, extent);
      for (size_t i = 0; i + 1 < premise_.size(); i++)
        if (i != left_out) intersect(extent, extent, columns_[premise_[i]], columns_.length);
      if (!beats(tally, columns_.tally(isa, extent, premise_.back()), size)) return false;
    }
    return true;
  }

  bool is_confident(Tally tally) const {
    return tally.with_target >= thresholds_.needed(tally.rows);
  }

  bool beats(Tally tally, Tally shorter, size_t size) const {
    return tally.against(shorter).passes(log_levels_[size]);
  }

  // The best that a longer premise can do is to keep just the rows with the target.
  bool can_be_beaten(Tally tally, double log_level) const {
    if (log_level == NO_LEVEL || tally.with_target < thresholds_.min_support) return false;
    const Tally best{tally.with_target, tally.with_target};
    return best.against(tally).log_chance() <= log_level;
  }

  // Returns the largest level of the premises that have at least so many attributes.
  double loosest_level(size_t size) const {
    if (size >= log_levels_.size()) return NO_LEVEL;
    return *std::max_element(log_levels_.begin() + long(size), log_levels_.end());
  }

  void keep(Number last) {
    poller_.made(1);
    for (const Number a : premise_) found_.add(a);
    found_.add(last);
    found_.sort_and_end_list();
  }

  static constexpr double NO_LEVEL = -HUGE_VAL;

  const SplitColumns columns_;
  const Tally everyone_;
  const Thresholds thresholds_;
  const std::vector<double>& log_levels_;  // by size of premise
  InterruptPoller& poller_;
  Numbers attributes_;  // those that may stand in a premise, rarest first
  Numbers premise_;
  Words shorter_extent_;
  Lists found_;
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

Family search_significant(const Rows& rows, const Words& targets, size_t only_concluded,
                          Thresholds thresholds, const std::vector<double>& log_levels,
                          size_t share, size_t shares, InterruptPoller& poller) {
  Family family(rows.width);
  each(AnyWidth{rows.words}, targets.data(), [&](size_t d) {
    SignificantSearch search(rows, d, only_concluded, thresholds, log_levels, poller);
    const Lists found = search.find(share, shares);
    family.sectors[d].base = sorted_array(family.words, found, poller);
  });
  return family;
}

}  // namespace fca
