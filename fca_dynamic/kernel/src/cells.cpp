// The two loops over text that are worth compiling.
#include "cells.hpp"

namespace fca {
namespace {

// Walks through the lines of a text, and through the cells of each.
class Scanner {
 public:
  // A space as the delimiter stands for a tab too.
  Scanner(std::string_view text, char delimiter)
      : next_(text.data()), end_(text.data() + text.size()) {
    for (const char c : {delimiter, '\n', '\r'}) ends_cell_[static_cast<unsigned char>(c)] = true;
    if (delimiter == ' ') ends_cell_['\t'] = true;
  }

  bool done() const { return next_ == end_; }

  // Reads a cell, and sets `more` to whether its line has another one.
  std::string_view cell(bool& more) {
    const char* const start = next_;
    const char* stop = start;
    while (stop != end_ && !ends_cell_[static_cast<unsigned char>(*stop)]) stop++;
    more = stop != end_ && *stop != '\n' && *stop != '\r';
    next_ = stop == end_ ? stop : stop + 1;
    if (next_ != end_ && *stop == '\r' && *next_ == '\n') next_++;
    return {start, size_t(stop - start)};
  }

 private:
  const char* next_;
  const char* const end_;
  bool ends_cell_[256] = {};
};

}  // namespace

Number Vocabulary::code(std::string_view text) { return code(key_of(text), text); }

Number Vocabulary::code_of_number(std::int32_t number) {
  return code(INTEGER | std::uint32_t(number), {});
}

CodedItems code_items(std::string_view text, char delimiter, size_t most, InterruptPoller& poller) {
  CodedItems result;
  Scanner scanner(text, delimiter);
  while (!scanner.done()) {
    for (bool more = true; more;) {
      const std::string_view cell = scanner.cell(more);
      if (cell.empty()) continue;
      const Number code = result.vocabulary.code(cell);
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
  Scanner scanner(text, delimiter);
  while (!scanner.done()) {
    bool more = true;
    bool blank = true;
    for (CodedColumn& column : columns) {
      if (!more) return std::nullopt;
      const std::string_view cell = scanner.cell(more);
      blank = blank && cell.find_first_not_of(" \t") == cell.npos;
      const Number code = column.vocabulary.code(cell);
      if (code == column.counts.size()) column.counts.push_back(0);
      column.counts[code]++;
      column.codes.push_back(code);
    }
    if (more || blank) return std::nullopt;
    poller.step(width);
  }
  return columns;
}

}  // namespace fca
