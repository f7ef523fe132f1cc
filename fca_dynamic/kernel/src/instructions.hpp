// The two tests that inner loops spend their time in, for each instruction set, and the choice
// among those sets at run time.
#pragma once

#include "bits.hpp"

#if defined(FCA_GNU) && defined(__x86_64__)
#include <immintrin.h>
#define FCA_X86 1
#define FCA_AVX2 __attribute__((target("popcnt,bmi,bmi2,avx2")))
#define FCA_AVX512 __attribute__((target("popcnt,bmi,bmi2,avx2,avx512f")))
#endif

namespace fca {

constexpr size_t BLOCK = 16;  // sets tested at once
constexpr size_t LANES = 8;   // words tested at once; arrays of slices are padded to this

// `match` tells which of BLOCK sets have at most Slack (0 or 1) attributes in `mask`; set i
// answers in bit i * spacing(w). `meeting` tells which of the `wanted` among n words meet `bits`.
struct Portable {
  template <class W>
  static constexpr size_t spacing(W) { return 1; }

  template <int Slack, class W>
  static Word match(W w, const Word* sets, const Word* mask) {
    Word hits = 0;
    for (size_t i = 0; i < BLOCK; i++, sets += w) {
      Word seen = 0, twice = 0;
      for (size_t j = 0; j < w; j++) {
        Word part = sets[j] & mask[j];
        twice |= (part & (part - 1)) | Word((seen != 0) & (part != 0));
        seen |= part;
      }
      hits |= Word(!(Slack ? twice : seen)) << i;
    }
    return hits;
  }

  static Word meeting(const Word* words, size_t, Word bits, Word wanted) {
    Word found = 0;
    for (; wanted; wanted &= wanted - 1) {
      size_t a = lowest(wanted);
      found |= Word((words[a] & bits) != 0) << a;
    }
    return found;
  }
};

#ifdef FCA_X86
// Builds both tests from `Lanes::clear`, which tells which of LANES words are zero once masked
// (even and odd words have a mask each) and, with Slack, once their lowest bit is gone too.
template <class Lanes>
struct Vector {
  template <class W>
  static constexpr size_t spacing(W) { return W::fixed == 2 ? 2 : 1; }

  template <int Slack, class W>
  static Word match(W w, const Word* sets, const Word* mask) {
    if constexpr (!W::fixed) return Portable::match<Slack>(w, sets, mask);
    Word none = 0, few = 0;
    for (size_t i = 0; i < BLOCK * W::fixed; i += LANES) {
      none |= Lanes::template clear<0>(sets + i, mask[0], mask[w - 1]) << i;
      few |= Lanes::template clear<Slack>(sets + i, mask[0], mask[w - 1]) << i;
    }
    return W::fixed == 1 ? few : few & few >> 1 & (none | none >> 1) & 0x55555555;
  }

  static Word meeting(const Word* words, size_t n, Word bits, Word wanted) {
    Word missed = 0;
    for (size_t i = 0; i < n; i += LANES)
      missed |= Lanes::template clear<0>(words + i, bits, bits) << i;
    return wanted & ~missed;
  }
};

struct Avx2Lanes {
  template <int Slack>
  FCA_AVX2 static Word clear(const Word* words, Word even, Word odd) {
    const __m256i mask = _mm256_set_epi64x(odd, even, odd, even);
    Word result = 0;
    for (size_t i = 0; i < LANES; i += 4) {
      __m256i x = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(words + i));
      x = _mm256_and_si256(x, mask);
      if (Slack) x = _mm256_and_si256(x, _mm256_add_epi64(x, _mm256_set1_epi64x(-1)));
      x = _mm256_cmpeq_epi64(x, _mm256_setzero_si256());
      result |= Word(_mm256_movemask_pd(_mm256_castsi256_pd(x))) << i;
    }
    return result;
  }
};

struct Avx512Lanes {
  template <int Slack>
  FCA_AVX512 static Word clear(const Word* words, Word even, Word odd) {
    const __m512i mask = _mm512_set4_epi64(odd, even, odd, even);
    __m512i x = _mm512_loadu_si512(words);
    if (!Slack) return _mm512_testn_epi64_mask(x, mask);
    x = _mm512_and_si512(x, mask);
    return _mm512_testn_epi64_mask(x, _mm512_add_epi64(x, _mm512_set1_epi64(-1)));
  }
};

using Avx2 = Vector<Avx2Lanes>;
using Avx512 = Vector<Avx512Lanes>;

// Flattening compiles all that `f` calls for the wider instructions too.
template <class F>
FCA_AVX2 __attribute__((flatten, noinline)) void compiled_for(Avx2, F&& f) { f(); }
template <class F>
FCA_AVX512 __attribute__((flatten, noinline)) void compiled_for(Avx512, F&& f) { f(); }
#endif

template <class F>
void compiled_for(Portable, F&& f) { f(); }

// 0 for portable code, 1 for AVX2, 2 for AVX-512.
inline int best_level() {
#ifdef FCA_X86
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
    return __builtin_cpu_supports("avx512f") ? 2 : 1;
#endif
  return 0;
}

inline int level = best_level();

// Calls f(width, instructions), compiled for those instructions.
template <class F>
void tuned(size_t words, F&& f) {
  with_width(words, [&](auto w) {
    auto call = [&](auto isa) { compiled_for(isa, [&] { f(w, isa); }); };
#ifdef FCA_X86
    if (level == 2) return call(Avx512{});
    if (level == 1) return call(Avx2{});
#endif
    call(Portable{});
  });
}

}  // namespace fca
