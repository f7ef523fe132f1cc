// Edits the row store, and answers what needs no whole column.
#include "rows.hpp"

namespace fca {

void SparseSets::push(const Word* set, size_t words) {
  for (size_t j = 0; j < words; j++)
    if (set[j]) positions_.push_back(std::uint32_t(j)), words_.push_back(set[j]);
  require(words_.size() >> 32 == 0, "the table has too many crosses");
  starts_.push_back(std::uint32_t(words_.size()));
}

void SparseSets::catch_up(const SparseSets& from, size_t end) {
  const size_t first = size(), last = std::min(end, from.size());
  if (first < last) {
    const std::uint32_t start = from.starts_[first], stop = from.starts_[last];
    const std::uint32_t shift = starts_.back() - start;
    positions_.insert(positions_.end(), from.positions_.data() + start,
                      from.positions_.data() + stop);
    words_.insert(words_.end(), from.words_.data() + start, from.words_.data() + stop);
    starts_.insert(starts_.end(), from.starts_.data() + first + 1, from.starts_.data() + last + 1);
    std::uint32_t* starts = starts_.data();
    for (size_t i = first + 1; shift && i <= last; i++) starts[i] += shift;
  }
  if (size() < end) starts_.resize(end + 1, std::uint32_t(words_.size()));
}

void SparseSets::reserve(const SparseSets& like, size_t more) {
  starts_.reserve(like.starts_.size() + 1);
  positions_.reserve(like.words_.size() + more);
  words_.reserve(like.words_.size() + more);
}

void Rows::Changes::add(size_t slot, const Word* row, size_t words) {
  require(slots.empty() || slots.back() < slot, "the slots are out of order");
  slots.push_back(slot);
  filled.push_back(row != nullptr);
  rows.push(row, row ? words : 0);
}

Rows::Rows(size_t width) : width(width), words(words_for(width)), counts_(width) {
  require(width > 0, "the width is at least 1");
}

Rows Rows::edited(const Changes& changes, InterruptPoller& poller) const {
  Rows result = *this;
  const std::vector<size_t>& slots = changes.slots;
  for (size_t slot : slots) {
    require(slot <= result.slots_ && slot >> 31 == 0, "no such slot");
    result.slots_ = std::max(result.slots_, slot + 1);
  }
  result.blocks_.resize((result.slots_ + BLOCK_SLOTS - 1) / BLOCK_SLOTS);
  static const Block empty;
  for (size_t begin = 0, end = 0; begin < slots.size(); begin = end) {
    const size_t b = slots[begin] / BLOCK_SLOTS;
    while (end < slots.size() && slots[end] / BLOCK_SLOTS == b) end++;
    const Block& old = b < blocks_.size() ? *blocks_[b] : empty;
    result.blocks_[b] = std::make_shared<const Block>(result.edit_block(old, changes, begin, end));
    poller.step(end - begin);
  }
  return result;
}

// Returns a block with some of the changes, and brings the counts up to date.
Rows::Block Rows::edit_block(const Block& old, const Changes& changes, size_t begin, size_t end) {
  const AnyWidth w{words};
  Block block;
  std::copy_n(old.filled, BLOCK_WORDS, block.filled);
  block.rows.reserve(old.rows, words);
  Words before(words), after(words), touched(words), columns;
  columns.reserve(16 * BLOCK_WORDS);
  std::vector<std::uint32_t> column_of(width);  // where in `columns` a touched attribute lies
  for (size_t k = begin; k < end; k++) {
    const size_t i = changes.slots[k] % BLOCK_SLOTS;
    std::fill(before.begin(), before.end(), Word(0));
    if (has(old.filled, i)) old.rows.read(w, i, before.data()), size_--;
    changes.rows.read(w, k, after.data());
    block.rows.catch_up(old.rows, i);
    block.rows.push(after.data(), words);
    block.filled[i / 64] &= ~bit(i);
    if (changes.filled[k]) block.filled[i / 64] |= bit(i), size_++;
    for (size_t j = 0; j < words; j++) before[j] ^= after[j];
    each(w, before.data(), [&](size_t a) {
      if (!has(touched.data(), a)) {
        touched[a / 64] |= bit(a);
        column_of[a] = std::uint32_t(columns.size());
        columns.resize(columns.size() + BLOCK_WORDS);
        if (old.columns.size()) old.columns.read(AnyWidth{BLOCK_WORDS}, a, &columns[column_of[a]]);
      }
      columns[column_of[a] + i / 64] ^= bit(i);
      if (has(after.data(), a)) counts_[a]++, crosses_++;
      else counts_[a]--, crosses_--;
    });
  }
  block.rows.catch_up(old.rows, old.rows.size());
  block.columns.reserve(old.columns, columns.size() / BLOCK_WORDS);
  each(w, touched.data(), [&](size_t a) {
    block.columns.catch_up(old.columns, a);
    block.columns.push(&columns[column_of[a]], words_for(block.rows.size()));
  });
  block.columns.catch_up(old.columns, width);
  return block;
}

bool Rows::Block::select(const std::vector<size_t>& attributes, Word* extent) const {
  const size_t length = words_for(rows.size());
  std::copy_n(filled, length, extent);
  Word any = meets(AnyWidth{length}, filled, filled), before[BLOCK_WORDS];
  for (size_t k = 0; k < attributes.size() && any; k++) {
    std::copy_n(extent, length, before);
    std::fill_n(extent, length, Word(0));
    any = 0;
    columns.each_word(attributes[k],
                      [&](size_t j, Word word) { any |= extent[j] = before[j] & word; });
  }
  return any != 0;
}

std::vector<size_t> Rows::rarest_first(const Word* set) const {
  std::vector<size_t> attributes;
  each(AnyWidth{words}, set, [&](size_t a) { attributes.push_back(a); });
  std::sort(attributes.begin(), attributes.end(),
            [&](size_t a, size_t b) { return counts_[a] < counts_[b]; });
  return attributes;
}

void Rows::read_column(size_t a, Word* column) const {
  for (size_t b = 0; b < blocks_.size(); b++)
    blocks_[b]->columns.each_word(a,
                                  [&](size_t j, Word word) { column[b * BLOCK_WORDS + j] = word; });
}

Words Rows::extent(const Word* set) const {
  const std::vector<size_t> attributes = rarest_first(set);
  Words result(words_for(slots_));
  for (size_t b = 0; b < blocks_.size(); b++)
    blocks_[b]->select(attributes, &result[b * BLOCK_WORDS]);
  return result;
}

// A few rows rule out most attributes. The columns decide about the rest.
Words Rows::close(const Word* set) const {
  const AnyWidth w{words};
  const std::vector<size_t> attributes = rarest_first(set);
  Words closure = everything(width), other(std::max(words, BLOCK_WORDS));
  Word extent[BLOCK_WORDS];
  size_t read = 0;
  for (size_t b = 0; b < blocks_.size() && !equal(w, closure.data(), set); b++) {
    const Block& block = *blocks_[b];
    if (!block.select(attributes, extent)) continue;
    const size_t length = words_for(block.rows.size());
    for (size_t j = 0; j < length && read < 6; j++) {
      if (!extent[j]) continue;
      block.rows.read(w, j * 64 + lowest(extent[j]), other.data());
      for (size_t k = 0; k < words; k++) closure[k] &= other[k];
      read++;
    }
    each(w, closure.data(), [&](size_t a) {
      if (has(set, a)) return;
      block.columns.read(AnyWidth{length}, a, other.data());
      if (exceeds(extent, other.data(), length)) closure[a / 64] &= ~bit(a);
    });
  }
  return closure;
}

std::string Rows::tobytes() const {
  std::string bytes;
  each_row(AnyWidth{words}, [&](const Word* row) {
    size_t reached = 0;
    each(AnyWidth{words}, row, [&](size_t a) {
      size_t step = a + 1 - std::exchange(reached, a + 1);
      for (; step >= 128; step >>= 7) bytes.push_back(char(step | 128));
      bytes.push_back(char(step));
    });
    bytes.push_back(0);
  });
  return bytes;
}

Rows Rows::frombytes(size_t width, const unsigned char* bytes, size_t n, InterruptPoller& poller) {
  const Rows empty(width);
  Changes changes;
  Words row(empty.words);
  size_t reached = 0, step = 0, shift = 0;
  for (size_t i = 0; i < n; i++) {
    require(shift < 28, "a row has an attribute beyond the width");
    step |= size_t(bytes[i] & 127) << shift;
    if (bytes[i] & 128) {
      shift += 7;
      continue;
    }
    if (step) {
      require((reached += step) <= width, "a row has an attribute beyond the width");
      row[(reached - 1) / 64] |= bit(reached - 1);
    } else {
      changes.add(changes.slots.size(), row.data(), row.size());
      std::fill(row.begin(), row.end(), Word(0));
      reached = 0;
      poller.step();
    }
    step = shift = 0;
  }
  require(!reached && !shift, "the last row is cut short");
  return empty.edited(changes, poller);
}

const Chunk* ColumnCache::gather(size_t a) {
  columns_[a].resize(std::max<size_t>(1, (length + 7) / 8));
  rows_.read_column(a, columns_[a].data()->words());
  return columns_[a].data();
}

size_t count_common(const Word* a, const Word* b, size_t length) {
#ifdef FCA_X86
  if (level) return Avx2::count_common(a, b, length);
#endif
  size_t total = 0;
  for (size_t i = 0; i < length; i++) total += popcount(a[i] & b[i]);
  return total;
}

bool intersect(Word* out, const Word* a, const Word* b, size_t length) {
  Word any = 0;
  for (size_t i = 0; i < length; i++) any |= out[i] = a[i] & b[i];
  return any != 0;
}

}  // namespace fca
