// Grows the branches of a count tree: from the table, or from older branches and the edited rows.
// kernel/python/count_tree.py explains it.
#include "projection.hpp"

namespace fca {
namespace {

// Steps through ascending counts.
class CountCursor {
 public:
  static constexpr Number END = UINT32_MAX;

  explicit CountCursor(Slice<Count> counts) : all_(counts), next_(counts.begin()) {}
  explicit CountCursor(const Projection* rows)
      : CountCursor(rows ? Slice<Count>(rows->counts) : Slice<Count>()) {}

  Number attribute() const { return next_ == all_.end() ? END : next_->attribute; }
  size_t position() const { return size_t(next_ - all_.begin()); }
  // Takes the next count if it is that of `a`, and returns its rows or else 0.
  Number take(Number a) { return attribute() == a ? (next_++)->rows : 0; }
  // Takes all the counts before `a`.
  Slice<Count> take_before(Number a) {
    const Count* const first = next_;
    next_ +=
        first_not(0, size_t(all_.end() - first), [&](size_t i) { return first[i].attribute < a; });
    return {first, next_};
  }
  // Skips the counts before `a`, and returns whether the next one is that of `a`.
  bool seek(Number a) {
    while (attribute() < a) next_++;
    return attribute() == a;
  }

 private:
  Slice<Count> all_;
  const Count* next_;
};

// A gain of rows is small up to the support divided by this. Then it only raises the bound.
constexpr size_t SMALL_GAIN_DIVISOR = 32;
// Counting one attribute on its column takes about as long as reading so many rows.
constexpr size_t ROWS_PER_COLUMN = 64;

class Grower {
 public:
  Grower(const CountTree& planted, const Rows& rows, const Goal& goal, const Edit* edit,
         InterruptPoller& poller)
      : tree_(planted),
        rows_(rows),
        goal_(goal),
        edit_(edit),
        poller_(poller),
        path_(planted, goal),
        table_(rows, Projector::Counted::COMMON, path_, poller),
        added_(edit ? edit->added : rows, Projector::Counted::ALL, path_, poller),
        removed_(edit ? edit->removed : rows, Projector::Counted::ALL, path_, poller) {}

  Branches run(const Words& first) {
    bool unmoved =
        edit_ && edit_->old.min_support == tree_.min_support && edit_->old.floors == tree_.floors;
    const Path::Verdict verdict =
        judge(tree_.rows, tree_.root, unmoved ? edit_->old.rows : 0,
              unmoved ? Slice<Count>(edit_->old.root) : Slice<Count>(), unmoved);
    // Starting from the old branches, those that stay are not even copied.
    Branches branches = edit_ ? edit_->old.branches : Branches();
    branches.grow(tree_.width);
    Words wanted(rows_.words);
    for (const Count& count : tree_.root) {
      const Number a = count.attribute;
      if (!has(first.data(), a) || !path_.extends(verdict, count)) continue;
      wanted[a / WORD_BITS] |= bit(a);
      const bool stays = unmoved && !edit_->added.count(a) && !edit_->removed.count(a);
      if (stays && edit_->old.branches[a]) continue;
      path_.push(a);
      branches[a] = branch(count, unmoved);
      path_.pop();
    }
    Words unwanted = everything(tree_.width);
    for (size_t i = 0; i < rows_.words; i++) unwanted[i] &= ~wanted[i];
    each(AnyWidth{rows_.words}, unwanted.data(), [&](size_t a) {
      if (std::as_const(branches)[a]) branches[a] = nullptr;
    });
    return branches;
  }

 private:
  Branch branch(Count own, bool unmoved) {
    const Number a = own.attribute;
    const Node old = edit_ ? edit_->old.branch(a) : Node();
    out_.clear();
    if (old) {
      Projection* added = edit_->added.count(a) ? &added_.start() : nullptr;
      Projection* removed = edit_->removed.count(a) ? &removed_.start() : nullptr;
      // There is room for a few more nodes, so that the branch need not be copied again.
      const size_t room = old.whole().size() + old.whole().size() / 16 + 16;
      out_ = std::vector<Count>();
      out_.reserve(room);
      update(old, own, added, removed, unmoved);
      if (out_.size() <= room) return std::make_shared<const std::vector<Count>>(std::move(out_));
    } else {
      count_anew(table_.start());
    }
    return std::make_shared<const std::vector<Count>>(out_);
  }

  // Writes the node of the path, and all below it, from the rows of the table. Like `update`, it
  // returns the number of nodes.
  size_t count_anew(Projection& rows) {
    const Count own{path_.premise()[path_.depth() - 1], Number(rows.size)};
    const size_t at = Node::begin(out_, own, path_.least_counted() - 1, rows.counts);
    const Path::Verdict verdict = path_.judge(rows.size, rows.counts);
    report(verdict, rows.counts.size());
    size_t premises = 1;
    for (size_t k = 0; k < rows.counts.size(); k++) {
      if (!path_.extends(verdict, rows.counts[k])) continue;
      path_.push(rows.counts[k].attribute);
      premises += count_anew(table_.narrow(rows, k));
      path_.pop();
    }
    path_.retract(verdict);
    Node::finish(out_, at, premises);
    return premises;
  }

  // Writes the node of the path from the `old` one, and the edited rows that have the premise.
  // `unmoved` says that the threshold, and all that the shorter premises conclude, are as before.
  size_t update(Node old, Count own, Projection* added, Projection* removed, bool unmoved) {
    if (!added && !removed && unmoved) {
      out_.insert(out_.end(), old.whole().begin(), old.whole().end());
      poller_.step(1 + old.whole().size() / 64);
      return old.premises();
    }
    size_t bound = add_counts(old, own.rows, added, removed);
    if (bound >= path_.support()) {  // an attribute without a count may have become frequent
      sums_ = table_.start().counts;
      bound = path_.least_counted() - 1;
    }
    const size_t at = Node::begin(out_, own, bound, sums_);
    const size_t end = out_.size();
    const Path::Verdict verdict = judge(own.rows, sums_, old.rows(), old.counts(), unmoved);
    poller_.step(4 + sums_.size() / 2);
    size_t premises = 1;
    Children children(old);
    CountCursor in_added(added);
    CountCursor in_removed(removed);
    for (size_t k = at + Node::HEAD; k < end; k++) {
      const Count count = out_[k];
      if (!path_.extends(verdict, count)) continue;
      path_.push(count.attribute);
      if (const Node child = children.take(count.attribute)) {
        Projection* still_added = narrow(added_, added, in_added, count.attribute);
        Projection* still_removed = narrow(removed_, removed, in_removed, count.attribute);
        premises += update(child, count, still_added, still_removed, unmoved);
      } else {
        premises += count_anew(table_.start());
      }
      path_.pop();
    }
    path_.retract(verdict);
    Node::finish(out_, at, premises);
    return premises;
  }

  // Returns those of some edited rows that have `a`, or null if none does.
  static Projection* narrow(Projector& projector, Projection* rows, CountCursor& cursor, Number a) {
    return cursor.seek(a) ? &projector.narrow(*rows, cursor.position()) : nullptr;
  }

  // Fills `sums_` with the counts after the edit, and returns the new bound.
  size_t add_counts(Node old, size_t rows, const Projection* added, const Projection* removed) {
    const size_t small_gain = std::max<size_t>(1, path_.support() / SMALL_GAIN_DIVISOR);
    CountCursor kept(old.counts());
    CountCursor came(added);
    CountCursor went(removed);
    size_t largest_small_gain = 0;
    sums_.clear();
    large_gains_.clear();
    while (true) {
      const Number a = std::min(came.attribute(), went.attribute());
      if (kept.attribute() < a) {
        const Slice<Count> untouched = kept.take_before(a);
        sums_.insert(sums_.end(), untouched.begin(), untouched.end());
      }
      if (a == CountCursor::END) break;
      const bool known = kept.attribute() == a || old.bound() == 0;
      const size_t gained = size_t(kept.take(a)) + came.take(a);
      const size_t lost = went.take(a);
      if (gained <= lost) continue;
      const Count sum{a, Number(gained - lost)};
      if (known) {
        sums_.push_back(sum);
      } else if (rows_.count(a) <= old.bound()) {
        continue;  // its whole column is within the bound
      } else if (sum.rows <= small_gain) {
        largest_small_gain = std::max<size_t>(largest_small_gain, sum.rows);
      } else {
        large_gains_.push_back(sum);
      }
    }
    size_t bound = old.bound() + largest_small_gain;
    if (bound < path_.support() && large_gains_.size() * ROWS_PER_COLUMN <= rows) {
      count_large_gains(bound);
      return bound;
    }
    for (const Count gain : large_gains_) bound = std::max<size_t>(bound, old.bound() + gain.rows);
    return bound;
  }

  // Gives those of `large_gains_` a count in `sums_` that have passed the bound.
  void count_large_gains(size_t bound) {
    for (const Count gain : large_gains_) {
      with_one_more_.assign(1, gain.attribute);
      with_one_more_.insert(with_one_more_.end(), path_.premise().begin(), path_.premise().end());
      Count exact{gain.attribute, 0};
      rows_.each_slot_with(with_one_more_, [&](size_t) { exact.rows++; });
      poller_.step(ROWS_PER_COLUMN);
      if (exact.rows <= bound) continue;
      auto is_before = [&](Count sum) { return sum.attribute < exact.attribute; };
      sums_.insert(std::partition_point(sums_.begin(), sums_.end(), is_before), exact);
    }
  }

  // Judges the premise, and clears `unmoved` if it concluded something else before the edit.
  Path::Verdict judge(size_t rows, Slice<Count> counts, size_t old_rows, Slice<Count> old_counts,
                      bool& unmoved) {
    if (unmoved) {
      const Path::Verdict before = path_.judge(old_rows, old_counts);
      earlier_.assign(path_.conclusions(before).begin(), path_.conclusions(before).end());
      path_.retract(before);
    }
    const Path::Verdict verdict = path_.judge(rows, counts);
    unmoved = unmoved && same_list(earlier_, path_.conclusions(verdict));
    return verdict;
  }

  // The monitor counts intents or, for rules, the premises by the memory that they take.
  void report(const Path::Verdict& verdict, size_t counts) {
    constexpr size_t COUNTS_PER_PREMISE = 8;
    poller_.made(goal_.intents ? size_t(verdict.canonical) : 1 + counts / COUNTS_PER_PREMISE);
    poller_.step(4 + counts / 4);
  }

  const CountTree& tree_;
  const Rows& rows_;
  const Goal& goal_;
  const Edit* const edit_;
  InterruptPoller& poller_;
  Path path_;
  Projector table_;
  Projector added_;
  Projector removed_;
  std::vector<Count> out_;  // the branch being written
  std::vector<Count> sums_;
  std::vector<Count> large_gains_;  // of attributes without a count
  Numbers with_one_more_;
  Numbers earlier_;
};

}  // namespace

Branches grow(const CountTree& planted, const Rows& rows, const Goal& goal, const Edit* edit,
              const Words& first, InterruptPoller& poller) {
  return Grower(planted, rows, goal, edit, poller).run(first);
}

}  // namespace fca
