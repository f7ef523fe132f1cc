// Sorts by columns, and joins columns into lines of text.
#include "lines.hpp"

#include <charconv>
#include <cmath>
#include <numeric>

namespace fca {
namespace {

struct Entry {
  double value;
  Number position;

  bool operator<(const Entry& other) const {
    return value != other.value ? value < other.value : position < other.position;
  }
};

// Sorts some entries by one key, and those that tie by the following ones.
void sort_entries(Entry* begin, Entry* end, Slice<SortKey> keys, InterruptPoller& poller) {
  for (Entry* entry = begin; entry < end; entry++) entry->value = keys[0].at(entry->position);
  if (!std::is_sorted(begin, end)) std::sort(begin, end);
  poller.step(size_t(end - begin));
  if (keys.size() == 1) return;
  while (begin < end) {
    const double value = begin->value;
    Entry* next = std::find_if(begin + 1, end, [&](Entry entry) { return entry.value != value; });
    if (next - begin > 1) sort_entries(begin, next, {keys.begin() + 1, keys.end()}, poller);
    begin = next;
  }
}

// Sorts some positions by all the keys. So that few entries are held at a time, a long range is
// first halved until every position of one part belongs before every position of the next.
void sort_positions(Number* begin, Number* end, Slice<SortKey> keys, InterruptPoller& poller) {
  constexpr size_t MOST_ENTRIES = 1 << 18;
  const size_t size = size_t(end - begin);
  if (size > MOST_ENTRIES) {
    Number* middle = begin + size / 2;
    std::nth_element(begin, middle, end, [&](Number a, Number b) {
      for (const SortKey& key : keys)
        if (key.at(a) != key.at(b)) return key.at(a) < key.at(b);
      return a < b;
    });
    poller.step(size);
    sort_positions(begin, middle, keys, poller);
    sort_positions(middle, end, keys, poller);
    return;
  }
  std::vector<Entry> entries(size);
  for (size_t i = 0; i < size; i++) entries[i].position = begin[i];
  sort_entries(entries.data(), entries.data() + size, keys, poller);
  for (size_t i = 0; i < size; i++) begin[i] = entries[i].position;
}

// Calls `write` with each text of a set.
template <class F>
void spell_set(const Piece& sets, size_t line, F&& write) {
  const size_t start = line == 0 ? 0 : sets.ends[line - 1];
  const size_t end = sets.ends[line];
  if (start == end) return write(sets.empty);
  if (start + 1 == end) return write(sets.texts[sets.codes[start]]);
  for (size_t i = start; i < end; i++) {
    write(i == start ? sets.opening : sets.separator);
    write(sets.among_others[sets.codes[i]]);
  }
  write(sets.closing);
}

// Calls `write` with each text of all the lines.
template <class F>
void spell_lines(size_t lines, const std::vector<Piece>& pieces, F&& write) {
  for (size_t line = 0; line < lines; line++) {
    for (const Piece& piece : pieces) {
      if (piece.kind == Piece::Kind::SETS) {
        spell_set(piece, line, write);
      } else {
        write(piece.texts[piece.kind == Piece::Kind::TEXTS ? line : 0]);
      }
    }
  }
}

}  // namespace

Numbers order_by(const std::vector<SortKey>& keys, size_t size, InterruptPoller& poller) {
  if (keys.size() == 1 && !keys[0].reals && size > 0) {
    const List numbers(keys[0].whole_numbers, keys[0].whole_numbers + size);
    const size_t largest = *std::max_element(numbers.begin(), numbers.end());
    auto rank = [&](size_t i) { return keys[0].descending ? largest - numbers[i] : numbers[i]; };
    if (largest <= size) return order_by_counting(size, largest, rank);
  }
  Numbers positions(size);
  std::iota(positions.begin(), positions.end(), Number(0));
  sort_positions(positions.data(), positions.data() + size, keys, poller);
  return positions;
}

Texts spell_counts(List counts, std::string& buffer) {
  constexpr size_t MOST_DIGITS = 10;
  buffer.resize(counts.size() * MOST_DIGITS);
  Texts texts;
  texts.reserve(counts.size());
  char* start = buffer.data();
  for (const Number count : counts) {
    char* end = std::to_chars(start, start + MOST_DIGITS, count).ptr;
    texts.emplace_back(start, size_t(end - start));
    start = end;
  }
  return texts;
}

size_t spell_real([[maybe_unused]] double real, [[maybe_unused]] char* text) {
#ifdef __cpp_lib_to_chars
  // Python writes the numbers between these two with a point and without an exponent.
  constexpr double SMALLEST_PLAIN = 1e-4;
  constexpr double LARGEST_PLAIN = 1e15;
  if (!(SMALLEST_PLAIN <= std::abs(real) && std::abs(real) < LARGEST_PLAIN)) return 0;
  char* end = std::to_chars(text, text + LONGEST_REAL, real, std::chars_format::fixed).ptr;
  if (real == std::floor(real)) end = std::copy_n(".0", 2, end);
  return size_t(end - text);
#else
  return 0;
#endif
}

std::string join_lines(size_t lines, const std::vector<Piece>& pieces, InterruptPoller& poller) {
  size_t length = 0;
  spell_lines(lines, pieces, [&](std::string_view text) { length += text.size(); });
  std::string joined(length, '\0');
  char* end = joined.data();
  spell_lines(lines, pieces,
              [&](std::string_view text) { end = std::copy(text.begin(), text.end(), end); });
  poller.step(lines);
  return joined;
}

}  // namespace fca
