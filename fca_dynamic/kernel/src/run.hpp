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
  Run(W w, Span from) {
    size_t total = 0;
    for (size_t t = 0, n = from.size; t < TIERS; t++, n = (n + BLOCK - 1) / BLOCK) {
      size_[t] = n;
      start_[t] = total;
      top_ = t;
      total += (n + BLOCK - 1) / BLOCK * BLOCK * w;
      if (n <= 2 * BLOCK) break;
    }
    words_.reserve(total);
    words_.assign(from.sets, from.sets + from.size * w);
    words_.resize(total);
    Set<W> common(w);
    for (size_t t = 1; t <= top_; t++)
      for (size_t i = 0; i < size_[t]; i++) {
        const Word* block = tier(t - 1) + i * BLOCK * w;
        common.assign(block);
        for (size_t j = 1, n = std::min(BLOCK, size_[t - 1] - i * BLOCK); j < n; j++)
          common.intersect(block + j * w);
        std::copy_n(static_cast<const Word*>(common), size_t(w), &words_[start_[t] + i * w]);
      }
  }

  Span span() const { return {words_.data(), size_[0]}; }

  // Visits, in order, the sets with at most Slack attributes in `mask`, until `visit` returns
  // true. Returns whether it did.
  template <int Slack, class W, class Isa, class F>
  bool scan(W w, Isa isa, const Word* mask, F&& visit) const {
    // A tier that is not stored lets everything pass.
    auto passing = [&](size_t t, size_t block) {
      size_t n = std::min(BLOCK, size_[t] - block * BLOCK) * isa.spacing(w);
      return Isa::template match<Slack>(w, tier(t) + block * BLOCK * w, mask) & low_bits(n);
    };
    auto all = [&](size_t t) {
      size_t blocks = (size_[t] + BLOCK - 1) / BLOCK;
      return low_bits(blocks * isa.spacing(w)) & (isa.spacing(w) == 2 ? 0x55555555 : 0xffff);
    };
    auto position = [&](size_t block, Word hits) {
      return block * BLOCK + lowest(hits) / isa.spacing(w);
    };
    for (size_t i = 0, n = top_ == 2 ? size_[2] : 1; i * BLOCK < n; i++)
      for (Word high = top_ == 2 ? passing(2, i) : top_ == 1 ? all(1) : 1; high; high &= high - 1) {
        size_t j = position(i, high);
        for (Word middle = top_ ? passing(1, j) : all(0); middle; middle &= middle - 1) {
          size_t k = position(j, middle);
          for (Word low = passing(0, k); low; low &= low - 1)
            if (visit(tier(0) + position(k, low) * w)) return true;
        }
      }
    return false;
  }

 private:
  static constexpr size_t TIERS = 3;
  const Word* tier(size_t t) const { return words_.data() + start_[t]; }

  Words words_;
  size_t size_[TIERS] = {}, start_[TIERS] = {}, top_ = 0;
};

using RunPtr = std::shared_ptr<const Run>;  // null when empty

inline Span span(const RunPtr& run) { return run ? run->span() : Span{}; }

template <class W>
FCA_NOINLINE RunPtr make_run(W w, Span sets) {
  return sets.size ? std::make_shared<const Run>(w, sets) : nullptr;
}

template <class W>
bool holds(W w, const RunPtr& run, const Word* set) {
  Span sets = span(run);
  size_t at = gallop(w, sets, 0, set);
  return at < sets.size && equal(w, sets.sets + at * w, set);
}

}  // namespace fca
