// What is built on forward chaining. kernel/python/chaining.py explains it.
#include "chaining.hpp"

namespace fca {

namespace {

// Returns the positions of some pairs, by the size of their premises or of their conclusions.
Numbers by_size(AnyWidth w, Span pairs, bool of_premises) {
  Positions sizes(pairs.size);
  for (size_t r = 0; r < pairs.size; r++)
    sizes[r] = count(w, pairs.sets + (2 * r + of_premises) * w);
  return order_by_counting(pairs.size, w * WORD_BITS, [&](size_t r) { return sizes[r]; });
}

}  // namespace

ForwardChainer::ForwardChainer(size_t width, const Sets& pairs) : ForwardChainer(width) {
  const SetArrayPtr given = pairs.flat(0);
  // Short premises come first, since they apply most often.
  for (const size_t r : by_size(w, span(given), true))
    add(span(given).sets + (2 * r + 1) * w, span(given).sets + 2 * r * w);
}

Words counterexamples(const ForwardChainer& chainer, const Family& family, size_t most,
                      InterruptPoller& poller) {
  const AnyWidth w = chainer.w;
  Words found;
  Set<AnyWidth> goal(w);
  Set<AnyWidth> model(w);
  Set<AnyWidth> grown(w);
  for (size_t d = 0; d < family.width; d++) {
    const SetArrayPtr premises = family.flat(d);
    const size_t start = found.size();
    goal.clear();
    goal.add(d);
    for (size_t i = 0; i < span(premises).size && found.size() - start < most * w; i++) {
      model.assign(span(premises).sets + i * w);
      bool refuted = false;
      for (size_t at = start; at < found.size() && !refuted; at += w)
        refuted = subset(w, model, &found[at]);
      if (refuted || chainer.close(model.data(), goal, &poller)) continue;
      for (size_t a = 0; a < family.width; a++) {
        if (has(model, a)) continue;
        grown.assign(model);
        grown.add(a);
        if (!chainer.close(grown.data(), goal, &poller)) model.assign(grown);
      }
      append(w, found, model);
    }
  }
  return found;
}

Sets grouped(const Family& family, InterruptPoller& poller) {
  const AnyWidth w{family.words};
  const size_t shift = 62 - highest(family.size() | 1);
  std::vector<size_t> table(size_t(1)
                            << (WORD_BITS - shift));  // where the premise of a pair begins
  Words pairs;
  for (size_t d = 0; d < family.width; d++) {
    const SetArrayPtr premises = family.flat(d);
    for (size_t i = 0; i < span(premises).size; i++, poller.step()) {
      const Word* premise = span(premises).sets + i * w;
      size_t at = size_t(hash(w, premise) >> shift);
      while (table[at] && !equal(w, &pairs[table[at]], premise)) at = (at + 1) & (table.size() - 1);
      if (!table[at]) {
        for (size_t j = 0; j < w; j++) pairs.push_back(0);
        table[at] = pairs.size();
        append(w, pairs, premise);
      }
      pairs[table[at] - w + d / WORD_BITS] |= bit(d);
    }
  }
  return Sets(pair_width(family.width), pairs, poller);
}

Sets with_closures(const Rows& rows, const Sets& premises, InterruptPoller& poller) {
  const AnyWidth w{rows.words};
  const SetArrayPtr given = premises.flat(0);
  Words pairs;
  for (size_t i = 0; i < span(given).size; i++, poller.step(steps::CLOSURE)) {
    const Word* premise = span(given).sets + i * w;
    append(w, pairs, rows.close(premise).data());
    append(w, pairs, premise);
  }
  return Sets(pair_width(rows.width), pairs, poller);
}

Sets saturate(size_t width, const Sets& settled, const Sets& candidates, InterruptPoller& poller) {
  ForwardChainer chainer(width, settled);
  const AnyWidth w = chainer.w;
  const SetArrayPtr given = candidates.flat(0);
  const size_t first = chainer.size();
  Words accepted;
  Words minimal;
  Set<AnyWidth> set(w);
  for (size_t r : by_size(w, span(given), false)) {
    const Word* closure = span(given).sets + 2 * r * w;
    set.assign(closure + w);
    if (chainer.close(set.data(), closure, &poller)) continue;
    chainer.add(set, closure);
    append(w, accepted, closure);
    append(w, accepted, set);
  }
  for (size_t at = 0, r = first; at < accepted.size(); at += 2 * w, r++) {
    set.assign(&accepted[at + w]);
    if (!chainer.close(set.data(), &accepted[at], &poller, r))
      append(AnyWidth{2 * w}, minimal, &accepted[at]);
  }
  return Sets(pair_width(width), minimal, poller);
}

Sets minimum_cover(size_t width, const Sets& rules, InterruptPoller& poller) {
  ForwardChainer chainer(width);
  const AnyWidth w = chainer.w;
  const SetArrayPtr given = rules.flat(0);
  const Words all = everything(width);
  Words kept;
  Set<AnyWidth> set(w);
  for (size_t r : by_size(w, span(given), true)) {
    const Word* conclusions = span(given).sets + 2 * r * w;
    set.assign(conclusions + w);
    if (chainer.close(set.data(), conclusions, &poller)) continue;
    chainer.add(conclusions + w, conclusions);
    append(w, kept, set);
    append(w, kept, conclusions + w);
  }
  for (size_t at = 0; at < kept.size(); at += 2 * w) chainer.close(&kept[at], all.data(), &poller);
  return saturate(width, Sets(rules.width), Sets(rules.width, kept, poller), poller);
}

}  // namespace fca
