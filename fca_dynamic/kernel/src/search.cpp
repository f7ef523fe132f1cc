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
        one_chunk_(traces.having.length() == 1 && !query_.min_support),
        chosen_(traces.rows->words) {
    add_level();
    add_level();
  }

  SetArrayPtr sector(size_t d) {
    std::fill(chosen_.begin(), chosen_.end(), Word(0));
    count_ = 0;
    reported_ = 0;
    if (traces_.rows->size() < query_.min_support) return nullptr;
    Node& root = nodes_[0];
    root.uncovered.select_first(traces_.size);
    root.uncovered.narrow(Isa{}, root.uncovered, traces_.serving[d]);
    root.support.select_first(traces_.table.size());
    within_ = traces_.ranks(w_, query_.within, d);
    root.open = query_.seeds ? traces_.ranks(w_, *query_.seeds, d) : within_;
    if (!root.uncovered.length()) {
      make_room(1);
      std::copy(chosen_.begin(), chosen_.end(), found_.begin());
      if (!query_.seeds && share_ == 0) count_ = 1;
    } else if (query_.max_premise) {
      walk();
    }
    make_room(0);
    found_.resize(count_ * chosen_.size());
    return sorted_array(chosen_.size(), found_, poller_);
  }

 private:
  struct Node {
    Selection uncovered;  // the traces that contain the premise so far
    Selection witnesses;  // one group for each chosen attribute
    Selection support;    // the rows that contain the premise
    Set<W> open;          // candidates to pass on
    Set<W> choices;       // candidates to branch on
    size_t choice;
  };

  // The same, where the traces fit one chunk.
  struct ChunkNode {
    Chunk uncovered;
    std::vector<Chunk> witnesses;
    Set<W> open;     // candidates to pass on
    Set<W> choices;  // candidates to branch on
    size_t choice;
  };

  FCA_NOINLINE void add_chunk_level() {
    levels_.push_back({{}, std::vector<Chunk>(levels_.size()), Set<W>(w_), Set<W>(w_), 0});
  }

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
      choose(*node);
    }
    if (query_.max_premise == 1) drop_hopeless_choices(*node);
    // Invariant: `chosen_` has the choices of the nodes before `node`, each with a witness. Every
    // premise that is not found yet adds, at some node of the path, one of its remaining choices.
    while (count_ < most_) {
      assert(node == &nodes_[depth] && depth == count(AnyWidth{chosen_.size()}, chosen_.data()));
      if (!node->choices.any()) {
        if (depth == 0) return;
        depth--;
        node--;
        toggle(chosen_.data(), node->choice);
        continue;
      }
      const size_t a = node->choices.pop();
      if (!enter(node[0], depth, a, node[1])) continue;
      if (!node[1].uncovered.length()) {
        make_room(1);
        write_with(&found_[count_ * chosen_.size()], chosen_.size(), chosen_.data(),
                   traces_.ranked[a]);
        if (share_ == 0 || depth >= split_) count_++;
        continue;
      }
      node[1].open = node->open;
      if (depth || !query_.seeds || has(within_, a)) node->open.add(a);
      if (depth + 1 >= query_.max_premise) continue;
      if (depth + 1 == split_ && shares_ > 1 && turn_++ % shares_ != share_) continue;
      node->choice = a;
      toggle(chosen_.data(), a);
      depth++;
      if (depth + 1 == nodes_.size()) add_level();
      node = &nodes_[depth];
      if (one_chunk_ && (shares_ == 1 || depth >= split_)) {
        finish_in_one_chunk(*node, depth);
      } else {
        choose(*node);
        if (depth + 1 == query_.max_premise) drop_hopeless_choices(*node);
      }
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
  void choose(Node& node) {
    const Word* best = nullptr;
    const Word* open = node.open;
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
  }

  // The last attribute of a premise is in no uncovered trace. So one trace rules out many choices,
  // where `enter` reads all traces for each. This stops once that is cheaper for those left.
  FCA_NOINLINE void drop_hopeless_choices(Node& node) {
    size_t visited = 0;
    node.uncovered.each_while([&](size_t position) {
      node.choices.subtract(&traces_.sets[position * w_]);
      return ++visited < count(w_, node.choices) * node.uncovered.length();
    });
  }

  // Searches all that lies below `node`, and leaves it no choice. Where the traces fit one chunk, a
  // mispredicted branch costs more than judging a choice, so this walk judges all choices at once.
  // With `walk` alone, the basis of votes.cxt takes 1.3 times as long, or more.
  void finish_in_one_chunk(Node& node, const size_t top) {
    const Chunk* having = traces_.having[0];
    const Chunk* witnessing = traces_.witnessing[0];
    node.choices.clear();
    while (levels_.size() <= top + 1) add_chunk_level();
    ChunkNode* level = &levels_[top];
    level->open = node.open;
    level->uncovered = *node.uncovered.chunks();
    std::copy_n(node.witnesses.chunks(), top, level->witnesses.data());
    // Invariant: as in `walk`, but `level` is not judged yet, and the remaining choices of the
    // levels before it all have their witnesses and leave a trace uncovered.
    for (size_t depth = top; count_ < most_;) {
      assert(level == &levels_[depth] && level->uncovered.any());
      judge_all_choices(*level, depth);
      while (!level->choices.any()) {
        if (depth == top) return;
        depth--;
        level--;
        toggle(chosen_.data(), level->choice);
      }
      const size_t a = level->choices.pop();
      level->choice = a;
      ChunkNode& child = level[1];
      for (size_t i = 0; i < depth; i++) child.witnesses[i] = level->witnesses[i] & having[a];
      child.witnesses[depth] = level->uncovered & witnessing[a];
      child.uncovered = level->uncovered & having[a];
      child.open = level->open;
      level->open.add(a);
      toggle(chosen_.data(), a);
      depth++;
      if (depth + 1 == levels_.size()) add_chunk_level();
      level = &levels_[depth];
    }
  }

  // Does what `choose` and `enter` do, and leaves only the choices that lead deeper.
  void judge_all_choices(ChunkNode& node, size_t depth) {
    const Chunk* having = traces_.having[0];
    const Chunk* witnessing = traces_.witnessing[0];
    const Chunk* witnesses = node.witnesses.data();
    const Chunk uncovered = node.uncovered;
    size_t best = ~size_t(0);  // the number of choices, and below it the position of the trace
    for (size_t i = 0, length = words_for(traces_.size); i < length; i++) {
      const Word some = node.uncovered.words()[i];
      const Word none = Word(0) - !some;
      const size_t position = i * WORD_BITS + lowest(some | none);
      size_t choices = 0;
      for (size_t j = 0; j < w_; j++)
        choices += popcount(node.open.word(j) & ~traces_.sets[position * w_ + j]);
      best = std::min<size_t>(best, (choices * Chunk::SETS + position) | none);
    }
    make_room(best / Chunk::SETS);
    const Word* chosen = chosen_.data();
    const size_t* ranked = traces_.ranked.data();
    const size_t words = chosen_.size();
    Word* premise = found_.data() + count_ * words;
    size_t count = 0;
    for (size_t j = 0; j < w_; j++) {
      const Word trace = traces_.sets[best % Chunk::SETS * w_ + j];
      Word deeper = 0;
      for (Word rest = node.open.word(j) & ~trace; rest; rest &= rest - 1) {
        const size_t a = j * WORD_BITS + lowest(rest);
        const Chunk column = having[a];
        bool witnessed = meet(uncovered, witnessing[a]);
        for (size_t i = 0; i < depth; i++) witnessed &= meet(witnesses[i], column);
        const bool ends = !meet(uncovered, column);
        write_with(premise + count * words, words, chosen, ranked[a]);
        count += witnessed & ends;
        deeper |= Word(witnessed & !ends) << a % WORD_BITS;
      }
      node.open.word(j) &= trace;
      node.choices.word(j) = depth + 1 < query_.max_premise ? deeper : 0;
    }
    count_ += count;
    poller_.step(1 + best / Chunk::SETS);
  }

  static bool meet(const Chunk& a, const Chunk& b) {
    Chunk shared;
    return Isa::intersect(shared, a, b);
  }

  void toggle(Word* premise, size_t rank) const {
    const size_t a = traces_.ranked[rank];
    premise[a / WORD_BITS] ^= bit(a);
  }

  // Makes `found_` long enough for some more premises, and reports those found so far.
  void make_room(size_t premises) {
    poller_.made(count_ - std::exchange(reported_, count_));
    if (const size_t room = (count_ + premises) * chosen_.size(); room > found_.size()) grow(room);
  }

  FCA_NOINLINE void grow(size_t room) {
    constexpr size_t SPARE_WORDS = 1024;
    found_.resize(room + SPARE_WORDS);
  }

  // Writes `chosen` with one more attribute. Whoever wants that premise counts it.
  static void write_with(Word* premise, size_t words, const Word* chosen, size_t attribute) {
    premise[0] = chosen[0] | (attribute < WORD_BITS ? bit(attribute) : 0);  // mostly the only word
    for (size_t j = 1; j < words; j++)
      premise[j] = chosen[j] | (j == attribute / WORD_BITS ? bit(attribute) : 0);
  }

  const W w_;
  const Traces& traces_;
  const Query& query_;
  const size_t share_;
  const size_t shares_;
  const size_t split_;  // shares take turns at the nodes of this depth
  const size_t most_;   // a sector may end once it has this many premises
  InterruptPoller& poller_;
  std::vector<Node> nodes_;  // one a depth
  std::vector<ChunkNode> levels_;
  Set<W> within_;
  const bool one_chunk_;
  size_t turn_ = 0;
  size_t count_ = 0;
  size_t reported_ = 0;
  // These two hold attributes. All other sets hold ranks.
  Words chosen_;
  Words found_;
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
