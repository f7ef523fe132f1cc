// Edits the row store, and answers what needs no whole column.
#include "rows.hpp"

#include <cassert>

namespace fca {
namespace {

constexpr size_t MOST_SLOTS = size_t(1) << 31;
constexpr Word EMPTY_COLUMN = 0;

// A cross of a block is numbered so that crosses sort by attribute.
Word cross_number(size_t attribute, size_t place) { return attribute * Rows::BLOCK_SLOTS + place; }
size_t attribute_of(Word cross) { return size_t(cross / Rows::BLOCK_SLOTS); }
size_t place_of(Word cross) { return size_t(cross % Rows::BLOCK_SLOTS); }

// Returns a word of a stored column, which must be one of those that its first word marks.
Word stored_word(const Word* column, size_t j) {
  assert(has(column, j));
  return column[1 + popcount(column[0] & (bit(j) - 1))];
}

void sort_by_attribute(Words& crosses, size_t width) {
  constexpr size_t COMPARISON_COST = 16;  // of sorting a cross, against counting an attribute
  if (crosses.size() * COMPARISON_COST < width) return std::sort(crosses.begin(), crosses.end());
  Numbers starts(width);
  for (const Word cross : crosses) starts[attribute_of(cross)]++;
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), Number(0));
  Words sorted(crosses.size());
  for (const Word cross : crosses) sorted[starts[attribute_of(cross)]++] = cross;
  crosses.swap(sorted);
}

}  // namespace

void Rows::Changes::add(size_t slot, const Word* row, size_t words) {
  require(slots.empty() || slots.back() < slot, "the slots are out of order");
  slots.push_back(slot);
  filled.push_back(row != nullptr);
  rows.push_set(row ? words : 0, row);
}

Rows::Rows(size_t width) : width(width), words(words_for(width)), counts_(width) {
  require(width > 0, "the width is at least 1");
}

Rows Rows::from_codes(size_t width, List codes, List ends, const std::vector<long>& positions,
                      InterruptPoller& poller) {
  const Rows empty(width);
  Lists lists;
  lists.reserve(ends.size(), codes.size());
  Set<AnyWidth> row(AnyWidth{empty.words});
  size_t start = 0;
  for (const Number end : ends) {
    require(start <= end && end <= codes.size(), "a row ends outside the codes");
    // A row with more crosses than words is sorted soonest by way of its bits.
    const bool by_bits = end - start > empty.words;
    for (; start < end; start++) {
      require(codes[start] < positions.size(), "a code has no position");
      const long a = positions[codes[start]];
      if (a < 0) continue;
      if (by_bits) {
        row.add(size_t(a));
      } else {
        lists.add(size_t(a));
      }
    }
    if (by_bits) {
      lists.push_set(empty.words, row);
      row.clear();
    } else {
      lists.sort_and_end_list();
    }
  }
  return empty.appended(std::move(lists), poller);
}

Rows Rows::edited(const Changes& changes, InterruptPoller& poller) const {
  Rows result = *this;
  const std::vector<size_t>& slots = changes.slots;
  for (size_t slot : slots) {
    require(slot <= result.slots_ && slot < MOST_SLOTS, "no such slot");
    result.slots_ = std::max(result.slots_, slot + 1);
  }
  result.blocks_.resize((result.slots_ + BLOCK_SLOTS - 1) / BLOCK_SLOTS);
  static const Block empty;
  for (size_t begin = 0, end = 0; begin < slots.size(); begin = end) {
    const size_t b = slots[begin] / BLOCK_SLOTS;
    while (end < slots.size() && slots[end] / BLOCK_SLOTS == b) end++;
    const Block& old = b < blocks_.size() ? *blocks_[b] : empty;
    result.blocks_[b] = std::make_shared<const Block>(result.edit_block(old, changes, begin, end));
    poller.step(4 * (end - begin) + old.rows.total() / 32 + width / 16);
  }
  return result;
}

Rows Rows::appended(Lists rows, InterruptPoller& poller) const {
  Changes changes;
  changes.slots.resize(rows.size());
  std::iota(changes.slots.begin(), changes.slots.end(), slots_);
  changes.filled.assign(rows.size(), true);
  changes.rows = std::move(rows);
  return edited(changes, poller);
}

Rows Rows::with_blocks_of(const Rows& more) const {
  require(slots_ + more.slots_ <= MOST_SLOTS, "no such slot");
  Rows result = *this;
  result.blocks_.insert(result.blocks_.end(), more.blocks_.begin(), more.blocks_.end());
  for (size_t a = 0; a < width; a++) result.counts_[a] += more.counts_[a];
  result.size_ += more.size_;
  result.slots_ += more.slots_;
  result.crosses_ += more.crosses_;
  return result;
}

Rows Rows::without_empty(const Words& dropped, InterruptPoller& poller) const {
  const Numbers positions = positions_without(dropped, width);
  Rows result(positions.back());
  for (size_t a = 0; a < width; a++) {
    require(!has(dropped.data(), a) || !counts_[a], "a row has an attribute that is to go");
    if (counts_[a]) result.counts_[positions[a]] = counts_[a];
  }
  result.size_ = size_;
  result.slots_ = slots_;
  result.crosses_ = crosses_;
  for (const auto& old : blocks_) {
    Block block;
    block.rows = old->rows;
    block.rows.renumber(positions);
    std::copy(std::begin(old->filled), std::end(old->filled), block.filled);
    block.columns = old->columns;
    for (size_t a = 0; a + 1 < old->column_starts.size() && a < width; a++)
      if (!has(dropped.data(), a)) block.column_starts.push_back(old->column_starts[a + 1]);
    result.store_dense_rows(block, Block(), {});
    result.blocks_.push_back(std::make_shared<const Block>(std::move(block)));
    poller.step(BLOCK_SLOTS);
  }
  return result;
}

Numbers Rows::hashes(List keys) const {
  Numbers result;
  each_slot([&](size_t slot) {
    Word sum = 0;
    for (const Number a : list(slot)) sum += mixed(keys[a]);
    result.push_back(Number(mixed(sum)));
  });
  return result;
}

Rows Rows::resized(size_t new_width, InterruptPoller& poller) const {
  require(new_width > 0, "the width is at least 1");
  Words too_wide(new_width < width ? words_for(slots_) : 0);
  Words column;
  for (size_t a = new_width; a < width; a++) {
    column.assign(too_wide.size(), 0);
    read_column(a, column.data());
    for (size_t i = 0; i < column.size(); i++) too_wide[i] |= column[i];
  }
  Changes changes;
  each(AnyWidth{too_wide.size()}, too_wide.data(), [&](size_t slot) {
    const List row = list(slot);
    changes.slots.push_back(slot);
    changes.filled.push_back(true);
    changes.rows.push({row.begin(), std::lower_bound(row.begin(), row.end(), new_width)});
  });
  Rows result = edited(changes, poller);
  result.width = new_width;
  result.words = words_for(new_width);
  result.counts_.resize(new_width);
  return result;
}

namespace {

// Returns the same slots on another width. `rewrite` adds what becomes of a row to some lists.
template <class Rewrite>
Rows rewritten(const Rows& rows, size_t width, InterruptPoller& poller, Rewrite rewrite) {
  Rows result(width);
  // It makes one block at a time, so that the rows are never held twice.
  for (size_t first = 0; first < rows.slots(); first += Rows::BLOCK_SLOTS) {
    Rows::Changes changes;
    for (size_t slot = first; slot < std::min(rows.slots(), first + Rows::BLOCK_SLOTS); slot++) {
      changes.slots.push_back(slot);
      changes.filled.push_back(rows.filled(slot));
      if (rows.filled(slot)) rewrite(rows.list(slot), changes.rows);
      changes.rows.end_list();
    }
    result = result.edited(changes, poller);
  }
  return result;
}

}  // namespace

Rows Rows::with_negation(size_t source, size_t place, InterruptPoller& poller) const {
  return rewritten(*this, std::max(width, place + 1), poller, [&](List row, Lists& out) {
    for (const Number a : row)
      if (a < place) out.add(a);
    if (!std::binary_search(row.begin(), row.end(), source)) out.add(place);
    for (const Number a : row)
      if (a > place) out.add(a);
  });
}

Rows Rows::with_negations(const std::vector<size_t>& sources, size_t place,
                          InterruptPoller& poller) const {
  std::vector<unsigned char> is_in_row(width);
  return rewritten(*this, width + sources.size(), poller, [&](List row, Lists& out) {
    for (const Number a : row) {
      is_in_row[a] = true;
      if (a < place) out.add(a);
    }
    for (size_t i = 0; i < sources.size(); i++)
      if (!is_in_row[sources[i]]) out.add(place + i);
    for (const Number a : row) {
      is_in_row[a] = false;
      if (a >= place) out.add(a + sources.size());
    }
  });
}

// Returns a block with some of the changes, and brings the counts up to date.
Rows::Block Rows::edit_block(const Block& old, const Changes& changes, size_t begin, size_t end) {
  if (!old.rows.size() && is_dense_run(changes, begin, end)) return new_block(changes, begin, end);
  Block block;
  std::copy_n(old.filled, BLOCK_WORDS, block.filled);
  const size_t coming = size_t(changes.rows[end - 1].end() - changes.rows[begin].begin());
  block.rows.reserve(old.rows.size() + end - begin, old.rows.total() + coming);
  Words toggled;
  toggled.reserve(coming);
  for (size_t k = begin; k < end; k++) {
    const size_t i = changes.slots[k] % BLOCK_SLOTS;
    if (has(old.filled, i)) {
      for (const Number a : old.rows[i]) {
        toggled.push_back(cross_number(a, i));
        counts_[a]--;
      }
      crosses_ -= old.rows[i].size();
      size_--;
    }
    for (const Number a : changes.rows[k]) {
      toggled.push_back(cross_number(a, i));
      counts_[a]++;
    }
    crosses_ += changes.rows[k].size();
    block.rows.push_range(old.rows, block.rows.size(), i);
    block.rows.push(changes.rows[k]);
    block.filled[i / WORD_BITS] &= ~bit(i);
    if (changes.filled[k]) {
      block.filled[i / WORD_BITS] |= bit(i);
      size_++;
    }
  }
  block.rows.push_range(old.rows, block.rows.size(), old.rows.size());
  block.toggle_columns(old, toggled, width);
  store_dense_rows(block, old, {changes.slots.data() + begin, changes.slots.data() + end});
  return block;
}

// Returns whether some changes fill a block from its first slot on, with a cross for each word of
// its columns or more.
bool Rows::is_dense_run(const Changes& changes, size_t begin, size_t end) const {
  const size_t crosses = size_t(changes.rows[end - 1].end() - changes.rows[begin].begin());
  const char* const filled = changes.filled.data();
  return crosses >= width * BLOCK_WORDS &&
         changes.slots[end - 1] % BLOCK_SLOTS == end - 1 - begin &&
         std::find(filled + begin, filled + end, char(false)) == filled + end;
}

// Does what `edit_block` does for such a run. It sets each cross at once, and so sorts none.
Rows::Block Rows::new_block(const Changes& changes, size_t begin, size_t end) {
  Block block;
  block.rows.push_range(changes.rows, begin, end);
  Words columns(width * BLOCK_WORDS);
  for (size_t i = 0; i < end - begin; i++) {
    Word* const words_of_row = &columns[i / WORD_BITS];
    for (const Number a : block.rows[i]) words_of_row[a * BLOCK_WORDS] |= bit(i);
    block.filled[i / WORD_BITS] |= bit(i);
  }
  for (size_t a = 0; a < width; a++) {
    const size_t marks = block.columns.size();
    block.columns.push_back(0);
    for (size_t j = 0; j < BLOCK_WORDS; j++) {
      const Word word = columns[a * BLOCK_WORDS + j];
      if (!word) continue;
      block.columns[marks] |= bit(j);
      block.columns.push_back(word);
      counts_[a] += Number(popcount(word));
    }
    if (!block.columns[marks]) block.columns.pop_back();
    block.column_starts.push_back(Number(block.columns.size()));
  }
  block.columns.shrink_to_fit();
  crosses_ += block.rows.total();
  size_ += end - begin;
  store_dense_rows(block, Block(), {});
  return block;
}

void Rows::store_dense_rows(Block& block, const Block& old, Slice<size_t> changed_slots) const {
  constexpr size_t ALWAYS_DENSE_WORDS = 2;
  const size_t needed = block.rows.size() * words;
  if (words > ALWAYS_DENSE_WORDS && needed > block.rows.total()) return;
  auto store = [&](size_t i) { block.read(AnyWidth{words}, i, &block.dense[i * words]); };
  block.dense.reserve(needed);
  if (old.dense_words == words) {
    block.dense.assign(old.dense.begin(), old.dense.end());
    block.dense.resize(needed);
    for (const size_t slot : changed_slots) store(slot % BLOCK_SLOTS);
  } else {
    block.dense.resize(needed);
    for (size_t i = 0; i < block.rows.size(); i++) store(i);
  }
  block.dense_words = words;
}

void Rows::Block::toggle_columns(const Block& old, Words& crosses, size_t width) {
  sort_by_attribute(crosses, width);
  column_starts.reserve(width + 1);
  columns.reserve(old.columns.size() + std::min(2 * crosses.size(), width * (BLOCK_WORDS + 1)));
  Word column_words[BLOCK_WORDS] = {};  // zero again after each column
  for (size_t k = 0; k < crosses.size();) {
    const size_t a = attribute_of(crosses[k]);
    copy_columns(old, a);
    old.read_column(a, column_words);
    Word touched = *old.column(a);
    for (; k < crosses.size() && attribute_of(crosses[k]) == a; k++) {
      const size_t i = place_of(crosses[k]);
      column_words[i / WORD_BITS] ^= bit(i);
      touched |= bit(i / WORD_BITS);
    }
    const size_t marks = columns.size();
    columns.push_back(0);
    each(Width<1>{}, &touched, [&](size_t j) {
      if (!column_words[j]) return;
      columns[marks] |= bit(j);
      columns.push_back(std::exchange(column_words[j], 0));
    });
    if (!columns[marks]) columns.pop_back();
    column_starts.push_back(Number(columns.size()));
  }
  copy_columns(old, old.column_starts.size() - 1);
  if (columns.capacity() > columns.size() + columns.size() / 4) columns.shrink_to_fit();
}

void Rows::Block::copy_columns(const Block& old, size_t end) {
  const size_t first = column_starts.size() - 1;
  const size_t last = std::min(end, old.column_starts.size() - 1);
  if (first < last) {
    const Number* starts = old.column_starts.data();
    const Number shift = column_starts.back() - starts[first];
    columns.insert(columns.end(), old.columns.data() + starts[first],
                   old.columns.data() + starts[last]);
    column_starts.insert(column_starts.end(), starts + first + 1, starts + last + 1);
    Number* copied = column_starts.data();
    for (size_t a = first + 1; shift != 0 && a <= last; a++) copied[a] += shift;
  }
  if (column_starts.size() <= end) column_starts.resize(end + 1, Number(columns.size()));
}

const Word* Rows::Block::column(size_t a) const {
  if (a + 1 >= column_starts.size() || column_starts[a] == column_starts[a + 1])
    return &EMPTY_COLUMN;
  return &columns[column_starts[a]];
}

void Rows::Block::read_column(size_t a, Word* out) const {
  const Word* stored = column(a);
  const Word marks = *stored;
  each(Width<1>{}, &marks, [&](size_t j) { out[j] = *++stored; });
}

Word Rows::Block::select(List attributes, Word* extent) const {
  Word marks = low_bits(words_for(rows.size()));
  for (size_t k = 0; k < attributes.size() && marks; k++) marks &= *column(attributes[k]);
  for (Word rest = marks; rest; rest &= rest - 1) {
    const size_t j = lowest(rest);
    extent[j] = filled[j];
    marks ^= Word(extent[j] == 0) << j;
  }
  with_fast_counting([&](auto) {
    for (size_t k = 0; k < attributes.size() && marks; k++) {
      const Word* stored = column(attributes[k]);
      for (Word rest = marks; rest; rest &= rest - 1) {
        const size_t j = lowest(rest);
        extent[j] &= stored_word(stored, j);
        marks ^= Word(extent[j] == 0) << j;
      }
    }
  });
  return marks;
}

bool Rows::Block::all_have(size_t a, Word marks, const Word* extent) const {
  const Word* stored = column(a);
  if (marks & ~*stored) return false;
  for (; marks; marks &= marks - 1)
    if (extent[lowest(marks)] & ~stored_word(stored, lowest(marks))) return false;
  return true;
}

void Rows::put_rarest_first(Numbers& attributes) const {
  std::sort(attributes.begin(), attributes.end(),
            [&](Number a, Number b) { return counts_[a] < counts_[b]; });
}

Numbers Rows::rarest_first(const Word* set) const {
  Numbers attributes;
  each(AnyWidth{words}, set, [&](size_t a) { attributes.push_back(Number(a)); });
  if (attributes.size() <= WORD_BITS) put_rarest_first(attributes);  // of many, any few will do
  return attributes;
}

Rows::ExtentWord Rows::next_word_with(List attributes, size_t from) const {
  ExtentWord found;
  with_fast_counting([&](auto) {
    for (size_t b = from / BLOCK_WORDS; b < blocks_.size() && !found.slots; b++) {
      const size_t first_word = b == from / BLOCK_WORDS ? from % BLOCK_WORDS : 0;
      found = blocks_[b]->next_word_with(attributes, first_word);
      if (found.slots) found.index += Number(b * BLOCK_WORDS);
    }
  });
  return found;
}

// The first two attributes rule out most words, and so they are tried without a branch.
Rows::ExtentWord Rows::Block::next_word_with(List attributes, size_t from) const {
  if (attributes.size() == 0) {
    for (size_t j = from; j < BLOCK_WORDS; j++)
      if (filled[j]) return {filled[j], Number(j)};
    return {};
  }
  const Word* first = column(attributes[0]);
  const Word* second = attributes.size() > 1 ? column(attributes[1]) : first;
  for (Word marks = *first & *second & ~low_bits(from); marks; marks &= marks - 1) {
    const size_t j = lowest(marks);
    Word slots = stored_word(first, j) & stored_word(second, j);
    for (size_t k = 2; slots && k < attributes.size(); k++) {
      const Word* other = column(attributes[k]);
      slots &= has(other, j) ? stored_word(other, j) : 0;
    }
    if (slots) return {slots, Number(j)};
  }
  return {};
}

std::vector<size_t> Rows::slots_between(size_t begin, size_t end) const {
  std::vector<size_t> found;
  size_t position = 0;
  for (size_t b = 0; b < blocks_.size() && position < end; b++) {
    const Word* filled = blocks_[b]->filled;
    const size_t rows = count_common(filled, filled, BLOCK_WORDS);
    if (position + rows <= begin) {
      position += rows;
      continue;
    }
    each(Width<BLOCK_WORDS>{}, filled, [&](size_t i) {
      if (position >= begin && position < end) found.push_back(b * BLOCK_SLOTS + i);
      position++;
    });
  }
  return found;
}

void Rows::read_column(size_t a, Word* column) const {
  for (size_t b = 0; b < blocks_.size(); b++) blocks_[b]->read_column(a, column + b * BLOCK_WORDS);
}

Words Rows::extent(const Word* set) const {
  const Numbers attributes = rarest_first(set);
  Words result(words_for(slots_));
  for (size_t b = 0; b < blocks_.size(); b++)
    blocks_[b]->select(attributes, &result[b * BLOCK_WORDS]);
  return result;
}

std::vector<size_t> Rows::counts_between(const Words& extent, size_t a,
                                         const std::vector<size_t>& cuts) const {
  Words both(extent.size() + 1);  // a cut may be just past the last word
  read_column(a, both.data());
  intersect(both.data(), both.data(), extent.data(), extent.size());
  auto within_word_before = [&](size_t cut) {
    return popcount(both[cut / WORD_BITS] & low_bits(cut % WORD_BITS));
  };
  std::vector<size_t> counts;
  for (size_t i = 1; i < cuts.size(); i++) {
    require(cuts[i - 1] <= cuts[i] && cuts[i] <= slots_, "the cuts are no ascending slots");
    const size_t first = cuts[i - 1] / WORD_BITS;
    const size_t whole_words =
        count_common(&both[first], &both[first], cuts[i] / WORD_BITS - first);
    counts.push_back(whole_words + within_word_before(cuts[i]) - within_word_before(cuts[i - 1]));
  }
  return counts;
}

void Rows::collect(List attributes, std::vector<List>& found) const {
  each_slot_with(attributes, [&](size_t slot) { found.push_back(list(slot)); });
}

Words Rows::close(const Word* set) const {
  Numbers attributes;
  attributes.reserve(WORD_BITS);
  list_of(words, set, attributes);
  if (!close(attributes)) return everything(width);
  Words closure(words);
  toggle_each(attributes, closure.data());
  return closure;
}

// One row rules out most attributes. The columns decide about the rest.
bool Rows::close(Numbers& attributes, size_t ignored) const {
  const size_t given = attributes.size();
  bool has_row = false;
  for (size_t b = 0; b < blocks_.size() && (!has_row || attributes.size() > given); b++) {
    const Block& block = *blocks_[b];
    Word extent[BLOCK_WORDS];
    Word marks = block.select({attributes.data(), attributes.data() + given}, extent);
    const size_t j = ignored % BLOCK_SLOTS / WORD_BITS;
    if (b == ignored / BLOCK_SLOTS && has(&marks, j) && !(extent[j] &= ~bit(ignored)))
      marks ^= bit(j);
    if (!marks) continue;
    if (!std::exchange(has_row, true)) {
      size_t k = 0;
      for (const Number a : block.rows[lowest(marks) * WORD_BITS + lowest(extent[lowest(marks)])]) {
        if (k < given && attributes[k] == a) {
          k++;
        } else {
          attributes.push_back(a);
        }
      }
    }
    with_fast_counting([&](auto) {
      auto is_lacked = [&](Number a) { return !block.all_have(a, marks, extent); };
      attributes.erase(
          std::remove_if(attributes.begin() + long(given), attributes.end(), is_lacked),
          attributes.end());
    });
  }
  return has_row;
}

size_t Rows::support(Numbers attributes) const {
  put_rarest_first(attributes);
  size_t rows = 0;
  Word extent[BLOCK_WORDS];
  for (const auto& block : blocks_) {
    const Word marks = block->select(attributes, extent);
    with_fast_counting(
        [&](auto) { each(Width<1>{}, &marks, [&](size_t j) { rows += popcount(extent[j]); }); });
  }
  return rows;
}

bool Rows::refutes(List attributes, size_t d) const {
  for (ExtentWord word = next_word_with(attributes, 0); word.slots;
       word = next_word_with(attributes, word.index + size_t(1))) {
    const Word* conclusion = blocks_[word.index / BLOCK_WORDS]->column(d);
    const size_t j = word.index % BLOCK_WORDS;
    if (!has(conclusion, j) || word.slots & ~stored_word(conclusion, j)) return true;
  }
  return false;
}

Numbers Rows::companions(List attributes, size_t least) const {
  Numbers tally(width);
  Numbers found;
  each_slot_with(attributes, [&](size_t slot) {
    for (const Number a : list(slot))
      if (++tally[a] == least) found.push_back(a);
  });
  return found;
}

const Chunk* ColumnCache::gather(size_t a) {
  columns_[a].resize(std::max<size_t>(1, chunks_for(rows_.slots())));
  rows_.read_column(a, columns_[a].data()->words());
  return columns_[a].data();
}

size_t count_common(const Word* a, const Word* b, size_t length) {
#ifdef FCA_X86
  if (level) return Avx2::count_common(a, b, length);
#endif
  return Portable::count_common(a, b, length);
}

bool intersect(Word* out, const Word* a, const Word* b, size_t length) {
  Word any = 0;
  for (size_t i = 0; i < length; i++) {
    out[i] = a[i] & b[i];
    any |= out[i];
  }
  return any != 0;
}

}  // namespace fca
