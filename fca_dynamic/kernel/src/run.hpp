// An immutable ascending array of sets with an index that lets a scan skip most of it.
#pragma once

#include <memory>

#include "instructions.hpp"
#include "sorted.hpp"

namespace fca {

// Neighbours in the order share their high attributes. Above the sets stand two tiers, each entry
// the intersection of a block of the tier below: if the entry fails a test, so does its block.
class Run {
 public:
  template <class W>
  Run(W w, Span from) : indexed_(from.size > 8 * BLOCK) {
    const size_t tiers = indexed_ ? TIERS : 1;
    size_t total = 0;
    for (size_t t = 0, n = from.size; t < tiers; t++, n = (n + BLOCK - 1) / BLOCK) {
      size_[t] = n;
      start_[t] = total;
      total += (n + BLOCK - 1) / BLOCK * BLOCK * w;
    }
    words_.reserve(total);
    words_.assign(from.sets, from.sets + from.size * w);
    words_.resize(total);
    Set<W> common(w);
    for (size_t t = 1; t < tiers; t++)
      for (size_t i = 0; i < size_[t]; i++) {
        const Word* block = tier(t - 1) + i * BLOCK * w;
        common.assign(block);
        for (size_t j = 1, n = std::min(BLOCK, size_[t - 1] - i * BLOCK); j < n; j++)
          common.intersect(block + j * w);
        common.store(&words_[start_[t] + i * w]);
      }
  }

  Span span() const { return {words_.data(), size_[0]}; }

  // Visits, in order, the sets with at most Slack attributes in `mask`, until `visit` returns
  // true. Returns whether it did.
  template <int Slack, class W, class Isa, class F>
  bool scan(W w, Isa isa, const Word* mask, F&& visit) const {
    auto passing = [&](size_t t, size_t block) {
      size_t n = std::min(BLOCK, size_[t] - block * BLOCK) * isa.spacing(w);
      return Isa::template match<Slack>(w, tier(t) + block * BLOCK * w, mask) & low_bits(n);
    };
    auto position = [&](size_t block, Word hits) {
      return block * BLOCK + lowest(hits) / isa.spacing(w);
    };
    // Blocks are listed, and fetched from memory, a batch ahead of being tested.
    for (size_t i = 0; i * BLOCK * BLOCK * BLOCK < size_[0]; i++) {
      size_t blocks[BLOCK * BLOCK], n = 0;
      if (!indexed_) {
        for (; n * BLOCK < size_[0]; n++) blocks[n] = n;
      } else {
        for (Word high = passing(2, i); high; high &= high - 1) {
          const size_t j = position(i, high);
          for (Word middle = passing(1, j); middle; middle &= middle - 1) {
            const Word* block = tier(0) + (blocks[n++] = position(j, middle)) * BLOCK * w;
            for (size_t line = 0; line < 2 * W::fixed; line++) prefetch(block + 8 * line);
          }
        }
      }
      for (size_t k = 0; k < n; k++)
        for (Word low = passing(0, blocks[k]); low; low &= low - 1)
          if (visit(tier(0) + position(blocks[k], low) * w)) return true;
    }
    return false;
  }

 private:
  static constexpr size_t TIERS = 3;
  const Word* tier(size_t t) const { return words_.data() + start_[t]; }

  bool indexed_;
  Words words_;
  size_t size_[TIERS] = {}, start_[TIERS] = {};
};

using RunPtr = std::shared_ptr<const Run>;  // null when empty

inline Span span(const RunPtr& run) { return run ? run->span() : Span{}; }

template <class W>
FCA_NOINLINE RunPtr make_run(W w, Span sets) {
  return sets.size ? std::make_shared<const Run>(w, sets) : nullptr;
}

FCA_NOINLINE inline RunPtr sorted_run(size_t words, Words& sets, Pulse& pulse) {
  RunPtr run;
  with_width(words, [&](auto w) { run = make_run(w, sort_unique(w, sets, pulse)); });
  return run;
}

template <class W>
bool holds(W w, const RunPtr& run, const Word* set) {
  Span sets = span(run);
  size_t at = gallop(w, sets, 0, set);
  return at < sets.size && equal(w, sets.sets + at * w, set);
}

}  // namespace fca
