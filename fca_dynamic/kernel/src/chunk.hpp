// One bit for each of 512 sets.
#pragma once

#include "bits.hpp"

namespace fca {

// A compiler's own vectors become the widest instructions that the caller is compiled for.
#ifdef FCA_GNU
using Lane = Word __attribute__((vector_size(32)));
#else
using Lane = Word;
#endif

struct alignas(64) Chunk {
  static constexpr size_t WORDS = 8;
  static constexpr size_t SETS = WORDS * WORD_BITS;
  static constexpr size_t LANES = WORDS * sizeof(Word) / sizeof(Lane);
  Lane lanes[LANES];

  Word* words() { return reinterpret_cast<Word*>(lanes); }
  const Word* words() const { return reinterpret_cast<const Word*>(lanes); }

  // The chunk whose lanes `make(lane, i)` sets.
  template <class F>
  static Chunk of(F&& make) {
    Chunk result;
    for (size_t i = 0; i < LANES; i++) make(result.lanes[i], i);
    return result;
  }

  Chunk operator&(const Chunk& b) const {
    return of([&](Lane& out, size_t i) { out = lanes[i] & b.lanes[i]; });
  }
  Chunk operator|(const Chunk& b) const {
    return of([&](Lane& out, size_t i) { out = lanes[i] | b.lanes[i]; });
  }
  Chunk operator~() const {
    return of([&](Lane& out, size_t i) { out = ~lanes[i]; });
  }
  bool any() const {
    Lane united = lanes[0];
    for (size_t i = 1; i < LANES; i++) united |= lanes[i];
    const Word* parts = reinterpret_cast<const Word*>(&united);
    Word bits = 0;
    for (size_t j = 0; j < WORDS / LANES; j++) bits |= parts[j];
    return bits != 0;
  }
  static Chunk full() { return ~Chunk{}; }

  // Visits the positions below `size` that are set.
  template <class F>
  void each(size_t size, F&& visit) const {
    for (size_t j = 0; j < WORDS && j * WORD_BITS < size; j++)
      for (Word rest = words()[j] & low_bits(size - j * WORD_BITS); rest; rest &= rest - 1)
        visit(j * WORD_BITS + lowest(rest));
  }
};

inline size_t chunks_for(size_t sets) { return (sets + Chunk::SETS - 1) / Chunk::SETS; }

}  // namespace fca
