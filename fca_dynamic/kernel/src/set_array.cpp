// Makes, sorts and merges arrays of sets, in both of their forms.
#include "set_array.hpp"

namespace fca {
namespace {

// Sets of up to so many words are always stored as words, which are scanned faster.
constexpr size_t ALWAYS_DENSE_WORDS = 8;

// Returns whether lists take at most half the memory of words.
bool lists_are_smaller(size_t words, size_t sets, size_t attributes) {
  return words > ALWAYS_DENSE_WORDS && attributes + sets <= sets * words;
}

// Returns a - b, which lies in `buffer` unless it is `a` itself.
template <class W>
Span difference(W w, Span a, Span b, Words& buffer) {
  if (!a.size || !b.size) return a;
  if (a.size == b.size && std::equal(a.sets, a.sets + a.size * w, b.sets)) return {};
  buffer.resize(a.size * w);
  return {buffer.data(), size_t(merge<false>(w, a, b, buffer.data()) - buffer.data()) / w};
}

// Returns the first position from `from` on whose list is not less than `key`.
size_t gallop(const Lists& lists, size_t from, List key) {
  return first_not(from, lists.size(), [&](size_t i) { return compare(lists[i], key) < 0; });
}

// Returns the union of `a` and `b` if `unite`, and otherwise their difference.
Lists merge_lists(const Lists& a, const Lists& b, bool unite) {
  Lists result;
  result.reserve(a.size() + unite * b.size(), a.total() + unite * b.total());
  size_t i = 0;
  size_t j = 0;
  while (i < a.size() && j < b.size()) {
    const int order = compare(a[i], b[j]);
    if (order < 0) {
      const size_t stop = gallop(a, i + 1, b[j]);
      result.push_range(a, i, stop);
      i = stop;
    } else if (order > 0) {
      const size_t stop = gallop(b, j + 1, a[i]);
      if (unite) result.push_range(b, j, stop);
      j = stop;
    } else {
      if (unite) result.push(a[i]);
      i++;
      j++;
    }
  }
  result.push_range(a, i, a.size());
  if (unite) result.push_range(b, j, b.size());
  return result;
}

SetArrayPtr listed_array(Lists lists) {
  if (!lists.size()) return nullptr;
  return std::make_shared<const SetArray>(std::move(lists));
}

// The same as `merge_lists`, for arrays of any form. It copies nothing if an operand is empty.
SetArrayPtr merge_listed(size_t words, const SetArrayPtr& a, const SetArrayPtr& b, bool unite) {
  if (!b) return a;
  if (!a) return unite ? b : nullptr;
  return listed_array(merge_lists(as_lists(words, a)->lists(), as_lists(words, b)->lists(), unite));
}

// Returns, for each block of sets, the attributes that all of them have.
Words summaries_of_blocks(size_t words, Span sets) {
  const size_t blocks = SetArray::padded(sets.size) / BLOCK;
  Words summaries(SetArray::padded(blocks) * words, ~Word(0));
  with_width(words, [&](auto w) {
    for (size_t first = 0; first < sets.size; first += BLOCK) {
      Set<decltype(w)> shared(w, sets.sets + first * w);
      for (size_t i = first + 1; i < std::min(first + BLOCK, sets.size); i++)
        shared.intersect(sets.sets + i * w);
      shared.store(&summaries[first / BLOCK * w]);
    }
  });
  return summaries;
}

Lists lists_of(size_t words, Span sets) {
  Lists lists;
  for (size_t i = 0; i < sets.size; i++) lists.push_set(words, sets.sets + i * words);
  return lists;
}

Words words_of(size_t words, const Lists& lists) {
  Words sets;
  sets.reserve(SetArray::padded(lists.size()) * words);
  sets.resize(lists.size() * words);
  for (size_t i = 0; i < lists.size(); i++) toggle_each(lists[i], &sets[i * words]);
  return sets;
}

}  // namespace

const SetArray::Summaries& SetArray::summaries(size_t words) const {
  const Summaries* known = summaries_.load(std::memory_order_acquire);
  if (known) return *known;
  auto made = std::make_unique<Summaries>();
  for (Span sets = span(); sets.size > BLOCK;) {
    const size_t blocks = padded(sets.size) / BLOCK;
    made->push_back({summaries_of_blocks(words, sets), blocks});
    sets = {made->back().sets.data(), blocks};
  }
  std::reverse(made->begin(), made->end());
  // Another thread may have been faster, and then its summaries stand.
  return summaries_.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
}

List SetArray::holders(size_t words, size_t a) const {
  const Holders* known = holders_.load(std::memory_order_acquire);
  if (!known) {
    auto made = std::make_unique<Holders>();
    Numbers& starts = made->starts;
    Numbers buffer;
    starts.resize(words * WORD_BITS + 1);
    for (size_t i = 0; i < size_; i++)
      for (const Number b : list(words, i, buffer)) starts[b]++;
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    made->positions.resize(starts.back());
    for (size_t i = size_; i-- > 0;)
      for (const Number b : list(words, i, buffer)) made->positions[--starts[b]] = Number(i);
    if (holders_.compare_exchange_strong(known, made.get())) known = made.release();
  }
  if (a + 1 >= known->starts.size()) return {};  // the family has grown wider since
  const Number* positions = known->positions.data();
  return {positions + known->starts[a], positions + known->starts[a + 1]};
}

SetArrayPtr dense_array(size_t words, Span sets) {
  if (!sets.size) return nullptr;
  Words copy;
  copy.reserve(SetArray::padded(sets.size) * words);
  copy.assign(sets.sets, sets.sets + sets.size * words);
  return std::make_shared<const SetArray>(words, std::move(copy));
}

SetArrayPtr make_array(size_t words, Lists lists) {
  if (!lists.size() || lists_are_smaller(words, lists.size(), lists.total()))
    return listed_array(std::move(lists));
  return std::make_shared<const SetArray>(words, words_of(words, lists));
}

SetArrayPtr as_dense(size_t words, const SetArrayPtr& array) {
  if (!array || !array->is_listed()) return array;
  return std::make_shared<const SetArray>(words, words_of(words, array->lists()));
}

SetArrayPtr as_lists(size_t words, const SetArrayPtr& array) {
  if (!array || array->is_listed()) return array;
  return listed_array(lists_of(words, array->span()));
}

SetArrayPtr widened(const SetArrayPtr& array, size_t words, size_t more_words) {
  if (!array || array->is_listed() || more_words == words) return array;
  const Span sets = array->span();
  if (more_words > ALWAYS_DENSE_WORDS) return make_array(more_words, lists_of(words, sets));
  Words wide(SetArray::padded(sets.size) * more_words);
  for (size_t j = 0; j < words; j++)
    for (size_t i = 0; i < sets.size; i++) wide[i * more_words + j] = sets.sets[i * words + j];
  wide.resize(sets.size * more_words);
  return std::make_shared<const SetArray>(more_words, std::move(wide), array->serial);
}

Span sort_sets(size_t words, Words& sets, InterruptPoller& poller) {
  return with_width(words, [&](auto w) { return sort_unique(w, sets, poller); });
}

SetArrayPtr sorted_array(size_t words, Words& sets, InterruptPoller& poller) {
  if (words > ALWAYS_DENSE_WORDS) {
    const size_t attributes = count(AnyWidth{sets.size()}, sets.data());
    if (lists_are_smaller(words, sets.size() / words, attributes))
      return sorted_array(words, lists_of(words, span(AnyWidth{words}, sets)), poller);
  }
  return dense_array(words, sort_sets(words, sets, poller));
}

SetArrayPtr sorted_array(size_t words, const Lists& lists, InterruptPoller& poller) {
  if (!lists_are_smaller(words, lists.size(), lists.total())) {
    Words sets = words_of(words, lists);
    return dense_array(words, sort_sets(words, sets, poller));
  }
  // The highest attributes of a list, packed into one word, decide nearly all comparisons.
  const size_t bits = highest(words * WORD_BITS) + 1;
  std::vector<std::pair<Word, Number>> keys(lists.size());
  for (size_t i = 0; i < lists.size(); i++) {
    const List list = lists[i];
    Word key = 0;
    for (size_t k = 1; k <= WORD_BITS / bits; k++) {
      key <<= bits;
      if (k <= list.size()) key |= list[list.size() - k] + 1;
    }
    keys[i] = {key, Number(i)};
  }
  std::sort(keys.begin(), keys.end(), [&](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first < b.first;
    return compare(lists[a.second], lists[b.second]) < 0;
  });
  poller.step(4 * lists.size());
  Lists sorted;
  sorted.reserve(lists.size(), lists.total());
  for (size_t i = 0; i < keys.size(); i++) {
    const List list = lists[keys[i].second];
    if (i == 0 || compare(sorted[sorted.size() - 1], list) != 0) sorted.push(list);
  }
  return listed_array(std::move(sorted));
}

SetArrayPtr combine_spans(size_t words, Span a, Span b, Span c, Span d) {
  if (!a.size && !c.size) return nullptr;
  Words first;
  Words second;
  Words both;
  with_width(words, [&](auto w) {
    const Span left = difference(w, a, b, first);
    const Span right = difference(w, c, d, second);
    if (!left.size && !right.size) return;
    both.resize(SetArray::padded(left.size + right.size) * w);
    both.resize(size_t(merge<true>(w, left, right, both.data()) - both.data()));
  });
  return both.empty() ? nullptr : std::make_shared<const SetArray>(words, std::move(both));
}

SetArrayPtr combine(size_t words, const SetArrayPtr& a, const SetArrayPtr& b, const SetArrayPtr& c,
                    const SetArrayPtr& d) {
  if (!a && !c) return nullptr;
  const SetArrayPtr* largest = &a;
  for (const SetArrayPtr* operand : {&b, &c, &d})
    if (size_of(*operand) > size_of(*largest)) largest = operand;
  if ((*largest)->is_listed()) {
    const SetArrayPtr left = merge_listed(words, a, b, false);
    const SetArrayPtr right = merge_listed(words, c, d, false);
    return merge_listed(words, left, right, true);
  }
  return combine_spans(words, span(as_dense(words, a)), span(as_dense(words, b)),
                       span(as_dense(words, c)), span(as_dense(words, d)));
}

SetArrayPtr filter_lists(size_t words, const SetArrayPtr& array, const Keep& keep) {
  Lists kept;
  each_list(words, array, [&](List list) {
    if (keep(list)) kept.push(list);
  });
  return kept.size() == size_of(array) ? array : make_array(words, std::move(kept));
}

bool holds_list(const Lists& lists, size_t words, const Word* set) {
  Numbers buffer;
  const List key = list_of(words, set, buffer);
  const size_t at = gallop(lists, 0, key);
  return at < lists.size() && compare(lists[at], key) == 0;
}

}  // namespace fca
