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

size_t Family::size() const {
  size_t total = 0;
  for (const Sector& sector : sectors) total += sector.size();
  return total;
}

SetArrayPtr Family::flat(size_t d) const {
  const Sector& s = sectors[d];
  return s.removed || s.added ? combine(words, span(s.base), span(s.removed), span(s.added))
                              : s.base;
}

Family unite(const Family& a, const Family& b, InterruptPoller& poller) {
  Family result = a;
  for (size_t d = 0; d < a.sectors.size(); d++) {
    const Sector &x = a.sectors[d], &y = b.sectors[d];
    if (!y.size()) continue;
    if (!x.size()) {
      result.sectors[d] = y;
    } else {
      result.sectors[d] = {combine(a.words, span(a.flat(d)), {}, span(b.flat(d))), {}, {}};
      poller.step(x.size() + y.size());
    }
  }
  return result;
}

Family subtract(const Family& a, const Family& b, InterruptPoller& poller) {
  Family result(a.width, a.sectors.size());
  for (size_t d = 0; d < a.sectors.size(); d++) {
    const Sector &x = a.sectors[d], &y = b.sectors[d];
    SetArrayPtr& out = result.sectors[d].base;
    if (!x.size()) continue;
    if (!y.size()) {
      out = a.flat(d);
    } else if (x.base != y.base) {
      out = combine(a.words, span(a.flat(d)), span(b.flat(d)), {});
      poller.step(x.size() + y.size());
    } else if (x.removed != y.removed || x.added != y.added) {
      out = combine(a.words, span(y.removed), span(x.removed), span(x.added), span(y.added));
    }
  }
  return result;
}

Family replace(const Family& family, const Family& removed, const Family& added,
               InterruptPoller& poller) {
  Family result = family;
  for (size_t d = 0; d < family.sectors.size(); d++) {
    const SetArrayPtr out = removed.flat(d), in = added.flat(d);
    if (!out && !in) continue;
    const Sector& old = family.sectors[d];
    Sector& now = result.sectors[d];
    now.removed = combine(family.words, span(old.removed), span(in), span(out), span(old.added));
    now.added = combine(family.words, span(old.added), span(out), span(in), span(old.removed));
    // Every update copies the changes, so fold them in once they are a fair part of the base.
    const size_t changes = span(now.removed).size + span(now.added).size;
    if (changes > 64 + span(now.base).size / 4) now = {result.flat(d), {}, {}};
    poller.step(changes);
  }
  return result;
}

Family renumber(const Family& family, const std::vector<long>& positions, size_t width,
                bool plain_sets, InterruptPoller& poller) {
  Family result(width, plain_sets ? 1 : width);
  const AnyWidth from{family.words}, to{result.words};
  Set<AnyWidth> dropped(from), moved(from), renamed(to);
  for (size_t a = 0; a < family.width; a++) {
    if (positions[a] < 0) dropped.add(a);
    if (positions[a] != long(a)) moved.add(a);
  }
  Words out;
  for (size_t d = 0; d < family.sectors.size(); d++) {
    if (!plain_sets && positions[d] < 0) continue;
    Sector& sector = result.sectors[plain_sets ? 0 : size_t(positions[d])];
    if (!moved.any() && result.words == family.words) {
      sector = family.sectors[d];
      continue;
    }
    const SetArrayPtr premises = family.flat(d);
    out.clear();
    for (size_t i = 0; i < span(premises).size; i++, poller.step()) {
      const Word* premise = span(premises).sets + i * from;
      if (meets(from, premise, dropped)) continue;
      renamed.clear();
      each(from, premise, [&](size_t a) { renamed.add(size_t(positions[a])); });
      append(to, out, renamed);
    }
    sector.base = sorted_array(to, out, poller);
  }
  return result;
}

Sets containing(const Sets& sets, const Words& cores, InterruptPoller& poller) {
  const AnyWidth w{sets.words};
  Batch<AnyWidth> columns(w);
  return Sets(transform(sets, poller, [&](Span all, size_t, Words& out) {
    for (size_t start = 0; start < all.size; start += 512, poller.step(cores.size())) {
      const size_t n = std::min<size_t>(512, all.size - start);
      columns.load(all.sets + start * w, n);
      Chunk holders{};
      for (size_t i = 0; i < cores.size(); i += w)
        if (subset(w, &cores[i], columns.present)) holders = holders | columns.having(&cores[i]);
      holders.each(n, [&](size_t i) { append(w, out, all.sets + (start + i) * w); });
    }
  }));
}

}  // namespace fca
