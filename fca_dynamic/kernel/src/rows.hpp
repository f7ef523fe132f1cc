// The rows of a table, by row for closures and by column for counting.
#pragma once

#include <mutex>

#include "columns.hpp"
#include "family.hpp"

namespace fca {

// An immutable multiset of rows, ascending so that like rows share a chunk.
class Rows {
 public:
  Rows(size_t width, Words sets) : width(width), words(words_for(width)), sets(std::move(sets)) {}

  size_t size() const { return sets.size() / words; }

  FCA_NOINLINE const Columns& columns() const {
    std::lock_guard<std::mutex> lock(mutex_);
    if (!columns_) {
      auto made = std::make_unique<Columns>(width, size());
      made->load(Width<0>{words}, sets.data());
      columns_ = std::move(made);
    }
    return *columns_;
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
    closure.store(result);
  }

  const size_t width, words;
  const Words sets;

 private:
  mutable std::mutex mutex_;
  mutable std::unique_ptr<Columns> columns_;
};

// Counts the rows that contain a set, from its highest attribute down, and keeps the partial
// results for the next set, which in ascending order begins the same way.
class Counter {
 public:
  explicit Counter(const Rows& rows)
      : columns_(rows.columns()), steps_{{Selection(columns_.length()), 0, rows.size()}} {
    steps_[0].selected.select_first(rows.size());
  }

  // Exact if `floor` is 0. Otherwise tells only whether the count reaches it and, if it does not,
  // stops at the attribute that `last()` then gives.
  template <class W, class Isa>
  size_t count(W w, Isa isa, const Word* set, size_t floor, InterruptPoller& poller) {
    size_t depth = 0;
    for (size_t top = w * 64; steps_[depth].rows >= floor && (top = top_below(w, set, top));) {
      last_ = --top;
      if (++depth <= valid_ && steps_[depth].attribute == top) continue;
      if (depth == steps_.size()) add_level();
      Step& step = steps_[valid_ = depth];
      step.selected.narrow(isa, steps_[depth - 1].selected, columns_[top]);
      step.attribute = top;
      step.rows = step.selected.count(floor ? floor : columns_.size());
      poller.step(1 + steps_[depth - 1].selected.length());
    }
    return steps_[depth].rows;
  }

  size_t last() const { return last_; }

 private:
  struct Step {
    Selection selected;
    size_t attribute, rows;
  };

  FCA_NOINLINE void add_level() { steps_.push_back(steps_[0]); }

  const Columns& columns_;
  std::vector<Step> steps_;
  size_t valid_ = 0, last_ = 0;
};

template <class W, class Isa>
Family supported(W w, Isa isa, const Rows& rows, const Family& family, size_t floor, InterruptPoller& poller) {
  if (rows.size() < floor) return Family(family.width);
  Counter counter(rows);
  Set<W> bound(w);
  return transform(w, family, poller, [&](Span premises, size_t, Words& out) {
    for (size_t i = 0; i < premises.size;) {
      const Word* premise = premises.sets + i++ * w;
      if (counter.count(w, isa, premise, floor, poller) >= floor) {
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
