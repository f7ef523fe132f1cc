// Counts the rows that contain one set after another.
#pragma once

#include <cassert>

#include "rows.hpp"

namespace fca {

// The rows of a table as they are, each counting once.
class PlainRows {
 public:
  explicit PlainRows(const Rows& rows) : rows_(rows), columns_(rows) {}

  size_t size() const { return rows_.size(); }
  size_t slots() const { return rows_.slots(); }
  const Chunk* column(size_t a) { return columns_.chunks(a); }
  // Each row of the chunk at a place counts two to the power of this.
  static size_t weight_exponent(size_t) { return 0; }

 private:
  const Rows& rows_;
  ColumnCache columns_;
};

// Selects the rows of a set from its highest attribute down, and keeps each partial selection. In
// ascending order the next set begins the same way, and needs only its last few attributes.
template <class Table>
class Counter {
 public:
  explicit Counter(Table& table) : table_(table) {
    steps_.push_back({Selection(chunks_for(table.slots())), 0, table.size()});
    steps_[0].selected.select_first(table.slots());
  }

  // Selects the rows that contain a set, and returns their number. With a `floor`, the number tells
  // only whether that is reached and, if it is not, `last()` is the attribute that decided it.
  size_t count(List set, size_t floor, InterruptPoller& poller) {
    size_t result = 0;
    with_fast_counting([&](auto isa) { result = select(isa, set, floor, poller); });
    return result;
  }

  // Returns how many of the selected rows have an attribute. It may stop counting at `enough`.
  size_t count_with(size_t a, size_t enough = ALL) {
    size_t result = 0;
    const Selection& selected = steps_[depth_].selected;
    const Chunk* column = table_.column(a);
    with_fast_counting([&](auto) {
      for (size_t i = 0; i < selected.length() && result < enough; i++)
        result += weigh(selected.chunks()[i] & column[selected.place(i)], selected.place(i));
    });
    return result;
  }

  size_t last() const { return steps_[depth_].attribute; }

 private:
  static constexpr size_t ALL = ~size_t(0);

  struct Step {
    Selection selected;
    size_t attribute;
    size_t rows;  // only the first step's is sure to be known
  };

  size_t weigh(const Chunk& rows, size_t place) const {
    return fca::count(Width<Chunk::WORDS>{}, rows.words()) << table_.weight_exponent(place);
  }

  size_t weigh(const Selection& selected, size_t enough) const {
    size_t total = 0;
    for (size_t i = 0; i < selected.length() && total < enough; i++)
      total += weigh(selected.chunks()[i], selected.place(i));
    return total;
  }

  // One counter serves one `floor`, so a step that is kept was counted against the same.
  template <class Isa>
  size_t select(Isa isa, List set, size_t floor, InterruptPoller& poller) {
    // Invariant: step i, up to `kept_`, holds the rows with the attributes of the steps 1 to i.
    for (depth_ = 0; depth_ < set.size(); depth_++) {
      if (steps_[depth_].rows < floor || steps_[depth_].selected.length() == 0) break;
      const size_t a = set[set.size() - 1 - depth_];
      if (depth_ < kept_ && steps_[depth_ + 1].attribute == a) continue;
      if (depth_ + 1 == steps_.size()) add_step();
      const Selection& before = steps_[depth_].selected;
      Step& step = steps_[depth_ + 1];
      step.selected.narrow(isa, before, table_.column(a));
      step.attribute = a;
      step.rows = weigh(step.selected, floor);
      kept_ = depth_ + 1;
      poller.step(STEPS_PER_SELECTION + before.length() / CHUNKS_PER_STEP);
    }
    assert(depth_ <= kept_);
    if (floor > 0 || depth_ == 0) return steps_[depth_].rows;
    return weigh(steps_[depth_].selected, ALL);
  }

  FCA_NOINLINE void add_step() { steps_.push_back(steps_[0]); }

  static constexpr size_t STEPS_PER_SELECTION = 2;
  static constexpr size_t CHUNKS_PER_STEP = 3;

  Table& table_;
  std::vector<Step> steps_;
  size_t kept_ = 0;
  size_t depth_ = 0;
};

}  // namespace fca
