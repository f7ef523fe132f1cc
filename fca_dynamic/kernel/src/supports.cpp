// Finds the supports of the members of a list in the first of three places that has them: the
// counts that a build has kept, the distinct rows of a table with few frequent attributes, and the
// rows as they are.
#include "supports.hpp"

#include <unordered_map>

#include "counter.hpp"

namespace fca {

// The distinct rows of a table on its frequent attributes, each with a weight.
//
// A weight is written in binary. A row that stands for 5 rows is stored once among those that count
// 1, and once among those that count 4. Each power of two has whole chunks to itself.
class MergedRows {
 public:
  static constexpr size_t MOST_ATTRIBUTES = 256;

  MergedRows(const Rows& rows, const Numbers& frequent, InterruptPoller& poller)
      : size_(rows.size()), rank_of_(rows.width, RARE) {
    for (size_t rank = 0; rank < frequent.size(); rank++) rank_of_[frequent[rank]] = Number(rank);
    const AnyWidth w{words_for(frequent.size())};
    Words sets = projected(w, rows, poller);
    with_width(w, [&](auto fixed) { sort(fixed, sets, poller); });

    std::vector<Words> by_exponent(highest(size_) + 1);
    for (size_t begin = 0, end = 0; begin < sets.size(); begin = end) {
      while (end < sets.size() && equal(w, &sets[begin], &sets[end])) end += w;
      const Word weight = (end - begin) / w;
      each(Width<1>{}, &weight, [&](size_t k) { append(w, by_exponent[k], &sets[begin]); });
    }
    sets.clear();
    for (size_t k = 0; k < by_exponent.size(); k++) {
      sets.insert(sets.end(), by_exponent[k].begin(), by_exponent[k].end());
      exponents_.resize(chunks_for(sets.size() / w), k);
      sets.resize(exponents_.size() * Chunk::SETS * w);
    }
    columns_ = Columns(frequent.size(), sets.size() / w);
    columns_.load(w, sets.data());
  }

  bool has_all(List set) const {
    return std::all_of(set.begin(), set.end(), [&](Number a) { return rank_of_[a] != RARE; });
  }

  // What `Counter` asks of a table.
  size_t size() const { return size_; }
  size_t slots() const { return columns_.size(); }
  size_t weight_exponent(size_t place) const { return exponents_[place]; }
  const Chunk* column(size_t a) const {
    assert(rank_of_[a] != RARE);
    return columns_[rank_of_[a]];
  }

 private:
  static constexpr Number RARE = UINT32_MAX;

  Words projected(AnyWidth w, const Rows& rows, InterruptPoller& poller) const {
    Words sets(rows.size() * w);
    Word* set = sets.data();
    rows.each_slot([&](size_t slot) {
      for (const Number a : rows.list(slot))
        if (rank_of_[a] != RARE) set[rank_of_[a] / WORD_BITS] |= bit(rank_of_[a]);
      set += w;
      poller.step();
    });
    return sets;
  }

  const size_t size_;
  Numbers rank_of_;
  Columns columns_;
  Positions exponents_;  // by chunk
};

namespace {

constexpr size_t FEWEST_FOR_MERGING = 2000;  // members; fewer are counted sooner than rows merge
constexpr size_t STEPS_PER_MEMBER = 8;

// Returns the attributes that at least so many rows have, ascending.
Numbers frequent_attributes(const Rows& rows, size_t least) {
  Numbers found;
  for (size_t a = 0; a < rows.width; a++)
    if (rows.count(a) >= least) found.push_back(Number(a));
  return found;
}

// The number of rows of a set, and how many of those have each other attribute.
struct Tally {
  Number rows;
  Slice<Count> counts;
};

// Looks up sets in a tree.
class TreeLookup {
 public:
  explicit TreeLookup(const CountTree& tree) : tree_(tree) {}

  // Follows a set down the tree, past any attribute that costs no row. The tree may lack it.
  // Unless its counts are wanted, the last step is not taken, since the count before it will do.
  std::optional<Tally> find(List set, bool wants_counts) {
    ranked_.assign(set.begin(), set.end());
    std::sort(ranked_.begin(), ranked_.end(),
              [&](Number a, Number b) { return tree_.later(b, a); });
    Node node;
    // Invariant: `tally` is that of the attributes so far, and `node` has it unless the root does.
    Tally tally{Number(tree_.rows), tree_.root};
    for (const Number a : ranked_) {
      // At the root, a branch is found sooner than a count.
      const Number rows = !node && tree_.branch(a) ? 0 : rows_with(tally.counts, a);
      if (rows > 0 && rows == tally.rows) continue;
      if (rows > 0 && a == ranked_.back() && !wants_counts) return Tally{rows, {}};
      node = node ? child(node, a) : tree_.branch(a);
      if (!node) return std::nullopt;
      tally = {node.rows(), node.counts()};
    }
    return tally;
  }

 private:
  static constexpr size_t FEW_PREMISES = 16;  // below a node; so many are passed without an index

  using Index = std::vector<std::pair<Number, Node>>;

  Node child(Node parent, Number a) {
    Children children(parent);
    if (parent.premises() <= FEW_PREMISES) return children.take(a);
    const auto [entry, is_new] = indexes_.try_emplace(parent.whole().begin());
    Index& index = entry->second;
    while (is_new && children.peek()) {
      const Node next = children.take();
      index.emplace_back(next.attribute(), next);
    }
    auto before = [](const Index::value_type& one, Number wanted) { return one.first < wanted; };
    const auto found = std::lower_bound(index.begin(), index.end(), a, before);
    return found != index.end() && found->first == a ? found->second : Node();
  }

  const CountTree& tree_;
  Numbers ranked_;
  std::unordered_map<const Count*, Index> indexes_;
};

}  // namespace

Supports::Supports(const MemberList& list, const Rows& rows, const CountTree* tree,
                   size_t min_support, InterruptPoller& poller)
    : list_(list), rows_(rows), tree_(tree), min_support_(min_support) {
  if (tree || list.size() < FEWEST_FOR_MERGING || rows.size() == 0) return;
  const Numbers frequent = frequent_attributes(rows, min_support);
  if (frequent.empty() || frequent.size() > MergedRows::MOST_ATTRIBUTES) return;
  merged_ = std::make_shared<const MergedRows>(rows, frequent, poller);
}

// Gives each member what `from_tree(position, tally)` returns or, where that is nothing, what
// `from_rows(position, set, counter)` does. A counter has the frequent attributes and the member's.
template <class FromTree, class FromRows>
Numbers Supports::answer(size_t begin, size_t end, bool wants_counts, InterruptPoller& poller,
                         FromTree&& from_tree, FromRows&& from_rows) const {
  require(begin <= end && end <= list_.size(), "no such members");
  std::optional<TreeLookup> lookup;
  if (tree_) lookup.emplace(*tree_);
  std::optional<Counter<const MergedRows>> merged_counter;
  if (merged_) merged_counter.emplace(*merged_);
  PlainRows plain(rows_);
  Counter plain_counter(plain);

  auto is_merged = [&](size_t position, List set) {
    if (!merged_ || !merged_->has_all(set)) return false;
    if (list_.form != MemberList::Form::UNIT_IMPLICATIONS) return true;
    return rows_.count(list_.conclusion(position)) >= min_support_;
  };
  Numbers answers;
  answers.reserve(end - begin);
  Numbers buffer;
  for (size_t position = begin; position < end; position++) {
    const List set = list_.set(position, buffer);
    const std::optional<Tally> tally = lookup ? lookup->find(set, wants_counts) : std::nullopt;
    std::optional<size_t> found = tally ? from_tree(position, *tally) : std::nullopt;
    if (!found && is_merged(position, set)) found = from_rows(position, set, *merged_counter);
    if (!found) found = from_rows(position, set, plain_counter);
    answers.push_back(Number(*found));
    poller.step(STEPS_PER_MEMBER);
  }
  return answers;
}

Numbers Supports::of_sets(size_t begin, size_t end, InterruptPoller& poller) const {
  auto from_tree = [](size_t, Tally tally) { return std::optional<size_t>(tally.rows); };
  auto from_rows = [&](size_t, List set, auto& counter) { return counter.count(set, 0, poller); };
  return answer(begin, end, false, poller, from_tree, from_rows);
}

Numbers Supports::of_rules(size_t begin, size_t end, InterruptPoller& poller) const {
  require(list_.form == MemberList::Form::UNIT_IMPLICATIONS, "rules are unit implications");
  auto from_tree = [&](size_t position, Tally tally) -> std::optional<size_t> {
    const size_t both = rows_with(tally.counts, list_.conclusion(position));
    if (both == 0) return std::nullopt;  // it may only have been too rare to be counted
    return both;
  };
  auto from_rows = [&](size_t position, List premise, auto& counter) -> size_t {
    if (counter.count(premise, 1, poller) == 0) return 0;
    return counter.count_with(list_.conclusion(position));
  };
  return answer(begin, end, true, poller, from_tree, from_rows);
}

Numbers Supports::maximal(size_t least, size_t begin, size_t end, InterruptPoller& poller) const {
  require(least >= std::max<size_t>(1, min_support_), "only frequent attributes can be tried");
  Numbers commonest_first = frequent_attributes(rows_, least);
  std::sort(commonest_first.begin(), commonest_first.end(),
            [&](Number a, Number b) { return rows_.count(a) > rows_.count(b); });
  // An attribute outside an intent costs it a row, and one inside does not.
  auto from_tree = [&](size_t, Tally tally) -> std::optional<size_t> {
    if (least < tree_->min_support) return std::nullopt;
    auto extends = [&](Count count) { return least <= count.rows && count.rows < tally.rows; };
    return std::none_of(tally.counts.begin(), tally.counts.end(), extends);
  };
  auto from_rows = [&](size_t, List intent, auto& counter) -> size_t {
    if (counter.count(intent, least + 1, poller) <= least) return true;
    return std::none_of(commonest_first.begin(), commonest_first.end(), [&](Number a) {
      poller.step();
      if (std::binary_search(intent.begin(), intent.end(), a)) return false;
      return counter.count_with(a, least) >= least;
    });
  };
  return answer(begin, end, true, poller, from_tree, from_rows);
}

}  // namespace fca
