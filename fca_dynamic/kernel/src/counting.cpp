// Counts the rows that contain premises, and filters families by those counts.
#include "counter.hpp"
#include "operations.hpp"

namespace fca {
namespace {

// Counts sets that come as words.
class SetCounter {
 public:
  explicit SetCounter(const Rows& rows) : w_{rows.words}, table_(rows), counter_(table_) {}

  size_t count(const Word* set, size_t floor, InterruptPoller& poller) {
    return counter_.count(list_of(w_, set, attributes_), floor, poller);
  }
  size_t count_with(size_t a) { return counter_.count_with(a); }
  size_t last() const { return counter_.last(); }

 private:
  const AnyWidth w_;
  PlainRows table_;
  Counter<PlainRows> counter_;
  Numbers attributes_;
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
  SetCounter counter(rows);
  for (size_t i = 0; i < sets.size(); i += rows.words)
    counts.push_back(counter.count(&sets[i], 0, poller));
  return counts;
}

Family supported(const Rows& rows, const Family& family, size_t floor, InterruptPoller& poller) {
  if (rows.size() < floor || !family.size()) return Family(family.width, family.sectors.size());
  const AnyWidth w{family.words};
  const size_t start = family.words - rows.words;  // a full implication has its premise on top
  SetCounter counter(rows);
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
  SetCounter counter(rows);
  return filter(family, poller, [&](const Word* premise, size_t d) {
    const size_t all = counter.count(premise, 0, poller);
    return counter.count_with(d) >= thresholds.needed(all);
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

}  // namespace fca
