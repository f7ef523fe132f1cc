// Finds the lists that lie within a set, in time that does not depend on the width.
#pragma once

#include "interrupts.hpp"
#include "lists.hpp"

namespace fca {

// Each list is filed under its rarest attribute, so a search looks at few lists.
class SubsetFinder {
 public:
  explicit SubsetFinder(size_t width) : files_(width + 1), counts_(width), in_set_(width) {}

  // Forgets the earlier lists. The new ones must outlive their use here.
  void load(const Lists& lists) {
    lists_ = &lists;
    for (const Entry& entry : entries_) files_[entry.file] = {};
    entries_.clear();
    for (size_t i = 0; i < lists.size(); i++)
      for (const Number a : lists[i]) counts_[a]++;
    for (size_t i = 0; i < lists.size(); i++)
      entries_.push_back({signature(lists[i]), rarest(lists[i]), Number(i)});
    for (size_t i = 0; i < lists.size(); i++)
      for (const Number a : lists[i]) counts_[a] = 0;
    std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
      return a.file != b.file ? a.file < b.file : a.position < b.position;
    });
    for (const Entry& entry : entries_) {
      Slice<Entry>& file = files_[entry.file];
      if (!file.first) file.first = &entry;
      file.last = &entry + 1;
    }
  }

  // Visits the positions of the lists within `set`, until `visit` returns true. Returns whether it
  // did. The attributes of `set` may be in any order.
  template <class F>
  bool any_within(List set, InterruptPoller& poller, F&& visit) {
    for (const Number a : set) in_set_[a] = true;
    const Word outside = ~signature(set);
    size_t looked_at = 0;
    auto search = [&](Number file) {
      looked_at += files_[file].size();
      for (const Entry& entry : files_[file]) {
        if (entry.signature & outside) continue;
        const List list = (*lists_)[entry.position];
        const bool within =
            std::all_of(list.begin(), list.end(), [&](Number a) { return in_set_[a]; });
        if (within && visit(entry.position)) return true;
      }
      return false;
    };
    const bool found = search(file_of_empty_list()) || std::any_of(set.begin(), set.end(), search);
    for (const Number a : set) in_set_[a] = false;
    poller.step(2 + looked_at / 16);
    return found;
  }

 private:
  struct Entry {
    Word signature;  // its attributes folded into one word, which rules out most lists
    Number file;
    Number position;
  };

  static Word signature(List list) {
    Word folded = 0;
    for (const Number a : list) folded |= bit(a);
    return folded;
  }

  Number file_of_empty_list() const { return Number(counts_.size()); }

  Number rarest(List list) const {
    if (!list.size()) return file_of_empty_list();
    return *std::min_element(list.begin(), list.end(),
                             [&](Number a, Number b) { return counts_[a] < counts_[b]; });
  }

  const Lists* lists_ = nullptr;
  std::vector<Entry> entries_;
  std::vector<Slice<Entry>> files_;
  Numbers counts_;
  std::vector<char> in_set_;
};

}  // namespace fca
