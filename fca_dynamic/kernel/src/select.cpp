// Finds the premises of a family that lie within a set, or nearly.
#include "operations.hpp"

namespace fca {
namespace {

// Does what `Picker::pick` does, for a sector with lists.
FCA_NOINLINE Sector pick_from_lists(size_t words, const Sector& sector, const Word* within,
                                    size_t slack, const std::function<bool(const Word*)>& keep,
                                    InterruptPoller& poller) {
  Words set(words);
  auto passes = [&](List list) {
    size_t outside = 0;
    for (const Number a : list) outside += !has(within, a);
    if (outside > slack) return false;
    toggle_each(list, set.data());
    const bool kept = keep(set.data());
    toggle_each(list, set.data());
    return kept;
  };
  poller.step(8 + sector.size() / 2);
  const SetArrayPtr base = filter_lists(words, sector.base, passes);
  const SetArrayPtr removed = filter_lists(words, sector.removed(), passes);
  const SetArrayPtr added = filter_lists(words, sector.added(), passes);
  if (base == sector.base && added == sector.added()) return sector;
  return removed || added ? combine(words, base, removed, added) : base;
}

// Returns whether a premise of a sector with lists lies within `known`.
FCA_NOINLINE bool any_list_within(size_t words, const Sector& sector, const Word* known) {
  bool found = false;
  each_list(words, sector.merged(words), [&](List list) {
    found = found || std::all_of(list.begin(), list.end(), [&](Number a) { return has(known, a); });
  });
  return found;
}

constexpr auto KEEP_ALL = [](const Word*) { return true; };

// Selects premises from one sector after another, and reuses its buffers.
template <class W, class Isa>
class Picker {
 public:
  Picker(W w, Isa, InterruptPoller& poller) : w_(w), poller_(poller) {}

  // The premises that have at most Slack attributes outside `within` and pass `keep`.
  template <int Slack, class F>
  Sector pick(const Sector& sector, const Word* within, F&& keep) {
    if constexpr (!W::fixed) {
      if (sector.has_lists()) return pick_from_lists(w_, sector, within, Slack, keep, poller_);
    }
    Set<W> outside(w_);
    outside.assign_complement(within);
    const SetArrayPtr* runs[3] = {&sector.base, &sector.removed(), &sector.added()};
    Span found[3];
    for (size_t i = 0; i < 3; i++) {
      if (!*runs[i]) continue;
      hits_[i].clear();
      (*runs[i])->template scan<Slack>(w_, Isa{}, outside, [&](const Word* premise) {
        if (keep(premise)) append(w_, hits_[i], premise);
        return false;
      });
      found[i] = span(w_, hits_[i]);
    }
    poller_.step(steps::SCAN + sector.size() / steps::SCANNED_PER_STEP +
                 (found[0].size + found[2].size) / steps::PICKED_PER_STEP);
    if (found[0].size == span(sector.base).size && found[2].size == span(sector.added()).size)
      return sector;
    return {combine_spans(w_, found[0], found[1], found[2])};
  }

 private:
  W w_;
  InterruptPoller& poller_;
  Words hits_[3];
};

// The family of `choose(w, picker, d)` for each conclusion d of `targets` that has premises.
template <bool Widest = true, class F>
Family select_each(const Family& family, const Words& targets, InterruptPoller& poller,
                   F&& choose) {
  Family result(family.width, family.sectors.size());
  with_best_instructions<Widest>(family.words, [&](auto w, auto isa) {
    Picker picker(w, isa, poller);
    for (size_t d = 0; d < family.sectors.size(); d++)
      if (has(targets.data(), d) && family.sectors[d].size())
        result.sectors[d] = choose(w, picker, d);
  });
  return result;
}

// Selects the premises that are one seed and a rest that lies within `fixed`, or within the
// premises that the same sector has in `near`, if that is given.
Family select_seeded(const Family& family, const Words& targets, const Words& seeds,
                     const Words& fixed, const Family* near, InterruptPoller& poller) {
  return select_each(family, targets, poller, [&](auto w, auto& picker, size_t d) {
    Set within(w, fixed.data());
    const SetArrayPtr premises = near ? near->flat(d) : nullptr;
    for (size_t i = 0; i < size_of(premises); i++) within.unite(premises->span().sets + i * w);
    const Set seed(w, seeds.data());
    Set allowed = seed;
    allowed.unite(within);
    return picker.template pick<1>(family.sectors[d], within, [=](const Word* premise) {
      const bool seeded = meets(w, premise, seed);
      const bool confined = subset(w, premise, allowed);
      return seeded & confined;
    });
  });
}

}  // namespace

Words consequences(const Family& family, const Words& known) {
  Words result = known;
  with_best_instructions<false>(family.words, [&](auto w, auto isa) {
    Set outside(w);
    outside.assign_complement(known.data());
    auto applies = [&](const Sector& s) {
      if (s.has_lists()) return any_list_within(w, s, known.data());
      auto alive = [&](const Word* premise) { return !holds(w, s.removed(), premise); };
      for (const SetArrayPtr* run : {&s.added(), &s.base})
        if (*run && (*run)->template scan<0>(w, isa, outside, alive)) return true;
      return false;
    };
    for (size_t d = 0; d < family.width; d++)
      if (has(outside, d) && applies(family.sectors[d])) result[d / WORD_BITS] |= bit(d);
  });
  return result;
}

Family select(const Family& family, const Words& targets, const Words& within,
              const std::optional<Words>& seeds, InterruptPoller& poller) {
  if (seeds) return select_seeded(family, targets, *seeds, within, nullptr, poller);
  return select_each(family, targets, poller, [&](auto, auto& picker, size_t d) {
    return picker.template pick<0>(family.sectors[d], within.data(), KEEP_ALL);
  });
}

Family competing_premises(const Family& family, const Family& of, const Words& outside,
                          const Words& besides, InterruptPoller& poller) {
  return select_seeded(family, of.conclusions(), outside, besides, &of, poller);
}

Family broken_by(const Family& family, const Rows& rows, InterruptPoller& poller) {
  Words all_rows;
  rows.each_row(AnyWidth{rows.words}, [&](const Word* row) { append(rows.words, all_rows, row); });
  Words broken;
  return select_each(family, everything(family.width), poller, [&](auto w, auto& picker, size_t d) {
    broken.clear();
    for (size_t at = 0; at < all_rows.size(); at += w) {
      if (has(&all_rows[at], d)) continue;
      const Sector within_row = picker.template pick<0>(family.sectors[d], &all_rows[at], KEEP_ALL);
      SetReader premises(w, within_row.merged(w));
      for (size_t i = 0; i < premises.size(); i++) append(w, broken, premises[i]);
    }
    return Sector{broken.empty() ? nullptr : sorted_array(w, broken, poller)};
  });
}

Family sized(const Family& family, size_t least, size_t most, InterruptPoller& poller) {
  const Words all = everything(family.width);
  const Words none(family.words);
  const Word* within = most < 2 ? none.data() : all.data();  // the summaries rule out long ones
  return select_each<false>(family, all, poller, [&](auto w, auto& picker, size_t d) {
    return picker.template pick<1>(family.sectors[d], within, [&](const Word* premise) {
      const size_t size = count(w, premise);
      return (size >= least) & (size <= most);
    });
  });
}

}  // namespace fca
