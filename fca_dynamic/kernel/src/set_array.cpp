// Makes, sorts and merges arrays of sets.
#include "set_array.hpp"

namespace fca {
namespace {

// Returns a - b, which lies in `buffer` unless it is `a` itself.
template <class W>
Span difference(W w, Span a, Span b, Words& buffer) {
  if (!a.size || !b.size) return a;
  if (a.size == b.size && std::equal(a.sets, a.sets + a.size * w, b.sets)) return {};
  buffer.resize(a.size * w);
  return {buffer.data(), size_t(merge<false>(w, a, b, buffer.data()) - buffer.data()) / w};
}

}  // namespace

void SetArray::make_index(size_t words) const {
  with_best_instructions<false>(words, [&](auto w, auto) { index_ = new Index(w, span()); });
}

SetArrayPtr make_array(size_t words, Span sets) {
  if (!sets.size) return nullptr;
  Words copy;
  copy.reserve(SetArray::padded(sets.size) * words);
  copy.assign(sets.sets, sets.sets + sets.size * words);
  return std::make_shared<const SetArray>(words, std::move(copy));
}

Span sort_sets(size_t words, Words& sets, InterruptPoller& poller) {
  Span sorted;
  with_width(words, [&](auto w) { sorted = sort_unique(w, sets, poller); });
  return sorted;
}

SetArrayPtr sorted_array(size_t words, Words& sets, InterruptPoller& poller) {
  return make_array(words, sort_sets(words, sets, poller));
}

SetArrayPtr combine(size_t words, Span a, Span b, Span c, Span d) {
  if (!a.size && !c.size) return nullptr;
  Words first, second, both;
  with_width(words, [&](auto w) {
    const Span left = difference(w, a, b, first), right = difference(w, c, d, second);
    if (!left.size && !right.size) return;
    both.resize(SetArray::padded(left.size + right.size) * w);
    both.resize(size_t(merge<true>(w, left, right, both.data()) - both.data()));
  });
  return both.empty() ? nullptr : std::make_shared<const SetArray>(words, std::move(both));
}

}  // namespace fca
