// One search from many refuted premises to the minimal true ones that lie above them.
// kernel/python/extensions.py explains it.
#include "operations.hpp"

namespace fca {
namespace {

template <class W, class Isa>
class Extender {
 public:
  Extender(W w, const Rows& rows, const Words& usable, const Words& below, size_t max_premise,
           InterruptPoller& poller)
      : w_(w),
        rows_(rows),
        usable_(w, usable.data()),
        below_(below),
        max_premise_(max_premise),
        poller_(poller),
        columns_(rows),
        filled_(chunks_for(rows.slots())),
        one_missing_(filled_.size()),
        row_(w) {
    const Words slots = rows.extent(Set<W>(w));
    for (size_t i = 0; i < slots.size(); i++)
      filled_[i / Chunk::WORDS].words()[i % Chunk::WORDS] = slots[i];
    above_.resize(below.size());
    for (size_t x = 0; x * w < below.size(); x++)
      each(w, &below[x * w], [&](size_t a) { above_[a * w + x / WORD_BITS] |= bit(x); });
  }

  SetArrayPtr sector(size_t d, Span refuted) {
    Words found;
    Words round(refuted.sets, refuted.sets + refuted.size * w_);
    Words next;
    // Invariant: each premise that is sought is in `found`, or lies above one of `round`.
    while (!round.empty()) {
      next.clear();
      for (size_t at = 0; at < round.size(); at += w_) extend(&round[at], d, found, next);
      sort_sets(w_, next, poller_);
      round.swap(next);
    }
    return sorted_array(w_, found, poller_);
  }

 private:
  // Sorts the minimal extensions of a premise into the true ones and those that a row still
  // refutes.
  void extend(const Word* premise, size_t d, Words& found, Words& refuted) {
    Set<W> in_a_counterexample(w_);
    Set<W> choices(w_);
    if (!classify_rows(premise, d, in_a_counterexample, choices)) return;
    keep_witnessed(premise, choices);
    Set<W> extended(w_);
    each(w_, choices, [&](size_t x) {
      extended.assign(premise);
      if (!below_.empty()) extended.subtract(&below_[x * w_]);
      extended.add(x);
      const size_t size = count(w_, extended);
      const bool is_true = !has(in_a_counterexample, x);
      if (size > max_premise_) return;
      append(w_, is_true ? found : refuted, extended);
      poller_.made(1);
    });
  }

  // Looks at the rows without d, and returns whether any has the premise. It notes those that lack
  // just one of its attributes, and gives the attributes that escape the first counterexample.
  bool classify_rows(const Word* premise, size_t d, Set<W>& in_a_counterexample, Set<W>& choices) {
    own_columns_.clear();
    each(w_, premise, [&](size_t a) { own_columns_.push_back(columns_.chunks(a)); });
    const Chunk* conclusion = columns_.chunks(d);
    bool refuted = false;
    for (size_t c = 0; c < filled_.size(); c++) {
      Chunk none_missing = filled_[c] & ~conclusion[c];
      Chunk one_missing{};
      for (const Chunk* column : own_columns_) {
        one_missing = (one_missing & column[c]) | (none_missing & ~column[c]);
        none_missing = none_missing & column[c];
      }
      one_missing_[c] = one_missing;
      if (!none_missing.any()) continue;
      none_missing.each(Chunk::SETS, [&](size_t i) {
        rows_.read(w_, c * Chunk::SETS + i, row_.data());
        in_a_counterexample.unite(row_);
        if (!std::exchange(refuted, true)) choose_outside(d, choices);
      });
    }
    poller_.step(steps::EXTENSION +
                 own_columns_.size() * columns_.length / steps::COLUMN_WORDS_PER_STEP);
    return refuted;
  }

  // Gives the usable attributes that `row_` lacks, though it has all that is below them.
  void choose_outside(size_t d, Set<W>& choices) const {
    choices = usable_;
    choices.subtract(row_);
    choices.remove(d);
    if (below_.empty()) return;
    each(w_, Set<W>(choices), [&](size_t x) {
      if (!subset(w_, &below_[x * w_], row_)) choices.remove(x);
    });
  }

  // Keeps the choices that leave each attribute of the premise a witness, or that replace it.
  void keep_witnessed(const Word* premise, Set<W>& choices) {
    Set<W> doubtful(w_);
    each(w_, premise, [&](size_t p) {
      doubtful = choices;
      if (!below_.empty()) doubtful.subtract(&above_[p * w_]);
      const Chunk* having = columns_.chunks(p);
      // Invariant: no witness of p in the chunks before c has a doubtful attribute.
      for (size_t c = 0; c < filled_.size() && doubtful.any(); c++) {
        Chunk witnesses;
        if (!Isa::intersect(witnesses, one_missing_[c], ~having[c])) continue;
        if (!below_.empty())
          each(w_, &below_[p * w_],
               [&](size_t a) { witnesses = witnesses & columns_.chunks(a)[c]; });
        remove_present(witnesses, c, doubtful);
      }
      choices.subtract(doubtful);
    });
  }

  // Removes the attributes that some rows of a chunk have, by way of the rows or of the columns.
  void remove_present(const Chunk& rows, size_t c, Set<W>& attributes) {
    const size_t by_rows = count(Width<Chunk::WORDS>{}, rows.words());
    const size_t by_columns = count(w_, attributes);
    poller_.step(1 + std::min(by_rows, by_columns) / 4);
    constexpr size_t COLUMNS_PER_ROW = 6;  // finding a row takes branches, and a column takes none
    if (by_rows * COLUMNS_PER_ROW <= by_columns) {
      rows.each(Chunk::SETS, [&](size_t i) {
        rows_.read(w_, c * Chunk::SETS + i, row_.data());
        attributes.subtract(row_);
      });
      return;
    }
    each(w_, attributes, [&](size_t x) {
      Chunk shared;
      const Word is_present = Isa::intersect(shared, rows, columns_.chunks(x)[c]);
      attributes.word(x / WORD_BITS) &= ~(is_present << x % WORD_BITS);
    });
  }

  const W w_;
  const Rows& rows_;
  const Set<W> usable_;
  const Words& below_;
  Words above_;
  const size_t max_premise_;
  InterruptPoller& poller_;
  ColumnCache columns_;
  std::vector<Chunk> filled_;
  std::vector<Chunk> one_missing_;
  std::vector<const Chunk*> own_columns_;
  Set<W> row_;
};

}  // namespace

Family extensions(const Rows& rows, const Family& refuted, const Words& usable, const Words& below,
                  size_t max_premise, InterruptPoller& poller) {
  Family result(rows.width);
  if (refuted.size() == 0) return result;
  with_best_instructions<false>(rows.words, [&](auto w, auto isa) {
    Extender<decltype(w), decltype(isa)> extender(w, rows, usable, below, max_premise, poller);
    for (size_t d = 0; d < rows.width; d++)
      if (const SetArrayPtr premises = refuted.flat(d))
        result.sectors[d].base = extender.sector(d, premises->span());
  });
  return result;
}

}  // namespace fca
