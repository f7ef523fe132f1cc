// The members of a view in a numbered list. kernel/python/member_list.py explains it.
#pragma once

#include <cassert>

#include "family.hpp"

namespace fca {

// Some rows, how many of them have the target, and the same for those with each member's premise.
struct Group {
  size_t rows;
  size_t with_target;
  List premise_rows;
  List premise_with_target;
};

struct Insertion {
  double gain = 0;
  size_t position = 0;
  size_t place = 0;
};

// It shares the arrays of its family, and so takes next to no memory of its own.
class MemberList {
 public:
  enum class Form { UNIT_IMPLICATIONS, FULL_IMPLICATIONS, PLAIN_SETS };

  MemberList(const Family& family, Form form);

  size_t size() const { return size_; }
  Numbers sizes() const;
  Numbers shortest_first() const;
  Numbers in_dictionary_order() const;
  Lists sets(List positions) const;
  Lists conclusions(List positions) const;
  Insertion best_insertion(const std::vector<Group>& groups) const;

  // Returns the set of a member. It lies in `buffer`, or else in the family.
  List set(size_t position, Numbers& buffer) const;
  // Returns the conclusion of a unit implication.
  Number conclusion(size_t position) const { return part_of(position).conclusion; }

  const Form form;
  // That of the family, which for full implications covers both of their sides.
  const size_t width;

 private:
  // A sector that is not empty.
  struct Part {
    SetArrayPtr members;
    Number conclusion;
    size_t first_position;
  };

  const Part& part_of(size_t position) const;
  // Returns a member as it is stored. A full implication has its premise above its conclusions.
  List stored(size_t position, Numbers& buffer) const;

  const size_t words_;
  std::vector<Part> parts_;
  size_t size_ = 0;
};

// Finds the unit implications that apply to a row. The list must outlive it.
class PremiseIndex {
 public:
  explicit PremiseIndex(const MemberList& list);

  size_t width() const { return list_.width; }
  Numbers applying(const Words& row, const Words& wanted) const;

 private:
  // An implication, with the lowest attribute of its premise. That rules out most at once.
  struct Entry {
    Number position;
    Number conclusion;
    Number lowest;
  };

  const MemberList& list_;
  Numbers without_premise_;
  std::vector<std::vector<Entry>> by_highest_;
};

}  // namespace fca
