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
// The number of rows in some clusters, of their strays, and of their strays as one cluster.
using Changes = std::tuple<size_t, size_t, size_t>;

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
  std::vector<Changes> changes(const Words& premise, const Words& gaps, size_t most,
                               InterruptPoller&) const;
  std::vector<Stray> strays(const Words& premise, const Words& gaps, size_t column,
                            InterruptPoller&) const;

 private:
  class Refiner;
  std::vector<List> clusters(const Words& premise, const Words& gaps, Numbers& slots,
                             InterruptPoller&) const;

  void keep_pair(Pairs& pairs, Words& agree_set, Number slot, Number other) const;

  Numbers slots_;  // those with a row, the youngest first
  // For each column, a number for each slot. Two rows agree just where those are equal.
  std::vector<Numbers> codes_;
  Numbers code_counts_;  // each code of a column is below its count
};

}  // namespace fca
