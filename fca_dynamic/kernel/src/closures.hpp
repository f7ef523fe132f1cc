// The closures of single attributes, as lists. kernel/python/closures.py documents it.
#pragma once

#include "operations.hpp"

namespace fca {

// Equal closures share one list. A null list stands for all the attributes, which is the closure of
// every column without a cross.
using Closure = std::shared_ptr<const Numbers>;

class SingleClosures {
 public:
  // `closures` has one for each attribute.
  SingleClosures(size_t width, Words constants, const std::vector<Closure>& closures);
  static SingleClosures of_rows(const Rows& rows, InterruptPoller& poller);
  SingleClosures revised(const Rows& rows, Words edited, InterruptPoller& poller) const;

  Words down(size_t a) const;
  Words below(size_t a) const;
  Words differing(const SingleClosures& old) const;
  Words above(const Words& attributes) const;
  Words resting_on(const Words& attributes) const;
  Words maximal(Words attributes) const;
  Words reducible(const Rows& rows, const Words& among, InterruptPoller& poller) const;
  Family unrefined(const Rows& rows, const Family& direct, InterruptPoller& poller) const;

  size_t width;
  Words constants;
  Words representatives;

 private:
  explicit SingleClosures(size_t width);

  void set(size_t a, Closure closure);
  void summarize(const Words& among);
  size_t size_of_closure(size_t a) const { return summaries_[a].size ? summaries_[a].size : width; }
  // Visits what is strictly below an attribute, the constants aside.
  template <class F>
  void each_below(size_t a, F&& visit) const;
  void add_alike(size_t a, Words& set) const;

  // These few numbers lie side by side for all attributes, so that a pass reads few lists.
  struct Summary {
    Number size = 0;  // of its list, if it has one
    // Of a representative: how many attributes `each_below` visits, and the last of them.
    Number below = 0;
    Number last_below = 0;
  };

  SharedArray<Closure> down_;
  std::vector<Summary> summaries_;
  Words top_;  // the attributes that imply all others
};

}  // namespace fca
