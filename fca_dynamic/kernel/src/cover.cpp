// The Duquenne-Guigues basis from a canonical direct one, whole or after a change to that.
// kernel/python/cover.py explains it.
#include <set>

#include "operations.hpp"
#include "subsets.hpp"

namespace fca {
namespace {

// A set that grows, as its members in the order of their arrival.
class GrowingSet {
 public:
  explicit GrowingSet(size_t width) : has_(width) {}

  void assign(List list) {
    for (const Number a : members) has_[a] = false;
    members.clear();
    unite(list);
  }
  void unite(List list) {
    for (const Number a : list) {
      if (!has_[a]) members.push_back(a);
      has_[a] = true;
    }
  }
  void push_to(Lists& lists) const {
    for (const Number a : members) lists.add(a);
    lists.sort_and_end_list();
  }

  Numbers members;

 private:
  std::vector<char> has_;
};

// Fills `premises` with the distinct premises of a family, and `conclusions` with theirs.
void group_by_premise(const Family& family, Lists& premises, Lists& conclusions) {
  struct Unit {
    List premise;
    Number conclusion;
  };
  std::vector<SetArrayPtr> sectors;  // they keep the lists alive
  std::vector<Unit> units;
  for (size_t d = 0; d < family.width; d++) {
    if (!family.sectors[d].size()) continue;
    sectors.push_back(as_lists(family.words, family.merged(d)));
    const Lists& lists = sectors.back()->lists();
    for (size_t i = 0; i < lists.size(); i++) units.push_back({lists[i], Number(d)});
  }
  std::sort(units.begin(), units.end(),
            [](const Unit& a, const Unit& b) { return compare(a.premise, b.premise) < 0; });
  for (size_t i = 0; i < units.size(); i++) {
    conclusions.add(units[i].conclusion);
    if (i + 1 < units.size() && compare(units[i].premise, units[i + 1].premise) == 0) continue;
    premises.push(units[i].premise);
    conclusions.sort_and_end_list();
  }
}

class Saturation {
 public:
  Saturation(const Family& direct, InterruptPoller& poller)
      : poller_(poller), finder_(direct.width), set_(direct.width) {
    Lists conclusions;
    group_by_premise(direct, premises_, conclusions);
    finder_.load(premises_);
    for (size_t r = 0; r < premises_.size(); r++) {
      set_.assign(premises_[r]);
      finder_.any_within(premises_[r], poller, [&](size_t other) {
        set_.unite(conclusions[other]);
        inner_.add(other);
        return false;
      });
      inner_.end_list();
      set_.push_to(closures);
    }
    for (size_t r = 0; r < premises_.size(); r++) saturate(r);
  }

  Lists closures;   // of each premise
  Lists saturated;  // each premise with all that the rules with smaller closures add

 private:
  void saturate(size_t r) {
    const size_t full = closures[r].size();
    auto apply = [&](size_t other) {
      if (closures[other].size() < full) set_.unite(closures[other]);
      return set_.members.size() == full;
    };
    set_.assign(premises_[r]);
    for (const Number other : inner_[r]) apply(other);
    for (size_t size = premises_[r].size(); size < set_.members.size();) {
      size = set_.members.size();
      reached_ = set_.members;
      if (size < full) finder_.any_within(reached_, poller_, apply);
    }
    set_.push_to(saturated);
  }

  InterruptPoller& poller_;
  SubsetFinder finder_;
  GrowingSet set_;
  Lists premises_;
  Lists inner_;  // for each premise, the positions of those within it
  Numbers reached_;
};

}  // namespace

Sets closed_above(const Rows& rows, const Sets& broken, size_t min_support, size_t max_premise,
                  InterruptPoller& poller) {
  const Number half = Number(broken.width / 2);
  Lists pairs;
  // Records a premise with its closure, and returns that.
  auto record = [&](Numbers premise) {
    Numbers closure = premise;
    require(rows.close(closure), "a premise has no row");
    std::sort(closure.begin(), closure.end());
    for (const Number a : closure) pairs.add(a);
    for (const Number a : premise) pairs.add(half + a);
    pairs.end_list();
    poller.made(1);
    poller.step(steps::CLOSURE);
    return closure;
  };
  each_list(broken.words, broken.merged(0), [&](List pair) {
    const List earlier(pair.begin(), std::lower_bound(pair.begin(), pair.end(), half));
    Numbers premise;
    for (const Number a : List(earlier.end(), pair.end())) premise.push_back(a - half);
    if (rows.support(premise) < min_support) return;
    std::vector<Numbers> waiting{record(premise)};
    std::set<Numbers> seen;
    while (!waiting.empty()) {
      const Numbers closed = std::move(waiting.back());
      waiting.pop_back();
      if (std::includes(closed.begin(), closed.end(), earlier.begin(), earlier.end())) continue;
      if (closed.size() >= max_premise || !seen.insert(closed).second) continue;
      for (const Number x : rows.companions(closed, min_support)) {
        const auto place = std::lower_bound(closed.begin(), closed.end(), x);
        if (place != closed.end() && *place == x) continue;
        Numbers longer = closed;
        longer.insert(longer.begin() + (place - closed.begin()), x);
        waiting.push_back(record(std::move(longer)));
      }
    }
  });
  Sets result(broken.width);
  result.sectors[0].base = sorted_array(result.words, pairs, poller);
  return result;
}

Sets rules_below(const Sets& rules, const Sets& others, InterruptPoller& poller) {
  const Number half = Number(rules.width / 2);
  std::set<Numbers> closures;
  each_list(others.words, others.merged(0), [&](List pair) {
    closures.emplace(pair.begin(), std::lower_bound(pair.begin(), pair.end(), half));
  });
  Lists found;
  for (const Numbers& closure : closures) {
    Numbers both_sides = closure;
    for (const Number a : closure) both_sides.push_back(half + a);
    const SetArrayPtr inside =
        subsets(rules.words, rules.sectors[0], both_sides).merged(rules.words);
    each_list(rules.words, inside, [&](List rule) { found.push(rule); });
    poller.step(steps::SCAN + size_of(inside));
  }
  Sets result(rules.width);
  result.sectors[0].base = sorted_array(rules.words, found, poller);
  return result;
}

Sets cover_of_direct(const Family& direct, size_t max_premise, InterruptPoller& poller) {
  const Saturation rules(direct, poller);
  const Lists& closures = rules.closures;
  const Lists& saturated = rules.saturated;
  Positions order;
  for (size_t r = 0; r < closures.size(); r++)
    if (saturated[r].size() < closures[r].size() && saturated[r].size() <= max_premise)
      order.push_back(r);
  std::sort(order.begin(), order.end(), [&](size_t a, size_t b) {
    const int by_closure = compare(closures[a], closures[b]);
    return by_closure != 0 ? by_closure < 0 : saturated[a].size() < saturated[b].size();
  });
  Sets result(pair_width(direct.width));
  Lists pairs;
  Positions minimal;  // among the sets with the current closure
  for (const size_t r : order) {
    if (!minimal.empty() && compare(closures[minimal[0]], closures[r]) != 0) minimal.clear();
    const List premise = saturated[r];
    poller.step(4 + minimal.size());
    const bool has_smaller = std::any_of(minimal.begin(), minimal.end(), [&](size_t other) {
      return std::includes(premise.begin(), premise.end(), saturated[other].begin(),
                           saturated[other].end());
    });
    if (has_smaller) continue;
    minimal.push_back(r);
    for (const Number a : closures[r]) pairs.add(a);
    for (const Number a : premise) pairs.add(result.width / 2 + a);
    pairs.end_list();
  }
  result.sectors[0].base = sorted_array(result.words, pairs, poller);
  return result;
}

}  // namespace fca
