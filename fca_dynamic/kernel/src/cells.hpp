// Splits delimited text into cells, and numbers the distinct ones. kernel/python/cells.py
// documents it. Text is UTF-8 here, and a delimiter is one byte of ASCII.
#pragma once

#include <cstring>
#include <string_view>

#include "interrupts.hpp"
#include "lists.hpp"

namespace fca {

// Numbers texts in the order of their first use.
class Vocabulary {
 public:
  // It is faster where some more bytes than those of the text are `readable` from its beginning.
  Number code(std::string_view text, size_t readable = 0) {
    return code_of_key(key_of(text, readable), text);
  }
  // Numbers an integer, which differs from every text. It stands in `values` as an empty one.
  Number code_of_number(std::int32_t number);

  std::vector<std::string_view> values;

 private:
  static constexpr Number NONE = UINT32_MAX;
  static constexpr size_t FIRST_SIZE = 16;
  // A small table is kept nearly empty, so that the first probe almost always finds its text.
  static constexpr size_t SMALL_SIZE = 1024;
  static constexpr size_t ROOM_WHILE_SMALL = 16;
  static constexpr Word MIXER = 0x9e3779b97f4a7c15;
  static constexpr size_t TOP_BYTE = WORD_BITS - 8;

  static constexpr Word INTEGER = Word(sizeof(Word)) << TOP_BYTE;  // no short text is that long

  struct Entry {
    Word key = 0;
    Number code = NONE;
  };

  // A short text is its own key, with its length on top. A longer one has a hash and the top bit.
  static Word key_of(std::string_view text, size_t readable) {
    Word key = 0;
    if (text.size() < sizeof(Word)) {
      if (readable >= sizeof(Word)) {
        std::memcpy(&key, text.data(), sizeof(Word));
        key &= bit(8 * text.size()) - 1;
      } else {
        for (size_t i = 0; i < text.size(); i++) key |= Word(std::uint8_t(text[i])) << 8 * i;
      }
      return key | Word(text.size()) << TOP_BYTE;
    }
    for (size_t at = 0; at < text.size(); at += sizeof(Word))
      key = (key ^ key >> 29 ^ part(text, at)) * MIXER;
    return key | bit(WORD_BITS - 1);
  }

  // Compares long texts word by word, which is faster than a call of `memcmp`.
  static bool are_equal(std::string_view a, std::string_view b) {
    if (a.size() != b.size()) return false;
    Word difference = 0;
    for (size_t at = 0; at < a.size(); at += sizeof(Word))
      difference |= part(a, at) ^ part(b, at);
    return !difference;
  }

  // Returns the word at some place of a long text. The last word overlaps the one before it.
  static Word part(std::string_view text, size_t at) {
    Word word;
    std::memcpy(&word, text.data() + std::min(at, text.size() - sizeof(Word)), sizeof(Word));
    return word;
  }

  Number code_of_key(Word key, std::string_view text) {
    Entry* entry = &find(key, text);
    if (entry->code != NONE) return entry->code;
    *entry = {key, Number(values.size())};
    values.push_back(text);
    const size_t room = table_.size() < SMALL_SIZE ? ROOM_WHILE_SMALL : 2;
    if (room * values.size() > table_.size()) grow();
    return Number(values.size() - 1);
  }

  Entry& find(Word key, std::string_view text) {
    const size_t last = table_.size() - 1;
    size_t at = size_t(hash(Width<1>{}, &key) >> (WORD_BITS - highest(table_.size())));
    for (;; at = (at + 1) & last) {
      Entry& entry = table_[at];
      if (entry.code == NONE) return entry;
      if (entry.key == key && (text.size() < sizeof(Word) || are_equal(values[entry.code], text)))
        return entry;
    }
  }

  FCA_NOINLINE void grow() {
    const std::vector<Entry> old = std::exchange(table_, std::vector<Entry>(4 * table_.size()));
    for (const Entry& entry : old)
      if (entry.code != NONE) find(entry.key, values[entry.code]) = entry;
  }

  std::vector<Entry> table_ = std::vector<Entry>(FIRST_SIZE);
};

struct CodedItems {
  Vocabulary vocabulary;
  Numbers codes;
  Numbers ends;
};

CodedItems code_items(std::string_view text, char delimiter, size_t most, InterruptPoller&);

}  // namespace fca
