// Sorts by columns, and joins columns into lines of text. kernel/python/columns.py documents both.
#pragma once

#include <string_view>

#include "interrupts.hpp"
#include "lists.hpp"

namespace fca {

// A column to sort by, which has either whole numbers or reals.
struct SortKey {
  const Number* whole_numbers;
  const double* reals;
  bool descending;

  // Returns a value by which the column sorts in ascending order.
  double at(size_t position) const {
    const double value = reals ? reals[position] : whole_numbers[position];
    return descending ? -value : value;
  }
};

Numbers order_by(const std::vector<SortKey>& keys, size_t size, InterruptPoller&);

using Texts = std::vector<std::string_view>;

// A part of every line.
struct Piece {
  enum class Kind { SAME_TEXT, TEXTS, SETS };

  Kind kind;
  Texts texts;  // one; one for each line; or how each name is written alone
  // The rest is for sets, as in kernel/spelling.py. Their codes and ends have been checked.
  List codes;
  List ends;
  Texts among_others;
  std::string_view empty;
  std::string_view opening;
  std::string_view separator;
  std::string_view closing;
};

// Returns the digits of some counts, which lie in `buffer`.
Texts spell_counts(List counts, std::string& buffer);

constexpr size_t LONGEST_REAL = 32;  // characters
// Writes a real as Python's `repr` does, and returns its length; or returns 0 to leave it to
// Python.
size_t spell_real(double real, char* text);

std::string join_lines(size_t lines, const std::vector<Piece>& pieces, InterruptPoller&);

}  // namespace fca
