// The table as Close-by-One wants it: attributes ranked by ascending support, and rows with
// weights.
#pragma once

#include "operations.hpp"

namespace fca {

// Attributes in another order, with the translation of sets in both directions.
struct Ranking {
  Ranking(size_t width, const Words& used, const Positions& keys) : width(width), rank_of(width) {
    each(AnyWidth{used.size()}, used.data(), [&](size_t a) { attributes.push_back(a); });
    std::sort(attributes.begin(), attributes.end(),
              [&](size_t a, size_t b) { return keys[a] != keys[b] ? keys[a] < keys[b] : a < b; });
    for (size_t r = 0; r < attributes.size(); r++) rank_of[attributes[r]] = r;
    all = everything(attributes.size());
    words = std::max<size_t>(1, all.size());
    all.resize(words);
  }

  void append_ranks(const Word* set, Words& out) const {
    translate(words_for(width), set, rank_of, words, out);
  }
  void append_attributes(const Word* ranks, Words& out) const {
    translate(words, ranks, attributes, words_for(width), out);
  }

  size_t width;
  size_t words;  // of a set of ranks
  Positions attributes;
  Positions rank_of;
  Words all;

 private:
  static void translate(size_t from, const Word* set, const Positions& to, size_t words,
                        Words& out) {
    out.resize(out.size() + words);
    Word* result = &out[out.size() - words];
    each(AnyWidth{from}, set, [&](size_t a) { result[to[a] / WORD_BITS] |= bit(to[a]); });
  }
};

// The rows on the ranked attributes. An entry is a set of ranks and a weight.
class RankedRows {
 public:
  // Ranks the frequent attributes among the `used` ones. Those of `later` come last, rarest first.
  RankedRows(const Rows& rows, const Words& used, const Words& later, size_t min_support,
             InterruptPoller& poller);

  const Ranking ranking;
  const size_t min_support;
  Words entries;
};

// The entries of each closed set on the path of the search, one range after another.
template <class W>
class EntryStack {
 public:
  struct Range {
    // in words
    size_t begin;
    size_t end;
  };

  EntryStack(W w, Words entries) : w_(w), entries_(std::move(entries)), root_{0, entries_.size()} {}

  Range root() const { return root_; }
  const Word* operator[](size_t at) const { return &entries_[at]; }

  // Returns the entries of `from`, the topmost range, that have `rank`. They are put above it.
  Range narrow(Range from, size_t rank) {
    const size_t stride = w_ + 1;
    if (entries_.size() < 2 * from.end - from.begin) entries_.resize(2 * from.end - from.begin);
    Word* const base = entries_.data();
    Word* out = base + from.end;
    for (const Word* in = base + from.begin; in < base + from.end; in += stride) {
      const bool kept = W::fixed == 1 ? *in >> rank & 1 : has(in, rank);
      if (W::fixed || kept)
        for (size_t j = 0; j < stride; j++) out[j] = in[j];
      out += kept ? stride : 0;
    }
    return {from.end, size_t(out - base)};
  }

  // Intersects `closure` with the entries, and returns the sum of their weights.
  size_t close(Range range, Set<W>& closure) const {
    size_t weight = 0;
    for (size_t at = range.begin; at < range.end; at += w_ + 1) {
      closure.intersect(&entries_[at]);
      weight += size_t(entries_[at + w_]);
    }
    return weight;
  }

  // Merges the entries that agree from `rank` on. No branch below can part them, so their
  // intersection and the sum of their weights stand for them all.
  Range merge(Range range, size_t rank) {
    const size_t stride = w_ + 1;
    const size_t n = (range.end - range.begin) / stride;
    constexpr size_t FEWEST_TO_MERGE = 24;  // fewer entries do not repay the hashing
    if (n < FEWEST_TO_MERGE) return range;
    const size_t shift = 62 - highest(n);
    table_.assign(size_t(1) << (WORD_BITS - shift), 0);
    Set<W> mask(w_);
    Set<W> key(w_);
    for (size_t j = rank / WORD_BITS; j < w_; j++)
      mask.word(j) = j == rank / WORD_BITS ? ~low_bits(rank % WORD_BITS) : ~Word(0);
    Word* const base = &entries_[range.begin];
    size_t kept = 0;
    for (const Word* in = base; in < base + n * stride; in += stride) {
      key.assign(in);
      key.intersect(mask);
      for (size_t at = size_t(hash(w_, key) >> shift);; at = (at + 1) & (table_.size() - 1)) {
        if (!table_[at]) {
          for (size_t j = 0; j < stride; j++) base[kept * stride + j] = in[j];
          table_[at] = std::uint32_t(++kept);
          break;
        }
        Word* other = base + (table_[at] - size_t(1)) * stride;
        Word differ = 0;
        for (size_t j = 0; j < w_; j++) differ |= (other[j] ^ in[j]) & mask.word(j);
        if (differ) continue;
        for (size_t j = 0; j < w_; j++) other[j] &= in[j];
        other[w_] += in[w_];
        break;
      }
    }
    return {range.begin, range.begin + kept * stride};
  }

 private:
  W w_;
  Words entries_;
  Range root_;
  std::vector<std::uint32_t> table_;
};

}  // namespace fca
