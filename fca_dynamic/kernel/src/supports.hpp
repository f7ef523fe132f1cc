// What the table says of the members of a list. kernel/python/supports.py documents it.
#pragma once

#include "count_tree.hpp"
#include "member_list.hpp"

namespace fca {

class MergedRows;

// The list, the rows and the tree must outlive it. Several threads may ask it at once.
class Supports {
 public:
  Supports(const MemberList& list, const Rows& rows, const CountTree* tree, size_t min_support,
           InterruptPoller& poller);

  Numbers of_sets(size_t begin, size_t end, InterruptPoller& poller) const;
  Numbers of_rules(size_t begin, size_t end, InterruptPoller& poller) const;
  Numbers maximal(size_t least, size_t begin, size_t end, InterruptPoller& poller) const;

 private:
  template <class FromTree, class FromRows>
  Numbers answer(size_t begin, size_t end, bool wants_counts, InterruptPoller& poller,
                 FromTree&& from_tree, FromRows&& from_rows) const;

  const MemberList& list_;
  const Rows& rows_;
  const CountTree* const tree_;
  const size_t min_support_;
  std::shared_ptr<const MergedRows> merged_;
};

// extents.cpp
Lists extents(const Rows&, const MemberList&, List positions, bool exact, InterruptPoller&);

// Sorts intents by their extents. The list and the rows must outlive it.
class ExtentOrder {
 public:
  ExtentOrder(const MemberList& list, const Rows& rows, InterruptPoller& poller);

  Numbers sorted(List positions, List supports, InterruptPoller& poller) const;

 private:
  class Sorter;

  Rows::ExtentWord next_word_with(List rarest_first, size_t from) const;

  const MemberList& list_;
  const Rows& rows_;
  // The columns of the common attributes, whole. They are scanned sooner so than as they are
  // stored.
  std::vector<std::vector<Chunk>> common_columns_;
};

}  // namespace fca
