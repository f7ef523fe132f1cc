// An immutable ascending array of sets that can be scanned for subsets.
#pragma once

#include <atomic>
#include <memory>

#include "index.hpp"
#include "sorted.hpp"

namespace fca {

class SetArray {
 public:
  // Takes over `sets`, which are ascending.
  SetArray(size_t words, Words sets) : size_(sets.size() / words), words_(std::move(sets)) {
    words_.resize(padded(size_) * words);
  }
  ~SetArray() { delete index_.load(); }

  static size_t padded(size_t sets) { return (sets + BLOCK - 1) / BLOCK * BLOCK; }

  Span span() const { return {words_.data(), size_}; }

  // Says that many scans will come, so that the next one need not wait to find that out.
  void expect_scans() const {
    for (size_t n = scans_;
         n < SCANS_BEFORE_INDEX && !scans_.compare_exchange_weak(n, SCANS_BEFORE_INDEX);)
      continue;
  }

  // Visits, in order, the sets with at most Slack attributes in `mask`, until `visit` returns
  // true. Returns whether it did.
  template <int Slack, class W, class Isa, class F>
  bool scan(W w, Isa isa, const Word* mask, F&& visit) const {
    auto visit_each = [&](const Word* sets, const std::uint16_t* hits, size_t n) {
      for (size_t i = 0; i < n; i++) {
        prefetch(sets + hits[std::min(i + AHEAD, n - 1)] * w);
        if (visit(sets + hits[i] * w)) return true;
      }
      return false;
    };
    return scan_in_batches<Slack>(w, isa, mask, visit_each);
  }

  // The same, by `visit(sets, hits, n)` for `n` positions in `sets` at a time. It may skip the sets
  // that contain none of the `cores`, if any.
  template <int Slack, class W, class Isa, class F>
  bool scan_in_batches(W w, Isa isa, const Word* mask, F&& visit, Span cores = {}) const {
    constexpr size_t STRETCH = 8 * 512;
    std::uint16_t hits[STRETCH];
    const Word* sets = words_.data();
    if (const Index* index = this->index(w)) {
      const Index::Query<W> query(w, *index, mask);
      query.fetch(0, STRETCH / 512);  // columns and sets are fetched well before they are read
      for (size_t start = 0; start < size_; start += STRETCH, sets += STRETCH * w) {
        query.fetch((start + STRETCH) / 512, STRETCH / 512);
        size_t n = 0;
        for (size_t at = 0; at < STRETCH && start + at < size_; at += 512) {
          const size_t c = (start + at) / 512;
          Chunk passing = query.template passing<Slack>(c);
          if (cores.size) passing = passing & index->containing(w, c, cores);
          passing.each(size_ - start - at, [&](size_t i) { hits[n++] = std::uint16_t(at + i); });
        }
        for (size_t i = 0; i < n && i < AHEAD; i++) prefetch(sets + hits[i] * w);
        if (n && visit(sets, hits, n)) return true;
      }
      return false;
    }
    for (size_t start = 0; start < size_; start += 256, sets += 256 * w) {
      size_t n = 0;
      for (size_t at = 0; at < 256 && start + at < size_; at += BLOCK) {
        Word matched = Isa::template match<Slack>(w, sets + at * w, mask);
        matched &= low_bits(std::min(BLOCK, size_ - start - at) * isa.spacing(w));
        for (; matched; matched &= matched - 1)
          hits[n++] = std::uint16_t(at + lowest(matched) / isa.spacing(w));
      }
      if (n && visit(sets, hits, n)) return true;
    }
    return false;
  }

  static constexpr size_t AHEAD = 32;  // how many sets are fetched before they are read

 private:
  static constexpr size_t SCANS_BEFORE_INDEX = 2;

  // An index costs a few plain scans, so only a long array that keeps being scanned gets one.
  template <class W>
  const Index* index(W w) const {
    if (size_ < 256) return nullptr;
    if (!index_.load(std::memory_order_acquire) && scans_++ == SCANS_BEFORE_INDEX) make_index(w);
    return index_.load(std::memory_order_acquire);
  }

  void make_index(size_t words) const;

  const size_t size_;
  Words words_;  // padded to whole blocks
  mutable std::atomic<size_t> scans_{0};
  mutable std::atomic<const Index*> index_{nullptr};
};

using SetArrayPtr = std::shared_ptr<const SetArray>;  // null when empty

inline Span span(const SetArrayPtr& run) { return run ? run->span() : Span{}; }

// Copies sets that are ascending already.
SetArrayPtr make_array(size_t words, Span sets);

// Sorts `sets` in place, and drops repeated ones.
Span sort_sets(size_t words, Words& sets, InterruptPoller& poller);

// The same, and copies them.
SetArrayPtr sorted_array(size_t words, Words& sets, InterruptPoller& poller);

// Returns (a - b) | (c - d).
SetArrayPtr combine(size_t words, Span a, Span b, Span c, Span d = {});

template <class W>
bool holds(W w, const SetArrayPtr& run, const Word* set) {
  Span sets = span(run);
  size_t at = gallop(w, sets, 0, set);
  return at < sets.size && equal(w, sets.sets + at * w, set);
}

}  // namespace fca
