// The rows of a table, stored by row and by column in memory proportional to the crosses.
#pragma once

#include "columns.hpp"
#include "family.hpp"

namespace fca {

// Rows in numbered slots, of which some are vacant. It is immutable: an edit copies the blocks that
// it touches, and shares the others.
class Rows {
 public:
  // A column of a block has as many words as a word has bits, so one word can mark those in use.
  static constexpr size_t BLOCK_WORDS = WORD_BITS;
  static constexpr size_t BLOCK_SLOTS = WORD_BITS * BLOCK_WORDS;

  // What some slots hold from now on. They are ascending, and a vacated one has an empty row.
  struct Changes {
    std::vector<size_t> slots;
    std::vector<char> filled;
    Lists rows;

    // Adds a row, or vacates the slot for a null `row`.
    void add(size_t slot, const Word* row, size_t words);
  };

  explicit Rows(size_t width);
  // Makes a row of the codes up to each end. A negative position drops its code.
  static Rows from_codes(size_t width, List codes, List ends, const std::vector<long>& positions,
                         InterruptPoller& poller);
  Rows edited(const Changes& changes, InterruptPoller& poller) const;
  Rows appended(Lists rows, InterruptPoller& poller) const;
  // Appends rows by sharing their blocks, which needs a last block here that is full.
  Rows with_blocks_of(const Rows& more) const;
  // Returns the same slots on another number of attributes. Those past it are dropped.
  Rows resized(size_t new_width, InterruptPoller& poller) const;
  // Returns the same slots without some attributes that no row has. The others move up.
  Rows without_empty(const Words& dropped, InterruptPoller& poller) const;
  // Returns the same slots, in which the attribute `place` is the negation of `source`.
  Rows with_negation(size_t source, size_t place, InterruptPoller& poller) const;
  // Returns the same slots, with the negations of some attributes put in before `place`.
  Rows with_negations(const std::vector<size_t>& sources, size_t place,
                      InterruptPoller& poller) const;

  size_t size() const { return size_; }
  size_t slots() const { return slots_; }
  size_t crosses() const { return crosses_; }
  size_t count(size_t a) const { return counts_[a]; }
  bool filled(size_t slot) const {
    return slot < slots_ && has(blocks_[slot / BLOCK_SLOTS]->filled, slot % BLOCK_SLOTS);
  }

  List list(size_t slot) const { return blocks_[slot / BLOCK_SLOTS]->rows[slot % BLOCK_SLOTS]; }

  template <class W>
  void read(W w, size_t slot, Word* row) const {
    blocks_[slot / BLOCK_SLOTS]->read(w, slot % BLOCK_SLOTS, row);
  }

  // Visits the attributes of a row that are `wanted`.
  template <class F>
  void each_attribute(size_t slot, const Word* wanted, F&& visit) const {
    for (const Number a : list(slot))
      if (has(wanted, a)) visit(a);
  }

  template <class F>
  void each_slot(F&& visit) const {
    for (size_t b = 0; b < blocks_.size(); b++)
      each(Width<BLOCK_WORDS>{}, blocks_[b]->filled, [&](size_t i) { visit(b * BLOCK_SLOTS + i); });
  }

  template <class W, class F>
  void each_row(W w, F&& visit) const {
    Set<W> row(w);
    for (const auto& block : blocks_)
      each(Width<BLOCK_WORDS>{}, block->filled, [&](size_t i) {
        block->read(w, i, row.data());
        visit(row.data());
      });
  }

  // Visits the slots whose row contains some attributes.
  template <class F>
  void each_slot_with(List attributes, F&& visit) const {
    Word extent[BLOCK_WORDS];
    for (size_t b = 0; b < blocks_.size(); b++) {
      const Word marks = blocks_[b]->select(attributes, extent);
      each(Width<1>{}, &marks, [&](size_t j) {
        const size_t first = b * BLOCK_SLOTS + j * WORD_BITS;
        each(Width<1>{}, extent + j, [&](size_t i) { visit(first + i); });
      });
    }
  }

  // One word of a set of slots.
  struct ExtentWord {
    Word slots = 0;
    Number index = UINT32_MAX;
  };

  // Returns the first word from the index `from` on in which a row contains some attributes, or
  // else a word without slots. It is fastest if rare attributes come first.
  ExtentWord next_word_with(List attributes, size_t from) const;
  void put_rarest_first(Numbers& attributes) const;
  // Returns the slots of the rows from the `begin`th up to the `end`th.
  std::vector<size_t> slots_between(size_t begin, size_t end) const;
  // Sets the bit of each slot that has an attribute, in words that are zero so far.
  void read_column(size_t a, Word* column) const;
  // Returns a bit for each slot whose row contains `set`.
  Words extent(const Word* set) const;
  // Counts the slots of an extent that have an attribute, from each cut up to the next.
  std::vector<size_t> counts_between(const Words& extent, size_t a,
                                     const std::vector<size_t>& cuts) const;
  // Appends the rows that contain some attributes.
  void collect(List attributes, std::vector<List>& found) const;
  Words close(const Word* set) const;
  // Appends to ascending attributes all others that follow, unless no row has them: that returns
  // false. The row in the slot `ignored` does not count.
  bool close(Numbers& attributes, size_t ignored = SIZE_MAX) const;
  size_t support(Numbers attributes) const;
  // Returns whether a row has some attributes and lacks `d`. It is fastest if rare ones come first.
  bool refutes(List attributes, size_t d) const;
  // Returns the attributes that at least so many of the rows with some others have.
  Numbers companions(List attributes, size_t least) const;
  // Returns a hash of each row, given a key for each attribute.
  Numbers hashes(List keys) const;

  size_t width;
  size_t words;

 private:
  struct Block {
    Lists rows;
    Word filled[BLOCK_WORDS] = {};
    // The rows again as words, where that takes little memory. Otherwise `dense_words` is 0.
    Words dense;
    size_t dense_words = 0;
    // A column that is not empty is a word that marks its words in use, and then those words.
    Numbers column_starts{0};
    Words columns;

    template <class W>
    void read(W w, size_t i, Word* row) const {
      if (dense_words == w) {
        for (size_t j = 0; j < w; j++) row[j] = dense[i * w + j];
        return;
      }
      for (size_t j = 0; j < w; j++) row[j] = 0;
      toggle_each(rows[i], row);
    }

    // Returns the stored column of an attribute.
    const Word* column(size_t a) const;
    // Sets the words in use of a column, and leaves the others of `out` as they are.
    void read_column(size_t a, Word* out) const;
    // Sets the words of `extent` in which some slot has all `attributes`, and returns their marks.
    Word select(List attributes, Word* extent) const;
    ExtentWord next_word_with(List attributes, size_t from) const;
    // Returns whether every slot of what `select` gave has an attribute.
    bool all_have(size_t a, Word marks, const Word* extent) const;
    // Makes the columns from `old` ones and the crosses that differ, each as a `Cross` number.
    void toggle_columns(const Block& old, Words& crosses, size_t width);
    // Appends the columns of `old` that come next, up to `end`.
    void copy_columns(const Block& old, size_t end);
  };

  Numbers rarest_first(const Word* set) const;
  Block edit_block(const Block& old, const Changes& changes, size_t begin, size_t end);
  bool is_dense_run(const Changes& changes, size_t begin, size_t end) const;
  Block new_block(const Changes& changes, size_t begin, size_t end);
  void store_dense_rows(Block& block, const Block& old, Slice<size_t> changed_slots) const;

  std::vector<std::shared_ptr<const Block>> blocks_;
  Numbers counts_;
  size_t size_ = 0;
  size_t slots_ = 0;
  size_t crosses_ = 0;
};

// One step of the generator SplitMix64, after which every bit depends on all the others.
inline Word mixed(Word x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

// Returns where each attribute stands once the `dropped` ones are gone.
inline Numbers positions_without(const Words& dropped, size_t width) {
  Numbers positions(width + 1);  // the last one is the new width
  for (size_t a = 0; a < width; a++) positions[a + 1] = positions[a] + !has(dropped.data(), a);
  return positions;
}

// Whole columns as plain bit arrays, each gathered from the blocks at its first use.
class ColumnCache {
 public:
  explicit ColumnCache(const Rows& rows)
      : length(words_for(rows.slots())), rows_(rows), columns_(rows.width) {}

  const Chunk* chunks(size_t a) { return columns_[a].empty() ? gather(a) : columns_[a].data(); }
  const Word* operator[](size_t a) { return chunks(a)->words(); }

  const size_t length;  // in words

 private:
  const Chunk* gather(size_t a);

  const Rows& rows_;
  std::vector<std::vector<Chunk>> columns_;
};

// Returns how many bits two arrays share.
size_t count_common(const Word* a, const Word* b, size_t length);
// Stores the bits that two arrays share, and returns whether there are any. `out` may be either.
bool intersect(Word* out, const Word* a, const Word* b, size_t length);

// Returns whether `a` has a bit that `b` lacks.
inline bool exceeds(const Word* a, const Word* b, size_t length) {
  for (size_t i = 0; i < length; i++)
    if (a[i] & ~b[i]) return true;
  return false;
}

}  // namespace fca
