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
  // Skips the counts before `a`, and returns whether the next one is that of `a`.
  bool seek(Number a) {
    while (attribute() < a) next_++;
    return attribute() == a;
  }

 private:
  Slice<Count> all_;
  const Count* next_;
};

class Grower {
 public:
  Grower(const CountTree& planted, const Rows& rows, const Goal& goal, const Edit* edit,
         InterruptPoller& poller)
      : tree_(planted),
        goal_(goal),
        edit_(edit),
        poller_(poller),
        path_(planted, goal),
        table_(rows, Projector::Counted::COMMON, path_, poller),
        added_(edit ? edit->added : rows, Projector::Counted::ALL, path_, poller),
        removed_(edit ? edit->removed : rows, Projector::Counted::ALL, path_, poller) {}

  Branches run(const Words& first) {
    Branches branches;
    bool unmoved =
        edit_ && edit_->old.min_support == tree_.min_support && edit_->old.floors == tree_.floors;
    const Path::Verdict verdict =
        judge(tree_.rows, tree_.root, unmoved ? edit_->old.rows : 0,
              unmoved ? Slice<Count>(edit_->old.root) : Slice<Count>(), unmoved);
    for (const Count& count : tree_.root) {
      if (!has(first.data(), count.attribute) || !path_.extends(verdict, count)) continue;
      path_.push(count.attribute);
      branches.emplace_back(count.attribute, branch(count, unmoved));
      path_.pop();
    }
    return branches;
  }

 private:
  CountTree::Branch branch(Count own, bool unmoved) {
    const Number a = own.attribute;
    const Node old = edit_ ? edit_->old.branch(a) : Node();
    out_.clear();
    if (old) {
      Projection* added = edit_->added.count(a) ? &added_.start() : nullptr;
      Projection* removed = edit_->removed.count(a) ? &removed_.start() : nullptr;
      if (!added && !removed && unmoved) return edit_->old.branches[a];
      update(old, own, added, removed, unmoved);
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
    size_t bound = add_counts(old, added, removed);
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
  size_t add_counts(Node old, const Projection* added, const Projection* removed) {
    CountCursor kept(old.counts());
    CountCursor came(added);
    CountCursor went(removed);
    size_t largest_gain = 0;
    sums_.clear();
    while (true) {
      const Number a = std::min(kept.attribute(), came.attribute());
      if (a == CountCursor::END) return old.bound() + largest_gain;
      const bool known = kept.attribute() == a || old.bound() == 0;
      const size_t gained = size_t(kept.take(a)) + came.take(a);
      const size_t lost = went.seek(a) ? went.take(a) : 0;
      if (gained <= lost) continue;
      if (known) {
        sums_.push_back({a, Number(gained - lost)});
      } else {
        largest_gain = std::max(largest_gain, gained - lost);
      }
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
  const Goal& goal_;
  const Edit* const edit_;
  InterruptPoller& poller_;
  Path path_;
  Projector table_;
  Projector added_;
  Projector removed_;
  std::vector<Count> out_;  // the branch being written
  std::vector<Count> sums_;
  Numbers earlier_;
};

}  // namespace

Branches grow(const CountTree& planted, const Rows& rows, const Goal& goal, const Edit* edit,
              const Words& first, InterruptPoller& poller) {
  return Grower(planted, rows, goal, edit, poller).run(first);
}

}  // namespace fca
