// Ascending arrays of sets: sorting, searching and merging.
#pragma once

#include <cstring>
#include <numeric>

#include "bits.hpp"
#include "interrupts.hpp"

namespace fca {

constexpr size_t SHORT_RANGE = 12;          // so many sets are left to insertion sort
constexpr size_t FEWEST_BY_DIGITS = 1024;   // fewer sets do not repay clearing the digit counts
constexpr size_t MOST_BY_DIGITS = 1 << 20;  // more sets no longer fit the cache

struct Span {
  const Word* sets = nullptr;
  size_t size = 0;
};

template <class W>
Span span(W w, const Words& sets) {
  return {sets.data(), sets.size() / w};
}

// Returns the first position from `from` up to `size` that is not `before`; quick when it is near.
template <class F>
size_t first_not(size_t from, size_t size, F&& before) {
  size_t end = from;
  for (size_t step = 1; end < size && before(end); step *= 2) {
    from = end + 1;
    end += step;
  }
  for (end = std::min(end, size); from < end;) {
    const size_t middle = (from + end) / 2;
    if (before(middle)) {
      from = middle + 1;
    } else {
      end = middle;
    }
  }
  return from;
}

// Returns the first position from `from` on whose set is not less than `key`.
template <class W>
size_t gallop(W w, Span a, size_t from, const Word* key) {
  return first_not(from, a.size, [&](size_t i) { return less(w, a.sets + i * w, key); });
}

// Writes the union of `a` and `b` if Unite, else their difference, and returns the end. Long
// operands of like size are united without branches. Otherwise long stretches are copied whole, so
// that a small operand costs little.
template <bool Unite, class W>
Word* merge(W w, Span a, Span b, Word* end) {
  size_t i = 0;
  size_t j = 0;
  auto copy = [&](Span from, size_t& at, size_t stop) {
    end = std::copy(from.sets + at * w, from.sets + stop * w, end);
    at = stop;
  };
  // Each step of a gallop is a branch that cannot be predicted, so short stretches go one by one.
  auto copy_before = [&](Span from, size_t& at, const Word* key) {
    constexpr size_t SHORT = 32;
    const size_t near = std::min(from.size, at + SHORT);
    for (; at < near && less(w, from.sets + at * w, key); at++, end += w)
      for (size_t k = 0; k < w; k++) end[k] = from.sets[at * w + k];
    if (at == near) copy(from, at, gallop(w, from, at, key));
  };
  constexpr size_t LONG = 64;
  constexpr size_t LIKE_SIZE = 8;  // the ratio of two sizes, at most
  const size_t shorter = std::min(a.size, b.size);
  const bool alike = Unite && shorter > LONG && std::max(a.size, b.size) < LIKE_SIZE * shorter;
  // Invariant: all is written that comes before set i of `a` and set j of `b`.
  while (i < a.size && j < b.size) {
    const Word* x = a.sets + i * w;
    const Word* y = b.sets + j * w;
    const bool before = less(w, x, y);
    const bool after = less(w, y, x);
    if (!Unite && before == after) {  // two versions of a result agree in long stretches
      const Word* differing = std::mismatch(x, a.sets + a.size * w, y, b.sets + b.size * w).first;
      const size_t same = size_t(differing - x) / w;
      i += same;
      j += same;
    } else if (alike || before == after) {
      const Word* least = after ? y : x;
      for (size_t k = 0; k < w; k++) end[k] = least[k];
      end += w;
      i += !after;
      j += !before;
    } else if (before) {
      copy_before(a, i, y);
    } else if (Unite) {
      copy_before(b, j, x);
    } else {
      j = gallop(w, b, j + 1, x);
    }
  }
  copy(a, i, a.size);
  if (Unite) copy(b, j, b.size);
  return end;
}

template <class W>
void insertion_sort(W w, Word* sets, size_t n) {
  Set<W> held(w);
  for (size_t i = 1; i < n; i++) {
    Word* at = sets + i * w;
    if (!less(w, at, at - w)) continue;
    held.assign(at);
    for (; at > sets && less(w, held, at - w); at -= w)
      for (size_t j = 0; j < w; j++) at[j] = (at - w)[j];
    held.store(at);
  }
}

// The highest attribute of `set` below `limit`, plus one; 0 if there is none.
template <class W>
size_t top_below(W w, const Word* set, size_t limit) {
  size_t top = 0;
  for (size_t i = 0; i < w && i * WORD_BITS < limit; i++) {
    Word part = set[i] & low_bits(limit - i * WORD_BITS);
    top = part ? i * WORD_BITS + highest(part) + 1 : top;
  }
  return top;
}

// Premises are sparse, so the radix is a premise's next attribute, not its next byte. The sets
// agree on the attributes from `limit` up.
template <class W>
void radix_sort(W w, Word* sets, size_t n, size_t limit, Words& spare, InterruptPoller& poller) {
  struct Range {
    size_t start;
    size_t size;
    size_t limit;
  };
  std::vector<Range> todo{{0, n, limit}};
  std::vector<size_t> ends(limit + 2);
  while (!todo.empty()) {
    Range range = todo.back();
    todo.pop_back();
    Word* first = sets + range.start * w;
    std::fill_n(ends.begin(), range.limit + 2, size_t(0));
    for (size_t i = 0; i < range.size; i++) ends[top_below(w, first + i * w, range.limit) + 1]++;
    for (size_t top = 1; top <= range.limit; top++) {
      if (ends[top + 1] > SHORT_RANGE)
        todo.push_back({range.start + ends[top], ends[top + 1], top - 1});
      ends[top + 1] += ends[top];
    }
    for (size_t i = 0; i < range.size; i++) {
      size_t to = ends[top_below(w, first + i * w, range.limit)]++;
      for (size_t j = 0; j < w; j++) spare[to * w + j] = first[i * w + j];
      if (i % 4096 == 4095) poller.step(4096);
    }
    std::copy_n(spare.data(), range.size * w, first);
    poller.step(range.limit);
  }
}

// Sorts many sets of few attributes as plain numbers, from the lowest digit up. That has no branch.
inline void digit_sort(Words& sets, size_t limit, Words& spare) {
  const size_t passes = (limit + 11) / 12;
  const size_t bits = (limit + passes - 1) / passes;
  std::vector<std::uint32_t> starts(size_t(1) << bits);
  for (size_t shift = 0; shift < limit; shift += bits) {
    std::fill(starts.begin(), starts.end(), 0u);
    for (Word set : sets) starts[set >> shift & low_bits(bits)]++;
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0u);
    for (Word set : sets) spare[starts[set >> shift & low_bits(bits)]++] = set;
    sets.swap(spare);
  }
}

template <class W>
FCA_NOINLINE void sort(W w, Words& sets, InterruptPoller& poller) {
  size_t n = sets.size() / w;
  size_t ordered = 1;
  while (ordered < n && !less(w, &sets[ordered * w], &sets[(ordered - 1) * w])) ordered++;
  if (ordered >= n) return;
  if (n > 2 * SHORT_RANGE) {
    Set<W> all(w);
    for (size_t i = 0; i < n; i++) all.unite(&sets[i * w]);
    Words spare(sets.size());
    const size_t limit = top_below(w, all, w * WORD_BITS);
    if (w == 1 && n > FEWEST_BY_DIGITS && n < MOST_BY_DIGITS) return digit_sort(sets, limit, spare);
    radix_sort(w, sets.data(), n, limit, spare, poller);
  }
  insertion_sort(w, sets.data(), n);  // finishes the short ranges
}

template <class W>
FCA_NOINLINE Span sort_unique(W w, Words& sets, InterruptPoller& poller) {
  sort(w, sets, poller);
  size_t kept = 0;
  for (size_t i = 0; i < sets.size(); i += w)
    if (!kept || !equal(w, &sets[i], &sets[kept - w]))
      for (size_t j = 0; j < w; j++) sets[kept++] = sets[i + j];
  sets.resize(kept);
  return span(w, sets);
}

}  // namespace fca
