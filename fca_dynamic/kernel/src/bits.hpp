// Sets of attributes as packed words. A set is `w` words, least significant first.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <type_traits>
#include <vector>

#if defined(__GNUC__) && !defined(FCA_PLAIN_CXX)
#define FCA_GNU 1
#define FCA_NOINLINE __attribute__((noinline))
#else
#define FCA_NOINLINE
#endif

namespace fca {

using std::size_t;
using Word = std::uint64_t;
using Words = std::vector<Word>;
constexpr size_t WORD_BITS = 64;

inline size_t popcount(Word x) {
#ifdef FCA_GNU
  return size_t(__builtin_popcountll(x));
#else
  x -= x >> 1 & 0x5555555555555555;
  x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
  return size_t(((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
#endif
}

inline size_t lowest(Word x) {
#ifdef FCA_GNU
  return size_t(__builtin_ctzll(x));
#else
  return popcount(~x & (x - 1));
#endif
}

inline size_t highest(Word x) {
#ifdef FCA_GNU
  return size_t(63 - __builtin_clzll(x));
#else
  for (int shift = 1; shift < WORD_BITS; shift *= 2) x |= x >> shift;
  return popcount(x) - 1;
#endif
}

inline void prefetch([[maybe_unused]] const void* address) {
#ifdef FCA_GNU
  __builtin_prefetch(address);
  __asm__ volatile("");  // or a loop of nothing but prefetches is optimised away
#endif
}

inline void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

inline size_t words_for(size_t bits) { return (bits + 63) / WORD_BITS; }
inline Word bit(size_t i) { return Word(1) << i % WORD_BITS; }
inline Word low_bits(size_t n) { return n >= WORD_BITS ? ~Word(0) : bit(n) - 1; }
inline bool has(const Word* set, size_t i) { return set[i / WORD_BITS] >> i % WORD_BITS & 1; }

// The number of words in a set: a compile-time constant unless N is 0, so that loops unroll.
template <size_t N>
struct Width {
  static constexpr size_t fixed = N;
  size_t words;
  constexpr operator size_t() const { return N ? N : words; }
};

// Returns `f(width)`, compiled for a fixed width where the sets are narrow.
template <class F>
auto with_width(size_t words, F&& f) {
  if (words == 1) return f(Width<1>{1});
  if (words == 2) return f(Width<2>{2});
  return f(Width<0>{words});
}

using AnyWidth = Width<0>;

inline Words everything(size_t width) {
  Words set(words_for(width));
  for (size_t i = 0; i < set.size(); i++) set[i] = low_bits(width - i * WORD_BITS);
  return set;
}

// Sets are ordered as the numbers that they spell.
template <class W>
bool less(W w, const Word* a, const Word* b) {
  size_t i = w - 1;
  while (i && a[i] == b[i]) i--;
  return a[i] < b[i];
}

template <class W>
bool equal(W w, const Word* a, const Word* b) {
  Word differ = 0;
  for (size_t i = 0; i < w; i++) differ |= a[i] ^ b[i];
  return !differ;
}

template <class W>
bool meets(W w, const Word* a, const Word* b) {
  Word shared = 0;
  for (size_t i = 0; i < w; i++) shared |= a[i] & b[i];
  return shared != 0;
}

template <class W>
bool subset(W w, const Word* a, const Word* b) {
  Word outside = 0;
  for (size_t i = 0; i < w; i++) outside |= a[i] & ~b[i];
  return !outside;
}

template <class W>
size_t count(W w, const Word* set) {
  size_t total = 0;
  for (size_t i = 0; i < w; i++) total += popcount(set[i]);
  return total;
}

// Returns a hash whose high bits are well mixed.
template <class W>
Word hash(W w, const Word* set) {
  Word mixed = 0;
  for (size_t i = 0; i < w; i++) mixed = (mixed ^ mixed >> 29 ^ set[i]) * 0x9e3779b97f4a7c15;
  return (mixed ^ mixed >> 32) * 0x9e3779b97f4a7c15;
}

template <class W, class F>
void each(W w, const Word* set, F&& visit) {
  for (size_t i = 0; i < w; i++)
    for (Word rest = set[i]; rest; rest &= rest - 1) visit(i * WORD_BITS + lowest(rest));
}

// Returns the lowest member of `a` that `b` lacks, or a number past every attribute.
template <class W>
size_t lowest_outside(W w, const Word* a, const Word* b) {
  for (size_t i = 0; i < w; i++)
    if (const Word part = a[i] & ~b[i]) return i * WORD_BITS + lowest(part);
  return w * WORD_BITS;
}

template <class W>
void append(W w, Words& sets, const Word* set) {
  for (size_t i = 0; i < w; i++) sets.push_back(set[i]);
}

// A set to compute with. It lives in registers when its width is fixed.
template <class W>
class Set {
 public:
  explicit Set(W w) : w_(w), words_{} {
    if constexpr (!W::fixed) words_.resize(w);
  }
  Set(W w, const Word* from) : Set(w) { assign(from); }

  operator const Word*() const { return words_.data(); }
  Word* data() { return words_.data(); }
  Word& word(size_t i) { return words_[i]; }

  void assign(const Word* other) {
    for (size_t i = 0; i < w_; i++) words_[i] = other[i];
  }
  void store(Word* to) const {
    for (size_t i = 0; i < w_; i++) to[i] = words_[i];
  }
  void assign_complement(const Word* other) {
    for (size_t i = 0; i < w_; i++) words_[i] = ~other[i];
  }
  void unite(const Word* other) {
    for (size_t i = 0; i < w_; i++) words_[i] |= other[i];
  }
  void intersect(const Word* other) {
    for (size_t i = 0; i < w_; i++) words_[i] &= other[i];
  }
  void subtract(const Word* other) {
    for (size_t i = 0; i < w_; i++) words_[i] &= ~other[i];
  }
  // Unites the entries of `table`, which has one set an attribute, for the members of `keys`.
  void unite_each(const Word* keys, const Words& table) {
    each(w_, keys, [&](size_t a) { unite(&table[a * w_]); });
  }
  void add(size_t a) { words_[a / WORD_BITS] |= bit(a); }
  void remove(size_t a) { words_[a / WORD_BITS] &= ~bit(a); }
  // Removes and returns the lowest member, of which there must be one.
  size_t pop() {
    size_t i = 0;
    while (i + 1 < w_ && !words_[i]) i++;
    const size_t a = i * WORD_BITS + lowest(words_[i]);
    words_[i] &= words_[i] - 1;
    return a;
  }
  void clear() { std::fill(words_.begin(), words_.end(), Word(0)); }
  bool any() const { return meets(w_, words_.data(), words_.data()); }

 private:
  W w_;
  std::conditional_t<W::fixed != 0, std::array<Word, W::fixed>, Words> words_;
};

}  // namespace fca
