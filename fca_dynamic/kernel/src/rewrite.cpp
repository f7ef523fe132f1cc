// Operations that make new premises from old ones, or compare premises with each other.

#include "operations.hpp"
#include "subsets.hpp"

namespace fca {
namespace {

// Appends `premise` with each x of `free`, unless a competitor lies within the two.
template <class W>
void extend_one(W w, const Word* premise, Set<W> free, Span competitors, Words& out) {
  Set<W> grown(w, premise);
  Set<W> banned(w);
  Set<W> blocked(w);
  grown.unite(free);
  banned.assign_complement(grown);
  for (size_t i = 0; i < competitors.size * w; i += w) {
    const Word inside = meets(w, competitors.sets + i, banned) ? 0 : ~Word(0);
    for (size_t j = 0; j < w; j++) blocked.word(j) |= competitors.sets[i + j] & inside;
  }
  free.subtract(blocked);
  each(w, free, [&](size_t x) {
    grown.assign(premise);
    grown.add(x);
    append(w, out, grown);
  });
}

// Each premise C with each x of `outside`, unless a competitor lies within C and x. Many premises
// are taken 512 at a time and turned on their side, so that a competitor finds all that it blocks
// at once.
template <class W>
Family extend(W w, const Family& family, const Word* outside, const Family& competitors,
              InterruptPoller& poller) {
  Set<W> part(w);
  Set<W> others(w);
  Batch<W> columns(w);  // who has an attribute inside, and who is blocked for one outside
  return transform(family, poller, [&](Span premises, size_t d, Words& out) {
    const SetArrayPtr against = competitors.flat(d);
    others.assign(outside);
    others.remove(d);
    constexpr size_t FEW_WORDS = 40;  // so few premises are not worth turning on their side
    if (W::fixed && premises.size * w <= FEW_WORDS) {
      for (size_t i = 0; i < premises.size; i++)
        extend_one(w, premises.sets + i * w, others, span(against), out);
      poller.made(out.size() / w);
      return poller.step(span(against).size);
    }
    for (size_t start = 0; start < premises.size; start += Chunk::SETS) {
      const Word* batch = premises.sets + start * w;
      const size_t n = std::min<size_t>(Chunk::SETS, premises.size - start);
      columns.load(batch, n);
      for (size_t r = 0; r < span(against).size; r++) {
        const Word* competitor = against->span().sets + r * w;
        part.assign(competitor);
        part.subtract(outside);
        const Chunk holders = columns.having(part);
        part.assign(competitor);
        part.intersect(outside);
        if (!part.any()) continue;
        const size_t x = part.pop();
        columns[x] = columns[x] | holders;
      }
      columns.present.unite(outside);
      const size_t before = out.size();
      each(w, others, [&](size_t x) {
        (~columns[x]).each(n, [&](size_t i) {
          part.assign(batch + i * w);
          part.add(x);
          append(w, out, part);
        });
      });
      poller.made((out.size() - before) / w);
      poller.step(span(against).size);
    }
  });
}

// Makes each set of two attributes or more also have all that is below them.
template <class W>
void reach_down(W w, Batch<W>& columns, const Words& below) {
  const Set<W> own = columns.present;
  Chunk some{};
  Chunk several{};
  each(w, own, [&](size_t a) {
    several = several | (some & columns[a]);
    some = some | columns[a];
  });
  each(w, own, [&](size_t a) {
    const Chunk holders = columns[a] & several;
    each(w, &below[a * w], [&](size_t lower) { columns[lower] = columns[lower] | holders; });
    columns.present.unite(&below[a * w]);
  });
}

// The implications with another premise of `by` within their reach, also 512 at a time.
template <class W, class Isa>
Family refined(W w, Isa isa, const Family& family, const Family& by, const Words& below,
               InterruptPoller& poller) {
  Set<W> absent(w);
  Batch<W> columns(w);
  return transform(family, poller, [&](Span premises, size_t d, Words& out) {
    const SetArrayPtr others = by.flat(d);
    for (size_t start = 0; others && start < premises.size; start += Chunk::SETS) {
      const Span batch{premises.sets + start * w,
                       std::min<size_t>(Chunk::SETS, premises.size - start)};
      columns.load(batch.sets, batch.size);
      if (!below.empty()) reach_down(w, columns, below);
      absent.assign_complement(columns.present);
      Chunk beaten{};
      size_t twin = 0;
      others->template scan<0>(w, isa, absent, [&](const Word* other) {
        Chunk holders = columns.having(other);
        while (twin < batch.size && less(w, batch.sets + twin * w, other)) twin++;
        if (twin < batch.size && equal(w, batch.sets + twin * w, other))
          holders.words()[twin / WORD_BITS] &= ~bit(twin);
        beaten = beaten | holders;
        return false;
      });
      beaten.each(batch.size, [&](size_t i) { append(w, out, batch.sets + i * w); });
      poller.step(others->span().size);
    }
  });
}

// The same for wide sets without an order, in time that does not depend on the width.
Family with_subset_in(const Family& family, const Family& by, InterruptPoller& poller) {
  Family result(family.width, family.sectors.size());
  SubsetFinder finder(family.width);
  family.each_conclusion([&](size_t d) {
    if (!by.sectors[d].size()) return;
    const SetArrayPtr others = as_lists(by.words, by.merged(d));
    finder.load(others->lists());
    poller.step(16 + 4 * others->size());
    result.sectors[d].base = filter_lists(family.words, family.merged(d), [&](List premise) {
      return finder.any_within(premise, poller, [&](size_t other) {
        return others->lists()[other].size() < premise.size();
      });
    });
  });
  return result;
}

// The same for one sector, by looking up each premise of the side that has far fewer. It returns
// nothing where the two sides are too much alike for that.
std::optional<Sector> refined_by_lookup(size_t words, const Sector& mine, const Sector& by,
                                        InterruptPoller& poller) {
  constexpr size_t FEW = 8;
  constexpr size_t LISTS_PER_LOOKUP = 8;  // so many premises are passed in the time of one
  constexpr size_t WORDS_PER_LOOKUP = 64;
  auto is_few = [](const Sector& a, const Sector& b) {
    return a.size() <= FEW + b.size() / (b.has_lists() ? LISTS_PER_LOOKUP : WORDS_PER_LOOKUP);
  };
  if (!by.size()) return Sector();
  if (!is_few(mine, by) && !is_few(by, mine)) return std::nullopt;
  poller.step(steps::SCAN * std::min(mine.size(), by.size()));
  if (by.size() < mine.size())
    return supersets(words, mine, as_lists(words, by.merged(words))->lists(), true);
  return filtered(words, mine, [&](List premise) {
    const Sector inside = subsets(words, by, premise);
    Numbers buffer;  // the premise itself would be the last of its subsets
    return inside.size() && inside.merged(words)->list(words, 0, buffer).size() < premise.size();
  });
}

}  // namespace

Family extend(const Family& family, const Words& outside, const Family& competitors,
              InterruptPoller& poller) {
  Family result(1);
  with_best_instructions<false>(family.words, [&](auto w, auto) {
    result = extend(w, family, outside.data(), competitors, poller);
  });
  return result;
}

Family refined(const Family& family, const Family& by, const Words& below,
               InterruptPoller& poller) {
  Family found(family.width, family.sectors.size());
  Family rest = found;
  bool has_lists = false;
  family.each_conclusion([&](size_t d) {
    const Sector& mine = family.sectors[d];
    std::optional<Sector> refined;
    if (below.empty()) refined = refined_by_lookup(family.words, mine, by.sectors[d], poller);
    if (!refined) {
      rest.sectors[d] = mine;
      has_lists |= mine.has_lists();
    } else if (refined->size()) {
      found.sectors[d] = *refined;
    }
  });
  if (!rest.size()) return found;
  if (has_lists && below.empty()) return unite(found, with_subset_in(rest, by, poller), poller);
  with_best_instructions<false>(
      family.words, [&](auto w, auto isa) { rest = refined(w, isa, rest, by, below, poller); });
  return unite(rest, found, poller);
}

Family maximal(const Family& family, const Words& below, InterruptPoller& poller) {
  return with_width(family.words, [&](auto w) {
    Set covered(w);
    Set top(w);
    return transform(family, poller, [&](Span premises, size_t, Words& out) {
      for (size_t i = 0; i < premises.size; i++) {
        top.assign(premises.sets + i * w);
        covered.clear();
        covered.unite_each(top, below);
        top.subtract(covered);
        append(w, out, top);
        poller.step();
      }
    });
  });
}

// Every way to replace each attribute of a premise by one of its options, bar the conclusion.
Family substitute(const Family& family, const Words& options, InterruptPoller& poller) {
  return with_width(family.words, [&](auto w) {
    Set grown(w);
    const Set empty(w);
    Words partial;
    Words next;
    return transform(family, poller, [&](Span premises, size_t d, Words& out) {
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
              if (next.size() > reported * w) {
                poller.made(1);
                reported++;
              }
            }
          });
          sort_sets(w, next, poller);
          partial.swap(next);
        });
        out.insert(out.end(), partial.begin(), partial.end());
        poller.step();
      }
    });
  });
}

}  // namespace fca
