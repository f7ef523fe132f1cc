// The two loops over text that are worth compiling.
#include "cells.hpp"

namespace fca {
namespace {

// Walks through the lines of a text, and through the cells of each.
class Scanner {
 public:
  // A space as the delimiter stands for a tab too.
  Scanner(std::string_view text, char delimiter)
      : next_(text.data()),
        end_(text.data() + text.size()),
        delimiter_(delimiter),
        other_delimiter_(delimiter == ' ' ? '\t' : delimiter),
        window_(next_),
        stops_(stops_in_window()) {}

  bool done() const { return next_ == end_; }

  // Returns how many bytes of the text there are from the beginning of a cell on.
  size_t readable(std::string_view cell) const { return size_t(end_ - cell.data()); }

  // Reads a cell, and sets `more` to whether its line has another one.
  std::string_view cell(bool& more) {
    const char* const start = next_;
    const char* const stop = take_stop();
    more = stop != end_ && *stop != '\n' && *stop != '\r';
    next_ = stop == end_ ? stop : stop + 1;
    if (next_ != end_ && *stop == '\r' && *next_ == '\n') next_ = take_stop() + 1;
    return {start, size_t(stop - start)};
  }

  // Reads the cells of a line, and returns whether they are `width`, and not all blank.
  bool line(std::string_view* cells, size_t width) {
    bool more = true;
    size_t count = 0;
    for (; more && count < width; count++) cells[count] = cell(more);
    auto is_filled = [](std::string_view cell) {
      return cell.find_first_not_of(" \t") != cell.npos;
    };
    return !more && count == width && std::any_of(cells, cells + width, is_filled);
  }

 private:
  // Returns the next byte that ends a cell, or else the end of the text.
  const char* take_stop() {
    while (!stops_) {
      if (size_t(end_ - window_) <= WORD_BITS) return end_;
      window_ += WORD_BITS;
      stops_ = stops_in_window();
    }
    const char* const stop = window_ + lowest(stops_);
    stops_ &= stops_ - 1;
    return stop;
  }

  // Marks the bytes that end a cell, for a whole window at once. A loop over each cell would
  // branch on its length, which the processor cannot foresee.
  Word stops_in_window() const {
    constexpr Word GATHER = 0x0102040810204080;  // moves the low bit of each byte to the top byte
    const size_t length = size_t(end_ - window_);
    char bytes[WORD_BITS] = {};
    if (length >= WORD_BITS) {
      std::memcpy(bytes, window_, WORD_BITS);
    } else {
      std::copy(window_, end_, bytes);
    }
    for (char& c : bytes)
      c = char((c == delimiter_) | (c == other_delimiter_) | (c == '\n') | (c == '\r'));
    Word stops = 0;
    for (size_t i = 0; i < WORD_BITS; i += sizeof(Word)) {
      Word flags;
      std::memcpy(&flags, bytes + i, sizeof(Word));
      stops |= (flags * GATHER >> (WORD_BITS - 8)) << i;
    }
    return stops & low_bits(length);
  }

  const char* next_;
  const char* const end_;
  const char delimiter_;
  const char other_delimiter_;
  const char* window_;  // the first of the bytes that `stops_` has a bit for
  Word stops_;          // those that end a cell, and lie at or after `next_`
};

// Returns a little more than the number of lines, going by the beginning of a text.
size_t estimate_lines(std::string_view text, size_t width) {
  constexpr size_t SAMPLE_BYTES = 1 << 16;
  const std::string_view sample = text.substr(0, SAMPLE_BYTES);
  const size_t lines = size_t(std::count(sample.begin(), sample.end(), '\n'));
  const size_t estimate = lines * (text.size() / SAMPLE_BYTES + 1);
  return std::min(estimate + estimate / 8, text.size() / std::max<size_t>(width, 1));
}

}  // namespace

Number Vocabulary::code_of_number(std::int32_t number) {
  return code_of_key(INTEGER | std::uint32_t(number), {});
}

CodedItems code_items(std::string_view text, char delimiter, size_t most, InterruptPoller& poller) {
  CodedItems result;
  Scanner scanner(text, delimiter);
  while (!scanner.done()) {
    for (bool more = true; more;) {
      const std::string_view cell = scanner.cell(more);
      if (cell.empty()) continue;
      const Number code = result.vocabulary.code(cell, scanner.readable(cell));
      if (code >= most) return result;
      result.codes.push_back(code);
      poller.step();
    }
    result.ends.push_back(Number(result.codes.size()));
  }
  return result;
}

std::optional<std::vector<CodedColumn>> code_columns(std::string_view text, char delimiter,
                                                     size_t width, InterruptPoller& poller) {
  std::vector<CodedColumn> columns(width);
  const size_t likely_lines = estimate_lines(text, width);
  for (CodedColumn& column : columns) column.codes.reserve(likely_lines);
  // Some lines are split first, and then coded column by column, which keeps each in the cache.
  constexpr size_t CELLS_AT_ONCE = 4096;
  std::vector<std::string_view> cells((CELLS_AT_ONCE / std::max<size_t>(width, 1) + 1) * width);
  Scanner scanner(text, delimiter);
  while (!scanner.done()) {
    size_t filled = 0;
    do {
      if (!scanner.line(cells.data() + filled, width)) return std::nullopt;
      filled += width;
    } while (filled < cells.size() && !scanner.done());
    for (size_t c = 0; c < width; c++) {
      CodedColumn& column = columns[c];
      for (size_t i = c; i < filled; i += width) {
        const Number code = column.vocabulary.code(cells[i], scanner.readable(cells[i]));
        if (code == column.counts.size()) column.counts.push_back(0);
        column.counts[code]++;
        column.codes.push_back(code);
      }
    }
    poller.step(filled);
  }
  return columns;
}

}  // namespace fca
