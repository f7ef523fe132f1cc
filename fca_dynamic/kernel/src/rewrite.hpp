// Operations that make new premises from old ones, or compare premises with each other.
#pragma once

#include "family.hpp"

namespace fca {

// Each premise C with each x of `outside`, unless a rival lies within C and x.
template <class W, class Isa>
Family extend(W w, Isa isa, const Family& family, const Word* outside, const Family& rivals,
              Pulse& pulse) {
  Merger<W> merger(w);
  Set<W> banned(w), blocked(w), free(w), grown(w);
  return transform(w, family, pulse, [&](Span premises, size_t d, Words& out) {
    RunPtr against = merger.flat(rivals.sectors[d]);
    for (size_t i = 0; i < premises.size; i++) {
      const Word* premise = premises.sets + i * w;
      banned.assign_complement(premise);
      banned.subtract(outside);
      blocked.clear();
      if (against)
        against->template scan<0>(w, isa, banned, [&](const Word* rival) {
          blocked.unite(rival);
          return false;
        });
      free.assign(outside);
      free.subtract(blocked);
      free.remove(d);
      each(w, free, [&](size_t x) {
        grown.assign(premise);
        grown.add(x);
        append(w, out, grown);
      });
      pulse.made(count(w, free));
      pulse.step(1 + span(against).size / BLOCK);
    }
  });
}

// The implications with another premise of `by` within their reach.
template <class W, class Isa>
Family refined(W w, Isa isa, const Family& family, const Family& by, const Words& below,
               Pulse& pulse) {
  Merger<W> merger(w);
  Set<W> reach(w), beyond(w);
  return transform(w, family, pulse, [&](Span premises, size_t d, Words& out) {
    RunPtr others = merger.flat(by.sectors[d]);
    if (!others) return;
    for (size_t i = 0; i < premises.size; i++) {
      const Word* premise = premises.sets + i * w;
      reach.assign(premise);
      if (!below.empty() && count(w, premise) > 1) reach.unite_each(premise, below);
      beyond.assign_complement(reach);
      auto differs = [&](const Word* other) { return !equal(w, other, premise); };
      if (others->template scan<0>(w, isa, beyond, differs)) append(w, out, premise);
      pulse.step(1 + others->span().size / (BLOCK * BLOCK));
    }
  });
}

template <class W>
Family maximal(W w, const Family& family, const Words& below, Pulse& pulse) {
  Set<W> covered(w), top(w);
  return transform(w, family, pulse, [&](Span premises, size_t, Words& out) {
    for (size_t i = 0; i < premises.size; i++) {
      top.assign(premises.sets + i * w);
      covered.clear();
      covered.unite_each(top, below);
      top.subtract(covered);
      append(w, out, top);
      pulse.step();
    }
  });
}

// Every way to replace each attribute of a premise by one of its options, bar the conclusion.
template <class W>
Family substitute(W w, const Family& family, const Words& options, Pulse& pulse) {
  Set<W> grown(w);
  const Set<W> empty(w);
  Words partial, next;
  return transform(w, family, pulse, [&](Span premises, size_t d, Words& out) {
    for (size_t i = 0; i < premises.size; i++) {
      partial.clear();
      append(w, partial, empty);
      size_t reported = 0;
      each(w, premises.sets + i * w, [&](size_t a) {
        next.clear();
        each(w, &options[a * w], [&](size_t option) {
          if (option == d) return;
          for (size_t j = 0; j < partial.size(); j += w) {
            grown.assign(&partial[j]);
            grown.add(option);
            append(w, next, grown);
            if (next.size() > reported * w) pulse.made(1), reported++;
          }
        });
        sort_unique(w, next, pulse);
        partial.swap(next);
      });
      out.insert(out.end(), partial.begin(), partial.end());
      pulse.step();
    }
  });
}

// Moves attribute a to positions[a], dropping the implications that mention a negative one.
inline Family renumber(const Family& family, const std::vector<long>& positions, size_t width,
                       Pulse& pulse) {
  Family result(width);
  const Width<0> from{family.words};
  Merger<Width<0>> merger(from);
  Set<Width<0>> dropped(from), moved(from);
  for (size_t a = 0; a < family.width; a++) {
    if (positions[a] < 0) dropped.add(a);
    if (positions[a] != long(a)) moved.add(a);
  }
  with_width(result.words, [&](auto w) {
    Words out;
    Set<decltype(w)> renamed(w);
    for (size_t d = 0; d < family.width; d++) {
      if (positions[d] < 0) continue;
      if (!moved.any() && result.words == family.words) {
        result.sectors[d] = family.sectors[d];
        continue;
      }
      RunPtr run = merger.flat(family.sectors[d]);
      out.clear();
      for (size_t i = 0; i < span(run).size; i++) {
        const Word* premise = span(run).sets + i * from;
        if (meets(from, premise, dropped)) continue;
        renamed.clear();
        each(from, premise, [&](size_t a) { renamed.add(size_t(positions[a])); });
        append(w, out, renamed);
        pulse.step();
      }
      result.sectors[size_t(positions[d])].base = make_run(w, sort_unique(w, out, pulse));
    }
  });
  return result;
}

}  // namespace fca
