// Immutable families of unit implications and of plain sets, and what scans them.
#pragma once

#include "set_array.hpp"
#include "steps.hpp"

namespace fca {

// The premises are (base - removed) | added, with `removed` within `base` and `added` disjoint from
// it. Versions of a sector share their base, so an update copies only what has changed lately.
struct Sector {
  SetArrayPtr base;
  SetArrayPtr removed;
  SetArrayPtr added;

  size_t size() const { return size_of(base) - size_of(removed) + size_of(added); }
  bool has_lists() const { return is_listed(base) || is_listed(removed) || is_listed(added); }
  SetArrayPtr merged(size_t words) const {
    return removed || added ? combine(words, base, removed, added) : base;
  }
};

// One sector for each conclusion.
struct Family {
  explicit Family(size_t width) : Family(width, width) {}
  Family(size_t width, size_t sectors);
  Family(const Family&);
  Family(Family&&) noexcept;
  Family& operator=(Family&&) noexcept;
  ~Family();

  size_t size() const;
  // Returns a sector's premises as one array, of either form.
  SetArrayPtr merged(size_t d) const { return sectors[d].merged(words); }
  // Returns them as one array of words.
  SetArrayPtr flat(size_t d) const { return as_dense(words, merged(d)); }

  size_t width;
  size_t words;
  std::vector<Sector> sectors;
};

// Plain sets are stored as the premises of a single sector, and so share its operations.
struct Sets : Family {
  explicit Sets(size_t width) : Family(width, 1) {}
  explicit Sets(Family one) : Family(std::move(one)) {}
  Sets(size_t width, Words& sets, InterruptPoller& poller) : Sets(width) {
    sectors[0].base = sorted_array(words, sets, poller);
  }
};

// A full implication is one set of twice the words: its conclusions, and above them its premise.
inline size_t pair_width(size_t width) { return 2 * WORD_BITS * words_for(width); }

// The family whose sector d holds what `make(premises, d, out)` appends, for each non-empty sector.
template <class F>
Family transform(const Family& family, InterruptPoller& poller, F&& make) {
  Family result(family.width, family.sectors.size());
  Words out;
  for (size_t d = 0; d < family.sectors.size(); d++) {
    if (!family.sectors[d].size()) continue;
    const SetArrayPtr premises = family.flat(d);
    out.clear();
    make(premises->span(), d, out);
    result.sectors[d].base = sorted_array(family.words, out, poller);
    poller.step(premises->span().size);
  }
  return result;
}

template <class W>
bool contains(W w, const Sector& s, const Word* premise) {
  return holds(w, s.added, premise) || (holds(w, s.base, premise) && !holds(w, s.removed, premise));
}

// Does what `Picker::pick` does, for a sector with lists.
Sector pick_from_lists(size_t words, const Sector& sector, const Word* within, size_t slack,
                       const std::function<bool(const Word*)>& keep, InterruptPoller& poller);
// Returns whether a premise of a sector with lists lies within `known`.
bool any_list_within(size_t words, const Sector& sector, const Word* known);

// Selects premises from one sector after another, and reuses its buffers.
template <class W>
class Picker {
 public:
  explicit Picker(W w) : w_(w) {}

  // The premises that have at most Slack attributes outside `within` and pass `keep`.
  template <int Slack, class Isa, class F>
  Sector pick(Isa isa, const Sector& sector, const Word* within, InterruptPoller& poller,
              F&& keep) {
    if constexpr (!W::fixed) {
      if (sector.has_lists()) return pick_from_lists(w_, sector, within, Slack, keep, poller);
    }
    Set<W> outside(w_);
    outside.assign_complement(within);
    const SetArrayPtr* runs[3] = {&sector.base, &sector.removed, &sector.added};
    Span found[3];
    for (size_t i = 0; i < 3; i++) {
      if (!*runs[i]) continue;
      hits_[i].clear();
      (*runs[i])->template scan<Slack>(w_, isa, outside, [&](const Word* premise) {
        if (keep(premise)) append(w_, hits_[i], premise);
        return false;
      });
      found[i] = span(w_, hits_[i]);
    }
    poller.step(steps::SCAN + sector.size() / steps::SCANNED_PER_STEP +
                (found[0].size + found[2].size) / steps::PICKED_PER_STEP);
    if (found[0].size == span(sector.base).size && found[2].size == span(sector.added).size)
      return sector;
    return {combine_spans(w_, found[0], found[1], found[2]), {}, {}};
  }

  // The premises that are one of the `seeds` and a rest `within`.
  template <class Isa>
  Sector pick_seeded(Isa isa, const Sector& sector, const Word* within, const Word* seeds,
                     InterruptPoller& poller) {
    const Set<W> seed(w_, seeds);
    Set<W> allowed = seed;
    allowed.unite(within);
    return pick<1>(isa, sector, within, poller, [w = w_, seed, allowed](const Word* premise) {
      const bool seeded = meets(w, premise, seed);
      const bool confined = subset(w, premise, allowed);
      return seeded & confined;
    });
  }

 private:
  W w_;
  Words hits_[3];
};

// The family of `choose(picker, sector, d)` for each conclusion d of `targets`.
template <class W, class F>
Family select_each(W w, const Family& family, const Word* targets, F&& choose) {
  Family result(family.width, family.sectors.size());
  Picker<W> picker(w);
  for (size_t d = 0; d < family.sectors.size(); d++)
    if (has(targets, d) && family.sectors[d].size())
      result.sectors[d] = choose(picker, family.sectors[d], d);
  return result;
}

// Adds to `result` the conclusions of the premises within `known`.
template <class W, class Isa>
void add_consequences(W w, Isa isa, const Family& family, const Word* known, Word* result) {
  Set<W> outside(w);
  outside.assign_complement(known);
  for (size_t d = 0; d < family.width; d++) {
    if (has(known, d)) continue;
    const Sector& s = family.sectors[d];
    if (s.has_lists()) {
      if (any_list_within(w, s, known)) result[d / WORD_BITS] |= bit(d);
      continue;
    }
    auto alive = [&](const Word* premise) { return !holds(w, s.removed, premise); };
    for (const SetArrayPtr* run : {&s.added, &s.base})
      if (*run && (*run)->template scan<0>(w, isa, outside, alive)) {
        result[d / WORD_BITS] |= bit(d);
        break;
      }
  }
}

}  // namespace fca
