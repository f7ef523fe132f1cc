// Finds the premises of a family that lie within a set, or nearly.
#include "operations.hpp"

namespace fca {
namespace {

// Selects the premises that are one seed and a rest that lies within `fixed`, or within the
// premises that the same sector has in `near`, if that is given.
Family select_seeded(const Family& family, const Words& targets, const Words& seeds,
                     const Words& fixed, const Family* near, InterruptPoller& poller) {
  Family result(1);
  with_best_instructions(family.words, [&](auto w, auto isa) {
    result =
        select_each(w, family, targets.data(), [&](auto& picker, const Sector& sector, size_t d) {
          Set<decltype(w)> within(w, fixed.data());
          const SetArrayPtr premises = near ? near->flat(d) : nullptr;
          for (size_t i = 0; i < size_of(premises); i++)
            within.unite(premises->span().sets + i * w);
          return picker.pick_seeded(isa, sector, within, seeds.data(), poller);
        });
  });
  return result;
}

}  // namespace

Words consequences(const Family& family, const Words& known) {
  Words result = known;
  with_best_instructions<false>(family.words, [&](auto w, auto isa) {
    add_consequences(w, isa, family, known.data(), result.data());
  });
  return result;
}

Family select(const Family& family, const Words& targets, const Words& within,
              InterruptPoller& poller) {
  Family result(1);
  with_best_instructions(family.words, [&](auto w, auto isa) {
    result =
        select_each(w, family, targets.data(), [&](auto& picker, const Sector& sector, size_t) {
          return picker.template pick<0>(isa, sector, within.data(), poller,
                                         [](const Word*) { return true; });
        });
  });
  return result;
}

Family select(const Family& family, const Words& targets, const Words& within, const Words& seeds,
              InterruptPoller& poller) {
  return select_seeded(family, targets, seeds, within, nullptr, poller);
}

Family competing_premises(const Family& family, const Family& of, const Words& outside,
                          const Words& besides, InterruptPoller& poller) {
  Words targets(family.words);
  for (size_t d = 0; d < of.width; d++)
    if (of.sectors[d].size()) targets[d / WORD_BITS] |= bit(d);
  return select_seeded(family, targets, outside, besides, &of, poller);
}

Family broken_by(const Family& family, const Rows& rows, InterruptPoller& poller) {
  Family result(family.width);
  Words all_rows;
  rows.each_row(AnyWidth{rows.words}, [&](const Word* row) { append(rows.words, all_rows, row); });
  Words broken;
  with_best_instructions(family.words, [&](auto w, auto isa) {
    Picker<decltype(w)> picker(w);
    for (size_t d = 0; d < family.width; d++) {
      if (family.sectors[d].size() == 0) continue;
      broken.clear();
      for (size_t at = 0; at < all_rows.size(); at += w) {
        if (has(&all_rows[at], d)) continue;
        const Sector within_row = picker.template pick<0>(isa, family.sectors[d], &all_rows[at],
                                                          poller, [](const Word*) { return true; });
        SetReader premises(w, within_row.merged(w));
        for (size_t i = 0; i < premises.size(); i++) append(w, broken, premises[i]);
      }
      if (!broken.empty()) result.sectors[d].base = sorted_array(w, broken, poller);
    }
  });
  return result;
}

Family sized(const Family& family, size_t least, size_t most, InterruptPoller& poller) {
  const Words all = everything(family.width);
  const Words none(family.words);
  const Word* within = most < 2 ? none.data() : all.data();  // the summaries rule out long ones
  Family result(1);
  with_best_instructions<false>(family.words, [&](auto w, auto isa) {
    result = select_each(w, family, all.data(), [&](auto& picker, const Sector& sector, size_t) {
      return picker.template pick<1>(isa, sector, within, poller, [&](const Word* premise) {
        const size_t size = count(w, premise);
        return (size >= least) & (size <= most);
      });
    });
  });
  return result;
}

}  // namespace fca
