// All the intents of a table, by Close-by-One. kernel/python/intents.py explains it.
// As in LCM, one pass over the rows of an intent gives the closures of all its extensions.
#include "ranked_rows.hpp"

namespace fca {
namespace {

template <class W>
class IntentSearch {
 public:
  using Range = typename EntryStack<W>::Range;

  IntentSearch(W w, const RankedRows& table, InterruptPoller& poller)
      : w_(w),
        ranking_(table.ranking),
        min_support_(table.min_support),
        words_(words_for(ranking_.width)),
        poller_(poller),
        stack_(w, table.entries),
        sums_(ranking_.attributes.size() * (w + 1)) {
    for (size_t at = 0; at < sums_.size(); at += w + 1) reset(&sums_[at]);
  }

  // Finds the intents whose rarest attribute, constants aside, is one of `first`.
  Words run(const Words& first) {
    Set<W> top(w_, ranking_.all.data());
    stack_.close(stack_.root(), top);
    for (size_t r = 0; r < ranking_.attributes.size(); r++) {
      if (!has(first.data(), ranking_.attributes[r]) || has(top, r)) continue;
      Set<W> intent(w_, ranking_.all.data());
      const Range range = stack_.narrow(stack_.root(), r);
      stack_.close(range, intent);
      if (lowest_outside(w_, intent, top) != r) continue;
      ranking_.append_attributes(intent, found_);
      poller_.made(1);
      expand(intent, found_.size() - words_, r + 1, stack_.merge(range, r + 1));
    }
    return std::move(found_);
  }

 private:
  // The weight of a sum counts rows in its low half, and entries in its high half.
  static constexpr Word ONE_ENTRY = Word(1) << 32;

  void reset(Word* sum) const {
    for (size_t j = 0; j < w_; j++) sum[j] = ~Word(0);
    sum[w_] = 0;
  }

  // Finds the intents above `intent`, which stands at `position` in the results, by adding ranks
  // from `from` on. Invariant: `sums_` is blank between the passes over a range.
  void expand(const Set<W>& intent, size_t position, size_t from, Range range) {
    assert(range.begin < range.end && position + words_ <= found_.size());
    Set<W> open(w_);
    Set<W> met(w_);
    Set<W> part(w_);
    for (size_t j = from / WORD_BITS; j < w_; j++)
      open.word(j) = j == from / WORD_BITS ? ~low_bits(from % WORD_BITS) : ~Word(0);
    open.subtract(intent);
    Word* const sums = sums_.data();
    for (size_t at = range.begin; at < range.end; at += w_ + 1) {
      const Word* entry = stack_[at];
      const Word weight = entry[w_] + ONE_ENTRY;
      part.assign(entry);
      part.intersect(open);
      met.unite(part);
      each(w_, part, [&](size_t r) {
        Word* sum = sums + r * (w_ + 1);
        for (size_t j = 0; j < w_; j++) sum[j] &= entry[j];
        sum[w_] += weight;
      });
    }
    const size_t start = pending_.size();
    each(w_, met, [&](size_t r) {
      Word* sum = sums + r * (w_ + 1);
      if (sum[w_] % ONE_ENTRY >= min_support_ && lowest_outside(w_, sum, intent) == r) {
        const size_t child = emit(position, intent, sum);
        if (sum[w_] >= 2 * ONE_ENTRY) {
          append(w_, pending_, sum);
          pending_.push_back(r);
          pending_.push_back(child);
        }
      }
      reset(sum);
    });
    poller_.step(4 + (range.end - range.begin) / 2);
    for (size_t at = start, end = pending_.size(); at < end; at += w_ + 2) {
      const size_t r = size_t(pending_[at + w_]);
      expand(Set<W>(w_, &pending_[at]), size_t(pending_[at + w_ + 1]), r + 1,
             stack_.merge(stack_.narrow(range, r), r + 1));
    }
    pending_.resize(start);
  }

  // Records `child` by adding its new attributes to those of its parent. Returns its position.
  size_t emit(size_t position, const Set<W>& parent, const Word* child) {
    const size_t at = found_.size();
    for (size_t j = 0; j < words_; j++) found_.push_back(Word(found_[position + j]));
    Set<W> gained(w_, child);
    gained.subtract(parent);
    each(w_, gained, [&](size_t r) {
      const size_t a = ranking_.attributes[r];
      found_[at + a / WORD_BITS] |= bit(a);
    });
    poller_.made(1);
    return at;
  }

  const W w_;
  const Ranking& ranking_;
  const size_t min_support_;
  const size_t words_;
  InterruptPoller& poller_;
  EntryStack<W> stack_;
  Words sums_;     // by rank: the intersection of the entries that have it, and their weight
  Words pending_;  // the intents to expand, each with its rank and its position
  Words found_;
};

Ranking rank_by_support(const Rows& rows, Words used, const Words& later, size_t min_support) {
  Positions keys(rows.width);
  for (size_t a = 0; a < rows.width; a++) {
    if (has(later.data(), a)) keys[a] = 1 + rows.count(a);
    if (rows.count(a) < min_support) used[a / WORD_BITS] &= ~bit(a);
  }
  return Ranking(rows.width, used, keys);
}

}  // namespace

RankedRows::RankedRows(const Rows& rows, const Words& used, const Words& later, size_t min_support,
                       InterruptPoller& poller)
    : ranking(rank_by_support(rows, used, later, min_support)), min_support(min_support) {
  Words ranked;
  Words all;
  ranking.append_attributes(ranking.all.data(), ranked);
  all.resize(rows.size() * (ranking.words + 1));
  Word* entry = all.data();
  for (size_t slot = 0; slot < rows.slots(); slot++) {
    poller.step(1 + rows.list(slot).size() / 4);
    if (!rows.filled(slot)) continue;
    rows.each_attribute(slot, ranked.data(), [&](size_t a) {
      entry[ranking.rank_of[a] / WORD_BITS] |= bit(ranking.rank_of[a]);
    });
    entry[ranking.words] = 1;
    entry += ranking.words + 1;
  }
  EntryStack<AnyWidth> stack({ranking.words}, std::move(all));
  if (const size_t end = stack.merge(stack.root(), 0).end) entries.assign(stack[0], stack[0] + end);
}

// For a search within a set, the attributes outside it have the lowest ranks. A branch adds only
// higher ones than its first, and ends where a closure has a lower one, so it never leaves that
// set.
Sets intents(const RankedRows& table, const Words& first, InterruptPoller& poller) {
  Words found = with_width(table.ranking.words,
                           [&](auto w) { return IntentSearch(w, table, poller).run(first); });
  return Sets(table.ranking.width, found, poller);
}

}  // namespace fca
