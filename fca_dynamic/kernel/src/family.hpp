// Immutable families of unit implications and of plain sets.
#pragma once

#include <optional>

#include "set_array.hpp"
#include "shared_array.hpp"
#include "steps.hpp"

namespace fca {

// The premises are (base - removed) | added, with `removed` within `base` and `added` disjoint from
// it. Versions of a sector share their base, so an update copies only what has changed lately.
struct Sector {
  // The serial numbers of the three arrays, which identify a version without keeping it in memory.
  using Version = std::array<Word, 3>;

  // Most sectors of a wide table have none of this, so it is stored apart.
  struct Changes {
    SetArrayPtr removed = nullptr;
    SetArrayPtr added = nullptr;
    // What `replace` did to the version before, so that the two need not be compared.
    std::optional<Version> before = std::nullopt;
    SetArrayPtr went = nullptr;
    SetArrayPtr came = nullptr;
  };

  Sector() = default;
  Sector(SetArrayPtr base) : base(std::move(base)) {}
  Sector(SetArrayPtr base, Changes changes)
      : base(std::move(base)), changes_(std::make_shared<const Changes>(std::move(changes))) {}

  const Changes& changes() const {
    static const Changes none{};
    return changes_ ? *changes_ : none;
  }
  const SetArrayPtr& removed() const { return changes().removed; }
  const SetArrayPtr& added() const { return changes().added; }
  Version version() const { return {serial_of(base), serial_of(removed()), serial_of(added())}; }
  size_t size() const {
    return changes_ ? size_of(base) - size_of(removed()) + size_of(added()) : size_of(base);
  }
  bool has_lists() const { return is_listed(base) || is_listed(removed()) || is_listed(added()); }
  SetArrayPtr merged(size_t words) const {
    return removed() || added() ? combine(words, base, removed(), added()) : base;
  }

  SetArrayPtr base;

 private:
  std::shared_ptr<const Changes> changes_;
};

inline size_t size_in_total(const Sector& sector) { return sector.size(); }

// One sector for each conclusion.
struct Family {
  explicit Family(size_t width) : Family(width, width) {}
  Family(size_t width, size_t sectors);
  Family(const Family&);
  Family(Family&&) noexcept;
  Family& operator=(Family&&) noexcept;
  ~Family();

  size_t size() const;
  Words conclusions() const;
  // Visits the conclusions that have premises, ascending. It may skip those that `other` shares.
  template <class F>
  void each_conclusion(F&& visit, const Family* other = nullptr) const {
    static const SharedArray<Sector> none;
    sectors.each_unshared(other ? other->sectors : none, [&](size_t d) {
      if (sectors[d].size()) visit(d);
    });
  }
  // Returns a sector's premises as one array, of either form.
  SetArrayPtr merged(size_t d) const { return sectors[d].merged(words); }
  // Returns them as one array of words.
  SetArrayPtr flat(size_t d) const { return as_dense(words, merged(d)); }

  size_t width;
  size_t words;
  SharedArray<Sector> sectors;
};

// Plain sets are stored as the premises of a single sector, and so share its operations.
struct Sets : Family {
  explicit Sets(size_t width) : Family(width, 1) {}
  explicit Sets(Family one) : Family(std::move(one)) {}
  Sets(size_t width, Words& sets, InterruptPoller& poller) : Sets(width) {
    sectors[0].base = sorted_array(words, sets, poller);
  }
};

// A full implication is one set of twice the words: its conclusions, and above them its premise.
inline size_t pair_width(size_t width) { return 2 * WORD_BITS * words_for(width); }

// The family whose sector d holds what `make(premises, d, out)` appends, for each non-empty sector.
template <class F>
Family transform(const Family& family, InterruptPoller& poller, F&& make) {
  Family result(family.width, family.sectors.size());
  Words out;
  family.each_conclusion([&](size_t d) {
    const SetArrayPtr premises = family.flat(d);
    out.clear();
    make(premises->span(), d, out);
    result.sectors[d].base = sorted_array(family.words, out, poller);
    poller.step(premises->span().size);
  });
  return result;
}

template <class W>
bool contains(W w, const Sector& s, const Word* premise) {
  return holds(w, s.added(), premise) ||
         (holds(w, s.base, premise) && !holds(w, s.removed(), premise));
}

}  // namespace fca
