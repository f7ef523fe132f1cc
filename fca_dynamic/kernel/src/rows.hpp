// The rows of a table, by row for closures and by column for counting.
#pragma once

#include <mutex>

#include "family.hpp"

namespace fca {

// Sets turned on their side, 64 at a time: word a of a block tells which of its sets have a.
class Slices {
 public:
  explicit Slices(size_t width) : stride_((width + LANES - 1) / LANES * LANES) {}

  template <class W>
  void push(W w, const Word* set) {
    if (size_ % 64 == 0) words_.resize(words_.size() + stride_);
    Word* last = block(size_ / 64);
    const Word mine = bit(size_++);
    each(w, set, [&](size_t a) { last[a] |= mine; });
  }

  size_t size() const { return size_; }
  size_t stride() const { return stride_; }
  size_t blocks() const { return words_for(size_); }
  Word present(size_t b) const { return low_bits(size_ - b * 64); }
  Word* block(size_t b) { return words_.data() + b * stride_; }
  const Word* block(size_t b) const { return words_.data() + b * stride_; }

 private:
  size_t stride_, size_ = 0;
  Words words_;
};

// A selection of sliced sets is a list of its non-empty blocks, so it shortens as it narrows.
struct Cell {
  Word bits;
  size_t block;
};

// Writes the cells of [first, last) that keep a set with attribute `a`. Returns their end.
inline Cell* narrow(const Slices& slices, const Cell* first, const Cell* last, size_t a,
                    Cell* out) {
  for (; first != last; first++) {
    Cell cell{first->bits & slices.block(first->block)[a], first->block};
    *out = cell;
    out += cell.bits != 0;
  }
  return out;
}

// An immutable multiset of rows, ascending so that like rows share a block.
class Rows {
 public:
  Rows(size_t width, Words sets) : width(width), words(words_for(width)), sets(std::move(sets)) {}

  size_t size() const { return sets.size() / words; }

  const Slices& slices() const {
    std::lock_guard<std::mutex> lock(mutex_);
    if (!slices_) {
      auto made = std::make_unique<Slices>(width);
      for (size_t i = 0; i < sets.size(); i += words) made->push(Width<0>{words}, &sets[i]);
      slices_ = std::move(made);
    }
    return *slices_;
  }

  // Intersects `result` with each row that contains `set`.
  template <class W>
  void close(W w, const Word* set, Word* result) const {
    Set<W> closure(w, result);
    for (size_t i = 0; i < sets.size() && !equal(w, closure, set);)
      for (size_t end = std::min(sets.size(), i + 64 * w); i < end; i += w) {
        const Word ignore = subset(w, set, &sets[i]) ? 0 : ~Word(0);
        for (size_t j = 0; j < w; j++) closure.word(j) &= sets[i + j] | ignore;
      }
    std::copy_n(static_cast<const Word*>(closure), size_t(w), result);
  }

  const size_t width, words;
  const Words sets;

 private:
  mutable std::mutex mutex_;
  mutable std::unique_ptr<Slices> slices_;
};

// Counts the rows that contain a set, from its highest attribute down, and keeps the partial
// results for the next set, which in ascending order begins the same way.
class Counter {
 public:
  explicit Counter(const Rows& rows) : slices_(rows.slices()), steps_(1) {
    for (size_t b = 0; b < slices_.blocks(); b++) steps_[0].cells.push_back({slices_.present(b), b});
    steps_[0].rows = slices_.size();
  }

  // Stops as soon as the count falls below `floor`, at the attribute that `last()` then gives.
  template <class W>
  size_t count(W w, const Word* set, size_t floor, Pulse& pulse) {
    size_t depth = 0;
    for (size_t top = w * 64; steps_[depth].rows >= floor && (top = top_below(w, set, top));) {
      last_ = --top;
      if (++depth <= valid_ && steps_[depth].attribute == top) continue;
      if (depth == steps_.size()) steps_.emplace_back();
      const std::vector<Cell>& from = steps_[depth - 1].cells;
      Step& step = steps_[valid_ = depth];
      step.cells.resize(from.size());
      Cell* end = narrow(slices_, from.data(), from.data() + from.size(), top, step.cells.data());
      step.cells.resize(size_t(end - step.cells.data()));
      step.attribute = top;
      step.rows = 0;
      for (const Cell& cell : step.cells) step.rows += popcount(cell.bits);
      pulse.step(1 + from.size());
    }
    return steps_[depth].rows;
  }

  size_t last() const { return last_; }

 private:
  struct Step {
    std::vector<Cell> cells;
    size_t attribute = 0, rows = 0;
  };

  const Slices& slices_;
  std::vector<Step> steps_;
  size_t valid_ = 0, last_ = 0;
};

template <class W>
Family supported(W w, const Rows& rows, const Family& family, size_t floor, Pulse& pulse) {
  if (rows.size() < floor) return Family(family.width);
  Counter counter(rows);
  Set<W> bound(w);
  return transform(w, family, pulse, [&](Span premises, size_t, Words& out) {
    for (size_t i = 0; i < premises.size;) {
      const Word* premise = premises.sets + i++ * w;
      if (counter.count(w, premise, floor, pulse) >= floor) {
        append(w, out, premise);
        continue;
      }
      // The premises that begin with the same rare attributes come next.
      bound.assign(premise);
      for (size_t j = 0; j * 64 < counter.last(); j++)
        bound.word(j) |= low_bits(counter.last() - j * 64);
      i = gallop(w, premises, i, bound);
    }
  });
}

}  // namespace fca
