// Sets turned on their side, so that one operation asks hundreds of them about one attribute.
#pragma once

#include <utility>

#include "instructions.hpp"

namespace fca {

// One round of transposing: swaps the corners of each square of 2 * Half bits.
template <size_t Half>
void swap_corners(Chunk* square, Word low) {
  for (size_t start = 0; start < WORD_BITS; start += 2 * Half)
    for (size_t r = start; r < start + Half; r++)
      for (size_t i = 0; i < Chunk::LANES; i++) {
        Lane& a = square[r].lanes[i];
        Lane& b = square[r + Half].lanes[i];
        const Lane differ = (a >> Half ^ b) & low;
        a ^= differ << Half;
        b ^= differ;
      }
  if constexpr (Half > 1) swap_corners<Half / 2>(square, low ^ low << Half / 2);
}

// Gives `square[a]` the positions, among up to 512 words `stride` apart, that have bit a.
inline void transpose(const Word* words, size_t stride, size_t n, Chunk* square) {
  std::fill_n(square, WORD_BITS, Chunk{});
  for (size_t j = 0; j * WORD_BITS < n; j++)
    for (size_t r = 0, end = std::min<size_t>(WORD_BITS, n - j * WORD_BITS); r < end; r++)
      square[r].words()[j] = words[(j * WORD_BITS + r) * stride];
  swap_corners<32>(square, low_bits(32));
}

// Up to 512 sets: for each attribute, which of them have it.
template <class W>
class Batch {
 public:
  explicit Batch(W w) : present(w), w_(w), columns_(WORD_BITS * w) {}

  void load(const Word* sets, size_t n) {
    each(w_, present, [&](size_t a) { columns_[a] = Chunk{}; });
    present.clear();
    for (size_t i = 0; i < n; i++) present.unite(sets + i * w_);
    for (size_t j = 0; j < w_; j++) {
      Chunk* square = &columns_[WORD_BITS * j];
      if (n * 4 > Chunk::SETS && popcount(present.word(j)) > 4) {
        transpose(sets + j, w_, n, square);
        continue;
      }
      for (size_t i = 0; i < n && present.word(j); i++)
        each(Width<1>{}, sets + i * w_ + j,
             [&](size_t a) { square[a].words()[i / WORD_BITS] |= bit(i); });
    }
  }

  Chunk& operator[](size_t a) { return columns_[a]; }

  // The sets that have all of `attributes`.
  Chunk having(const Word* attributes) const {
    Chunk holders = Chunk::full();
    each(w_, attributes, [&](size_t a) { holders = holders & columns_[a]; });
    return holders;
  }

  Set<W> present;  // the attributes whose column is not empty; whoever fills one adds it

 private:
  W w_;
  std::vector<Chunk> columns_;
};

// For each attribute, which of `size` sets have it.
class Columns {
 public:
  Columns() = default;
  Columns(size_t width, size_t size)
      : size_(size), length_(chunks_for(size)), chunks_(width * length_) {}

  size_t size() const { return size_; }
  size_t length() const { return length_; }
  const Chunk* operator[](size_t a) const { return chunks_.data() + a * length_; }
  Chunk* operator[](size_t a) { return chunks_.data() + a * length_; }
  Word word(size_t a, size_t i) const { return (*this)[a][i / 8].words()[i % 8]; }
  Word& word(size_t a, size_t i) { return chunks_[a * length_ + i / 8].words()[i % 8]; }

  // Fills the columns from as many sets as there is room for.
  template <class W>
  void load(W w, const Word* sets) {
    Batch<W> batch(w);
    for (size_t c = 0; c < length_; c++) {
      batch.load(sets + c * Chunk::SETS * w,
                 std::min<size_t>(Chunk::SETS, size_ - c * Chunk::SETS));
      each(w, batch.present, [&](size_t a) { (*this)[a][c] = batch[a]; });
    }
  }

  template <class W>
  void put(W w, size_t position, const Word* set) {
    each(w, set, [&](size_t a) { word(a, position / WORD_BITS) |= bit(position); });
  }

  // Returns the first `size` sets with only some attributes, renumbered in that order.
  FCA_NOINLINE Columns picked(const std::vector<size_t>& attributes, size_t size) const {
    Columns result(attributes.size(), size);
    for (size_t i = 0; i < attributes.size(); i++)
      std::copy_n((*this)[attributes[i]], result.length_, result[i]);
    return result;
  }

 private:
  size_t size_ = 0;
  size_t length_ = 0;
  std::vector<Chunk> chunks_;
};

// Groups of sets, one after another, each as its chunks that are not empty. It gets shorter as it
// narrows, and one loop narrows all the groups.
class Selection {
 public:
  FCA_NOINLINE explicit Selection(size_t room) : chunks_(room + 1), tags_(room + 1) {}

  size_t length() const { return size_; }
  const Chunk* chunks() const { return chunks_.data(); }
  // Returns where a chunk stands in a whole column.
  size_t place(size_t i) const { return tags_[i].place; }

  void select_first(size_t sets) {
    size_ = chunks_for(sets);
    for (size_t i = 0; i < size_ * 8; i++) {
      tags_[i / 8] = {std::uint32_t(i / 8), 0};
      chunks_[i / 8].words()[i % 8] = i * WORD_BITS < sets ? low_bits(sets - i * WORD_BITS) : 0;
    }
  }

  // Becomes the sets of `from`, which may be this one, that are in `column`. Returns how many
  // groups are left.
  template <class Isa>
  size_t narrow(Isa, const Selection& from, const Chunk* column) {
    const Chunk* in = from.chunks_.data();
    const Tag* in_tags = from.tags_.data();
    Chunk* out = chunks_.data();
    Tag* out_tags = tags_.data();
    size_t size = 0;
    size_t groups = 0;
    std::uint32_t last = ~std::uint32_t(0);
    for (size_t i = 0, n = from.size_; i < n; i++) {
      const Tag tag = in_tags[i];
      out_tags[size] = tag;
      const bool any = Isa::intersect(out[size], in[i], column[tag.place]);
      size += any;
      groups += any & (tag.group != last);
      last = any ? tag.group : last;
    }
    size_ = size;
    return groups;
  }

  // Appends the sets of `from` that are in `column` as one more group. Returns whether any are.
  template <class Isa>
  bool append(Isa, const Selection& from, const Chunk* column, size_t group) {
    const Chunk* in = from.chunks_.data();
    const Tag* in_tags = from.tags_.data();
    Chunk* out = chunks_.data();
    Tag* out_tags = tags_.data();
    size_t size = size_;
    for (size_t i = 0, n = from.size_; i < n; i++) {
      out_tags[size] = {in_tags[i].place, std::uint32_t(group)};
      size += Isa::intersect(out[size], in[i], column[in_tags[i].place]);
    }
    return std::exchange(size_, size) != size;
  }

  // How many sets there are. May stop counting at `enough`.
  size_t count(size_t enough) const {
    size_t total = 0;
    for (size_t i = 0; i < size_ && total < enough; i++)
      total += fca::count(Width<Chunk::WORDS>{}, chunks_[i].words());
    return total;
  }

  // Visits the positions of a few sets, the first among them, spread over the rest.
  template <class F>
  void sample(F&& visit) const {
    for (size_t i = 0; i < size_ && i < 16; i++) {
      const Word* words = chunks_[i].words();
      Word filled = 0;
      for (size_t j = 0; j < 8; j++) filled |= Word(words[j] != 0) << j;
      for (; filled; filled &= filled - 1) {
        const size_t j = lowest(filled);
        visit(size_t(tags_[i].place) * Chunk::SETS + j * WORD_BITS + lowest(words[j]));
      }
    }
  }

  // Visits the positions of its sets in order, for as long as `visit` returns true.
  template <class F>
  void each_while(F&& visit) const {
    for (size_t i = 0; i < size_; i++)
      for (size_t j = 0; j < 8; j++)
        for (Word rest = chunks_[i].words()[j]; rest; rest &= rest - 1)
          if (!visit(size_t(tags_[i].place) * Chunk::SETS + j * WORD_BITS + lowest(rest))) return;
  }

 private:
  struct Tag {
    std::uint32_t place;
    std::uint32_t group;
  };

  std::vector<Chunk> chunks_;
  std::vector<Tag> tags_;
  size_t size_ = 0;
};

}  // namespace fca
