// Closure under rules that are lists. kernel/python/sparse_chaining.py explains it.
#include "sparse_chaining.hpp"

#include <unordered_map>

namespace fca {

// Finds one closure after another, each at a cost that follows its own size.
class SparseChainer::Walk {
 public:
  explicit Walk(const SparseChainer& rules)
      : rules_(rules), is_reached_(words_for(rules.width)), is_visited_(is_reached_) {
    reached.reserve(USUAL_CLOSURE);
  }

  bool has_reached(size_t a) const { return has(is_reached_.data(), a); }

  // Calls `stop` with each rule that has added something, and ends early if that returns true.
  template <class F>
  void close(List known, F&& stop) {
    for (const Number a : reached) is_reached_[a / WORD_BITS] = is_visited_[a / WORD_BITS] = 0;
    reached.clear();
    if (!visited_of_rule_.empty()) visited_of_rule_ = {};
    add(known);
    for (const Number rule : rules_.without_premise_)
      if (add(rules_.conclusions_[rule]) && stop(rule)) return;
    for (size_t next = 0; next < reached.size(); next++) {
      const Number a = reached[next];
      is_visited_[a / WORD_BITS] |= bit(a);
      for (size_t i = rules_.first_use_[a]; i < rules_.first_use_[a + 1]; i++) {
        const auto& [rule, other, conclusion] = rules_.uses_[i];
        if (other != a) {
          if (!is_visited(other)) continue;
          if (!has_visited_premise(rule)) continue;
        }
        const List one(&conclusion, &conclusion + 1);
        if (add(conclusion == SEVERAL ? rules_.conclusions_[rule] : one) && stop(rule)) return;
      }
    }
  }
  void close(List known) {
    close(known, [](Number) { return false; });
  }

  // Puts `reached` in order. Unless they are very few, a pass over all bits is faster than sorting.
  void sort() {
    if (is_reached_.size() > WORDS_PER_SORTED * reached.size())
      std::sort(reached.begin(), reached.end());
    else list_of(is_reached_.size(), is_reached_.data(), reached);
  }

  Numbers reached;  // in the order of their arrival

 private:
  static constexpr size_t USUAL_CLOSURE = 128;
  static constexpr size_t WORDS_PER_SORTED = 32;
  static constexpr size_t SHORT_PREMISE = 32;

  bool is_visited(Number a) const { return has(is_visited_.data(), a); }

  // Each attribute of a premise asks this, so in a long one it goes on where it last stopped.
  bool has_visited_premise(Number rule) {
    const List premise = rules_.premises_[rule];
    size_t from_the_start = 0;
    size_t& visited = premise.size() > SHORT_PREMISE ? visited_of_rule_[rule] : from_the_start;
    while (visited < premise.size() && is_visited(premise[visited])) visited++;
    return visited == premise.size();
  }

  // Returns whether any of them is new.
  bool add(List attributes) {
    const size_t before = reached.size();
    for (const Number a : attributes) {
      if (has_reached(a)) continue;
      is_reached_[a / WORD_BITS] |= bit(a);
      reached.push_back(a);
      prefetch(rules_.uses_.data() + rules_.first_use_[a]);
    }
    return reached.size() > before;
  }

  const SparseChainer& rules_;
  Words is_reached_;
  Words is_visited_;
  std::unordered_map<Number, size_t> visited_of_rule_;
};

SparseChainer::SparseChainer(size_t width, Lists premises, Lists conclusions)
    : width(width),
      premises_(std::move(premises)),
      conclusions_(std::move(conclusions)),
      first_use_(width + 1),
      uses_(premises_.total()) {
  for (const Number a : premises_.items()) first_use_[a]++;
  std::exclusive_scan(first_use_.begin(), first_use_.end(), first_use_.begin(), Number(0));
  Numbers next_use = first_use_;
  for (Number rule = 0; rule < premises_.size(); rule++) {
    const List premise = premises_[rule];
    if (premise.size() == 0) without_premise_.push_back(rule);
    const Number conclusion = conclusions_[rule].size() == 1 ? conclusions_[rule][0] : SEVERAL;
    for (const Number a : premise) {
      const auto other =
          std::find_if(premise.begin(), premise.end(), [&](Number b) { return b != a; });
      uses_[next_use[a]++] = {rule, other == premise.end() ? a : *other, conclusion};
    }
  }
}

Numbers SparseChainer::close(List known) const {
  Walk walk(*this);
  walk.close(known);
  walk.sort();
  return std::move(walk.reached);
}

bool SparseChainer::implies(List premise, List conclusions) const {
  Walk walk(*this);
  auto has_all = [&](Number) {
    while (conclusions.size() && walk.has_reached(conclusions[0])) conclusions.first++;
    return conclusions.size() == 0;
  };
  walk.close(premise, has_all);
  return has_all(0);
}

Numbers SparseChainer::applied(List known) const {
  Numbers rules;
  Walk(*this).close(known, [&](Number rule) {
    rules.push_back(rule);
    return false;
  });
  return rules;
}

Numbers SparseChainer::leaders(List sources, InterruptPoller& poller) const {
  Walk walk(*this);
  Numbers sizes(width);
  Numbers result;
  for (const Number& a : sources) {
    walk.close({&a, &a + 1});
    sizes[a] = Number(walk.reached.size());
    Number leader = a;
    for (const Number b : walk.reached)
      if (sizes[b] == sizes[a]) leader = std::min(leader, b);
    result.push_back(leader);
    poller.step(walk.reached.size());
  }
  return result;
}

Family SparseChainer::short_implications(List sources, const Words& kept,
                                         InterruptPoller& poller) const {
  Walk walk(*this);
  std::vector<Numbers> implying(width);
  for (const Number& a : sources) {
    if (!has(kept.data(), a)) continue;
    walk.close({&a, &a + 1});
    size_t made = 0;
    for (const Number d : walk.reached) {
      if (d == a || !has(kept.data(), d)) continue;
      implying[d].push_back(a);
      made++;
    }
    poller.step(walk.reached.size());
    poller.made(made);
  }
  Family family(width);
  for (size_t d = 0; d < width; d++) {
    if (implying[d].empty()) continue;
    const Numbers all = std::move(implying[d]);
    Lists premises;
    premises.reserve(all.size(), all.size());
    for (const Number a : all) {
      premises.add(a);
      premises.end_list();
    }
    family.sectors[d].base = make_array(family.words, std::move(premises));
  }
  return family;
}

}  // namespace fca
