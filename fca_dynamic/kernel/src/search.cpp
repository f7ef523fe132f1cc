// Minimal premises from rows: depth-first search for minimal transversals.
// kernel/python/search.py explains it. Here a candidate is judged only once it is a choice.

#include "traces.hpp"

namespace fca {
namespace {

template <class W, class Isa>
class Searcher {
 public:
  Searcher(W w, const Traces& traces, size_t share, size_t shares, size_t most,
           InterruptPoller& poller)
      : w_(w),
        traces_(traces),
        query_(traces.query),
        share_(share),
        shares_(shares),
        split_(query_.max_premise > 2 ? 2 : 1),
        most_(most),
        poller_(poller),
        within_(w),
        chosen_(traces.rows->words) {
    add_level(), add_level();
  }

  SetArrayPtr sector(size_t d) {
    found_.clear();
    std::fill(chosen_.begin(), chosen_.end(), Word(0));
    count_ = 0;
    if (traces_.rows->size() < query_.min_support) return nullptr;
    Node& root = nodes_[0];
    root.uncovered.select_first(traces_.size);
    root.uncovered.narrow(Isa{}, root.uncovered, traces_.serving[d]);
    root.support.select_first(traces_.table.size());
    within_ = traces_.ranks(w_, query_.within, d);
    root.open = query_.seeds ? traces_.ranks(w_, *query_.seeds, d) : within_;
    if (!root.uncovered.length()) {
      if (!query_.seeds && !share_) found_ = chosen_;
    } else if (query_.max_premise) {
      walk();
    }
    return sorted_array(chosen_.size(), found_, poller_);
  }

 private:
  struct Node {
    Selection uncovered;   // the traces that contain the premise so far
    Selection witnesses;   // one group for each chosen attribute
    Selection support;     // the rows that contain the premise
    Set<W> open, choices;  // candidates to pass on, and to branch on
    size_t choice;
  };

  FCA_NOINLINE void add_level() {
    const size_t length = traces_.having.length();
    nodes_.push_back({Selection(length), Selection(length * nodes_.size()),
                      Selection(traces_.table.length()), Set<W>(w_), Set<W>(w_), 0});
  }

  void walk() {
    Node* node = nodes_.data();
    size_t depth = 0;
    if (query_.seeds) {
      node->choices = node->open;
      node->open = within_;
      node->open.subtract(node->choices);
    } else {
      choose(*node, 0);
    }
    while (count_ < most_) {
      if (!node->choices.any()) {
        if (!depth--) return;
        toggle(chosen_.data(), (--node)->choice);
        continue;
      }
      const size_t a = node->choices.pop();
      if (!enter(node[0], depth, a, node[1])) continue;
      if (!node[1].uncovered.length()) {
        if (!share_ || depth >= split_) emit(a);
        continue;
      }
      node[1].open = node->open;
      if (depth || !query_.seeds || has(within_, a)) node->open.add(a);
      if (depth + 1 >= query_.max_premise) continue;
      if (depth + 1 == split_ && shares_ > 1 && turn_++ % shares_ != share_) continue;
      toggle(chosen_.data(), node->choice = a);
      if (++depth + 1 == nodes_.size()) add_level();
      choose(*(node = &nodes_[depth]), depth);
    }
  }

  // Fills `child` for the choice of `a`. Returns whether each attribute still has a witness.
  bool enter(const Node& node, size_t depth, size_t a, Node& child) {
    if (const size_t floor = query_.min_support) {
      child.support.narrow(Isa{}, node.support, traces_.table[a]);
      if (child.support.count(floor) < floor) return false;
    }
    const Chunk* having = traces_.having[a];
    if (child.witnesses.narrow(Isa{}, node.witnesses, having) < depth) return false;
    if (!child.witnesses.append(Isa{}, node.uncovered, traces_.witnessing[a], depth)) return false;
    child.uncovered.narrow(Isa{}, node.uncovered, having);
    return true;
  }

  // Branches on the one of a few uncovered traces that leaves the fewest choices.
  void choose(Node& node, size_t depth) {
    const Word *best = nullptr, *open = node.open;
    size_t fewest = ~size_t(0);
    node.uncovered.sample([&](size_t position) {
      const Word* trace = &traces_.sets[position * w_];
      size_t choices = 0;
      for (size_t j = 0; j < w_; j++) choices += popcount(open[j] & ~trace[j]);
      best = choices < fewest ? trace : best;
      fewest = std::min(fewest, choices);
    });
    node.choices = node.open;
    node.choices.subtract(best);
    node.open.intersect(best);
    poller_.step(1 + fewest * (node.uncovered.length() + node.support.length()));
    if (traces_.having.length() == 1 && !query_.min_support) judge_all_choices(node, depth);
  }

  // Where the traces fit one chunk, a mispredicted branch costs more than `enter` itself. So judge
  // all the choices without one, and leave only those that lead deeper.
  void judge_all_choices(Node& node, size_t depth) {
    const Chunk *witnesses = node.witnesses.chunks(), &uncovered = *node.uncovered.chunks();
    const Chunk *having = traces_.having[0], *witnessing = traces_.witnessing[0];
    for (size_t j = 0; j < w_; j++) {
      Word alive = 0, deeper = 0;
      for (Word rest = node.choices.word(j); rest; rest &= rest - 1) {
        const size_t a = j * 64 + lowest(rest);
        Chunk shared;
        bool witnessed = Isa::intersect(shared, uncovered, witnessing[a]);
        for (size_t i = 0; i < depth; i++)
          witnessed &= Isa::intersect(shared, witnesses[i], having[a]);
        alive |= Word(witnessed) << a % 64;
        deeper |= Word(Isa::intersect(shared, uncovered, having[a])) << a % 64;
      }
      node.choices.word(j) = alive & deeper;
      if (share_ && depth < split_) continue;
      for (Word rest = alive & ~deeper; rest; rest &= rest - 1) emit(j * 64 + lowest(rest));
    }
  }

  void toggle(Word* premise, size_t rank) const {
    const size_t a = traces_.ranked[rank];
    premise[a / 64] ^= bit(a);
  }

  void emit(size_t a) {
    for (Word word : chosen_) found_.push_back(word);
    toggle(&found_[found_.size() - chosen_.size()], a);
    count_++;
    poller_.made(1);
  }

  const W w_;
  const Traces& traces_;
  const Query& query_;
  const size_t share_, shares_, split_;  // shares take turns at the nodes of depth `split_`
  const size_t most_;                    // a sector may end once it has this many premises
  InterruptPoller& poller_;
  std::vector<Node> nodes_;  // one a depth
  Set<W> within_;
  size_t turn_ = 0, count_ = 0;
  Words chosen_, found_;  // of attributes; all other sets are of ranks
};

}  // namespace

Family search(const Traces& traces, const Words& targets, size_t share, size_t shares, size_t most,
              InterruptPoller& poller) {
  Family result(traces.rows->width);
  with_best_instructions(traces.words, [&](auto w, auto isa) {
    Searcher<decltype(w), decltype(isa)> searcher(w, traces, share, shares, most, poller);
    for (size_t d = 0; d < result.width; d++)
      if (has(targets.data(), d)) result.sectors[d].base = searcher.sector(d);
  });
  return result;
}

}  // namespace fca
