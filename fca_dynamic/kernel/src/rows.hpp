// The rows of a table, stored by row and by column in memory proportional to the crosses.
#pragma once

#include <string>

#include "columns.hpp"
#include "family.hpp"

namespace fca {

// A list of sets, each stored as its words that are not zero.
class SparseSets {
 public:
  size_t size() const { return starts_.size() - 1; }

  // Calls visit(position, word) for the stored words of set i.
  template <class F>
  void each_word(size_t i, F&& visit) const {
    for (size_t k = starts_[i], end = starts_[i + 1]; k < end; k++)
      visit(size_t(positions_[k]), words_[k]);
  }

  template <class W>
  void read(W w, size_t i, Word* set) const {
    const size_t start = starts_[i];
    if (W::fixed && starts_[i + 1] - start == w) {
      for (size_t j = 0; j < w; j++) set[j] = words_[start + j];
      return;
    }
    for (size_t j = 0; j < w; j++) set[j] = 0;
    each_word(i, [&](size_t j, Word word) { set[j] = word; });
  }

  void push(const Word* set, size_t words);
  // Appends the sets of `from` that come next, up to `end`. Those past its last are empty.
  void catch_up(const SparseSets& from, size_t end);
  void reserve(const SparseSets& like, size_t more);

 private:
  std::vector<std::uint32_t> starts_{0}, positions_;
  Words words_;
};

// Rows in numbered slots, of which some are vacant. It is immutable: an edit copies the blocks that
// it touches, and shares the others.
class Rows {
 public:
  static constexpr size_t BLOCK_WORDS = 64, BLOCK_SLOTS = 64 * BLOCK_WORDS;

  // What slots hold from now on. They are ascending, and a vacated one has an empty row.
  struct Changes {
    std::vector<size_t> slots;
    std::vector<char> filled;
    SparseSets rows;

    void add(size_t slot, const Word* row, size_t words);
  };

  explicit Rows(size_t width);
  Rows edited(const Changes& changes, InterruptPoller& poller) const;

  size_t size() const { return size_; }
  size_t slots() const { return slots_; }
  size_t crosses() const { return crosses_; }
  size_t count(size_t a) const { return counts_[a]; }
  bool filled(size_t slot) const {
    return slot < slots_ && has(blocks_[slot / BLOCK_SLOTS]->filled, slot % BLOCK_SLOTS);
  }

  template <class W>
  void read(W w, size_t slot, Word* row) const {
    blocks_[slot / BLOCK_SLOTS]->rows.read(w, slot % BLOCK_SLOTS, row);
  }

  // Visits the attributes of a row that are `wanted`.
  template <class F>
  void each_attribute(size_t slot, const Word* wanted, F&& visit) const {
    blocks_[slot / BLOCK_SLOTS]->rows.each_word(slot % BLOCK_SLOTS, [&](size_t j, Word word) {
      for (word &= wanted[j]; word; word &= word - 1) visit(j * 64 + lowest(word));
    });
  }

  template <class W, class F>
  void each_row(W w, F&& visit) const {
    Set<W> row(w);
    for (const auto& block : blocks_)
      each(Width<BLOCK_WORDS>{}, block->filled, [&](size_t i) {
        block->rows.read(w, i, row.data());
        visit(row.data());
      });
  }

  // Sets the bit of each slot that has an attribute, in words that are zero so far.
  void read_column(size_t a, Word* column) const;
  // Returns a bit for each slot whose row contains `set`.
  Words extent(const Word* set) const;
  Words close(const Word* set) const;

  std::string tobytes() const;
  static Rows frombytes(size_t width, const unsigned char* bytes, size_t n, InterruptPoller&);

  size_t width, words;

 private:
  struct Block {
    SparseSets rows, columns;
    Word filled[BLOCK_WORDS] = {};

    // Fills `extent` with the slots that contain `attributes`. Returns whether there are any.
    bool select(const std::vector<size_t>& attributes, Word* extent) const;
  };

  std::vector<size_t> rarest_first(const Word* set) const;
  Block edit_block(const Block& old, const Changes& changes, size_t begin, size_t end);

  std::vector<std::shared_ptr<const Block>> blocks_;
  std::vector<std::uint32_t> counts_;
  size_t size_ = 0, slots_ = 0, crosses_ = 0;
};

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
