// Finds the premises of a family that lie within a set, or nearly.
#include "operations.hpp"

namespace fca {
namespace {

constexpr auto KEEP_ALL = [](const Word*) { return true; };

// Selects premises from one sector without lists after another, and reuses its buffers.
template <class W, class Isa>
class Picker {
 public:
  Picker(W w, Isa, InterruptPoller& poller) : w_(w), poller_(poller) {}

  // The premises that have at most Slack attributes outside `within` and pass `keep`.
  template <int Slack, class F>
  Sector pick(const Sector& sector, const Word* within, F&& keep) {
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
    family.each_conclusion([&](size_t d) {
      if (!has(targets.data(), d)) return;
      if (family.sectors[d].has_lists()) poller.step(steps::SCAN);
      Sector chosen = choose(w, picker, d);
      if (chosen.size()) result.sectors[d] = std::move(chosen);
    });
  });
  return result;
}

// Selects the premises that are one seed and a rest that lies within `fixed`, or within the
// premises that the same sector has in `near`, if that is given.
Family select_seeded(const Family& family, const Words& targets, const Words& seeds,
                     const Words& fixed, const Family* near, InterruptPoller& poller) {
  Numbers buffer;
  const List seed_list = list_of(family.words, seeds.data(), buffer);
  return select_each(family, targets, poller, [&](auto w, auto& picker, size_t d) {
    Set within(w, fixed.data());
    const SetArrayPtr premises = near ? near->flat(d) : nullptr;
    for (size_t i = 0; i < size_of(premises); i++) within.unite(premises->span().sets + i * w);
    if (family.sectors[d].has_lists()) {
      return seeded(w, family.sectors[d], seed_list, [&](List premise) {
        size_t outside = 0;
        bool has_seed = false;
        for (const Number a : premise) {
          const bool is_seed = has(seeds.data(), a);
          if (!has(within, a) && (!is_seed || ++outside > 1)) return false;
          has_seed |= is_seed;
        }
        return has_seed;
      });
    }
    const Set seed(w, seeds.data());
    Set allowed = seed;
    allowed.unite(within);
    return picker.template pick<1>(family.sectors[d], within, [=](const Word* premise) {
      const bool has_seed = meets(w, premise, seed);
      const bool confined = subset(w, premise, allowed);
      return has_seed & confined;
    });
  });
}

}  // namespace

Words consequences(const Family& family, const Words& known) {
  Words result = known;
  Numbers buffer;
  const List known_list = list_of(family.words, known.data(), buffer);
  with_best_instructions<false>(family.words, [&](auto w, auto isa) {
    Set outside(w);
    outside.assign_complement(known.data());
    auto applies = [&](const Sector& s) {
      if (s.has_lists()) return subsets(w, s, known_list).size() > 0;
      auto alive = [&](const Word* premise) { return !holds(w, s.removed(), premise); };
      for (const SetArrayPtr* run : {&s.added(), &s.base})
        if (*run && (*run)->template scan<0>(w, isa, outside, alive)) return true;
      return false;
    };
    family.each_conclusion([&](size_t d) {
      if (has(outside, d) && applies(family.sectors[d])) result[d / WORD_BITS] |= bit(d);
    });
  });
  return result;
}

Family select(const Family& family, const Words& targets, const Words& within,
              const std::optional<Words>& seeds, InterruptPoller& poller) {
  if (seeds) return select_seeded(family, targets, *seeds, within, nullptr, poller);
  Numbers buffer;
  const List within_list = list_of(family.words, within.data(), buffer);
  return select_each(family, targets, poller, [&](auto w, auto& picker, size_t d) {
    const Sector& sector = family.sectors[d];
    if (within_list.size() == family.width) return sector;
    if (sector.has_lists()) return subsets(w, sector, within_list);
    return picker.template pick<0>(sector, within.data(), KEEP_ALL);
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
  Numbers buffer;
  return select_each(family, everything(family.width), poller, [&](auto w, auto& picker, size_t d) {
    const Sector& sector = family.sectors[d];
    broken.clear();
    for (size_t at = 0; at < all_rows.size(); at += w) {
      if (has(&all_rows[at], d)) continue;
      const Sector within_row = sector.has_lists()
                                    ? subsets(w, sector, list_of(w, &all_rows[at], buffer))
                                    : picker.template pick<0>(sector, &all_rows[at], KEEP_ALL);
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
    auto fits = [&](size_t size) { return bool((size >= least) & (size <= most)); };
    const Sector& sector = family.sectors[d];
    if (sector.has_lists()) return filtered(w, sector, [&](List set) { return fits(set.size()); });
    return picker.template pick<1>(sector, within,
                                   [&](const Word* premise) { return fits(count(w, premise)); });
  });
}

}  // namespace fca
