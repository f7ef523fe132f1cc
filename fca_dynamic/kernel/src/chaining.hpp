// Closure under rules that need not be direct. kernel/python/chaining.py explains it.
#pragma once

#include "operations.hpp"

namespace fca {

// A growing list of full implications. The premises of each 512 are stored by column, so that a
// few operations tell which of them lie within a set.
class ForwardChainer {
 public:
  explicit ForwardChainer(size_t width) : width(width), w{words_for(width)} {}
  ForwardChainer(size_t width, const Sets& pairs);

  size_t size() const { return size_; }

  void add(const Word* premise, const Word* conclusions) {
    if (size_ % Chunk::SETS == 0)
      groups_.push_back({std::vector<Chunk>(width), Words(w), Words(premise, premise + w)});
    Group& group = groups_.back();
    const size_t i = size_ % Chunk::SETS;
    size_++;
    for (size_t j = 0; j < w; j++) {
      group.used[j] |= premise[j];
      group.shared[j] &= premise[j];
    }
    each(w, premise, [&](size_t a) { group.columns[a].words()[i / WORD_BITS] |= bit(i); });
    append(w, conclusions_, conclusions);
  }

  // Closes `set` under all the rules but the one at position `ignored`. It stops once the set
  // contains `goal`, and returns whether it did.
  bool close(Word* set, const Word* goal, InterruptPoller* poller,
             size_t ignored = ~size_t(0)) const {
    size_t scanned = 0;
    with_best_instructions<false>(
        w, [&](auto fixed, auto) { scanned = close_in(fixed, set, goal, ignored); });
    if (poller) poller->step(steps::CHAINING + scanned * steps::CHAINED_GROUP);
    return subset(w, goal, set);
  }

  const size_t width;
  const AnyWidth w;

 private:
  struct Group {
    std::vector<Chunk> columns;
    // the attributes of some premise, and of every premise
    Words used;
    Words shared;
  };

  // Returns how many groups it had to scan.
  template <class W>
  size_t close_in(W w, Word* result, const Word* goal, size_t ignored) const {
    size_t scanned = 0;
    Set<W> set(w, result);
    Set<W> before(w);
    Set<W> absent(w);
    // It ends after a whole turn through the groups has added nothing.
    for (size_t g = 0, idle = 0; idle < groups_.size() && !subset(w, goal, set);
         g = g + 1 < groups_.size() ? g + 1 : 0) {
      const Group& group = groups_[g];
      idle++;
      if (!subset(w, group.shared.data(), set)) continue;
      scanned++;
      absent.assign(group.used.data());
      absent.subtract(set);
      Chunk waiting{};
      each(w, absent, [&](size_t a) { waiting = waiting | group.columns[a]; });
      before.assign(set);
      (~waiting).each(size_ - g * Chunk::SETS, [&](size_t i) {
        if (g * Chunk::SETS + i != ignored) set.unite(&conclusions_[(g * Chunk::SETS + i) * w]);
      });
      if (!equal(w, before, set)) idle = 0;
    }
    set.store(result);
    return scanned;
  }

  std::vector<Group> groups_;
  Words conclusions_;
  size_t size_ = 0;
};

}  // namespace fca
