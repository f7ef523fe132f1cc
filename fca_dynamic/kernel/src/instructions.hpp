// The few steps that inner loops spend their time in, for each instruction set, and the choice
// among those sets at run time.
#pragma once

#include "chunk.hpp"

#if defined(FCA_GNU) && defined(__x86_64__)
#include <immintrin.h>
#define FCA_X86 1
#define FCA_AVX2 __attribute__((target("popcnt,bmi,bmi2,avx2")))
#define FCA_AVX512 __attribute__((target("popcnt,bmi,bmi2,avx2,avx512f")))
#endif

namespace fca {

constexpr size_t BLOCK = 16;  // sets tested at once; their arrays are padded to this

// `match` tells which of BLOCK sets have at most Slack (0 or 1) attributes in `mask`; set i
// answers in bit i * spacing(w). `intersect` stores the rows that two chunks share, and tells
// whether there are any.
struct Portable {
  template <class W>
  static constexpr size_t spacing(W) {
    return 1;
  }

  template <int Slack, class W>
  static Word match(W w, const Word* sets, const Word* mask) {
    Word hits = 0;
    for (size_t i = 0; i < BLOCK; i++, sets += w) {
      Word seen = 0;
      Word twice = 0;
      for (size_t j = 0; j < w; j++) {
        Word part = sets[j] & mask[j];
        twice |= (part & (part - 1)) | Word((seen != 0) & (part != 0));
        seen |= part;
      }
      hits |= Word(!(Slack ? twice : seen)) << i;
    }
    return hits;
  }

  static bool intersect(Chunk& out, const Chunk& a, const Chunk& b) {
    Chunk both;
    Word any = 0;
    for (size_t i = 0; i < Chunk::WORDS; i++) {
      both.words()[i] = a.words()[i] & b.words()[i];
      any |= both.words()[i];
    }
    out = both;
    return any != 0;
  }

  // Returns how many bits two arrays share.
  static size_t count_common(const Word* a, const Word* b, size_t length) {
    size_t total = 0;
    for (size_t i = 0; i < length; i++) total += popcount(a[i] & b[i]);
    return total;
  }
};

#ifdef FCA_X86
struct Vector {
  template <class W>
  static constexpr size_t spacing(W) {
    return W::fixed == 2 ? 2 : 1;
  }

  // The sets that match, from the words with no attribute in the mask and those with few enough.
  template <class W>
  static Word matching(W, Word none, Word few) {
    return W::fixed == 1 ? few : few & few >> 1 & (none | none >> 1) & 0x55555555;
  }
};

struct Avx2 : Vector {
  FCA_AVX2 static __m256i load(const Word* words) {
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(words));
  }
  FCA_AVX2 static Word zeros(__m256i x) {
    return Word(_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(x, __m256i{}))));
  }

  template <int Slack, class W>
  FCA_AVX2 static Word match(W w, const Word* sets, const Word* mask) {
    if constexpr (!W::fixed) return Portable::match<Slack>(w, sets, mask);
    const __m256i masks = _mm256_set_epi64x(mask[w - 1], mask[0], mask[w - 1], mask[0]);
    Word none = 0;
    Word few = 0;
    for (size_t i = 0; i < BLOCK * W::fixed; i += 4) {
      const __m256i x = load(sets + i) & masks;
      none |= zeros(x) << i;
      few |= zeros(Slack ? x & _mm256_add_epi64(x, _mm256_set1_epi64x(-1)) : x) << i;
    }
    return matching(w, none, few);
  }

  FCA_AVX2 static bool intersect(Chunk& out, const Chunk& a, const Chunk& b) {
    const __m256i low = load(a.words()) & load(b.words()),
                  high = load(a.words() + 4) & load(b.words() + 4);
    _mm256_store_si256(reinterpret_cast<__m256i*>(out.words()), low);
    _mm256_store_si256(reinterpret_cast<__m256i*>(out.words() + 4), high);
    return !_mm256_testz_si256(low | high, low | high);
  }

  // Returns how many bits two arrays share. The vector loop looks up the count of each half byte.
  FCA_AVX2 static size_t count_common(const Word* a, const Word* b, size_t length) {
    size_t total = 0;
    size_t i = 0;
    if (length >= 16) {
      const __m256i counts = _mm256_set_epi64x(0x0403030203020201, 0x0302020102010100,
                                               0x0403030203020201, 0x0302020102010100);
      const __m256i half = _mm256_set1_epi8(15);
      __m256i sums{};
      for (; i + 16 <= length; i += 16) {
        __m256i bytes{};
        for (size_t k = i; k < i + 16; k += 4) {
          const __m256i x = load(a + k) & load(b + k);
          bytes = _mm256_add_epi8(bytes, _mm256_shuffle_epi8(counts, x & half));
          bytes =
              _mm256_add_epi8(bytes, _mm256_shuffle_epi8(counts, _mm256_srli_epi16(x, 4) & half));
        }
        sums = _mm256_add_epi64(sums, _mm256_sad_epu8(bytes, __m256i{}));
      }
      total = size_t(sums[0] + sums[1] + sums[2] + sums[3]);
    }
    for (; i < length; i++) total += size_t(__builtin_popcountll(a[i] & b[i]));
    return total;
  }
};

struct Avx512 : Vector {
  template <int Slack, class W>
  FCA_AVX512 static Word match(W w, const Word* sets, const Word* mask) {
    if constexpr (!W::fixed) return Portable::match<Slack>(w, sets, mask);
    const __m512i masks = _mm512_set4_epi64(mask[w - 1], mask[0], mask[w - 1], mask[0]);
    Word none = 0;
    Word few = 0;
    for (size_t i = 0; i < BLOCK * W::fixed; i += 8) {
      const __m512i x = _mm512_loadu_si512(sets + i) & masks;
      const __m512i fewer = Slack ? _mm512_add_epi64(x, _mm512_set1_epi64(-1)) : x;
      none |= Word(_mm512_testn_epi64_mask(x, x)) << i;
      few |= Word(_mm512_testn_epi64_mask(x, fewer)) << i;
    }
    return matching(w, none, few);
  }

  FCA_AVX512 static bool intersect(Chunk& out, const Chunk& a, const Chunk& b) {
    const __m512i both = _mm512_load_si512(a.words()) & _mm512_load_si512(b.words());
    _mm512_store_si512(out.words(), both);
    return _mm512_test_epi64_mask(both, both) != 0;
  }
};

// Flattening compiles all that `f` calls for the wider instructions too.
template <class F>
FCA_AVX2 __attribute__((flatten, noinline)) void compiled_for(Avx2, F&& f) {
  f();
}
template <class F>
FCA_AVX512 __attribute__((flatten, noinline)) void compiled_for(Avx512, F&& f) {
  f();
}
#endif

template <class F>
void compiled_for(Portable, F&& f) {
  f();
}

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

// Calls f(instructions), compiled for a processor that counts bits in one step if this is one.
template <class F>
void with_fast_counting(F&& f) {
#ifdef FCA_X86
  if (level > 0) return compiled_for(Avx2{}, [&] { f(Avx2{}); });
#endif
  f(Portable{});
}

// Calls f(width, instructions), compiled for those instructions. Each combination is compiled
// apart, so those that gain little are left out: AVX-512 for wide sets, and fixed widths for the
// few x86 processors without AVX2. Without `Widest`, AVX-512 is left out altogether.
template <bool Widest = true, class F>
void with_best_instructions(size_t words, F&& f) {
#ifdef FCA_X86
  if (level == 0) return f(Width<0>{words}, Portable{});
  with_width(words, [&](auto w) {
    if constexpr (Widest && decltype(w)::fixed != 0)
      if (level == 2) return compiled_for(Avx512{}, [&] { f(w, Avx512{}); });
    compiled_for(Avx2{}, [&] { f(w, Avx2{}); });
  });
#else
  with_width(words, [&](auto w) { f(w, Portable{}); });
#endif
}

}  // namespace fca
