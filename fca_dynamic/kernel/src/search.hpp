// Minimal premises from rows: depth-first search for minimal transversals.
// kernel/python_search.py is the same search in fewer words, and explains it.
#pragma once

#include <optional>

#include "rows.hpp"

namespace fca {

struct Query {
  Words targets, within;
  std::optional<Words> seeds;
  Words below;  // one set an attribute, or empty
  size_t min_support, max_premise;
};

// What all the sectors of one query share: the distinct traces of the rows that are maximal among
// those lacking some target.
class Traces {
 public:
  Traces(std::shared_ptr<const Rows> table, Query asked, Pulse& pulse)
      : rows(std::move(table)), query(std::move(asked)), having(rows->width), serving(rows->width),
        witnessing(rows->width) {
    tuned(rows->words, [&](auto w, auto) {
      Set<decltype(w)> usable(w, query.within.data());
      if (query.seeds) usable.unite(query.seeds->data());
      Set<decltype(w)> seen = usable;
      if (!query.below.empty()) seen.unite_each(usable, query.below);
      keep_maximal(w, distinct(w, seen, pulse), pulse);
      if (!query.below.empty()) find_witnesses(w, usable);
    });
  }

  const std::shared_ptr<const Rows> rows;
  const Query query;
  Words sets;
  Slices having;      // which traces have an attribute
  Slices serving;     // which are maximal among those that lack a target
  Slices witnessing;  // which lack an attribute but have everything below it

 private:
  // Each distinct trace, followed by the targets that one of its rows lacks.
  template <class W>
  Words distinct(W w, const Word* seen, Pulse& pulse) const {
    const size_t bound = std::min<Word>(rows->size(), low_bits(count(w, seen)) | 1) + 1;
    const size_t shift = 62 - highest(bound);
    std::vector<std::uint32_t> slots(size_t(1) << (64 - shift));
    Words found;
    Set<W> trace(w), lacked(w);
    for (size_t i = 0; i < rows->sets.size(); i += w) {
      lacked.assign(query.targets.data());
      lacked.subtract(&rows->sets[i]);
      if (!lacked.any()) continue;
      trace.assign(&rows->sets[i]);
      trace.intersect(seen);
      Word hash = 0;
      for (size_t j = 0; j < w; j++) hash = (hash ^ hash >> 29 ^ trace.word(j)) * 0x9e3779b97f4a7c15;
      size_t slot = size_t((hash ^ hash >> 32) * 0x9e3779b97f4a7c15 >> shift);
      auto entry = [&] { return &found[(slots[slot] - size_t(1)) * 2 * w]; };
      while (slots[slot] && !equal(w, entry(), trace)) slot = (slot + 1) & (slots.size() - 1);
      if (slots[slot]) {
        for (size_t j = 0; j < w; j++) entry()[w + j] |= lacked.word(j);
      } else {
        append(w, found, trace);
        append(w, found, lacked);
        slots[slot] = std::uint32_t(found.size() / (2 * w));
      }
      pulse.step();
    }
    return found;
  }

  template <class W>
  void keep_maximal(W w, const Words& found, Pulse& pulse) {
    const size_t n = found.size() / (2 * w);
    auto missing = [&](size_t i) { return rows->width - count(w, &found[i * 2 * w]); };
    std::vector<size_t> starts(rows->width + 2), largest_first(n), members;
    for (size_t i = 0; i < n; i++) starts[missing(i) + 1]++;
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (size_t i = 0; i < n; i++) largest_first[starts[missing(i)]++] = i;

    Words served;
    Set<W> left(w);
    size_t larger = 0, tier = 0;
    for (size_t i : largest_first) {
      if (missing(i) != tier) tier = missing(i), larger = having.blocks();
      const Word* trace = &found[i * 2 * w];
      left.assign(trace + w);
      members.clear();
      if (larger) each(w, trace, [&](size_t a) { members.push_back(a); });
      for (size_t b = 0; b < larger && left.any(); b++) {
        Word supersets = having.present(b);
        for (size_t a : members) supersets &= having.block(b)[a];
        for (; supersets && left.any(); supersets &= supersets - 1)
          left.subtract(&served[(b * 64 + lowest(supersets)) * w]);
      }
      pulse.step(1 + larger);
      if (!left.any()) continue;
      append(w, sets, trace);
      append(w, served, left);
      having.push(w, trace);
      serving.push(w, left);
    }
  }

  template <class W>
  void find_witnesses(W w, const Word* usable) {
    witnessing = having;
    for (size_t b = 0; b < having.blocks(); b++)
      each(w, usable, [&](size_t a) {
        Word witnesses = ~having.block(b)[a];
        each(w, &query.below[a * w], [&](size_t lower) { witnesses &= having.block(b)[lower]; });
        witnessing.block(b)[a] = witnesses;
      });
  }
};

template <class W, class Isa>
class Searcher {
 public:
  Searcher(W w, const Traces& traces, size_t share, size_t shares, Pulse& pulse)
      : w_(w), traces_(traces), query_(traces.query), ordered_(!query_.below.empty()),
        table_(query_.min_support ? &traces.rows->slices() : nullptr), share_(share),
        shares_(shares), split_(query_.max_premise > 2 ? 2 : 1), pulse_(pulse), root_(w),
        chosen_(w) {}

  RunPtr sector(size_t d) {
    found_.clear();
    if (traces_.rows->size() < query_.min_support) return nullptr;
    std::vector<Cell>& cells = root_.cells;
    cells.clear();
    for (size_t b = 0; b < traces_.serving.blocks(); b++)
      if (Word bits = traces_.serving.block(b)[d]) cells.push_back({bits, b});
    const size_t uncovered = cells.size();
    for (size_t b = 0; table_ && b < table_->blocks(); b++) cells.push_back({table_->present(b), b});
    root_.bounds = {cells.data(), cells.data() + uncovered, cells.data() + cells.size()};
    root_.candidates.assign(query_.seeds ? query_.seeds->data() : query_.within.data());
    root_.candidates.remove(d);
    target_ = d;
    if (!uncovered && !query_.seeds && !share_) append(w_, found_, chosen_);
    if (uncovered && query_.max_premise) descend(root_, 0);
    sort(w_, found_, pulse_);
    return make_run(w_, span(w_, found_));
  }

 private:
  // A node at depth k holds k + 2 selections, end to end: the witnesses of each chosen attribute,
  // latest first, then the uncovered traces, then the rows that support the premise.
  struct Node {
    explicit Node(W w) : candidates(w), open(w), choices(w) {}

    std::vector<Cell> cells;
    std::vector<const Cell*> bounds;
    Set<W> candidates, open, choices;
    std::unique_ptr<Node> child;
  };

  FCA_NOINLINE void descend(Node& node, size_t depth) {
    compiled_for(Isa{}, [&] { grow(node, depth); });
  }

  // Keeps the attributes of `wanted` that some selected set has.
  void keep_present(const Slices& slices, const Cell* first, const Cell* last, Set<W>& wanted) {
    for (size_t j = 0; j < w_; j++) {
      Word missing = wanted.word(j);
      const size_t n = std::min<size_t>(64, slices.stride() - j * 64);
      for (const Cell* cell = first; cell != last && missing; cell++)
        missing ^= Isa::meeting(slices.block(cell->block) + j * 64, n, cell->bits, missing);
      wanted.word(j) ^= missing;
    }
  }

  void keep_supported(const Cell* first, const Cell* last, Set<W>& wanted) {
    keep_present(*table_, first, last, wanted);
    if (query_.min_support == 1) return;
    each(w_, wanted, [&](size_t a) {
      size_t rows = 0;
      for (const Cell* cell = first; cell != last && rows < query_.min_support; cell++)
        rows += popcount(cell->bits & table_->block(cell->block)[a]);
      if (rows < query_.min_support) wanted.remove(a);
    });
  }

  // The first few uncovered traces are the largest; take the one that leaves the fewest choices.
  void choose(const Cell* first, const Cell* last, Node& node) {
    const Word* best = nullptr;
    size_t fewest = ~size_t(0), seen = 0;
    for (; first != last && seen < 32; first++)
      for (Word bits = first->bits; bits && seen < 32; bits &= bits - 1, seen++) {
        const Word* trace = &traces_.sets[(first->block * 64 + lowest(bits)) * w_];
        size_t choices = 0;
        for (size_t j = 0; j < w_; j++) choices += popcount(node.open.word(j) & ~trace[j]);
        best = choices < fewest ? trace : best;
        fewest = std::min(fewest, choices);
      }
    node.choices.assign(node.open);
    node.choices.subtract(best);
  }

  void grow(Node& node, size_t depth) {
    const Cell *first = node.bounds[depth], *last = node.bounds[depth + 1];
    const Cell* end = node.bounds[depth + 2];
    if (ordered_) keep_present(traces_.witnessing, first, last, node.candidates);
    if (table_) keep_supported(last, end, node.candidates);
    node.open.assign(node.candidates);
    keep_present(traces_.having, first, last, node.open);
    node.candidates.subtract(node.open);
    if (!share_ || depth >= split_) emit(node.candidates);
    if (depth + 1 >= query_.max_premise || !node.open.any()) return;

    const bool seeding = !depth && query_.seeds;
    if (seeding) {
      node.choices.assign(node.open);
      node.open.assign(query_.within.data());
      node.open.remove(target_);
    } else {
      choose(first, last, node);
    }
    node.open.subtract(node.choices);

    if (!node.child) node.child = std::make_unique<Node>(w_), node.child->bounds.resize(depth + 4);
    Node& child = *node.child;
    const size_t cells = size_t(end - node.bounds[0]) + size_t(last - first) + 1;
    if (child.cells.size() < cells) child.cells.resize(cells);
    each(w_, node.choices, [&](size_t a) {
      bool mine = shares_ == 1 || depth + 1 != split_ || ticket_++ % shares_ == share_;
      if (mine && enter(node, depth, a, child)) {
        chosen_.add(a);
        descend(child, depth + 1);
        chosen_.remove(a);
      }
      if (!seeding || has(query_.within.data(), a)) node.open.add(a);
      pulse_.step(cells);
    });
  }

  // Fills `child` for the choice of `a`. Returns whether any candidate is left to go on with.
  bool enter(const Node& node, size_t depth, size_t a, Node& child) {
    child.candidates.assign(node.open);
    const Slices& having = traces_.having;
    const Cell* const* from = node.bounds.data();
    const Cell** to = child.bounds.data();
    Cell* out = child.cells.data();
    to[0] = out;
    for (const Cell* cell = from[depth]; cell != from[depth + 1]; cell++) {
      Word witnesses = ordered_ ? traces_.witnessing.block(cell->block)[a]
                                : ~having.block(cell->block)[a];
      witnesses &= cell->bits;
      *out = {witnesses, cell->block};
      out += witnesses != 0;
    }
    for (size_t i = 0;; i++) {
      to[i + 1] = out;
      if (i > depth) break;
      keep_present(having, to[i], out, child.candidates);
      if (!child.candidates.any()) return false;
      out = narrow(having, from[i], from[i + 1], a, out);
    }
    to[depth + 3] = table_ ? narrow(*table_, from[depth + 1], from[depth + 2], a, out) : out;
    return true;
  }

  void emit(const Word* finishers) {
    each(w_, finishers, [&](size_t a) {
      for (size_t j = 0; j < w_; j++) found_.push_back(chosen_.word(j) | (j == a / 64 ? bit(a) : 0));
    });
    pulse_.made(count(w_, finishers));
  }

  const W w_;
  const Traces& traces_;
  const Query& query_;
  const bool ordered_;
  const Slices* const table_;
  const size_t share_, shares_, split_;  // shares take turns at the nodes of depth `split_`
  Pulse& pulse_;
  Node root_;
  Set<W> chosen_;
  size_t target_ = 0, ticket_ = 0;
  Words found_;
};

template <class W, class Isa>
FCA_NOINLINE Family search(W w, Isa, const Traces& traces, const Word* targets, size_t share,
                           size_t shares, Pulse& pulse) {
  Family result(traces.rows->width);
  Searcher<W, Isa> searcher(w, traces, share, shares, pulse);
  each(w, targets, [&](size_t d) { result.sectors[d].base = searcher.sector(d); });
  return result;
}

}  // namespace fca
