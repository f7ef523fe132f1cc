// Lists the extents of some members, and sorts intents by them.
#include "supports.hpp"

namespace fca {
namespace {

constexpr size_t STEPS_PER_WORD = 32;
constexpr size_t FEWEST_FOR_WHOLE_COLUMNS = 2000;  // intents; fewer do not repay gathering those
constexpr size_t SLOTS_PER_COMMON_CROSS =
    256;  // so that a whole column takes 32 bytes a cross at most

// Returns a word with its bits in the opposite order, by swapping ever smaller halves.
Word reversed(Word x) {
  Word low = ~Word(0);
  for (size_t half = WORD_BITS / 2; half > 0; half /= 2) {
    low ^= low << half;
    x = (x & low) << half | (x >> half & low);
  }
  return x;
}

// Calls `visit(first, last)` for each run of neighbours that are `equal`.
template <class T, class Equal, class Visit>
void each_run(T* begin, T* end, Equal&& equal, Visit&& visit) {
  for (T *first = begin, *last = begin; first < end; first = last) {
    while (last < end && equal(*first, *last)) last++;
    visit(first, last);
  }
}

}  // namespace

// Sorts intents whose extents are equally large, by the earliest row in which those differ. No
// extent is computed whole: only the intents that still tie get their next word that has a row.
class ExtentOrder::Sorter {
 public:
  Sorter(const ExtentOrder& order, InterruptPoller& poller) : order_(order), poller_(poller) {}

  void sort(Number* begin, Number* end) {
    if (end - begin < 2) return;
    std::vector<Entry> entries;
    intents_.clear();
    const Lists intents = order_.list_.sets({begin, end});
    for (size_t i = 0; i < intents.size(); i++) {
      attributes_.assign(intents[i].begin(), intents[i].end());
      order_.rows_.put_rarest_first(attributes_);
      intents_.push(attributes_);
      entries.push_back({{0, 0}, Number(i), begin[i]});
    }
    ties_.emplace_back(entries.data(), entries.data() + entries.size());
    // Invariant: the entries are in their final order, but for the order within each tie.
    while (!ties_.empty()) {
      const auto [first, last] = ties_.back();
      ties_.pop_back();
      break_tie(first, last);
    }
    for (const Entry& entry : entries) *begin++ = entry.position;
  }

 private:
  // A word of an extent, as a pair that is the lower for the earlier rows: the number of the word
  // after it, and the slots that the extent lacks, with the first as the highest bit.
  using Key = std::pair<Number, Word>;
  static constexpr Number ENDED = UINT32_MAX;

  struct Entry {
    Key key;        // the last one that has been looked at
    Number intent;  // its place in `intents_`
    Number position;
  };

  Key next_key(List intent, Key key) const {
    const Rows::ExtentWord word = order_.next_word_with(intent, key.first);
    return {word.slots ? word.index + 1 : ENDED, ~reversed(word.slots)};
  }

  // Sorts some entries that are alike so far by their next rows.
  void break_tie(Entry* begin, Entry* end) {
    if (begin->key.first == ENDED) return;  // their extents are equal
    for (Entry* entry = begin; entry < end; entry++) {
      entry->key = next_key(intents_[entry->intent], entry->key);
      poller_.step(STEPS_PER_WORD);
    }
    std::sort(begin, end, [](const Entry& a, const Entry& b) { return a.key < b.key; });
    auto are_alike = [](const Entry& a, const Entry& b) { return a.key == b.key; };
    each_run(begin, end, are_alike, [&](Entry* first, Entry* last) {
      if (last - first > 1) ties_.emplace_back(first, last);
    });
  }

  const ExtentOrder& order_;
  InterruptPoller& poller_;
  Numbers attributes_;
  Lists intents_;
  std::vector<std::pair<Entry*, Entry*>> ties_;
};

Lists extents(const Rows& rows, const MemberList& list, List positions, bool exact,
              InterruptPoller& poller) {
  Lists result;
  Numbers buffer;
  for (const Number position : positions) {
    const List set = list.set(position, buffer);
    rows.each_slot_with(set, [&](size_t slot) {
      if (!exact || rows.list(slot).size() == set.size()) result.add(slot);
    });
    result.end_list();
    poller.step(words_for(rows.slots()));
  }
  return result;
}

ExtentOrder::ExtentOrder(const MemberList& list, const Rows& rows, InterruptPoller& poller)
    : list_(list), rows_(rows), common_columns_(rows.width) {
  if (list.size() < FEWEST_FOR_WHOLE_COLUMNS) return;
  for (size_t a = 0; a < rows.width; a++) {
    if (rows.count(a) <= rows.slots() / SLOTS_PER_COMMON_CROSS) continue;
    common_columns_[a].resize(chunks_for(rows.slots()));
    rows.read_column(a, common_columns_[a].data()->words());
    poller.step(common_columns_[a].size());
  }
}

Rows::ExtentWord ExtentOrder::next_word_with(List rarest_first, size_t from) const {
  if (rarest_first.size() < 2 || common_columns_[rarest_first[0]].empty())
    return rows_.next_word_with(rarest_first, from);
  const std::vector<Chunk>& first = common_columns_[rarest_first[0]];
  const std::vector<Chunk>& second = common_columns_[rarest_first[1]];
  Rows::ExtentWord found;
  with_fast_counting([&](auto isa) {
    for (size_t c = from / Chunk::WORDS; c < first.size() && !found.slots; c++) {
      Chunk slots;
      bool any = isa.intersect(slots, first[c], second[c]);
      for (size_t k = 2; any && k < rarest_first.size(); k++)
        any = isa.intersect(slots, slots, common_columns_[rarest_first[k]][c]);
      for (size_t j = 0; any && j < Chunk::WORDS && !found.slots; j++) {
        const size_t index = c * Chunk::WORDS + j;
        if (index >= from && slots.words()[j]) found = {slots.words()[j], Number(index)};
      }
    }
  });
  return found;
}

Numbers ExtentOrder::sorted(List positions, List supports, InterruptPoller& poller) const {
  for (const Number position : positions) require(position < supports.size(), "no such member");
  Numbers sorted(positions.begin(), positions.end());
  Sorter sorter(*this, poller);
  auto have_same_support = [&](Number a, Number b) { return supports[a] == supports[b]; };
  each_run(sorted.data(), sorted.data() + sorted.size(), have_same_support,
           [&](Number* first, Number* last) { sorter.sort(first, last); });
  return sorted;
}

}  // namespace fca
