// Confident rules by counting: a depth-first search through the frequent premises.
// kernel/python/mining.py explains it. Here a premise with few rows also gets a table of its own.
// Unlike the count tree it keeps nothing, and so may prune by what the siblings of a premise have
// concluded. On dense tables that makes it two to six times as fast.
#include "operations.hpp"

namespace fca {
namespace {

// The columns that a branch of the search counts on: the whole table's, or those of a few rows.
struct Projection {
  ColumnCache* whole = nullptr;
  size_t length = 0;                   // of a column, in words
  std::vector<std::uint32_t> slots;    // of the rows, unless it is the whole table
  std::vector<std::uint32_t> counts;   // by attribute
  std::vector<std::uint32_t> starts;   // of the columns, by attribute
  std::vector<std::uint32_t> counted;  // the attributes that occur
  Words columns;
  Words all;

  const Word* column(size_t a) const { return whole ? (*whole)[a] : &columns[starts[a]]; }
  size_t slot(size_t position) const { return whole ? position : slots[position]; }
};

// An attribute that extends a premise: how many rows then remain, and which targets are left open.
struct Extension {
  size_t attribute;
  size_t rows;
  const Word* targets;
};

constexpr size_t SCANS_PER_EXTENSION = 3;  // of a column: to count, to intersect, and to go deeper
constexpr size_t SHORT_COLUMN = 32;        // words that are counted sooner than a sample is read
constexpr size_t LONG_COLUMN = 256;  // words from which on rare targets are not worth counting

// Returns how many words of a column are counted in the time that it takes to read a row.
size_t cost_of_a_row(const Rows& rows) {
  constexpr size_t ROWS_IN_CACHE = 50'000;
  constexpr size_t CACHED_ROW = 30;
  constexpr size_t UNCACHED_ROW = 80;
  constexpr size_t CROSS = 6;
  const size_t fetching = rows.size() > ROWS_IN_CACHE ? UNCACHED_ROW : CACHED_ROW;
  return fetching + CROSS * rows.crosses() / std::max<size_t>(1, rows.size());
}

class Miner {
 public:
  Miner(const Rows& rows, Thresholds thresholds, size_t max_premise, size_t share, size_t shares,
        InterruptPoller& poller)
      : rows_(rows),
        w_{rows.words},
        thresholds_(thresholds),
        max_premise_(max_premise),
        share_(share),
        shares_(shares),
        row_cost_(cost_of_a_row(rows)),
        poller_(poller),
        cache_(rows),
        found_(rows.width) {
    whole_.whole = &cache_;
    whole_.length = cache_.length;
  }

  void run(const MiningTask& task) {
    premise_ = task.seed;
    seed_size_ = count(w_, premise_.data());
    Words extent = rows_.extent(Words(w_).data());
    Words targets(w_);
    each(w_, premise_.data(),
         [&](size_t a) { intersect(extent.data(), extent.data(), cache_[a], cache_.length); });
    const size_t n = count_common(extent.data(), extent.data(), extent.size());
    if (n < thresholds_.min_support || seed_size_ > max_premise_) return;
    auto usable = [&](size_t a) {
      return !has(premise_.data(), a) && rows_.count(a) >= thresholds_.min_support;
    };
    each(w_, task.targets.data(),
         [&](size_t d) { targets[d / WORD_BITS] |= usable(d) ? bit(d) : 0; });
    std::vector<Extension> candidates;
    each(w_, task.candidates.data(), [&](size_t a) {
      if (usable(a)) candidates.push_back({a, ~size_t(0), task.targets.data()});
    });
    std::sort(candidates.begin(), candidates.end(), [&](const Extension& a, const Extension& b) {
      const size_t x = rows_.count(a.attribute);
      const size_t y = rows_.count(b.attribute);
      return x != y ? x > y : a.attribute < b.attribute;
    });
    visit(&whole_, extent.data(), n, candidates, targets.data(), 0);
  }

  Family result() {
    Family family(rows_.width);
    for (size_t d = 0; d < rows_.width; d++)
      if (!found_[d].empty()) family.sectors[d].base = sorted_array(w_, found_[d], poller_);
    return family;
  }

 private:
  // The buffers of one depth of the search.
  struct Level {
    Projection projection;
    std::vector<Extension> extensions;
    Words targets;
    Words extent;
  };

  // Judges the current premise, which has the `n` rows of `extent`, and then its extensions.
  // `targets` loses those that the premise concludes, and those that it shows to be too rare.
  void visit(const Projection* table, const Word* extent, size_t n,
             const std::vector<Extension>& candidates, Word* targets, size_t depth) {
    assert(n >= thresholds_.min_support && seed_size_ + depth == count(w_, premise_.data()));
    if (depth == levels_.size()) levels_.push_back(std::make_unique<Level>());
    Level& level = *levels_[depth];
    const size_t ahead = seed_size_ + depth < max_premise_ ? candidates.size() : 0;
    const size_t needed = thresholds_.needed(n);
    const size_t sample = std::min(n, (n - needed) * 5 / 4 + 8);
    const size_t by_columns = count(w_, targets) * table->length;
    const bool root = seed_size_ + depth == 0;
    const size_t projection_cost = n * row_cost_;
    const size_t extension_cost = SCANS_PER_EXTENSION * ahead * table->length;
    const size_t column_scan_cost = extension_cost + std::min(by_columns, sample * row_cost_);
    const bool project = !root && projection_cost < column_scan_cost;
    poller_.made(1);
    poller_.step(8 + ahead + (by_columns + ahead * table->length) / 32);
    if (project) {
      Words wanted(targets, targets + w_);
      for (size_t k = 0; k < ahead; k++)
        wanted[candidates[k].attribute / WORD_BITS] |= bit(candidates[k].attribute);
      tally(*table, extent, n, wanted.data(), level.projection);
      fill_columns(level.projection);
      table = &level.projection;
      extent = table->all.data();
      keep_counted(level.projection, targets);
    }
    auto count_with = [&](size_t a) -> size_t {
      if (root) return rows_.count(a);
      return project ? table->counts[a] : count_common(extent, table->column(a), table->length);
    };

    const Word* suspects = targets;
    if (!root && !project && table->length > SHORT_COLUMN) {
      suspects = plausible(*table, extent, n, needed, sample, targets, level.projection);
    }
    each(w_, suspects, [&](size_t d) {
      const size_t both = count_with(d);
      const bool ours = depth > 0 || share_ == 0;
      if (both >= needed && ours) {
        append(w_, found_[d], premise_.data());
        poller_.made(1);
      }
      if (both >= needed || both < thresholds_.min_support) targets[d / WORD_BITS] &= ~bit(d);
    });
    if (!ahead || !meets(w_, targets, targets)) return;

    level.extensions.clear();
    level.targets.resize(ahead * w_);
    level.extent.resize(table->length);
    for (size_t k = 0; k < ahead; k++) {
      const Extension& candidate = candidates[k];
      const size_t a = candidate.attribute;
      if (project && table->counts[a] < thresholds_.min_support) continue;
      if (!depth && k % shares_ != share_) {  // another share visits it
        level.extensions.push_back({a, ~size_t(0), targets});
        continue;
      }
      Word* open = &level.targets[k * w_];
      for (size_t j = 0; j < w_; j++) open[j] = targets[j] & candidate.targets[j];
      open[a / WORD_BITS] &= ~bit(a);
      if (!meets(w_, open, open)) continue;
      const size_t left = count_with(a);
      if (left < thresholds_.min_support || left == n || left == candidate.rows) continue;
      intersect(level.extent.data(), extent, table->column(a), table->length);
      premise_[a / WORD_BITS] ^= bit(a);
      visit(table, level.extent.data(), left, level.extensions, open, depth + 1);
      premise_[a / WORD_BITS] ^= bit(a);
      if (meets(w_, open, open)) level.extensions.push_back({a, left, open});
    }
  }

  // Returns the targets that might have `needed` of the `n` rows. A target must be that frequent,
  // and must not have used up its misses in the first `sample` rows.
  const Word* plausible(const Projection& table, const Word* extent, size_t n, size_t needed,
                        size_t sample, const Word* targets, Projection& scratch) {
    suspects_.assign(w_, 0);
    each(w_, targets,
         [&](size_t d) { suspects_[d / WORD_BITS] |= rows_.count(d) >= needed ? bit(d) : 0; });
    if (count(w_, suspects_.data()) * table.length <= 2 * sample * row_cost_)
      return table.length > LONG_COLUMN ? suspects_.data()
                                        : targets;  // counting also drops rare targets
    tally(table, extent, sample, suspects_.data(), scratch);
    each(w_, suspects_.data(), [&](size_t d) {
      if (sample - scratch.counts[d] > n - needed) suspects_[d / WORD_BITS] &= ~bit(d);
    });
    return suspects_.data();
  }

  // Counts the `wanted` attributes in the first `n` rows of `extent`, and notes their crosses.
  void tally(const Projection& table, const Word* extent, size_t n, const Word* wanted,
             Projection& into) {
    into.counts.resize(rows_.width);
    for (size_t a : into.counted) into.counts[a] = 0;
    into.counted.clear();
    into.slots.clear();
    crosses_.clear();
    ends_.clear();
    for (size_t i = 0; into.slots.size() < n; i++)
      for (Word rest = extent[i]; rest && into.slots.size() < n; rest &= rest - 1)
        into.slots.push_back(std::uint32_t(table.slot(i * WORD_BITS + lowest(rest))));
    for (size_t slot : into.slots) {
      rows_.each_attribute(slot, wanted, [&](size_t a) {
        if (!into.counts[a]++) into.counted.push_back(std::uint32_t(a));
        crosses_.push_back(std::uint32_t(a));
      });
      ends_.push_back(crosses_.size());
    }
    poller_.step(n * row_cost_ / 32);
  }

  // Makes the columns of the frequent attributes. The others share a first one that nobody reads.
  void fill_columns(Projection& table) {
    const size_t n = table.slots.size();
    table.length = words_for(n);
    table.all = everything(n);
    table.starts.resize(rows_.width);
    size_t end = table.length;
    for (size_t a : table.counted) {
      const bool frequent = table.counts[a] >= thresholds_.min_support;
      table.starts[a] = frequent ? std::uint32_t(std::exchange(end, end + table.length)) : 0;
    }
    if (end >> 32) throw std::bad_alloc();
    table.columns.assign(end, 0);
    for (size_t i = 0, k = 0; i < n; i++)
      for (; k < ends_[i]; k++) table.columns[table.starts[crosses_[k]] + i / WORD_BITS] |= bit(i);
  }

  void keep_counted(const Projection& table, Word* targets) {
    suspects_.assign(w_, 0);
    for (size_t a : table.counted) suspects_[a / WORD_BITS] |= bit(a);
    intersect(targets, targets, suspects_.data(), w_);
  }

  const Rows& rows_;
  const AnyWidth w_;
  const Thresholds thresholds_;
  const size_t max_premise_;
  const size_t share_;
  const size_t shares_;
  const size_t row_cost_;  // reading a row takes about as long as counting this many words
  InterruptPoller& poller_;
  ColumnCache cache_;
  Projection whole_;
  std::vector<std::unique_ptr<Level>> levels_;
  std::vector<Words> found_;
  Words premise_;
  Words suspects_;
  size_t seed_size_ = 0;
  std::vector<std::uint32_t> crosses_;
  std::vector<size_t> ends_;
};

}  // namespace

Family mine(const Rows& rows, const std::vector<MiningTask>& tasks, Thresholds thresholds,
            size_t max_premise, size_t share, size_t shares, InterruptPoller& poller) {
  require(thresholds.min_support > 0, "mining needs a support");
  Miner miner(rows, thresholds, max_premise, share, shares, poller);
  for (const MiningTask& task : tasks) miner.run(task);
  return miner.result();
}

}  // namespace fca
