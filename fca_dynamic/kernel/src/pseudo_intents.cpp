// Close-by-One under implications: the pseudo-intents of a table, and the models of rules.
// kernel/python/pseudo_intents.py explains both.
#include "ranked_rows.hpp"

namespace fca {
namespace {

// Rules for a search that adds attributes in ascending order. Each rule waits on the lowest
// attribute of its premise that the current set lacks, so adding an attribute costs only the rules
// that wait on it. What a branch changes is undone when it ends.
template <class W>
class WaitingRules {
 public:
  static constexpr size_t NEVER = ~size_t(0);

  WaitingRules(W w, size_t width) : w_(w), waiting_(width), blockers_(width) {
    std::iota(blockers_.begin(), blockers_.end(), size_t(0));
  }

  size_t size() const { return rules_.size() / (2 * w_); }
  const Word* conclusions(size_t r) const { return &rules_[2 * r * w_]; }
  const Word* premise(size_t r) const { return conclusions(r) + w_; }
  void add(const Word* premise, const Word* conclusions) {
    append(w_, rules_, conclusions);
    append(w_, rules_, premise);
  }

  void wait(size_t r, size_t a) {
    waiting_[a].push_back(std::uint32_t(r));
    trail_.push_back(std::uint32_t(a));
  }

  // Closes `set`, whose members `pending` are new. Returns `floor`, or else a new attribute below
  // it, at which it stopped.
  size_t close(Set<W>& set, Set<W> pending, size_t floor, InterruptPoller& poller) {
    Set<W> gained(w_);
    while (pending.any()) {
      const std::vector<std::uint32_t>& rules = waiting_[pending.pop()];
      poller.step(1 + rules.size() / 8);
      for (const size_t r : rules) {
        const size_t missing = lowest_outside(w_, premise(r), set);
        if (missing < w_ * WORD_BITS) {
          if (missing >= floor) wait(r, missing);
          continue;
        }
        if (const size_t a = lowest_outside(w_, conclusions(r), set); a < floor) return a;
        gained.assign(conclusions(r));
        gained.subtract(set);
        set.unite(gained);
        pending.unite(gained);
      }
    }
    return floor;
  }

  // As in FCbO, a branch inherits the failures before it: once adding `a` has led to a lower
  // attribute, its `blocker`, it does so again until the set has that attribute.
  bool blocked(size_t a, const Word* set) const {
    return blockers_[a] != a && (blockers_[a] == NEVER || !has(set, blockers_[a]));
  }

  // Calls `visit(a, closed)` for each attribute from `from` on, highest first, whose closure with
  // `set` adds no lower one. `visit` returns `a`, or a blocker. It may add rules.
  template <class F>
  void each_extension(const Set<W>& set, size_t from, InterruptPoller& poller, F&& visit) {
    const size_t blocks = blocks_.size();
    Set<W> grown(w_);
    Set<W> pending(w_);
    for (size_t a = waiting_.size(); a-- > from;) {
      if (has(set, a) || blocked(a, set)) continue;
      const size_t trail = trail_.size();
      const size_t known = size();
      grown.assign(set);
      grown.add(a);
      pending.clear();
      pending.add(a);
      size_t blocker = close(grown, pending, a, poller);
      if (blocker == a) blocker = visit(a, grown);
      for (; trail_.size() > trail; trail_.pop_back()) waiting_[trail_.back()].pop_back();
      for (size_t r = known; r < size(); r++) wait(r, a);
      if (blocker != a) blocks_.push_back({a, std::exchange(blockers_[a], blocker)});
    }
    for (; blocks_.size() > blocks; blocks_.pop_back())
      blockers_[blocks_.back().first] = blocks_.back().second;
  }

 private:
  W w_;
  Words rules_;
  std::vector<std::vector<std::uint32_t>> waiting_;
  std::vector<std::uint32_t>
      trail_;  // the attribute of each call of `wait`, so that it can be undone
  Positions blockers_;
  std::vector<std::pair<size_t, size_t>> blocks_;  // each attribute, and the blocker that it had
};

template <class W>
class PseudoIntentSearch {
 public:
  using Range = typename EntryStack<W>::Range;

  PseudoIntentSearch(W w, const RankedRows& table, size_t max_premise, size_t most_intents,
                     InterruptPoller& poller)
      : w_(w),
        table_(table),
        max_premise_(max_premise),
        intents_left_(most_intents),
        poller_(poller),
        stack_(w, table.entries),
        rules_(w, table.ranking.attributes.size()) {}

  bool gave_up() const { return intents_left_ == 0; }

  Words run() {
    const Set<W> empty(w_);
    Set<W> constants(w_, table_.ranking.all.data());
    if (stack_.close(stack_.root(), constants) < table_.min_support) return {};
    if (constants.any()) rules_.add(empty, constants);
    expand(constants, 0, stack_.root());
    const Ranking& ranking = table_.ranking;
    Words everything;  // what most premises imply, since no row has them
    ranking.append_attributes(ranking.all.data(), everything);
    Words pairs;
    for (size_t r = 0; r < rules_.size(); r++) {
      if (equal(w_, rules_.conclusions(r), ranking.all.data())) {
        pairs.insert(pairs.end(), everything.begin(), everything.end());
      } else {
        ranking.append_attributes(rules_.conclusions(r), pairs);
      }
      ranking.append_attributes(rules_.premise(r), pairs);
    }
    return pairs;
  }

 private:
  void expand(const Set<W>& intent, size_t from, Range range) {
    // Invariant: the rules have every pseudo-intent that comes before `intent` in lectic order.
    if (gave_up() || too_long(intent, 1)) return;
    intents_left_--;
    rules_.each_extension(intent, from, poller_, [&](size_t a, Set<W>& closed) {
      if (too_long(closed, 0)) return rules_.NEVER;
      const Range rows = stack_.narrow(range, a);
      Set<W> closure(w_, table_.ranking.all.data());
      poller_.step((range.end - range.begin) / 16);
      if (stack_.close(rows, closure) < table_.min_support) return rules_.NEVER;
      assert(subset(w_, closed, closure));
      if (!equal(w_, closure, closed)) {
        rules_.add(closed, closure);
        poller_.made(1);
        if (const size_t lower = lowest_outside(w_, closure, intent); lower < a) return lower;
        Set<W> gained = closure;
        gained.subtract(closed);
        closed = closure;
        rules_.close(closed, gained, a, poller_);
      }
      expand(closure, a + 1, stack_.merge(rows, a + 1));
      return a;
    });
  }

  bool too_long(const Word* set, size_t more) const {
    return max_premise_ < table_.ranking.attributes.size() && count(w_, set) + more > max_premise_;
  }

  const W w_;
  const RankedRows& table_;
  const size_t max_premise_;
  size_t intents_left_;
  InterruptPoller& poller_;
  EntryStack<W> stack_;
  WaitingRules<W> rules_;
};

// Appends `model` and the models above it. Subsets come before their supersets.
template <class W>
void list_models(W w, WaitingRules<W>& rules, const Set<W>& model, size_t from, Words& out,
                 InterruptPoller& poller) {
  append(w, out, model);
  poller.made(1);
  rules.each_extension(model, from, poller, [&](size_t a, const Set<W>& closed) {
    list_models(w, rules, closed, a + 1, out, poller);
    return a;
  });
}

// Keeps the models that are not the intersection of larger ones, which it meets first.
template <class W>
Words keep_irreducible(W w, const Words& models, const Words& all, InterruptPoller& poller) {
  // for each 64 kept models, a word for each attribute
  Words kept;
  Words columns;
  Set<W> meet(w);
  for (size_t at = models.size(); at;) {
    const Word* model = &models[at -= w];
    const size_t n = kept.size() / w;
    meet.assign(all.data());
    for (size_t i = words_for(n); i-- && !equal(w, meet, model);) {
      Word above = low_bits(n - i * WORD_BITS);
      each(w, model, [&](size_t a) { above &= columns[i * w * WORD_BITS + a]; });
      for (; above && !equal(w, meet, model); above &= above - 1)
        meet.intersect(&kept[(i * WORD_BITS + lowest(above)) * w]);
    }
    poller.step(1 + n / Chunk::SETS);
    if (equal(w, meet, model)) continue;
    append(w, kept, model);
    columns.resize(words_for(n + 1) * w * WORD_BITS);
    each(w, model, [&](size_t a) { columns[n / WORD_BITS * w * WORD_BITS + a] |= bit(n); });
  }
  return kept;
}

}  // namespace

std::optional<Sets> pseudo_intents(const Rows& rows, const Words& within, size_t min_support,
                                   size_t max_premise, size_t most_intents,
                                   InterruptPoller& poller) {
  const RankedRows table(rows, /*used=*/within, /*later=*/within, min_support, poller);
  Words pairs;
  bool gave_up = false;
  with_width(table.ranking.words, [&](auto w) {
    PseudoIntentSearch<decltype(w)> search(w, table, max_premise, most_intents, poller);
    pairs = search.run();
    gave_up = search.gave_up();
  });
  if (gave_up) return std::nullopt;
  return Sets(pair_width(rows.width), pairs, poller);
}

Words irreducible_models(size_t width, const Sets& pairs, InterruptPoller& poller) {
  const AnyWidth any{words_for(width)};
  const SetArrayPtr given = pairs.flat(0);
  const Words all = everything(width);
  // An attribute that is often concluded is probably frequent, and so should come late.
  Positions concluded(width);
  for (size_t r = 0; r < span(given).size; r++)
    each(any, span(given).sets + 2 * r * any, [&](size_t a) { concluded[a]++; });
  const Ranking ranking(width, all, concluded);
  Words ranked;
  Words result;
  for (size_t i = 0; i < 2 * span(given).size; i++)
    ranking.append_ranks(span(given).sets + i * any, ranked);
  const Words kept = with_width(any, [&](auto w) {
    WaitingRules<decltype(w)> rules(w, width);
    Set<decltype(w)> least(w);
    Set<decltype(w)> none(w);
    for (size_t r = 0; r < span(given).size; r++) {
      rules.add(&ranked[(2 * r + 1) * w], &ranked[2 * r * w]);
      if (const size_t a = lowest_outside(w, rules.premise(r), none); a < width) rules.wait(r, a);
      else least.unite(rules.conclusions(r));
    }
    rules.close(least, least, 0, poller);
    Words models;
    list_models(w, rules, least, 0, models, poller);
    return keep_irreducible(w, models, all, poller);
  });
  for (size_t at = 0; at < kept.size(); at += any) ranking.append_attributes(&kept[at], result);
  return result;
}

}  // namespace fca
