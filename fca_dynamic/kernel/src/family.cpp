// The set operations of families, sector by sector.
#include "operations.hpp"

namespace fca {

Family::Family(size_t width, size_t sectors)
    : width(width), words(words_for(width)), sectors(sectors) {
  require(width > 0, "the width is at least 1");
}
Family::Family(const Family&) = default;
Family::Family(Family&&) noexcept = default;
Family& Family::operator=(Family&&) noexcept = default;
Family::~Family() = default;

size_t Family::size() const { return sectors.total(); }

Words Family::conclusions() const {
  Words set(words);
  each_conclusion([&](size_t d) { set[d / WORD_BITS] |= bit(d); });
  return set;
}

Family unite(const Family& a, const Family& b, InterruptPoller& poller) {
  Family result = a;
  auto unite_sector = [&](size_t d) {
    const Sector& x = a.sectors[d];
    const Sector& y = b.sectors[d];
    if (!x.size()) {
      result.sectors[d] = y;
    } else {
      result.sectors[d] = {combine(a.words, a.merged(d), nullptr, b.merged(d))};
      poller.step(steps::MERGE + (x.size() + y.size()) / steps::MERGED_PER_STEP);
    }
  };
  b.each_conclusion(unite_sector, &a);
  return result;
}

Family subtract(const Family& a, const Family& b, InterruptPoller& poller) {
  auto difference = [&](const Sector& x, const Sector& y) -> SetArrayPtr {
    if (!y.size()) return x.merged(a.words);
    if (x.version() == y.version()) return nullptr;
    if (x.changes().before == y.version()) return x.changes().came;
    if (y.changes().before == x.version()) return y.changes().went;
    if (serial_of(x.base) == serial_of(y.base))
      return combine(a.words, y.removed(), x.removed(), x.added(), y.added());
    poller.step(steps::MERGE + (x.size() + y.size()) / steps::MERGED_PER_STEP);
    // This never merges the arrays of `y`, which may be far larger than `x`.
    const SetArrayPtr mine = x.merged(a.words);
    if (!y.removed() && !y.added()) return combine(a.words, mine, y.base, nullptr);
    const SetArrayPtr only_mine = combine(a.words, mine, y.added(), nullptr);
    const SetArrayPtr never_removed = combine(a.words, only_mine, y.removed(), nullptr);
    return combine(a.words, never_removed, y.base, only_mine, never_removed);
  };
  Family result(a.width, a.sectors.size());
  auto subtract_sector = [&](size_t d) {
    if (SetArrayPtr left = difference(a.sectors[d], b.sectors[d])) result.sectors[d] = {left};
  };
  a.each_conclusion(subtract_sector, &b);
  return result;
}

Family replace(const Family& family, const Family& removed, const Family& added,
               InterruptPoller& poller) {
  Family result = family;
  auto replace_in_sector = [&](size_t d) {
    const SetArrayPtr out = removed.merged(d);
    const SetArrayPtr in = added.merged(d);
    const Sector& old = family.sectors[d];
    SetArrayPtr base = old.base;
    Sector::Changes now{combine(family.words, old.removed(), in, out, old.added()),
                        combine(family.words, old.added(), out, in, old.removed())};
    // Every update copies the changes, so fold them in once they are a fair part of the base.
    constexpr size_t FEW_CHANGES = 64;
    const size_t most = FEW_CHANGES + size_of(base) / 4;
    if (size_of(now.removed) + size_of(now.added) > most) {
      base = combine(family.words, base, now.removed, now.added);
      now = {};
    }
    // A large replacement is not remembered, since that would keep its sets in memory.
    if (size_of(out) + size_of(in) <= most) {
      now.before = old.version();
      now.went = out;
      now.came = in;
    }
    result.sectors[d] = Sector(base, std::move(now));
    poller.step(steps::MERGE + (size_of(out) + size_of(in)) / steps::MERGED_PER_STEP);
  };
  removed.each_conclusion(replace_in_sector);
  added.each_conclusion([&](size_t d) {
    if (!removed.sectors[d].size()) replace_in_sector(d);
  });
  return result;
}

Family resized(const Family& family, size_t width, bool plain_sets, InterruptPoller& poller) {
  if (width < family.width || words_for(width) != family.words) {
    std::vector<long> positions(family.width, -1);
    std::iota(positions.begin(), positions.begin() + long(std::min(width, family.width)), 0L);
    return renumber(family, positions, width, plain_sets, poller);
  }
  Family result = family;
  result.width = width;
  if (!plain_sets) result.sectors.grow(width);
  return result;
}

Family renumber(const Family& family, const std::vector<long>& positions, size_t width,
                bool plain_sets, InterruptPoller& poller) {
  Family result(width, plain_sets ? 1 : width);
  bool moved = false;
  for (size_t a = 0; a < family.width; a++) moved = moved || positions[a] != long(a);
  std::vector<long> staying;
  std::copy_if(positions.begin(), positions.end(), std::back_inserter(staying),
               [](long position) { return position >= 0; });
  const bool keeps_order =
      std::adjacent_find(staying.begin(), staying.end(), std::greater_equal<>()) == staying.end();
  auto widen = [&](const SetArrayPtr& array) { return widened(array, family.words, result.words); };
  for (size_t d = 0; d < family.sectors.size(); d++) {
    const Sector& old = family.sectors[d];
    if (!old.size() || (!plain_sets && positions[d] < 0)) continue;
    Sector& sector = result.sectors[plain_sets ? 0 : size_t(positions[d])];
    if (!moved && result.words >= family.words) {
      const bool keeps_words = result.words == family.words;
      sector =
          keeps_words ? old : Sector(widen(old.base), {widen(old.removed()), widen(old.added())});
      continue;
    }
    Lists renamed;
    each_list(family.words, family.merged(d), [&](List premise) {
      poller.step(2);
      if (std::any_of(premise.begin(), premise.end(), [&](Number a) { return positions[a] < 0; }))
        return;
      for (const Number a : premise) renamed.add(size_t(positions[a]));
      renamed.sort_and_end_list();
    });
    sector.base = keeps_order ? make_array(result.words, std::move(renamed))
                              : sorted_array(result.words, renamed, poller);
  }
  return result;
}

std::string write_family(const Family& family) {
  std::string bytes;
  for (size_t d = 0; d < family.sectors.size(); d++) {
    if (!family.sectors[d].size()) continue;
    write_number(bytes, d);
    write_number(bytes, family.sectors[d].size());
    each_list(family.words, family.merged(d), [&](List list) { write_list(bytes, list); });
  }
  return bytes;
}

Family read_family(size_t width, bool plain_sets, ByteReader bytes, InterruptPoller& poller) {
  Family family(width, plain_sets ? 1 : width);
  for (size_t next = 0; !bytes.done();) {
    const size_t d = bytes.number();
    require(d >= next && d < family.sectors.size(), "the sectors are out of order");
    next = d + 1;
    Lists lists;
    for (size_t i = 0, size = bytes.number(); i < size; i++) {
      bytes.list(width, lists);
      require(i == 0 || compare(lists[i - 1], lists[i]) < 0, "the sets are out of order");
      require(plain_sets || std::find(lists[i].begin(), lists[i].end(), d) == lists[i].end(),
              "a premise has its own conclusion");
      poller.step();
    }
    family.sectors[d].base = make_array(family.words, std::move(lists));
  }
  return family;
}

Sets containing(const Sets& sets, const Words& cores, InterruptPoller& poller) {
  if (sets.sectors[0].has_lists()) {
    Words distinct = cores;
    Sets found(sets.width);
    if (const SetArrayPtr sorted = as_lists(sets.words, sorted_array(sets.words, distinct, poller)))
      found.sectors[0] = supersets(sets.words, sets.sectors[0], sorted->lists(), false);
    return found;
  }
  const SetArrayPtr given = sets.flat(0);
  const Span all = span(given);
  Words found;
  with_best_instructions<false>(sets.words, [&](auto w, auto) {
    Batch<decltype(w)> columns(w);
    for (size_t start = 0; start < all.size; start += Chunk::SETS) {
      const size_t n = std::min<size_t>(Chunk::SETS, all.size - start);
      columns.load(all.sets + start * w, n);
      Chunk holders{};
      for (size_t i = 0; i < cores.size(); i += w)
        if (subset(w, &cores[i], columns.present)) holders = holders | columns.having(&cores[i]);
      holders.each(n, [&](size_t i) { append(w, found, all.sets + (start + i) * w); });
      poller.step(steps::TRANSPOSING + cores.size() / w / steps::CORES_PER_STEP);
    }
  });
  return Sets(sets.width, found, poller);
}

}  // namespace fca
