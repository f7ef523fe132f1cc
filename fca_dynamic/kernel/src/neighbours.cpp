// The lattice near one intent, found from the table. kernel/python/neighbours.py explains it.
#include "operations.hpp"

namespace fca {
namespace {

// A hash set of sets that keeps them in the order of their arrival.
class SeenSets {
 public:
  explicit SeenSets(AnyWidth w) : w_(w), table_(64) {}

  // Returns whether the set is new.
  bool insert(const Word* set) {
    size_t& entry = find(set);
    if (entry) return false;
    append(w_, sets_, set);
    entry = sets_.size();
    if (2 * sets_.size() > table_.size() * w_) {
      table_.assign(4 * table_.size(), 0);
      for (size_t end = w_; end <= sets_.size(); end += w_) find(&sets_[end - w_]) = end;
    }
    return true;
  }

 private:
  size_t& find(const Word* set) {
    size_t at = size_t(hash(w_, set) >> (WORD_BITS - highest(table_.size())));
    while (table_[at] && !equal(w_, &sets_[table_[at] - w_], set))
      at = (at + 1) & (table_.size() - 1);
    return table_[at];
  }

  AnyWidth w_;
  Words sets_;
  Positions table_;  // where each set ends
};

// Answers questions about extents from whole columns.
class Extents {
 public:
  explicit Extents(const Rows& rows)
      : rows(rows),
        w{rows.words},
        columns(rows),
        length(columns.length),
        filled_(rows.extent(Words(w).data())),
        extent_(length),
        open_(length),
        spare_(length),
        row_(w),
        rest_(w) {}

  const Word* of(const Word* set) {
    extent_ = filled_;
    each(w, set, [&](size_t a) { intersect(extent_.data(), extent_.data(), columns[a], length); });
    return extent_.data();
  }

  // Returns whether some attribute outside `set` is in every row of `extent`.
  bool implies_more(const Word* extent, const Word* set) {
    size_t read = 0;
    rest_.assign_complement(set);
    for (size_t i = 0; i < length && read < 4; i++) {
      if (!extent[i]) continue;
      rows.read(w, i * WORD_BITS + lowest(extent[i]), row_.data());
      rest_.intersect(row_);
      read++;
    }
    if (!read) return count(w, set) < rows.width;
    while (rest_.any())
      if (!exceeds(extent, columns[rest_.pop()], length)) return true;
    return false;
  }

  // Appends the maximal intersections of `intent` with the rows that do not contain it. Each is
  // grown greedily, and then the rows that it accounts for are set aside.
  void add_upper_neighbours(const Word* intent, Words& out) {
    of(intent);
    Word any = 0;
    for (size_t i = 0; i < length; i++) {
      open_[i] = filled_[i] & ~extent_[i];
      any |= open_[i];
    }
    while (any) {
      const size_t at = out.size();
      out.resize(at + w);
      extent_ = open_;
      each(w, intent, [&](size_t a) {
        if (intersect(spare_.data(), extent_.data(), columns[a], length)) {
          extent_.swap(spare_);
          out[at + a / WORD_BITS] |= bit(a);
        }
      });
      std::fill(spare_.begin(), spare_.end(), Word(0));
      each(w, intent, [&](size_t a) {
        if (has(&out[at], a)) return;
        const Word* column = columns[a];
        for (size_t i = 0; i < length; i++) spare_[i] |= column[i];
      });
      any = intersect(open_.data(), open_.data(), spare_.data(), length);
    }
  }

  const Rows& rows;
  const AnyWidth w;
  ColumnCache columns;
  const size_t length;

 private:
  const Words filled_;  // the slots that hold a row
  Words extent_;
  Words open_;
  Words spare_;
  Set<AnyWidth> row_;
  Set<AnyWidth> rest_;
};

// Finds the lower neighbours of one intent after another.
template <class W>
class LowerNeighbours {
 public:
  LowerNeighbours(W w, const Rows& rows, size_t min_support)
      : w_(w),
        rows_(rows),
        min_support_(min_support),
        meets_(rows.width * w, ~Word(0)),
        counts_(rows.width) {}

  // One pass over the rows of `extent` closes the intent with each other attribute. A closure is
  // minimal if all its new attributes have equally many of those rows.
  template <class F>
  void each_of(const Word* intent, const Word* extent, size_t length, F&& visit) {
    Set<W> row(w_);
    Set<W> part(w_);
    Set<W> met(w_);
    each(AnyWidth{length}, extent, [&](size_t slot) {
      rows_.read(w_, slot, row.data());
      part.assign(row);
      part.subtract(intent);
      met.unite(part);
      each(w_, part, [&](size_t a) {
        for (size_t j = 0; j < w_; j++) meets_[a * w_ + j] &= row.word(j);
        counts_[a]++;
      });
    });
    each(w_, met, [&](size_t a) {
      const Word* closure = &meets_[a * w_];
      bool minimal = counts_[a] >= min_support_ && lowest_outside(w_, closure, intent) == a;
      part.assign(closure);
      part.subtract(intent);
      while (minimal && part.any()) minimal = counts_[part.pop()] == counts_[a];
      if (minimal) visit(closure);
    });
    each(w_, met, [&](size_t a) {
      for (size_t j = 0; j < w_; j++) meets_[a * w_ + j] = ~Word(0);
      counts_[a] = 0;
    });
  }

 private:
  const W w_;
  const Rows& rows_;
  const size_t min_support_;
  Words meets_;
  std::vector<std::uint32_t> counts_;
};

// Does the same on a wide table, where only the attributes that are frequent with the intent count.
template <class F>
void each_lower_neighbour(const Rows& rows, const Word* intent, size_t min_support, Numbers& tally,
                          F&& visit) {
  const AnyWidth w{rows.words};
  Numbers buffer;
  std::vector<List> extent;
  rows.collect(list_of(w, intent, buffer), extent);
  Numbers frequent;
  for (const List row : extent)
    for (const Number a : row)
      if (++tally[a] == std::max<size_t>(1, min_support) && !has(intent, a)) frequent.push_back(a);
  Numbers counts;
  for (const Number a : frequent) counts.push_back(tally[a]);
  for (const List row : extent)
    for (const Number a : row) tally[a] = 0;
  if (frequent.empty()) return;

  // From here on `tally` has the place of each frequent attribute, plus one.
  const AnyWidth local{words_for(frequent.size())};
  for (size_t i = 0; i < frequent.size(); i++) tally[frequent[i]] = Number(i + 1);
  Words meets(frequent.size() * local, ~Word(0));
  Set<AnyWidth> part(local);
  for (const List row : extent) {
    part.clear();
    for (const Number a : row)
      if (tally[a]) part.add(tally[a] - 1);
    each(local, part,
         [&](size_t i) { intersect(&meets[i * local], &meets[i * local], part, local); });
  }
  for (const Number a : frequent) tally[a] = 0;
  Set<AnyWidth> closure(w);
  for (size_t i = 0; i < frequent.size(); i++) {
    bool first_and_minimal = true;
    closure.assign(intent);
    each(local, &meets[i * local], [&](size_t other) {
      first_and_minimal = first_and_minimal && other >= i && counts[other] == counts[i];
      closure.add(frequent[other]);
    });
    if (first_and_minimal) visit(closure);
  }
}

}  // namespace

Sets intents_needing(const Rows& rows, const Words& row, InterruptPoller& poller) {
  Extents extents(rows);
  const AnyWidth w = extents.w;
  SeenSets seen(w);
  Words found;
  Words above = row;
  for (size_t done = 0;; done += w) {
    for (size_t at = 0; at < above.size(); at += w)
      if (seen.insert(&above[at]) && extents.implies_more(extents.of(&above[at]), &above[at])) {
        append(w, found, &above[at]);
        poller.made(1);
      }
    if (done == found.size()) return Sets(rows.width, found, poller);
    poller.step(above.size() * (1 + extents.length / 8));
    above.clear();
    extents.add_upper_neighbours(&found[done], above);
  }
}

Words upper_neighbours(const Rows& rows, const Words& intent) {
  Words found;
  Extents(rows).add_upper_neighbours(intent.data(), found);
  return found;
}

Words lower_neighbours(const Rows& rows, const Words& intent, size_t min_support) {
  const AnyWidth w{rows.words};
  Numbers tally(rows.width);
  Words found;
  each_lower_neighbour(rows, intent.data(), min_support, tally,
                       [&](const Word* lower) { append(w, found, lower); });
  return found.empty() && count(w, intent.data()) < rows.width ? everything(rows.width) : found;
}

size_t count_edges(const Rows& rows, const Sets& intents, size_t min_support, size_t share,
                   size_t shares, Lists& lowest, InterruptPoller& poller) {
  SetReader all(rows.words, intents.merged(0));
  const AnyWidth any{rows.words};
  const Words infimum = everything(rows.width);
  size_t edges = 0;
  auto count_with = [&](auto&& each_neighbour) {
    for (size_t i = share; i < all.size(); i += shares) {
      const Word* intent = all[i];
      poller.step(32 + words_for(rows.slots()));
      if (equal(any, intent, infimum.data())) continue;
      size_t found = 0;
      each_neighbour(intent,
                     [&](const Word* lower) { found += !equal(any, lower, infimum.data()); });
      if (!found) lowest.push_set(any, intent);
      edges += std::max<size_t>(found, 1);
    }
  };
  with_width(rows.words, [&](auto w) {
    if constexpr (decltype(w)::fixed != 0) {
      Extents extents(rows);
      LowerNeighbours<decltype(w)> neighbours(w, rows, min_support);
      count_with([&](const Word* intent, auto&& visit) {
        neighbours.each_of(intent, extents.of(intent), extents.length, visit);
      });
    } else {
      Numbers tally(rows.width);
      count_with([&](const Word* intent, auto&& visit) {
        each_lower_neighbour(rows, intent, min_support, tally, visit);
      });
    }
  });
  return edges;
}

}  // namespace fca
