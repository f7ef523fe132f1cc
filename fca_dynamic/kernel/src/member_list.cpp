// Orders the members of a list, and takes them out as columns.
#include "member_list.hpp"

#include <cmath>

namespace fca {
namespace {

constexpr double TIE = 1e-6;  // gains that are closer than this are equal

double log_likelihood(size_t rows, size_t with_target) {
  if (with_target == 0 || with_target >= rows) return 0;
  const double rate = double(with_target) / double(rows);
  return double(with_target) * std::log(rate) + double(rows - with_target) * std::log1p(-rate);
}

}  // namespace

MemberList::MemberList(const Family& family, Form form)
    : form(form), width(family.width), words_(family.words) {
  family.each_conclusion([&](size_t d) {
    const SetArrayPtr members = family.merged(d);
    parts_.push_back({members, Number(d), size_});
    size_ += members->size();
  });
  require(size_ <= UINT32_MAX, "there are too many members to number them");
}

const MemberList::Part& MemberList::part_of(size_t position) const {
  require(position < size_, "no such member");
  auto starts_after = [](size_t wanted, const Part& part) { return wanted < part.first_position; };
  const auto next = std::upper_bound(parts_.begin(), parts_.end(), position, starts_after);
  assert(next != parts_.begin());
  return *(next - 1);
}

List MemberList::stored(size_t position, Numbers& buffer) const {
  const Part& part = part_of(position);
  return part.members->list(words_, position - part.first_position, buffer);
}

List MemberList::set(size_t position, Numbers& buffer) const {
  const List member = stored(position, buffer);
  if (form != Form::FULL_IMPLICATIONS) return member;
  const Number half = Number(width / 2);
  Numbers premise;
  for (const Number a : member)
    if (a >= half) premise.push_back(a - half);
  buffer.swap(premise);
  return buffer;
}

Numbers MemberList::sizes() const {
  Numbers result;
  result.reserve(size_);
  const size_t skipped_words = form == Form::FULL_IMPLICATIONS ? words_ / 2 : 0;
  Numbers buffer;
  with_fast_counting([&](auto) {
    for (const Part& part : parts_) {
      for (size_t i = 0; i < part.members->size(); i++) {
        if (part.members->is_listed()) {
          result.push_back(Number(set(result.size(), buffer).size()));
        } else {
          const Word* words = part.members->span().sets + i * words_ + skipped_words;
          result.push_back(Number(count(AnyWidth{words_ - skipped_words}, words)));
        }
      }
    }
  });
  return result;
}

// A counting sort of each sector.
Numbers MemberList::shortest_first() const {
  const Numbers size_at = sizes();
  Numbers positions(size_);
  Numbers next_place;  // by size
  for (const Part& part : parts_) {
    const Number* first = &size_at[part.first_position];
    const List sector(first, first + part.members->size());
    next_place.assign(*std::max_element(sector.begin(), sector.end()) + size_t(1), 0);
    for (const Number size : sector) next_place[size]++;
    std::exclusive_scan(next_place.begin(), next_place.end(), next_place.begin(),
                        Number(part.first_position));
    for (size_t i = 0; i < sector.size(); i++)
      positions[next_place[sector[i]]++] = Number(part.first_position + i);
  }
  return positions;
}

Numbers MemberList::in_dictionary_order() const {
  Numbers positions(size_);
  std::iota(positions.begin(), positions.end(), Number(0));
  const Lists all = sets(positions);
  std::stable_sort(positions.begin(), positions.end(), [&](Number i, Number j) {
    const List a = all[i];
    const List b = all[j];
    if (a.size() != b.size()) return a.size() < b.size();
    return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
  });
  return positions;
}

Lists MemberList::sets(List positions) const {
  Lists result;
  Numbers buffer;
  // Lists lie all over the memory. Finding many before copying any lets their reads overlap.
  auto is_listed = [](const Part& part) { return part.members->is_listed(); };
  if (form != Form::FULL_IMPLICATIONS && std::all_of(parts_.begin(), parts_.end(), is_listed)) {
    std::vector<List> lists;
    for (const Number position : positions) lists.push_back(stored(position, buffer));
    for (const List list : lists) prefetch(list.begin());
    for (const List list : lists) result.push(list);
    return result;
  }
  for (const Number position : positions) result.push(set(position, buffer));
  return result;
}

Lists MemberList::conclusions(List positions) const {
  Lists result;
  Numbers buffer;
  const Number half = Number(width / 2);
  for (const Number position : positions) {
    if (form == Form::UNIT_IMPLICATIONS) {
      result.add(conclusion(position));
    } else if (form == Form::FULL_IMPLICATIONS) {
      const List member = stored(position, buffer);
      for (const Number a : member)
        if (a < half && !std::binary_search(member.begin(), member.end(), a + half)) result.add(a);
    }
    result.end_list();
  }
  return result;
}

Insertion MemberList::best_insertion(const std::vector<Group>& groups) const {
  std::vector<double> present;
  for (const Group& group : groups)
    present.push_back(log_likelihood(group.rows, group.with_target));
  Insertion best;
  for (const Number position : shortest_first()) {
    size_t rows = 0;
    size_t with_target = 0;
    double in_old_groups = 0;
    for (size_t place = groups.size(); place-- > 0;) {
      const Group& group = groups[place];
      if (const size_t taken = group.premise_rows[position]) {
        const size_t taken_with_target = group.premise_with_target[position];
        rows += taken;
        with_target += taken_with_target;
        in_old_groups += log_likelihood(group.rows - taken, group.with_target - taken_with_target) -
                         present[place];
      }
      if (uint64_t(with_target) * group.rows <= uint64_t(group.with_target) * rows) continue;
      const double gain = in_old_groups + log_likelihood(rows, with_target);
      const bool is_same_rule = best.gain > 0 && best.position == position;
      if (gain > best.gain + (is_same_rule ? -TIE : TIE)) best = {gain, position, place};
    }
  }
  return best;
}

PremiseIndex::PremiseIndex(const MemberList& list) : list_(list), by_highest_(list.width) {
  require(list.form == MemberList::Form::UNIT_IMPLICATIONS, "unit implications are needed");
  Numbers buffer;
  for (Number position = 0; position < list.size(); position++) {
    const List premise = list.set(position, buffer);
    if (premise.size() == 0) {
      without_premise_.push_back(position);
    } else {
      const Number highest = premise[premise.size() - 1];
      by_highest_[highest].push_back({position, list.conclusion(position), premise[0]});
    }
  }
}

Numbers PremiseIndex::applying(const Words& row, const Words& wanted) const {
  auto is_in_row = [&](Number a) { return has(row.data(), a); };
  Numbers found;
  for (const Number position : without_premise_)
    if (has(wanted.data(), list_.conclusion(position))) found.push_back(position);
  Numbers buffer;
  each(AnyWidth{row.size()}, row.data(), [&](size_t highest) {
    for (const Entry& entry : by_highest_[highest]) {
      if (!is_in_row(entry.lowest) || !has(wanted.data(), entry.conclusion)) continue;
      const List premise = list_.set(entry.position, buffer);
      if (std::all_of(premise.begin(), premise.end(), is_in_row)) found.push_back(entry.position);
    }
  });
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace fca
