// Which records agree on which columns. kernel/python/agreements.py explains it.
#pragma once

#include <map>
#include <optional>
#include <tuple>

#include "rows.hpp"

namespace fca {

// Maps agree sets to the slots of two rows that have them, the older row first.
using Pairs = std::map<Words, std::pair<Number, Number>>;
// The slot of a row, that of a row with the usual value, and whether most of their cluster have it.
using Stray = std::tuple<Number, Number, bool>;

class Agreements {
 public:
  Agreements(const Rows&, const std::vector<long>& column_of, size_t columns,
             const std::optional<std::vector<Numbers>>& namesakes, InterruptPoller&);

  // The number of columns with the identity.
  size_t width() const { return codes_.size(); }
  Pairs neighbours(size_t most, InterruptPoller&) const;
  Pairs refuting(const Family&, const std::optional<Numbers>& new_slots, size_t share,
                 size_t shares, InterruptPoller&) const;
  std::vector<size_t> supports(const Words& premises, InterruptPoller&) const;
  std::pair<size_t, std::vector<size_t>> changes(const Words& premise, size_t most,
                                                 InterruptPoller&) const;
  std::vector<Stray> strays(const Words& premise, size_t column, InterruptPoller&) const;

 private:
  class Refiner;

  void keep_pair(Pairs& pairs, Words& agree_set, Number slot, Number other) const;

  Numbers slots_;  // those with a row, the youngest first
  // For each column, a number for each slot. Two rows agree just where those are equal.
  std::vector<Numbers> codes_;
  Numbers code_counts_;  // each code of a column is below its count
};

}  // namespace fca
