// Counts the rows that contain premises, and filters families by those counts.
#include "operations.hpp"

namespace fca {
namespace {

// Counts the rows that contain a set, from its highest attribute down, and keeps the partial
// results for the next set, which in ascending order begins the same way.
class Counter {
 public:
  explicit Counter(const Rows& rows)
      : columns_(rows), rows_(rows), steps_{{Selection(chunks_for(rows.slots())), 0, rows.size()}} {
    steps_[0].selected.select_first(rows.slots());
  }

  // The count is exact if `floor` is 0. Otherwise it tells only whether `floor` is reached and, if
  // it is not, stops at the attribute that `last()` then gives.
  size_t count(const Word* set, size_t floor, InterruptPoller& poller) {
    size_t result = 0;
    with_fast_counting([&](auto isa) { result = count(isa, set, floor, poller); });
    return result;
  }

  // Returns the exact counts of a premise, and of the premise with its conclusion.
  std::pair<size_t, size_t> count_rule(const Word* premise, size_t d, InterruptPoller& poller) {
    const size_t all = count(premise, 0, poller);
    return {all, steps_[depth_].selected.count_in(columns_.chunks(d), count_common)};
  }

  size_t last() const { return last_; }

 private:
  struct Step {
    Selection selected;
    size_t attribute;
    size_t rows;
  };

  template <class Isa>
  size_t count(Isa isa, const Word* set, size_t floor, InterruptPoller& poller) {
    const AnyWidth w{rows_.words};
    size_t depth = 0;
    for (size_t top = w * WORD_BITS; steps_[depth].rows >= std::max<size_t>(floor, 1);) {
      top = top_below(w, set, top);
      if (top == 0) break;
      top--;
      last_ = top;
      depth++;
      if (depth <= valid_ && steps_[depth].attribute == top) continue;
      if (depth == steps_.size()) add_level();
      valid_ = depth;
      Step& step = steps_[depth];
      step.selected.narrow(isa, steps_[depth - 1].selected, columns_.chunks(top));
      step.attribute = top;
      step.rows = step.selected.count(floor ? floor : rows_.size());
      poller.step(2 + steps_[depth - 1].selected.length() / 3);
    }
    depth_ = depth;
    return steps_[depth].rows;
  }

  FCA_NOINLINE void add_level() { steps_.push_back(steps_[0]); }

  ColumnCache columns_;
  const Rows& rows_;
  std::vector<Step> steps_;
  size_t valid_ = 0;
  size_t depth_ = 0;
  size_t last_ = 0;
};

// Returns the implications for which `keep(premise, d)` is true.
template <class F>
Family filter(const Family& family, InterruptPoller& poller, F&& keep) {
  const AnyWidth w{family.words};
  return transform(family, poller, [&](Span premises, size_t d, Words& out) {
    for (size_t i = 0; i < premises.size; i++)
      if (keep(premises.sets + i * w, d)) append(w, out, premises.sets + i * w);
  });
}

}  // namespace

Positions supports(const Rows& rows, const Words& sets, InterruptPoller& poller) {
  Positions counts;
  if (sets.empty()) return counts;
  Counter counter(rows);
  for (size_t i = 0; i < sets.size(); i += rows.words)
    counts.push_back(counter.count(&sets[i], 0, poller));
  return counts;
}

Family supported(const Rows& rows, const Family& family, size_t floor, InterruptPoller& poller) {
  if (rows.size() < floor || !family.size()) return Family(family.width, family.sectors.size());
  const AnyWidth w{family.words};
  const size_t start = family.words - rows.words;  // a full implication has its premise on top
  Counter counter(rows);
  Set<AnyWidth> bound(w);
  return transform(family, poller, [&](Span premises, size_t, Words& out) {
    for (size_t i = 0; i < premises.size;) {
      const Word* premise = premises.sets + i * w;
      i++;
      if (counter.count(premise + start, floor, poller) >= floor) {
        append(w, out, premise);
        continue;
      }
      // The premises that begin with the same rare attributes come next.
      const size_t last = start * WORD_BITS + counter.last();
      bound.assign(premise);
      for (size_t j = 0; j * WORD_BITS < last; j++) bound.word(j) |= low_bits(last - j * WORD_BITS);
      i = gallop(w, premises, i, bound);
    }
  });
}

Family confident(const Rows& rows, const Family& family, Thresholds thresholds,
                 InterruptPoller& poller) {
  if (!family.size()) return family;
  Counter counter(rows);
  return filter(family, poller, [&](const Word* premise, size_t d) {
    const auto [all, both] = counter.count_rule(premise, d, poller);
    return both >= thresholds.needed(all);
  });
}

Family witnessed(const Rows& rows, const Family& family, const Words& below,
                 InterruptPoller& poller) {
  if (!family.size()) return family;
  const AnyWidth w{family.words};
  const Words filled = rows.extent(Set<AnyWidth>(w));
  ColumnCache columns(rows);
  Set<AnyWidth> rest(w);
  std::vector<const Word*> needed;
  return filter(family, poller, [&](const Word* premise, size_t d) {
    bool all = true;
    each(w, premise, [&](size_t p) {
      if (!all) return;
      rest.assign(premise);
      rest.remove(p);
      if (!below.empty()) rest.unite(&below[p * w]);
      needed.clear();
      each(w, rest, [&](size_t a) { needed.push_back(columns[a]); });
      const Word* conclusion = columns[d];
      Word witnesses = 0;
      for (size_t i = 0; i < columns.length && !witnesses; i++) {
        witnesses = filled[i] & ~conclusion[i];
        for (const Word* column : needed) witnesses &= column[i];
      }
      all = witnesses != 0;
      poller.step(1 + columns.length / 16);
    });
    return all;
  });
}

Positions rule_counts(const Rows& rows, const Family& family, InterruptPoller& poller) {
  Positions counts;
  Counter counter(rows);
  for (size_t d = 0; d < family.width; d++) {
    if (!family.sectors[d].size()) continue;
    SetReader premises(family.words, family.merged(d));
    for (size_t i = 0; i < premises.size(); i++) {
      const auto [all, both] = counter.count_rule(premises[i], d, poller);
      counts.push_back(all);
      counts.push_back(both);
    }
  }
  return counts;
}

Family best_rules(const Rows& rows, const Family& family, size_t most, InterruptPoller& poller) {
  struct Entry {
    Word all;
    Word both;
    size_t size;
    size_t serial;

    bool operator<(const Entry& other) const {  // the better one comes first
      if (both * other.all != other.both * all) return both * other.all > other.both * all;
      if (both != other.both) return both > other.both;
      return size != other.size ? size < other.size : serial < other.serial;
    }
  };
  Counter counter(rows);
  std::vector<Entry> best;
  size_t serial = 0;
  filter(family, poller, [&](const Word* premise, size_t d) {
    const auto [all, both] = counter.count_rule(premise, d, poller);
    best.push_back({all, both, count(AnyWidth{family.words}, premise), serial++});
    std::push_heap(best.begin(), best.end());
    if (best.size() > most) {
      std::pop_heap(best.begin(), best.end());
      best.pop_back();
    }
    return false;
  });
  std::vector<bool> chosen(serial);
  serial = 0;
  for (const Entry& entry : best) chosen[entry.serial] = true;
  return filter(family, poller, [&](const Word*, size_t) { return bool(chosen[serial++]); });
}

}  // namespace fca
