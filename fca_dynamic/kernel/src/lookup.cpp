// Finds the few premises of a large sector that lie within a set, or that contain one, without a
// look at the others. That is what lets one row cost what it changes.
#include "operations.hpp"

namespace fca {
namespace {

bool includes(List set, List part) {
  return std::includes(set.begin(), set.end(), part.begin(), part.end());
}

// Returns the subsets of a set among some lists. Ascending lists are a trie: those that end alike
// are neighbours.
Lists descend(const Lists& lists, List set) {
  // Some lists that have their last attributes in common, and the part of the set below those.
  struct Node {
    size_t begin;
    size_t end;
    List rest;
  };
  Lists found;
  std::vector<Node> path{{0, lists.size(), set}};
  while (!path.empty()) {
    Node& node = path.back();
    const size_t depth = path.size() - 1;
    if (node.begin < node.end && lists[node.begin].size() == depth) found.push(lists[node.begin++]);
    auto next_attribute = [&](size_t i) { return lists[i][lists[i].size() - 1 - depth]; };
    const Number* a = node.rest.end();
    if (node.begin < node.end)
      a = std::lower_bound(node.rest.begin(), a, next_attribute(node.begin));
    if (a == node.rest.end()) {
      path.pop_back();
      continue;
    }
    const size_t first =
        first_not(node.begin, node.end, [&](size_t i) { return next_attribute(i) < *a; });
    node.begin = first_not(first, node.end, [&](size_t i) { return next_attribute(i) == *a; });
    const Node child{first, node.begin, {node.rest.begin(), a}};
    if (child.begin < child.end) path.push_back(child);
  }
  return found;
}

SetArrayPtr subsets_in(size_t words, const SetArrayPtr& array, List set) {
  if (!array) return nullptr;
  if (array->is_listed()) {
    Lists found = descend(array->lists(), set);
    return found.size() == array->size() ? array : make_array(words, std::move(found));
  }
  Words outside(words, ~Word(0));
  toggle_each(set, outside.data());
  Words found;
  with_best_instructions<false>(words, [&](auto w, auto isa) {
    array->template scan<0>(w, isa, outside.data(), [&](const Word* subset) {
      append(w, found, subset);
      return false;
    });
  });
  return dense_array(words, span(AnyWidth{words}, found));
}

// Returns the sets at some positions, which may be in any order and repeated.
SetArrayPtr at_positions(size_t words, const SetArrayPtr& array, Numbers& positions) {
  std::sort(positions.begin(), positions.end());
  positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
  if (positions.size() == array->size()) return array;
  Lists found;
  Numbers buffer;
  for (const Number i : positions) found.push(array->list(words, i, buffer));
  return make_array(words, std::move(found));
}

// Appends the positions of the sets that have `a` and pass `keep`.
template <class F>
void add_holders(size_t words, const SetArray& array, Number a, F&& keep, Numbers& positions) {
  Numbers buffer;
  for (const Number i : array.holders(words, a))
    if (keep(array.list(words, i, buffer))) positions.push_back(i);
}

SetArrayPtr supersets_in(size_t words, const SetArrayPtr& array, const Lists& cores, bool proper) {
  auto is_above = [&](List set, List core) {
    return set.size() >= core.size() + proper && includes(set, core);
  };
  const bool has_empty_core = cores.size() && !cores[0].size();
  if (!array || !array->is_worth_an_index(words) || has_empty_core) {
    return filter_lists(words, array, [&](List set) {
      for (size_t k = 0; k < cores.size(); k++)
        if (is_above(set, cores[k])) return true;
      return false;
    });
  }
  Numbers positions;
  for (size_t k = 0; k < cores.size(); k++) {
    const List core = cores[k];
    const Number rarest = *std::min_element(core.begin(), core.end(), [&](Number a, Number b) {
      return array->holders(words, a).size() < array->holders(words, b).size();
    });
    add_holders(words, *array, rarest, [&](List set) { return is_above(set, core); }, positions);
  }
  return at_positions(words, array, positions);
}

SetArrayPtr seeded_in(size_t words, const SetArrayPtr& array, List seeds, const Keep& keep) {
  if (!array || !array->is_worth_an_index(words)) return filter_lists(words, array, keep);
  size_t holders = 0;
  for (const Number a : seeds) holders += array->holders(words, a).size();
  if (holders > array->size()) return filter_lists(words, array, keep);
  Numbers positions;
  for (const Number a : seeds) add_holders(words, *array, a, keep, positions);
  return at_positions(words, array, positions);
}

// Returns the part of a sector that `part_of` takes from each of its arrays.
template <class F>
Sector part(size_t words, const Sector& sector, F&& part_of) {
  const SetArrayPtr base = part_of(sector.base);
  const SetArrayPtr added = part_of(sector.added());
  if (base == sector.base && added == sector.added()) return sector;
  const SetArrayPtr removed = base ? part_of(sector.removed()) : nullptr;
  return removed || added ? combine(words, base, removed, added) : base;
}

}  // namespace

Sector filtered(size_t words, const Sector& sector, const Keep& keep) {
  return part(words, sector, [&](const auto& array) { return filter_lists(words, array, keep); });
}

Sector subsets(size_t words, const Sector& sector, List set) {
  return part(words, sector, [&](const auto& array) { return subsets_in(words, array, set); });
}

Sector supersets(size_t words, const Sector& sector, const Lists& cores, bool proper) {
  return part(words, sector,
              [&](const auto& array) { return supersets_in(words, array, cores, proper); });
}

Sector seeded(size_t words, const Sector& sector, List seeds, const Keep& keep) {
  return part(words, sector,
              [&](const auto& array) { return seeded_in(words, array, seeds, keep); });
}

}  // namespace fca
