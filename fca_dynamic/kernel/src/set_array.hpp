// An immutable ascending array of sets. It holds them as words, which can be scanned for subsets,
// or as lists where the sets are wide and have few attributes.
#pragma once

#include <atomic>
#include <cassert>
#include <functional>
#include <memory>

#include "columns.hpp"
#include "lists.hpp"
#include "sorted.hpp"

namespace fca {

// Neighbours in an ascending array share their highest attributes. So each block of sets has a
// *summary*, the attributes that all of them have, and each block of summaries has one again. A
// scan for the subsets of a row enters only the blocks whose summary lies within the row.
//
//   summaries   {5}                     {6, 4}
//   sets        {5, 1} {5, 2} {5, 3}    {6, 4} {6, 4, 1} {6, 4, 2}     (with blocks of three)
class SetArray {
 public:
  // Takes over `sets`, which are ascending.
  SetArray(size_t words, Words sets, Word serial = new_serial())
      : serial(serial), size_(sets.size() / words), words_(std::move(sets)) {
    words_.resize(padded(size_) * words);
  }
  explicit SetArray(Lists lists)
      : serial(new_serial()), size_(lists.size()), lists_(new Lists(std::move(lists))) {}
  ~SetArray() {
    delete summaries_.load();
    delete holders_.load();
  }

  static size_t padded(size_t sets) { return (sets + BLOCK - 1) / BLOCK * BLOCK; }

  size_t size() const { return size_; }
  bool is_listed() const { return lists_ != nullptr; }
  const Lists& lists() const { return *lists_; }

  // Returns a set of either form as a list, which lies in `buffer` unless the array is listed.
  List list(size_t words, size_t i, Numbers& buffer) const {
    return is_listed() ? lists()[i] : list_of(words, &words_[i * words], buffer);
  }

  // Returns the positions of the sets that have an attribute, from an index that the first call
  // makes. The index has an entry for each attribute, so a short array is better read whole.
  List holders(size_t words, size_t a) const;
  bool is_worth_an_index(size_t words) const { return size_ >= FEWEST_INDEXED + 4 * words; }

  // This and the scans are for an array that is not listed.
  Span span() const { return {words_.data(), size_}; }

  // Visits, in order, the sets with at most Slack attributes in `mask`, until `visit` returns
  // true. Returns whether it did.
  template <int Slack, class W, class Isa, class F>
  bool scan(W w, Isa isa, const Word* mask, F&& visit) const {
    auto visit_set = [&](size_t i) { return visit(words_.data() + i * w); };
    if (size_ < FEWEST_SUMMARIZED) {
      for (size_t block = 0; block * BLOCK < size_; block++)
        if (each_match<Slack>(w, isa, span(), block, mask, visit_set)) return true;
      return false;
    }
    // Invariant: `blocks` are those of the next level that may hold a match, in ascending order.
    Numbers blocks{0};
    Numbers below;
    for (const Level& level : summaries(w)) {
      below.clear();
      for (const Number block : blocks) {
        each_match<Slack>(w, isa, {level.sets.data(), level.size}, block, mask, [&](size_t i) {
          below.push_back(Number(i));
          return false;
        });
      }
      blocks.swap(below);
    }
    for (size_t k = 0; k < blocks.size(); k++) {
      const Word* later =
          &words_[blocks[std::min(k + BLOCKS_AHEAD, blocks.size() - 1)] * BLOCK * w];
      for (size_t j = 0; j < BLOCK * w; j += Chunk::WORDS) prefetch(later + j);
      if (each_match<Slack>(w, isa, span(), blocks[k], mask, visit_set)) return true;
    }
    return false;
  }

  // Arrays with the same serial number hold the same sets, if perhaps in more words. It is never 0.
  const Word serial;

 private:
  static Word new_serial() {
    static std::atomic<Word> last{0};
    return ++last;
  }

  static constexpr size_t FEWEST_SUMMARIZED = 8 * BLOCK;  // fewer sets are scanned sooner whole
  static constexpr size_t FEWEST_INDEXED = 128;
  static constexpr size_t BLOCKS_AHEAD = 6;  // so many are fetched before they are read

  struct Level {
    Words sets;  // padded to whole blocks
    size_t size;
  };
  // From the top, which is one block, down to the summaries of the sets themselves.
  using Summaries = std::vector<Level>;

  struct Holders {
    Numbers starts;  // by attribute, and then the end
    Numbers positions;
  };

  // Calls `visit` with the position of each match in a block, until it returns true.
  template <int Slack, class W, class Isa, class F>
  static bool each_match(W w, Isa isa, Span sets, size_t block, const Word* mask, F&& visit) {
    const size_t first = block * BLOCK;
    assert(first < sets.size);
    Word matched = Isa::template match<Slack>(w, sets.sets + first * w, mask);
    matched &= low_bits(std::min(BLOCK, sets.size - first) * isa.spacing(w));
    for (; matched; matched &= matched - 1)
      if (visit(first + lowest(matched) / isa.spacing(w))) return true;
    return false;
  }

  // Makes them at the first scan, of which they cost about one.
  const Summaries& summaries(size_t words) const;

  const size_t size_;
  Words words_;  // padded to whole blocks
  std::unique_ptr<const Lists> lists_;
  mutable std::atomic<const Summaries*> summaries_{nullptr};
  mutable std::atomic<const Holders*> holders_{nullptr};
};

using SetArrayPtr = std::shared_ptr<const SetArray>;  // null when empty

inline Span span(const SetArrayPtr& run) { return run ? run->span() : Span{}; }

inline size_t size_of(const SetArrayPtr& array) { return array ? array->size() : 0; }
inline Word serial_of(const SetArrayPtr& array) { return array ? array->serial : 0; }
inline bool is_listed(const SetArrayPtr& array) { return array && array->is_listed(); }

// Copies sets that are ascending already, as words.
SetArrayPtr dense_array(size_t words, Span sets);
// Stores lists that are ascending already, in the form that suits them.
SetArrayPtr make_array(size_t words, Lists lists);

// Return an array in one form, which costs nothing if it has that form.
SetArrayPtr as_dense(size_t words, const SetArrayPtr& array);
SetArrayPtr as_lists(size_t words, const SetArrayPtr& array);

// Returns the same sets for more words, which keeps their order.
SetArrayPtr widened(const SetArrayPtr& array, size_t words, size_t more_words);

// Sorts `sets` in place, and drops repeated ones.
Span sort_sets(size_t words, Words& sets, InterruptPoller& poller);

// Store sets that are in any order, in the form that suits them.
SetArrayPtr sorted_array(size_t words, Words& sets, InterruptPoller& poller);
SetArrayPtr sorted_array(size_t words, const Lists& lists, InterruptPoller& poller);

// Return (a - b) | (c - d). Of arrays, the largest decides the form.
SetArrayPtr combine_spans(size_t words, Span a, Span b, Span c, Span d = {});
SetArrayPtr combine(size_t words, const SetArrayPtr& a, const SetArrayPtr& b, const SetArrayPtr& c,
                    const SetArrayPtr& d = nullptr);

using Keep = std::function<bool(List)>;
SetArrayPtr filter_lists(size_t words, const SetArrayPtr& array, const Keep& keep);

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
  Numbers buffer;
  for (size_t i = 0; i < size_of(array); i++) visit(array->list(words, i, buffer));
}

}  // namespace fca
