// Finds the premises of a family that lie within a set, or nearly.
#include "operations.hpp"

namespace fca {
namespace {

// Where the rest of a seeded premise may lie: in `fixed`, or in a premise `of` the same sector.
struct Neighbourhood {
  const Family &family, *of;
  const Words& fixed;
  bool larger;

  // Fills `within` for a sector, and returns the premises to give its scan as a hint.
  FCA_NOINLINE SetArrayPtr operator()(size_t d, Words& within) const {
    within = fixed;
    if (!of) return nullptr;
    if (family.sectors[d].base) family.sectors[d].base->expect_scans();  // more updates will come
    const SetArrayPtr premises = of->flat(d);
    const Span all = premises->span();
    for (size_t j = 0; j < family.words; j++)
      for (size_t i = 0; i < all.size; i++) within[j] |= all.sets[i * family.words + j];
    // For a few premises, to ask the index is cheaper than to fetch every competitor.
    constexpr size_t FEW_PREMISES = 48;
    return larger && all.size <= FEW_PREMISES ? premises : nullptr;
  }
};

// Selects the premises that are one seed and a rest within a neighbourhood.
Family select_seeded(const Family& family, const Words& targets, const Words& seeds,
                     InterruptPoller& poller, const Neighbourhood& region) {
  Family result(1);
  Words within(family.words);
  with_best_instructions(family.words, [&](auto w, auto isa) {
    result =
        select_each(w, family, targets.data(), [&](auto& picker, const Sector& sector, size_t d) {
          const SetArrayPtr cores = region(d, within);
          return picker.pick_seeded(isa, sector, within.data(), seeds.data(), poller, span(cores));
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
  return select_seeded(family, targets, seeds, poller,
                       Neighbourhood{family, nullptr, within, false});
}

Family competing_premises(const Family& family, const Family& of, const Words& outside,
                          const Words& besides, bool larger, InterruptPoller& poller) {
  Words targets(family.words);
  for (size_t d = 0; d < of.width; d++)
    if (of.sectors[d].size()) targets[d / WORD_BITS] |= bit(d);
  return select_seeded(family, targets, outside, poller,
                       Neighbourhood{family, &of, besides, larger});
}

Family sized(const Family& family, size_t least, size_t most, InterruptPoller& poller) {
  const Words all = everything(family.width);
  const Words none(family.words);
  const Word* within = most < 2 ? none.data() : all.data();  // the index finds short premises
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
