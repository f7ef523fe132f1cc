// Finds the sets that lie within a given set, or nearly, by reading only a few of their columns.
#pragma once

#include "columns.hpp"
#include "sorted.hpp"

namespace fca {

// Beside the columns it has each set's size, in binary, one column a digit. A row has few of the
// attributes, so to count down those inside it reads far less than to look for those outside.
class Index {
 public:
  template <class W>
  Index(W w, Span sets) : present_(w) {
    size_t largest = 1;
    for (size_t i = 0; i < sets.size; i++) {
      largest = std::max(largest, count(w, sets.sets + i * w));
      for (size_t j = 0; j < w; j++) present_[j] |= sets.sets[i * w + j];
    }
    digits_ = highest(largest) + 1;
    columns_ = Columns(top_below(w, present_.data(), w * WORD_BITS), sets.size);
    columns_.load(w, sets.sets);
    sizes_.resize(digits_ * columns_.length());
    for (size_t c = 0; c < columns_.length(); c++)
      each(w, present_.data(), [&](size_t a) {
        Chunk carry = columns_[a][c];
        for (size_t k = c * digits_; k < (c + 1) * digits_; k++) {
          const Chunk digit = sizes_[k];
          sizes_[k] = digit ^ carry;
          carry = digit & carry;
        }
      });
  }

  // Which sets of a chunk contain one of the `cores`.
  template <class W>
  Chunk containing(W w, size_t c, Span cores) const {
    Chunk result{};
    for (const Word* core = cores.sets; core < cores.sets + cores.size * w; core += w) {
      if (!subset(w, core, present_.data())) continue;
      Chunk holders = Chunk::full();
      each(w, core, [&](size_t a) { holders = holders & columns_[a][c]; });
      result = result | holders;
    }
    return result;
  }

  template <class W>
  class Query {
   public:
    Query(W w, const Index& index, const Word* mask)
        : w_(w), index_(index), read_(w, index.present_.data()) {
      const size_t all = count(w, read_);
      read_.intersect(mask);
      const size_t outside = count(w, read_);
      counting_ = index.digits_ <= DIGITS && outside > 2 * (all - outside + DIGITS);
      if (counting_) {
        read_.assign(index.present_.data());
        read_.subtract(mask);
      }
    }

    void fetch(size_t first, size_t chunks) const {
      const size_t end = std::min(first + chunks, index_.columns_.length());
      each(w_, read_, [&](size_t a) {
        for (size_t c = first; c < end; c++) prefetch(index_.columns_[a][c].words());
      });
      for (size_t k = first * index_.digits_; counting_ && k < end * index_.digits_; k++)
        prefetch(index_.sizes_[k].words());
    }

    // Which sets of a chunk have at most Slack (0 or 1) attributes in the mask.
    template <int Slack>
    Chunk passing(size_t c) const {
      Chunk odd{};
      Chunk many{};
      if (counting_) {
        Chunk left[DIGITS] = {};
        for (size_t k = 0; k < DIGITS; k++)
          if (k < index_.digits_) left[k] = index_.sizes_[c * index_.digits_ + k];
        each(w_, read_, [&](size_t a) {
          Chunk borrow = index_.columns_[a][c];
          for (Chunk& digit : left) {
            digit = digit ^ borrow;
            borrow = borrow & digit;
          }
        });
        odd = left[0];
        for (size_t k = 1; k < DIGITS; k++) many = many | left[k];
      } else {
        each(w_, read_, [&](size_t a) {
          const Chunk column = index_.columns_[a][c];
          if (Slack) many = many | (odd & column);
          odd = odd | column;
        });
      }
      return ~(Slack ? many : many | odd);
    }

   private:
    static constexpr size_t DIGITS = 4;  // as many as stay in registers
    W w_;
    const Index& index_;
    Set<W> read_;
    bool counting_;
  };

 private:
  Words present_;
  Columns columns_;
  size_t digits_;
  std::vector<Chunk> sizes_;
};

}  // namespace fca
