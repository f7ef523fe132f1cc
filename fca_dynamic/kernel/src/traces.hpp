// The rows of a table, prepared for the search.
#pragma once

#include "operations.hpp"

namespace fca {

// What all the sectors of one query share: the distinct traces of the rows that are maximal among
// those lacking some target. The search knows the usable attributes by rank, most frequent first:
// a branch may use only the choices before it, so the branches with most rows get fewest choices.
class Traces {
 public:
  Traces(std::shared_ptr<const Rows> table, Query asked, InterruptPoller& poller);

  // The ranks of the attributes of `set` other than `except`.
  template <class W>
  Set<W> ranks(W w, const Words& set, size_t except) const {
    Set<W> result(w);
    for (size_t r = 0; r < ranked.size(); r++)
      if (ranked[r] != except && has(set.data(), ranked[r])) result.add(r);
    return result;
  }

  const std::shared_ptr<const Rows> rows;
  const Query query;
  Columns serving;             // by target: which traces are maximal among those that lack it
  std::vector<size_t> ranked;  // by rank, as all that follows: the attribute
  size_t words = 1;
  size_t size = 0;
  Words sets;          // the traces
  Columns having;      // which traces have the attribute
  Columns witnessing;  // which lack it but have everything below it
  Columns table;       // which rows have it, if support matters

 private:
  // Each distinct trace, followed by the targets that one of its rows lacks.
  template <class W>
  Words distinct(W w, const Word* seen, InterruptPoller& poller) const {
    const size_t bound = std::min<Word>(rows->size(), low_bits(count(w, seen)) | 1) + 1;
    const size_t shift = 62 - highest(bound);
    std::vector<std::uint32_t> slots(size_t(1) << (WORD_BITS - shift));
    Words found;
    Set<W> trace(w);
    Set<W> lacked(w);
    rows->each_row(w, [&](const Word* row) {
      lacked.assign(query.targets.data());
      lacked.subtract(row);
      if (!lacked.any()) return;
      trace.assign(row);
      trace.intersect(seen);
      size_t slot = size_t(hash(w, trace) >> shift);
      auto entry = [&] { return &found[(slots[slot] - size_t(1)) * 2 * w]; };
      while (slots[slot] && !equal(w, entry(), trace)) slot = (slot + 1) & (slots.size() - 1);
      if (slots[slot]) {
        for (size_t j = 0; j < w; j++) entry()[w + j] |= lacked.word(j);
      } else {
        append(w, found, trace);
        append(w, found, lacked);
        slots[slot] = std::uint32_t(found.size() / (2 * w));
      }
      poller.step();
    });
    return found;
  }

  template <class W, class Isa>
  Columns keep_maximal(W w, Isa, const Words& found, InterruptPoller& poller) {
    const size_t n = found.size() / (2 * w);
    auto missing = [&](size_t i) { return rows->width - count(w, &found[i * 2 * w]); };
    std::vector<size_t> starts(rows->width + 2);
    std::vector<size_t> largest_first(n);
    std::vector<size_t> members;
    for (size_t i = 0; i < n; i++) starts[missing(i) + 1]++;
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (size_t i = 0; i < n; i++) largest_first[starts[missing(i)]++] = i;

    if (n > 2 * Chunk::SETS) sort_within_sizes(w, found, starts, largest_first);

    Columns kept(rows->width, n);
    serving = kept;
    Words served;
    Set<W> left(w);
    size_t larger = 0;
    size_t tier = 0;
    for (size_t i : largest_first) {
      if (missing(i) != tier) {
        tier = missing(i);
        larger = size;
      }
      const Word* trace = &found[i * 2 * w];
      left.assign(trace + w);
      members.clear();
      if (larger) each(w, trace, [&](size_t a) { members.push_back(a); });
      for (size_t c = 0; c * Chunk::SETS < larger && left.any(); c++) {
        Chunk supersets = Chunk::full();
        bool any = true;
        for (size_t k = 0; k < members.size() && any; k++)
          any = Isa::intersect(supersets, supersets, kept[members[k]][c]);
        if (!any) continue;
        for (size_t j = 0, first = c * Chunk::SETS; j < 8 && first < larger;
             j++, first += WORD_BITS)
          for (Word bits = supersets.words()[j] & low_bits(larger - first); bits && left.any();
               bits &= bits - 1)
            left.subtract(&served[(first + lowest(bits)) * w]);
      }
      poller.step(1 + larger / Chunk::SETS);
      if (!left.any()) continue;
      append(w, served, left);
      kept.put(w, size, trace);
      serving.put(w, size++, left);
    }
    return kept;
  }

  // Puts like traces side by side, so that they share chunks and most chunks drop out early.
  FCA_NOINLINE static void sort_within_sizes(size_t words, const Words& found,
                                             const std::vector<size_t>& ends,
                                             std::vector<size_t>& order) {
    with_width(words, [&](auto w) {
      for (size_t k = 0, start = 0; k + 1 < ends.size(); start = ends[k++])
        std::sort(order.data() + start, order.data() + ends[k], [&](size_t a, size_t b) {
          return less(w, &found[a * 2 * w], &found[b * 2 * w]);
        });
    });
  }

  FCA_NOINLINE void rank(const Columns& kept, InterruptPoller& poller) {
    const size_t length = words_for(size);
    std::vector<size_t> frequency(rows->width);
    for (size_t a : ranked)
      for (size_t i = 0; i < length; i++) frequency[a] += popcount(kept.word(a, i));
    std::sort(ranked.begin(), ranked.end(), [&](size_t a, size_t b) {
      return frequency[a] != frequency[b] ? frequency[a] > frequency[b] : a < b;
    });
    words = std::max<size_t>(1, words_for(ranked.size()));
    having = kept.picked(ranked, size);
    witnessing = having;
    if (query.min_support) {
      table = Columns(ranked.size(), rows->slots());
      for (size_t r = 0; r < ranked.size() && rows->slots(); r++)
        rows->read_column(ranked[r], table[r]->words());
    }
    sets.resize(size * words);
    const Width<0> w{rows->words};
    for (size_t r = 0; r < ranked.size(); r++, poller.step(length))
      for (size_t i = 0; i < length; i++) {
        const Word holders = having.word(r, i);
        each(Width<1>{}, &holders,
             [&](size_t j) { sets[(i * WORD_BITS + j) * words + r / WORD_BITS] |= bit(r); });
        Word& witnesses = witnessing.word(r, i);
        witnesses = ~holders;
        if (!query.below.empty())
          each(w, &query.below[ranked[r] * w],
               [&](size_t lower) { witnesses &= kept.word(lower, i); });
      }
  }
};

}  // namespace fca
