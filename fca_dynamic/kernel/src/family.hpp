// An immutable family of unit implications, one sector a conclusion, and its set operations.
#pragma once

#include "set_array.hpp"

namespace fca {

// The premises are (base - dead) | fresh, with dead within base and fresh disjoint from it.
// Versions of a sector share their base, so an update copies only what has changed lately.
struct Sector {
  SetArrayPtr base, dead, fresh;

  size_t size() const { return span(base).size - span(dead).size + span(fresh).size; }
};

struct Family {
  FCA_NOINLINE explicit Family(size_t width)
      : width(width), words(words_for(width)), sectors(width) {}

  Family(const Family&) = default;
  Family(Family&&) = default;
  Family& operator=(Family&&) = default;
  FCA_NOINLINE ~Family() = default;

  size_t size() const {
    size_t total = 0;
    for (const Sector& sector : sectors) total += sector.size();
    return total;
  }

  size_t width, words;
  std::vector<Sector> sectors;
};

// Buffers for merging, reused from sector to sector.
template <class W>
class Merger {
 public:
  explicit Merger(W w) : w_(w) {}

  // (a - b) | (c - d)
  FCA_NOINLINE SetArrayPtr combine(Span a, Span b, Span c, Span d = {}) {
    Span left = merge<false>(w_, a, b, left_), right = merge<false>(w_, c, d, right_);
    return make_array(w_, merge<true>(w_, left, right, both_));
  }

  FCA_NOINLINE SetArrayPtr flat(const Sector& s) {
    return s.dead || s.fresh ? combine(span(s.base), span(s.dead), span(s.fresh)) : s.base;
  }

 private:
  W w_;
  Words left_, right_, both_;
};

// The family whose sector d holds what `make(run, d, out)` appends, for each non-empty sector.
template <class W, class F>
Family transform(W w, const Family& family, InterruptPoller& poller, F&& make) {
  Family result(family.width);
  Merger<W> merger(w);
  Words out;
  for (size_t d = 0; d < family.width; d++)
    if (SetArrayPtr run = merger.flat(family.sectors[d])) {
      out.clear();
      make(run->span(), d, out);
      result.sectors[d].base = sorted_array(w, out, poller);
      poller.step(run->span().size);
    }
  return result;
}

template <class W>
Family unite(W w, const Family& a, const Family& b, InterruptPoller& poller) {
  Family result = a;
  Merger<W> merger(w);
  for (size_t d = 0; d < a.width; d++) {
    const Sector &x = a.sectors[d], &y = b.sectors[d];
    if (!x.size()) {
      result.sectors[d] = y;
    } else if (y.size()) {
      result.sectors[d] = {merger.combine(span(merger.flat(x)), {}, span(merger.flat(y))), {}, {}};
      poller.step(x.size() + y.size());
    }
  }
  return result;
}

template <class W>
Family subtract(W w, const Family& a, const Family& b, InterruptPoller& poller) {
  Family result(a.width);
  Merger<W> merger(w);
  for (size_t d = 0; d < a.width; d++) {
    const Sector &x = a.sectors[d], &y = b.sectors[d];
    SetArrayPtr& out = result.sectors[d].base;
    if (!x.size() || !y.size()) {
      out = merger.flat(x);
    } else if (x.base != y.base) {
      out = merger.combine(span(merger.flat(x)), span(merger.flat(y)), {});
      poller.step(x.size() + y.size());
    } else if (x.dead != y.dead || x.fresh != y.fresh) {
      out = merger.combine(span(y.dead), span(x.dead), span(x.fresh), span(y.fresh));
    }
  }
  return result;
}

template <class W>
Family replace(W w, const Family& family, const Family& removed, const Family& added,
               InterruptPoller& poller) {
  Family result = family;
  Merger<W> merger(w);
  for (size_t d = 0; d < family.width; d++) {
    SetArrayPtr out = merger.flat(removed.sectors[d]), in = merger.flat(added.sectors[d]);
    if (!out && !in) continue;
    const Sector& old = family.sectors[d];
    Sector& now = result.sectors[d];
    now.dead = merger.combine(span(old.dead), span(in), span(out), span(old.fresh));
    now.fresh = merger.combine(span(old.fresh), span(out), span(in), span(old.dead));
    // Every update copies the changes, so fold them in once they are a fair part of the base.
    size_t changes = span(now.dead).size + span(now.fresh).size;
    if (changes > 64 + span(now.base).size / 4) now = {merger.flat(now), {}, {}};
    poller.step(changes);
  }
  return result;
}

template <class W>
bool contains(W w, const Sector& s, const Word* premise) {
  return holds(w, s.fresh, premise) || (holds(w, s.base, premise) && !holds(w, s.dead, premise));
}

// Picks from one sector after another.
template <class W>
class Picker {
 public:
  explicit Picker(W w) : w_(w), merger_(w) {}

  // The premises that have at most Slack attributes outside `within` and pass `keep`. `cores`
  // is a hint, as for `SetArray::scan`.
  template <int Slack, class Isa, class F>
  Sector pick(Isa isa, const Sector& sector, const Word* within, InterruptPoller& poller, F&& keep,
              Span cores = {}) {
    Set<W> outside(w_);
    outside.assign_complement(within);
    const SetArrayPtr* runs[3] = {&sector.base, &sector.dead, &sector.fresh};
    Span found[3];
    for (size_t i = 0; i < 3; i++) {
      if (!*runs[i]) continue;
      Words& out = hits_[i];
      size_t end = 0;
      (*runs[i])->template scan<Slack>(
          w_, isa, outside,
          [&](const Word* premise) {
            if (end == out.size()) grow(out);
            for (size_t j = 0; j < w_; j++) out[end + j] = premise[j];
            end += keep(premise) ? size_t(w_) : 0;
            return false;
          },
          cores);
      found[i] = {out.data(), end / w_};
    }
    poller.step(sector.size() / BLOCK);
    if (found[0].size == span(sector.base).size && found[2].size == span(sector.fresh).size)
      return sector;
    return {merger_.combine(found[0], found[1], found[2]), {}, {}};
  }

  // The premises that are one of the `seeds` and a rest `within`.
  template <class Isa>
  Sector pick_seeded(Isa isa, const Sector& sector, const Word* within, const Word* seeds,
                     InterruptPoller& poller, Span cores = {}) {
    const Set<W> seed(w_, seeds);
    Set<W> allowed = seed;
    allowed.unite(within);
    return pick<1>(
        isa, sector, within, poller,
        [&](const Word* premise) {
          const bool seeded = meets(w_, premise, seed), confined = subset(w_, premise, allowed);
          return seeded & confined;
        },
        cores);
  }

 private:
  FCA_NOINLINE void grow(Words& out) const { out.resize(2 * out.size() + 256 * w_); }

  W w_;
  Merger<W> merger_;
  Words hits_[3];
};

// The family of `choose(picker, sector, d)` for each conclusion d of `targets`.
template <class W, class F>
Family select(W w, const Family& family, const Word* targets, F&& choose) {
  Family result(family.width);
  Picker<W> picker(w);
  for (size_t d = 0; d < family.width; d++)
    if (has(targets, d) && family.sectors[d].size())
      result.sectors[d] = choose(picker, family.sectors[d], d);
  return result;
}

// Adds to `result` the conclusions of the premises within `known`.
template <class W, class Isa>
void consequences(W w, Isa isa, const Family& family, const Word* known, Word* result) {
  Set<W> outside(w);
  outside.assign_complement(known);
  for (size_t d = 0; d < family.width; d++) {
    if (has(known, d)) continue;
    const Sector& s = family.sectors[d];
    auto alive = [&](const Word* premise) { return !holds(w, s.dead, premise); };
    for (const SetArrayPtr* run : {&s.fresh, &s.base})
      if (*run && (*run)->template scan<0>(w, isa, outside, alive)) {
        result[d / 64] |= bit(d);
        break;
      }
  }
}

}  // namespace fca
