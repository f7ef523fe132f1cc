// Splits baskets into their items, in half the time that pyarrow takes.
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

}  // namespace fca
