// An attribute in the closure of `a` is alike to it if its own closure is as large, and otherwise
// strictly below it. So the closures alone give the whole order.
#include "closures.hpp"

#include <map>

namespace fca {
namespace {

void put(Words& set, size_t a, bool value = true) {
  set[a / WORD_BITS] = (set[a / WORD_BITS] & ~bit(a)) | (value ? bit(a) : 0);
}

template <class F>
void each_in(const Words& set, F&& visit) {
  each(AnyWidth{set.size()}, set.data(), visit);
}

bool are_equal(const Closure& a, const Closure& b) { return a == b || (a && b && *a == *b); }

}  // namespace

SingleClosures::SingleClosures(size_t width)
    : width(width),
      constants(words_for(width)),
      representatives(words_for(width)),
      down_(width),
      summaries_(width),
      top_(everything(width)) {}

SingleClosures::SingleClosures(size_t width, Words given, const std::vector<Closure>& closures)
    : SingleClosures(width) {
  constants = std::move(given);
  for (size_t a = 0; a < width; a++) set(a, closures[a]);
  summarize(everything(width));
}

SingleClosures SingleClosures::of_rows(const Rows& rows, InterruptPoller& poller) {
  return SingleClosures(rows.width).revised(rows, everything(rows.width), poller);
}

SingleClosures SingleClosures::revised(const Rows& rows, Words edited,
                                       InterruptPoller& poller) const {
  require(rows.width >= width, "the widths differ");
  SingleClosures result = *this;
  result.width = rows.width;
  result.down_.grow(rows.width);
  result.summaries_.resize(rows.width);
  result.top_.resize(rows.words);
  result.representatives.resize(rows.words);
  result.constants = rows.close(Words(rows.words).data());
  for (size_t a = width; a < rows.width; a++) put(result.top_, a);
  if (rows.width > width)  // a full row is full no more
    each_in(result.top_, [&](size_t a) { put(edited, a, has(edited.data(), a) || rows.count(a)); });
  for (size_t a = 0; a < rows.width; a++) {
    if (!has(edited.data(), a)) continue;
    Numbers closure{Number(a)};
    if (!rows.close(closure)) {
      result.set(a, nullptr);
      continue;
    }
    std::sort(closure.begin(), closure.end());
    const Closure shared = std::make_shared<const Numbers>(std::move(closure));
    for (const Number b : *shared) {
      if (rows.count(b) != rows.count(a)) continue;
      result.set(b, shared);
      put(edited, b, false);
    }
    poller.step(steps::CLOSURE);
  }
  Words earlier_constants = constants;
  earlier_constants.resize(rows.words);
  Words changed = result.differing(*this);
  for (size_t i = 0; i < rows.words; i++) changed[i] |= result.top_[i];
  result.summarize(result.constants == earlier_constants ? changed : everything(rows.width));
  return result;
}

void SingleClosures::set(size_t a, Closure closure) {
  if (closure && closure->size() == width) closure = nullptr;
  put(top_, a, !closure);
  summaries_[a].size = closure ? Number(closure->size()) : 0;
  if (!are_equal(std::as_const(down_)[a], closure)) down_[a] = std::move(closure);
}

template <class F>
void SingleClosures::each_below(size_t a, F&& visit) const {
  const size_t size = size_of_closure(a);
  auto visit_if_below = [&](size_t b) {
    if (!has(constants.data(), b) && size_of_closure(b) < size) visit(b);
  };
  if (!down_[a]) return each_in(everything(width), visit_if_below);
  for (const Number b : *down_[a]) visit_if_below(b);
}

void SingleClosures::summarize(const Words& among) {
  const AnyWidth w{top_.size()};
  const size_t first_at_top = lowest_outside(w, top_.data(), Words(w).data());
  each_in(among, [&](size_t a) {
    bool is_first = a == first_at_top;
    if (const Closure& closure = std::as_const(down_)[a]) {
      auto is_alike = [&](Number b) { return size_of_closure(b) == closure->size(); };
      is_first = *std::find_if(closure->begin(), closure->end(), is_alike) == a;
    }
    put(representatives, a, is_first && !has(constants.data(), a));
    Summary& summary = summaries_[a];
    summary.below = 0;
    if (!is_first) return;
    each_below(a, [&](size_t b) {
      summary.below++;
      summary.last_below = Number(b);
    });
  });
}

void SingleClosures::add_alike(size_t a, Words& set) const {
  if (!down_[a]) {
    for (size_t i = 0; i < top_.size(); i++) set[i] |= top_[i];
    return;
  }
  for (const Number b : *down_[a])
    if (size_of_closure(b) == down_[a]->size()) put(set, b);
}

Words SingleClosures::down(size_t a) const {
  if (!down_[a]) return everything(width);
  Words set(top_.size());
  toggle_each(*down_[a], set.data());
  return set;
}

Words SingleClosures::below(size_t a) const {
  Words set = down(a);
  Words alike(set.size());
  add_alike(a, alike);
  for (size_t i = 0; i < set.size(); i++) set[i] &= ~alike[i];
  return set;
}

Words SingleClosures::differing(const SingleClosures& old) const {
  require(old.width <= width, "the widths differ");
  Words found(top_.size());
  auto compare = [&](size_t a) {
    if (a < old.width && are_equal(down_[a], old.down_[a])) return;
    add_alike(a, found);
    if (a < old.width) old.add_alike(a, found);
  };
  down_.each_unshared(old.down_, compare);
  old.down_.each_unshared(down_, compare);
  for (size_t i = 0; width > old.width && i < top_.size(); i++) found[i] |= top_[i];
  return found;
}

Words SingleClosures::above(const Words& attributes) const {
  const AnyWidth w{top_.size()};
  if (!meets(w, attributes.data(), attributes.data())) return attributes;
  Words found = top_;
  auto is_given = [&](Number b) { return has(attributes.data(), b); };
  const Numbers* last = nullptr;  // those that are alike are mostly neighbours
  bool last_has_one = false;
  for (size_t a = 0; a < width; a++) {
    if (summaries_[a].size == 1 && is_given(Number(a))) put(found, a);
    if (summaries_[a].size < 2) continue;
    if (std::exchange(last, down_[a].get()) != down_[a].get())
      last_has_one = std::any_of(last->begin(), last->end(), is_given);
    if (last_has_one) put(found, a);
  }
  return found;
}

Words SingleClosures::resting_on(const Words& attributes) const {
  Words found(top_.size());
  for (size_t a = 0; a < width; a++) {
    const Summary& summary = summaries_[a];
    if (!summary.below || !has(attributes.data(), summary.last_below)) continue;
    bool rests = true;
    if (summary.below > 1) each_below(a, [&](size_t b) { rests &= has(attributes.data(), b); });
    if (rests) put(found, a);
  }
  return found;
}

Words SingleClosures::maximal(Words attributes) const {
  const AnyWidth w{top_.size()};
  if (meets(w, attributes.data(), top_.data())) {
    for (size_t i = 0; i < w; i++) attributes[i] &= top_[i];
    return attributes;
  }
  Words found = attributes;
  each_in(attributes, [&](size_t a) {
    if (summaries_[a].size == 1) return;
    for (const Number b : *down_[a])
      if (size_of_closure(b) < summaries_[a].size) put(found, b, false);
  });
  return found;
}

// What is below `a` implies it if that has no more rows than `a` has.
Words SingleClosures::reducible(const Rows& rows, const Words& among,
                                InterruptPoller& poller) const {
  Words found(top_.size());
  std::map<Numbers, size_t> supports;  // many attributes have the same few below them
  Numbers lower;
  each_in(among, [&](size_t a) {
    if (summaries_[a].below < 2) return;
    lower.clear();
    each_below(a, [&](size_t b) { lower.push_back(Number(b)); });
    const auto [entry, is_new] = supports.try_emplace(lower);
    if (is_new) entry->second = rows.support(lower);
    if (entry->second == rows.count(a)) put(found, a);
    poller.step(is_new ? steps::CLOSURE : 1);
  });
  return found;
}

// The premises are minimal, so an attribute with nothing below it is sure to have a witness.
Family SingleClosures::unrefined(const Rows& rows, const Family& direct,
                                 InterruptPoller& poller) const {
  Family result(width);
  Numbers needed;
  auto has_witness = [&](List premise, Number p, size_t d) {
    if (!summaries_[p].below) return true;
    needed.clear();
    each_below(p, [&](size_t b) { needed.push_back(Number(b)); });
    for (const Number a : premise)
      if (a != p) needed.push_back(a);
    rows.put_rarest_first(needed);
    poller.step(needed.size());
    return rows.refutes(needed, d);
  };
  auto is_representative = [&](Number a) { return has(representatives.data(), a); };
  direct.each_conclusion([&](size_t d) {
    result.sectors[d] = filtered(direct.words, direct.sectors[d], [&](List premise) {
      if (premise.size() < 2) return true;
      return std::all_of(premise.begin(), premise.end(), is_representative) &&
             std::all_of(premise.begin(), premise.end(),
                         [&](Number p) { return has_witness(premise, p, d); });
    });
  });
  return result;
}

}  // namespace fca
