// Counts the attributes in the rows of a premise, as a search goes down from premise to premise.
// The rows of a premise are read once, and become a small table without the rare attributes. Longer
// premises are then counted on its columns, until they have so few rows that reading is cheaper.
#pragma once

#include "count_tree.hpp"

namespace fca {

// The rows that have one premise.
struct Projection {
  std::vector<Count> counts;  // of the attributes that matter and are not too rare, ascending
  size_t size = 0;            // the number of rows

  // The projection whose columns this one is counted on. It is this one if the rows were read.
  const Projection* table = nullptr;
  Numbers column_starts;  // for each count, where its column lies in that table
  Words extent;           // which rows of that table these are, unless they are all

  // These belong to a projection whose rows were read.
  std::vector<List> rows;
  Words columns;             // empty until they are needed
  bool all_columns = false;  // otherwise there are only those that can extend the premise
};

class Projector {
 public:
  // The attributes that get a count: those with `Path::least_counted` rows, or with any.
  enum class Counted { COMMON, ALL };

  Projector(const Rows& rows, Counted counted, const Path& path, InterruptPoller& poller)
      : rows_(rows),
        counted_(counted),
        row_cost_(ROW_COST + CROSS_COST * rows.crosses() / std::max<size_t>(1, rows.size())),
        path_(path),
        poller_(poller) {}

  // Returns the projection for the premise of the path, from the whole table.
  Projection& start() {
    Projection& result = at_depth(path_.depth());
    result.rows.clear();
    rows_.collect(path_.premise(), result.rows);
    poller_.step(8 + result.rows.size() / 4 + rows_.slots() * path_.depth() / 1024);
    count_by_rows(result);
    return result;
  }

  // Returns the same from the projection of the premise before. The path has just gained the
  // attribute of its `k`th count.
  Projection& narrow(Projection& parent, size_t k) {
    if (parent.table == &parent && parent.columns.empty()) fill_columns(parent);
    const Projection& table = *parent.table;
    const size_t length = words_for(table.size);
    const Word* column = &table.columns[parent.column_starts[k]];
    Projection& result = at_depth(path_.depth());
    result.extent.assign(column, column + length);
    if (&table != &parent) intersect(result.extent.data(), column, parent.extent.data(), length);
    result.size = parent.counts[k].rows;
    poller_.step(2 + length / WORDS_PER_STEP);
    if (table.all_columns && columns_are_cheaper(parent, result.size, length)) {
      count_by_columns(parent, result);
      return result;
    }
    result.rows.clear();
    each(AnyWidth{length}, result.extent.data(),
         [&](size_t i) { result.rows.push_back(table.rows[i]); });
    count_by_rows(result);
    return result;
  }

 private:
  // Costs are in the time that it takes to count one word of a column.
  static constexpr size_t ROW_COST = 20;
  static constexpr size_t CROSS_COST = 4;
  static constexpr size_t COLUMN_COST = 6;
  static constexpr size_t WORDS_PER_STEP = 40;
  static constexpr size_t CLEARED_PER_CROSS = 16;  // tallies at once, in the time of visiting one
  static constexpr size_t WORDS_PER_SORTED = 8;    // are scanned in the time of sorting one number
  static constexpr size_t ROWS_AHEAD = 8;          // so many are fetched before they are read

  size_t least_rows() const { return counted_ == Counted::ALL ? 1 : path_.least_counted(); }

  Projection& at_depth(size_t depth) {
    while (levels_.size() <= depth) levels_.push_back(std::make_unique<Projection>());
    return *levels_[depth];
  }

  bool columns_are_cheaper(const Projection& parent, size_t rows, size_t length) const {
    size_t columns = parent.counts.size();
    if (path_.is_full()) columns = std::min(columns, path_.number_of_targets());
    const size_t column_cost = columns * (COLUMN_COST + length);
    const size_t reading_cost = rows * row_cost_;
    return column_cost <= reading_cost;
  }

  void count_by_rows(Projection& result) {
    if (tally_.empty()) {
      tally_.resize(rows_.width);
      reached_.resize(rows_.width + 1);
    }
    Number* const tally = tally_.data();
    const Number least = Number(least_rows());
    Number* reached_end = reached_.data();
    const size_t size = result.rows.size();
    size_t crosses = 0;
    for (size_t i = 0; i < size; i++) {
      prefetch(result.rows[std::min(i + ROWS_AHEAD, size - 1)].begin());
      crosses += result.rows[i].size();
      for (const Number a : result.rows[i]) {
        // To spare a branch, `a` is always written, and kept only if it has just become common.
        *reached_end = a;
        tally[a]++;
        reached_end += tally[a] == least;
      }
    }
    result.counts.clear();
    each_ascending(reached_.data(), reached_end, [&](size_t a) {
      if (path_.needs(Number(a))) result.counts.push_back({Number(a), tally[a]});
    });
    clear_tally(result.rows, crosses);
    result.size = size;
    result.table = &result;
    result.columns.clear();
    poller_.step(size * row_cost_ / WORDS_PER_STEP + result.counts.size());
  }

  // Visits some distinct attributes in order. Many are sorted soonest by way of their bits.
  template <class F>
  void each_ascending(Number* begin, Number* end, F&& visit) {
    if (size_t(end - begin) * WORDS_PER_SORTED < rows_.words) {
      std::sort(begin, end);
      std::for_each(begin, end, visit);
      return;
    }
    bits_.assign(rows_.words, 0);
    for (const Number a : List(begin, end)) bits_[a / WORD_BITS] |= bit(a);
    each(AnyWidth{rows_.words}, bits_.data(), visit);
  }

  void clear_tally(const std::vector<List>& rows, size_t crosses) {
    if (tally_.size() <= CLEARED_PER_CROSS * crosses)
      return std::fill(tally_.begin(), tally_.end(), 0);
    for (const List row : rows)
      for (const Number a : row) tally_[a] = 0;
  }

  void count_by_columns(const Projection& parent, Projection& result) {
    const Projection& table = *parent.table;
    const size_t length = result.extent.size();
    const size_t least = least_rows();
    size_t counted = 0;
    result.counts.clear();
    result.column_starts.clear();
    with_fast_counting([&](auto isa) {
      for (size_t k = 0; k < parent.counts.size(); k++) {
        const Number a = parent.counts[k].attribute;
        if (!path_.needs(a)) continue;
        const Number start = parent.column_starts[k];
        const size_t rows = isa.count_common(result.extent.data(), &table.columns[start], length);
        counted++;
        if (rows < least) continue;
        result.counts.push_back({a, Number(rows)});
        result.column_starts.push_back(start);
      }
    });
    result.table = &table;
    poller_.step(counted * (COLUMN_COST + length) / WORDS_PER_STEP);
  }

  // The attributes without a column share a first one that nobody reads.
  void fill_columns(Projection& table) {
    const size_t length = words_for(table.size);
    // Where the columns are far larger than the rows, no longer premise would be counted on them.
    table.all_columns = table.counts.size() * length <= table.size * row_cost_ / 2;
    table.column_starts.clear();
    size_t end = length;
    for (const Count& count : table.counts) {
      if (table.all_columns || path_.could_follow_parent(count.attribute)) {
        tally_[count.attribute] = Number(end);
        end += length;
      }
      table.column_starts.push_back(tally_[count.attribute]);
    }
    if (end > UINT32_MAX) throw std::bad_alloc();
    table.columns.assign(end, 0);
    const Number* const start_of = tally_.data();
    for (size_t i = 0; i < table.size; i++) {
      Word* const words = table.columns.data() + i / WORD_BITS;
      for (const Number a : table.rows[i]) words[start_of[a]] |= bit(i);
    }
    for (const Count& count : table.counts) tally_[count.attribute] = 0;
    poller_.step((table.size * row_cost_ + end) / WORDS_PER_STEP);
  }

  const Rows& rows_;
  const Counted counted_;
  const size_t row_cost_;
  const Path& path_;
  InterruptPoller& poller_;
  std::vector<std::unique_ptr<Projection>> levels_;
  Numbers tally_;    // a number for each attribute, and zero between uses
  Numbers reached_;  // the attributes whose tally has reached `least_rows`
  Words bits_;
};

}  // namespace fca
