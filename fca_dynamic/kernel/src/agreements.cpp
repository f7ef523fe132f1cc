// Checks dependencies between columns by refining partitions of the rows.
#include "agreements.hpp"

#include <cassert>
#include <numeric>
#include <unordered_map>

namespace fca {
namespace {

// Returns the oldest row with the commonest code of a cluster, and how many rows have that code.
// A gap is never that code, so among nothing but gaps the count is 0.
// `tally` has a zero for each code, before and after.
std::pair<Number, size_t> commonest(List cluster, const Numbers& codes, bool has_gaps,
                                    Numbers& tally) {
  for (const Number slot : cluster) tally[codes[slot]]++;
  if (has_gaps) tally[0] = 0;
  std::pair<Number, size_t> best{0, 0};
  for (const Number slot : cluster)
    if (tally[codes[slot]] >= best.second) best = {slot, tally[codes[slot]]};
  for (const Number slot : cluster) tally[codes[slot]] = 0;
  return best;
}

}  // namespace

// Parts the rows into clusters that agree on one premise after another. A cluster has the youngest
// row first. It is dropped if it has only one row, or no wanted one.
class Agreements::Refiner {
 public:
  Refiner(const Agreements& table, const std::optional<Numbers>& wanted, InterruptPoller& poller)
      : table_(table),
        poller_(poller),
        is_wanted_(table.codes_[0].size(), !wanted),
        groups_(*std::max_element(table.code_counts_.begin(), table.code_counts_.end())),
        partitions_(table.width() + 1) {
    for (const Number slot : wanted.value_or(Numbers())) is_wanted_.at(slot) = true;
    if (table.slots_.size() > 1) partitions_[0] = {table.slots_, {Number(table.slots_.size())}};
  }

  // Calls visit(i, slots, ends) with the clusters of the ith premise, for one share of them.
  template <class F>
  void each_partition(const Words& premises, size_t share, size_t shares, F&& visit) {
    const AnyWidth w{words_for(table_.width())};
    // The columns with the most values come first, since they leave the fewest rows.
    const auto has_more_values = [&](Number a, Number b) {
      return std::pair(table_.code_counts_[a], a) > std::pair(table_.code_counts_[b], b);
    };
    std::vector<std::pair<Numbers, size_t>> paths(premises.size() / w);
    for (size_t i = 0; i < paths.size(); i++) {
      each(w, &premises[i * w], [&](size_t column) { paths[i].first.push_back(Number(column)); });
      std::sort(paths[i].first.begin(), paths[i].first.end(), has_more_values);
      paths[i].second = i;
    }
    std::sort(paths.begin(), paths.end());
    // Invariant: partitions_[n] is that of the first n columns of `known`.
    Numbers known;
    for (size_t k = paths.size() * share / shares; k < paths.size() * (share + 1) / shares; k++) {
      const Numbers& path = paths[k].first;
      const auto shared = std::mismatch(known.begin(), known.end(), path.begin(), path.end());
      for (size_t n = size_t(shared.first - known.begin()); n < path.size(); n++)
        refine(partitions_[n], table_.codes_[path[n]], partitions_[n + 1]);
      known = path;
      visit(paths[k].second, partitions_[path.size()].slots, partitions_[path.size()].ends);
    }
  }

 private:
  // The slots of all clusters, one cluster after another, and where each ends.
  struct Partition {
    Numbers slots;
    Numbers ends;
  };
  // The rows of a cluster that have one code. Between two clusters, all groups are empty.
  struct Group {
    Number size = 0;
    Number next = 0;  // the place for its next slot
    bool is_kept = false;
  };

  void refine(const Partition& coarse, const Numbers& codes, Partition& fine) {
    fine.slots.resize(coarse.slots.size());
    fine.ends.clear();
    Number filled = 0;
    const Number* start = coarse.slots.data();
    for (const Number end : coarse.ends) {
      const List cluster{start, coarse.slots.data() + end};
      start = cluster.end();
      for (const Number slot : cluster) {
        Group& group = groups_[codes[slot]];
        if (group.size++ == 0) codes_seen_.push_back(codes[slot]);
        group.is_kept |= is_wanted_[slot] != 0;
      }
      for (const Number code : codes_seen_) {
        Group& group = groups_[code];
        group.is_kept &= group.size > 1;
        if (!group.is_kept) continue;
        group.next = filled;
        filled += group.size;
        fine.ends.push_back(filled);
      }
      for (const Number slot : cluster)
        if (Group& group = groups_[codes[slot]]; group.is_kept) fine.slots[group.next++] = slot;
      for (const Number code : codes_seen_) groups_[code] = {};
      codes_seen_.clear();
    }
    assert(filled <= coarse.slots.size());
    fine.slots.resize(filled);
    poller_.step(1 + coarse.slots.size() / 2);
  }

  const Agreements& table_;
  InterruptPoller& poller_;
  std::vector<char> is_wanted_;  // by slot
  std::vector<Group> groups_;    // by code
  Numbers codes_seen_;
  std::vector<Partition> partitions_;
};

Agreements::Agreements(const Rows& rows, const std::vector<long>& column_of, size_t columns,
                       const std::optional<std::vector<Numbers>>& namesakes,
                       InterruptPoller& poller)
    : codes_(columns + 1, Numbers(rows.slots())), code_counts_(columns + 1, 1) {
  // No cross has the code 0. Each further cross leads from one code to another, as in a trie.
  Numbers code_alone(rows.width);
  std::unordered_map<Word, Number> code_after;
  rows.each_slot([&](size_t slot) {
    slots_.push_back(Number(slot));
    codes_[columns][slot] = Number(slot);
    for (const Number a : rows.list(slot)) {
      if (column_of[a] < 0) continue;
      Number& code = codes_[size_t(column_of[a])][slot];
      Number& next = code ? code_after[Word(code) * rows.width + a] : code_alone[a];
      if (!next) next = code_counts_[size_t(column_of[a])]++;
      code = next;
    }
    poller.step(1 + columns / 4);
  });
  std::reverse(slots_.begin(), slots_.end());
  code_counts_[columns] = Number(rows.slots());
  if (!namesakes) return;
  std::iota(codes_[0].begin(), codes_[0].end(), Number(1));
  code_counts_[0] = code_counts_[columns] + 1;
  for (const Numbers& group : *namesakes)
    for (const Number slot : group)
      codes_[0].at(slot) = &group == &namesakes->front() ? 0 : group[0] + 1;
}

// Keeps the youngest pair of each agree set. `agree_set` is only room to compute in.
void Agreements::keep_pair(Pairs& pairs, Words& agree_set, Number slot, Number other) const {
  agree_set.assign(words_for(width()), 0);
  for (size_t c = 0; c < width(); c++)
    agree_set[c / WORD_BITS] |= Word(codes_[c][slot] == codes_[c][other]) << c % WORD_BITS;
  const std::pair<Number, Number> pair = std::minmax(slot, other);
  auto& kept = pairs.try_emplace(agree_set, pair).first->second;
  kept = std::max(kept, pair);
}

Pairs Agreements::neighbours(size_t most, InterruptPoller& poller) const {
  const size_t columns = width() - 1;
  Numbers order(slots_.begin(), slots_.begin() + long(std::min(most, slots_.size())));
  Numbers sorted(order.size());
  Pairs pairs;
  Words agree_set;
  for (size_t turn = 0; turn < 2 * columns; turn++) {
    const Numbers& codes = codes_[turn % columns];
    Numbers next(code_counts_[turn % columns]);  // a counting sort, which is stable
    for (const Number slot : order) next[codes[slot]]++;
    std::exclusive_scan(next.begin(), next.end(), next.begin(), Number(0));
    for (const Number slot : order) sorted[next[codes[slot]]++] = slot;
    order.swap(sorted);
    for (size_t i = 1; turn >= columns && i < order.size(); i++)
      keep_pair(pairs, agree_set, order[i - 1], order[i]);
    poller.step(order.size() * columns / 4);
  }
  return pairs;
}

Pairs Agreements::refuting(const Family& family, const std::optional<Numbers>& new_slots,
                           size_t share, size_t shares, InterruptPoller& poller) const {
  Words premises;
  Numbers conclusions;
  for (size_t d = 0; d < family.width; d++) {
    if (!family.sectors[d].size()) continue;
    const SetArrayPtr sector = family.flat(d);
    const Span sets = sector->span();
    premises.insert(premises.end(), sets.sets, sets.sets + sets.size * family.words);
    conclusions.insert(conclusions.end(), sets.size, Number(d));
  }
  Pairs pairs;
  Words agree_set;
  const auto refute = [&](size_t i, const Numbers& slots, const Numbers& ends) {
    const Numbers& codes = codes_[conclusions[i]];
    poller.step(1 + slots.size() / 8);
    size_t start = 0;
    for (const size_t end : ends) {
      for (size_t k = start + 1; k < end; k++)
        if (codes[slots[k - 1]] != codes[slots[k]])
          return keep_pair(pairs, agree_set, slots[k - 1], slots[k]);
      start = end;
    }
  };
  Refiner(*this, new_slots, poller).each_partition(premises, share, shares, refute);
  return pairs;
}

std::vector<size_t> Agreements::supports(const Words& premises, InterruptPoller& poller) const {
  std::vector<size_t> counts(premises.size() / words_for(width()));
  const auto count = [&](size_t i, const Numbers& slots, const Numbers& ends) {
    counts[i] = slots.size() - ends.size();
  };
  Refiner(*this, std::nullopt, poller).each_partition(premises, 0, 1, count);
  return counts;
}

// Returns the clusters of a premise, but those with a gap in it. They point into `slots`.
std::vector<List> Agreements::clusters(const Words& premise, const Words& gaps, Numbers& slots,
                                       InterruptPoller& poller) const {
  std::vector<List> found;
  const auto collect = [&](size_t, const Numbers& clustered, const Numbers& ends) {
    slots = clustered;
    for (size_t k = 0, start = 0; k < ends.size(); start = ends[k++]) {
      bool has_a_gap = false;
      each(AnyWidth{premise.size()}, premise.data(),
           [&](size_t c) { has_a_gap |= has(gaps.data(), c) && !codes_[c][slots[start]]; });
      if (!has_a_gap) found.push_back({slots.data() + start, slots.data() + ends[k]});
    }
  };
  Refiner(*this, std::nullopt, poller).each_partition(premise, 0, 1, collect);
  return found;
}

std::vector<Changes> Agreements::changes(const Words& premise, const Words& gaps, size_t most,
                                         InterruptPoller& poller) const {
  std::vector<Changes> found(width() - 1);
  Numbers tally(*std::max_element(code_counts_.begin(), code_counts_.end()));
  Numbers slots, judged;
  const std::vector<List> groups = clusters(premise, gaps, slots, poller);
  for (size_t d = 0; d < found.size(); d++) {
    const auto agreeing = [&](List rows) {
      return commonest(rows, codes_[d], has(gaps.data(), d), tally).second;
    };
    size_t strays = 0;
    judged.clear();
    for (size_t k = 0; k < groups.size() && strays <= most; k++)
      if (const size_t times = agreeing(groups[k])) {
        strays += size_t(groups[k].end() - groups[k].begin()) - times;
        judged.insert(judged.end(), groups[k].begin(), groups[k].end());
      }
    poller.step(1 + judged.size() / 2);
    if (strays > most) continue;
    const size_t together = agreeing({judged.data(), judged.data() + judged.size()});
    found[d] = {judged.size(), strays, judged.size() - together};
  }
  return found;
}

std::vector<Stray> Agreements::strays(const Words& premise, const Words& gaps, size_t column,
                                      InterruptPoller& poller) const {
  std::vector<Stray> found;
  const Numbers& codes = codes_.at(column);
  Numbers tally(code_counts_[column]);
  Numbers slots;
  for (const List cluster : clusters(premise, gaps, slots, poller)) {
    const auto [usual, times] = commonest(cluster, codes, has(gaps.data(), column), tally);
    for (const Number slot : cluster)
      if (times && codes[slot] != codes[usual])
        found.emplace_back(slot, usual, 2 * times > size_t(cluster.end() - cluster.begin()));
  }
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace fca
