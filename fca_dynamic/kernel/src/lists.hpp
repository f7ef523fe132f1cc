// Sets as ascending lists of attributes. A list costs memory by its own size, at any width.
#pragma once

#include <functional>
#include <numeric>
#include <string>

#include "bits.hpp"

namespace fca {

using Number = std::uint32_t;
using Numbers = std::vector<Number>;

// Some consecutive elements of an array that someone else owns.
template <class T>
struct Slice {
  Slice() = default;
  Slice(const T* first, const T* last) : first(first), last(last) {}
  Slice(const std::vector<T>& all) : first(all.data()), last(all.data() + all.size()) {}

  const T* begin() const { return first; }
  const T* end() const { return last; }
  size_t size() const { return size_t(last - first); }
  const T& operator[](size_t i) const { return first[i]; }

  const T* first = nullptr;
  const T* last = nullptr;
};

using List = Slice<Number>;

// Returns a negative number, zero or a positive one, by the order that the sets have as words.
inline int compare(List a, List b) {
  while (a.size() && b.size()) {
    const Number x = *--a.last;
    const Number y = *--b.last;
    if (x != y) return x < y ? -1 : 1;
  }
  return int(a.size() > 0) - int(b.size() > 0);
}

// A counting sort: returns the positions below `size` by their `key`, which is at most `largest`.
template <class F>
Numbers order_by_counting(size_t size, size_t largest, F&& key) {
  Numbers next_place(largest + 1);
  for (size_t i = 0; i < size; i++) next_place[key(i)]++;
  std::exclusive_scan(next_place.begin(), next_place.end(), next_place.begin(), Number(0));
  Numbers positions(size);
  for (size_t i = 0; i < size; i++) positions[next_place[key(i)]++] = Number(i);
  return positions;
}

// Many lists, one after another.
class Lists {
 public:
  size_t size() const { return starts_.size() - 1; }
  size_t total() const { return items_.size(); }
  List operator[](size_t i) const {
    return {items_.data() + starts_[i], items_.data() + starts_[i + 1]};
  }

  // The attributes of all the lists, and where each list ends among them.
  List items() const { return items_; }
  List ends() const { return {starts_.data() + 1, starts_.data() + starts_.size()}; }

  // A list is made by adding its attributes, and then ending it.
  void add(size_t attribute) { items_.push_back(Number(attribute)); }
  void end_list() {
    require(items_.size() <= UINT32_MAX, "there are too many crosses");
    starts_.push_back(Number(items_.size()));
  }
  // Ends a list whose attributes came in any order, and perhaps more than once.
  void sort_and_end_list() {
    const auto first = items_.begin() + starts_.back();
    if (!std::is_sorted(first, items_.end())) std::sort(first, items_.end());
    items_.erase(std::unique(first, items_.end()), items_.end());
    end_list();
  }

  void push(List list) {
    items_.insert(items_.end(), list.begin(), list.end());
    end_list();
  }
  void push_unsorted(List list) {
    if (std::adjacent_find(list.begin(), list.end(), std::greater_equal<>()) == list.end())
      return push(list);
    items_.insert(items_.end(), list.begin(), list.end());
    sort_and_end_list();
  }
  void push_set(size_t words, const Word* set) {
    each(AnyWidth{words}, set, [&](size_t a) { add(a); });
    end_list();
  }
  // Appends the lists of `from` that have the positions from `begin` up to `end`.
  void push_range(const Lists& from, size_t begin, size_t end) {
    if (begin >= end) return;
    const Number shift = starts_.back() - from.starts_[begin];
    const size_t known = starts_.size();
    items_.insert(items_.end(), from[begin].begin(), from[end - 1].end());
    require(items_.size() <= UINT32_MAX, "there are too many crosses");
    starts_.insert(starts_.end(), from.starts_.data() + begin + 1, from.starts_.data() + end + 1);
    for (size_t i = known; shift != 0 && i < starts_.size(); i++) starts_[i] += shift;
  }
  // Moves each attribute to its position. The positions must keep their order.
  void renumber(const Numbers& positions) {
    for (Number& a : items_) a = positions[a];
  }
  void clear() {
    starts_.resize(1);
    items_.clear();
  }
  void reserve(size_t lists, size_t items) {
    starts_.reserve(lists + 1);
    items_.reserve(items);
  }

 private:
  Numbers starts_{0};
  Numbers items_;
};

// Returns a set of words as a list, which lies in `buffer`.
inline List list_of(size_t words, const Word* set, Numbers& buffer) {
  buffer.clear();
  each(AnyWidth{words}, set, [&](size_t a) { buffer.push_back(Number(a)); });
  return buffer;
}

// Toggles the attributes of a list in a set of words.
inline void toggle_each(List list, Word* set) {
  for (const Number a : list) set[a / WORD_BITS] ^= bit(a);
}

// In bytes, a number has seven bits to a byte, lowest first. The top bit says that more follow.
constexpr size_t DIGIT_BITS = 7;
constexpr size_t MORE_DIGITS = 1 << DIGIT_BITS;

inline void write_number(std::string& bytes, size_t number) {
  for (; number >= MORE_DIGITS; number >>= DIGIT_BITS) bytes.push_back(char(number | MORE_DIGITS));
  bytes.push_back(char(number));
}

// Writes the steps from one attribute to the next, starting at -1, and then a zero.
inline void write_list(std::string& bytes, List list) {
  size_t reached = 0;
  for (const Number a : list) {
    write_number(bytes, a + 1 - reached);
    reached = a + 1;
  }
  bytes.push_back(0);
}

// Reads what `write_number` and `write_list` wrote, and refuses anything else.
class ByteReader {
 public:
  ByteReader(const unsigned char* bytes, size_t size) : next_(bytes), end_(bytes + size) {}

  bool done() const { return next_ == end_; }

  Number number() {
    Word result = 0;
    for (size_t shift = 0;; shift += DIGIT_BITS) {
      require(!done(), "the bytes are cut short");
      const Word byte = *next_++;
      result |= (byte % MORE_DIGITS) << shift;
      require(shift < 32 && result <= UINT32_MAX, "a number is too large");
      if (byte < MORE_DIGITS) return Number(result);
    }
  }

  void list(size_t width, Lists& into) {
    size_t reached = 0;
    while (const size_t step = number()) {
      reached += step;
      require(reached <= width, "a set has an attribute beyond the width");
      into.add(reached - 1);
    }
    into.end_list();
  }

 private:
  const unsigned char* next_;
  const unsigned char* const end_;
};

}  // namespace fca
