// An immutable ascending array of sets. It holds them as words, which can be scanned for subsets,
// or as lists where the sets are wide and have few attributes.
#pragma once

#include <atomic>
#include <functional>
#include <memory>

#include "index.hpp"
#include "lists.hpp"
#include "sorted.hpp"

namespace fca {

class SetArray {
 public:
  // Takes over `sets`, which are ascending.
  SetArray(size_t words, Words sets) : size_(sets.size() / words), words_(std::move(sets)) {
    words_.resize(padded(size_) * words);
  }
  explicit SetArray(Lists lists) : size_(lists.size()), lists_(new Lists(std::move(lists))) {}
  ~SetArray() { delete index_.load(); }

  static size_t padded(size_t sets) { return (sets + BLOCK - 1) / BLOCK * BLOCK; }

  size_t size() const { return size_; }
  bool is_listed() const { return lists_ != nullptr; }
  const Lists& lists() const { return *lists_; }

  // This and the scans are for an array that is not listed.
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
    constexpr size_t STRETCH = 8 * Chunk::SETS;
    std::uint16_t hits[STRETCH];
    const Word* sets = words_.data();
    if (const Index* index = this->index(w)) {
      const Index::Query<W> query(w, *index, mask);
      query.fetch(0,
                  STRETCH / Chunk::SETS);  // columns and sets are fetched well before they are read
      for (size_t start = 0; start < size_; start += STRETCH, sets += STRETCH * w) {
        query.fetch((start + STRETCH) / Chunk::SETS, STRETCH / Chunk::SETS);
        size_t n = 0;
        for (size_t at = 0; at < STRETCH && start + at < size_; at += Chunk::SETS) {
          const size_t c = (start + at) / Chunk::SETS;
          Chunk passing = query.template passing<Slack>(c);
          if (cores.size) passing = passing & index->containing(w, c, cores);
          passing.each(size_ - start - at, [&](size_t i) { hits[n++] = std::uint16_t(at + i); });
        }
        for (size_t i = 0; i < n && i < AHEAD; i++) prefetch(sets + hits[i] * w);
        if (n && visit(sets, hits, n)) return true;
      }
      return false;
    }
    for (size_t start = 0; start < size_; start += FEWEST_INDEXED, sets += FEWEST_INDEXED * w) {
      size_t n = 0;
      for (size_t at = 0; at < FEWEST_INDEXED && start + at < size_; at += BLOCK) {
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
  static constexpr size_t FEWEST_INDEXED = 256;  // a shorter array is scanned in one stretch

  // An index costs a few plain scans, so only a long array that keeps being scanned gets one.
  template <class W>
  const Index* index(W w) const {
    if (size_ < FEWEST_INDEXED) return nullptr;
    if (!index_.load(std::memory_order_acquire) && scans_++ == SCANS_BEFORE_INDEX) make_index(w);
    return index_.load(std::memory_order_acquire);
  }

  void make_index(size_t words) const;

  const size_t size_;
  Words words_;  // padded to whole blocks
  std::unique_ptr<const Lists> lists_;
  mutable std::atomic<size_t> scans_{0};
  mutable std::atomic<const Index*> index_{nullptr};
};

using SetArrayPtr = std::shared_ptr<const SetArray>;  // null when empty

inline Span span(const SetArrayPtr& run) { return run ? run->span() : Span{}; }

inline size_t size_of(const SetArrayPtr& array) { return array ? array->size() : 0; }
inline bool is_listed(const SetArrayPtr& array) { return array && array->is_listed(); }

// Copies sets that are ascending already, as words.
SetArrayPtr dense_array(size_t words, Span sets);
// Stores lists that are ascending already, in the form that suits them.
SetArrayPtr make_array(size_t words, Lists lists);

// Return an array in one form, which costs nothing if it has that form.
SetArrayPtr as_dense(size_t words, const SetArrayPtr& array);
SetArrayPtr as_lists(size_t words, const SetArrayPtr& array);

// Sorts `sets` in place, and drops repeated ones.
Span sort_sets(size_t words, Words& sets, InterruptPoller& poller);

// Store sets that are in any order, in the form that suits them.
SetArrayPtr sorted_array(size_t words, Words& sets, InterruptPoller& poller);
SetArrayPtr sorted_array(size_t words, const Lists& lists, InterruptPoller& poller);

// Return (a - b) | (c - d). Of arrays, the largest decides the form.
SetArrayPtr combine_spans(size_t words, Span a, Span b, Span c, Span d = {});
SetArrayPtr combine(size_t words, const SetArrayPtr& a, const SetArrayPtr& b, const SetArrayPtr& c,
                    const SetArrayPtr& d = nullptr);

SetArrayPtr filter_lists(size_t words, const SetArrayPtr& array,
                         const std::function<bool(List)>& keep);

bool holds_list(const Lists& lists, size_t words, const Word* set);

template <class W>
bool holds(W w, const SetArrayPtr& array, const Word* set) {
  if (is_listed(array)) return holds_list(array->lists(), w, set);
  const Span sets = span(array);
  const size_t at = gallop(w, sets, 0, set);
  return at < sets.size && equal(w, sets.sets + at * w, set);
}

// Gives the sets of an array of either form as words, one at a time.
class SetReader {
 public:
  SetReader(size_t words, SetArrayPtr array) : array_(std::move(array)), set_(words) {}

  size_t size() const { return size_of(array_); }

  // The result holds until the next call.
  const Word* operator[](size_t i) {
    if (!array_->is_listed()) return array_->span().sets + i * set_.size();
    toggle_each(shown_, set_.data());
    shown_ = array_->lists()[i];
    toggle_each(shown_, set_.data());
    return set_.data();
  }

 private:
  const SetArrayPtr array_;
  Words set_;
  List shown_;
};

// Visits the sets of an array of either form as lists.
template <class F>
void each_list(size_t words, const SetArrayPtr& array, F&& visit) {
  Numbers list;
  for (size_t i = 0; i < size_of(array); i++) {
    if (array->is_listed()) {
      visit(array->lists()[i]);
      continue;
    }
    list.clear();
    each(AnyWidth{words}, array->span().sets + i * words,
         [&](size_t a) { list.push_back(Number(a)); });
    visit(List(list));
  }
}

}  // namespace fca
