// Minimal premises from rules. kernel/python/derive.py explains the algorithm.

#include "operations.hpp"

namespace fca {
namespace {

struct Rules {
  SetArrayPtr bodies;
  Words heads;  // in the order of the bodies
  Words below;  // one set an attribute
  std::vector<size_t> top_down;
};

template <class W, class Isa>
class Deriver {
 public:
  Deriver(W w, const Rules& rules, const Word* goal, InterruptPoller& poller)
      : w_(w),
        rules_(rules),
        goal_(goal),
        poller_(poller),
        candidate_(w),
        closure_(w),
        outside_(w) {}

  Words premises() {
    const Span bodies = span(rules_.bodies);
    std::vector<size_t> useful;
    std::vector<size_t> hints(bodies.size);
    Set<W> rest(w_);
    size_t hint = 0;
    std::vector<std::pair<size_t, size_t>> reaching;  // by the size of the body
    for (size_t r = 0; r < bodies.size; r++) {
      if (subset(w_, goal_, head(r))) reaching.emplace_back(count(w_, bodies.sets + r * w_), r);
      else useful.push_back(r);
    }
    // A long body takes long to shrink, and mostly contains a premise that a short one gives.
    std::sort(reaching.begin(), reaching.end());
    for (const auto& [length, r] : reaching) consider(bodies.sets + r * w_, hint);
    consider(goal_, hint);
    for (size_t i = 0; i < size_; i++) {
      for (size_t r : useful) {
        rest.assign(&found_[i * w_]);
        rest.subtract(head(r));
        rest.unite(bodies.sets + r * w_);
        if (!subset(w_, &found_[i * w_], rest)) consider(rest, hints[r]);
      }
      poller_.step(useful.size());
    }
    found_.resize(size_ * w_);
    return std::move(found_);
  }

 private:
  const Word* head(size_t r) const { return &rules_.heads[r * w_]; }

  // `hint` is the block that settled this rule's last candidate, and often settles the next.
  void consider(const Word* set, size_t& hint) {
    candidate_.assign(set);
    candidate_.unite_each(set, rules_.below);
    outside_.assign_complement(candidate_);
    auto settles = [&](size_t start) {
      Word hits = Isa::template match<0>(w_, &found_[start * w_], outside_);
      return (hits & low_bits(std::min(BLOCK, size_ - start) * Isa::spacing(w_))) != 0;
    };
    if (size_ && settles(hint)) return;
    poller_.step(size_ / (BLOCK * BLOCK));
    for (hint = 0; hint < size_; hint += BLOCK)
      if (settles(hint)) return;
    hint = 0;
    shrink();
    if (size_ % BLOCK == 0) found_.resize((size_ + BLOCK) * w_);
    candidate_.store(&found_[size_++ * w_]);
    poller_.made(1);
  }

  void shrink() {
    Set<W> covered(w_);
    for (size_t a : rules_.top_down) {
      if (!has(candidate_, a) || has(covered, a)) continue;
      candidate_.remove(a);
      if (reaches_goal()) continue;
      candidate_.add(a);
      covered.unite(&rules_.below[a * w_]);
    }
    candidate_.subtract(covered);
  }

  bool reaches_goal() {
    closure_.assign(candidate_);
    const Span bodies = span(rules_.bodies);
    while (!subset(w_, goal_, closure_)) {
      outside_.assign_complement(closure_);
      if (rules_.bodies)
        rules_.bodies->template scan<0>(w_, Isa{}, outside_, [&](const Word* body) {
          closure_.unite(&rules_.heads[size_t(body - bodies.sets)]);
          return false;
        });
      poller_.step(1 + bodies.size / BLOCK);
      if (!meets(w_, closure_, outside_)) return false;
    }
    return true;
  }

  const W w_;
  const Rules& rules_;
  const Word* const goal_;
  InterruptPoller& poller_;
  Set<W> candidate_;
  Set<W> closure_;
  Set<W> outside_;
  Words found_;  // padded to whole blocks
  size_t size_ = 0;
};

}  // namespace

Family derive(size_t width, const Sets& pairs, const std::vector<std::pair<size_t, Words>>& goals,
              Words below, InterruptPoller& poller) {
  const AnyWidth any{words_for(width)};
  const SetArrayPtr given = pairs.flat(0);
  Rules rules;
  Words bodies;
  for (size_t r = 0; r < span(given).size; r++) {
    append(any, rules.heads, span(given).sets + 2 * r * any);
    append(any, bodies, span(given).sets + (2 * r + 1) * any);
  }
  rules.bodies = dense_array(any, span(any, bodies));
  rules.below = below.empty() ? Words(width * any) : std::move(below);
  rules.top_down.resize(width);
  std::iota(rules.top_down.begin(), rules.top_down.end(), size_t(0));
  std::sort(rules.top_down.begin(), rules.top_down.end(), [&](size_t a, size_t b) {
    const size_t x = count(any, &rules.below[a * any]);
    const size_t y = count(any, &rules.below[b * any]);
    return x != y ? x > y : a < b;
  });
  Family result(width);
  for (const auto& goal : goals) {
    Words found;
    Words kept;
    with_best_instructions<false>(any, [&](auto w, auto isa) {
      found = Deriver<decltype(w), decltype(isa)>(w, rules, goal.second.data(), poller).premises();
    });
    for (size_t i = 0; i < found.size(); i += any)
      if (!has(&found[i], goal.first)) append(any, kept, &found[i]);
    result.sectors[goal.first].base = sorted_array(any, kept, poller);
  }
  return result;
}

}  // namespace fca
