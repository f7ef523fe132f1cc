// Closure under rules that are lists. kernel/python/sparse_chaining.py explains it.
#pragma once

#include "family.hpp"

namespace fca {

class SparseChainer {
 public:
  SparseChainer(size_t width, Lists premises, Lists conclusions);

  Numbers close(List known) const;
  bool implies(List premise, List conclusions) const;
  Numbers applied(List known) const;
  Numbers leaders(List sources, InterruptPoller&) const;
  Family short_implications(List sources, const Words& kept, InterruptPoller&) const;

  const size_t width;

 private:
  class Walk;

  // A rule as an attribute of its premise sees it. Most rules fail at `other`, a second attribute
  // of the premise if there is one. Most others have one conclusion. Neither is ever looked up.
  struct Use {
    Number rule;
    Number other;
    Number conclusion;  // or SEVERAL
  };
  static constexpr Number SEVERAL = UINT32_MAX;

  Lists premises_;
  Lists conclusions_;
  Numbers without_premise_;
  Numbers first_use_;  // of each attribute, and then the number of all uses
  std::vector<Use> uses_;
};

}  // namespace fca
