// What the kernel offers to module.cpp. The module of the same name in kernel/python/ documents
// each operation. An empty `below` stands for no order.
#pragma once

#include <optional>

#include "rows.hpp"

namespace fca {

using Positions = std::vector<size_t>;

// family.cpp
Family unite(const Family&, const Family&, InterruptPoller&);
Family subtract(const Family&, const Family&, InterruptPoller&);
// The family must have all of `removed` and none of `added`: `subtract` later returns just those.
Family replace(const Family&, const Family& removed, const Family& added, InterruptPoller&);
// The sectors move with their conclusions, unless the family holds `plain_sets`.
Family renumber(const Family&, const std::vector<long>& positions, size_t width, bool plain_sets,
                InterruptPoller&);
Family resized(const Family&, size_t width, bool plain_sets, InterruptPoller&);
std::string write_family(const Family&);
Family read_family(size_t width, bool plain_sets, ByteReader bytes, InterruptPoller&);
Sets containing(const Sets&, const Words& cores, InterruptPoller&);

// lookup.cpp
Sector filtered(size_t words, const Sector&, const Keep&);
Sector subsets(size_t words, const Sector&, List set);
// The cores are ascending. With `proper`, a core is no superset of itself.
Sector supersets(size_t words, const Sector&, const Lists& cores, bool proper);
// Does what `filtered` does, where only premises with one of the seeds are kept.
Sector seeded(size_t words, const Sector&, List seeds, const Keep&);

// select.cpp
Words consequences(const Family&, const Words& known);
Family select(const Family&, const Words& targets, const Words& within,
              const std::optional<Words>& seeds, InterruptPoller&);
Family sized(const Family&, size_t least, size_t most, InterruptPoller&);
Family broken_by(const Family&, const Rows&, InterruptPoller&);
Family competing_premises(const Family&, const Family& of, const Words& outside,
                          const Words& besides, InterruptPoller&);

// rewrite.cpp
Family extend(const Family&, const Words& outside, const Family& competitors, InterruptPoller&);
Family refined(const Family&, const Family& by, const Words& below, InterruptPoller&);
Family maximal(const Family&, const Words& below, InterruptPoller&);
Family substitute(const Family&, const Words& options, InterruptPoller&);

// traces.cpp and search.cpp
struct Query {
  Words targets;
  Words within;
  std::optional<Words> seeds;
  Words below;
  size_t min_support;
  size_t max_premise;
};
class Traces;
Family search(const Traces&, const Words& targets, size_t share, size_t shares, size_t most,
              InterruptPoller&);

// extensions.cpp
Family extensions(const Rows&, const Family& refuted, const Words& usable, const Words& below,
                  size_t max_premise, InterruptPoller&);

// counting.cpp
struct Thresholds {
  // the confidence is a fraction of 32-bit numbers
  Word min_support;
  Word numerator;
  Word denominator;

  // Returns how many of the `premise` rows must also have the conclusion.
  Word needed(Word premise) const {
    return std::max(min_support, (premise * numerator + denominator - 1) / denominator);
  }
};
Positions supports(const Rows&, const Words& sets, InterruptPoller&);
Family supported(const Rows&, const Family&, size_t floor, InterruptPoller&);
Family confident(const Rows&, const Family&, Thresholds, InterruptPoller&);
Family witnessed(const Rows&, const Family&, const Words& below, InterruptPoller&);

// mining.cpp
struct MiningTask {
  Words seed;
  Words candidates;
  Words targets;
};
Family mine(const Rows&, const std::vector<MiningTask>&, Thresholds, size_t max_premise,
            size_t share, size_t shares, InterruptPoller&);

// intents.cpp
class RankedRows;
Sets intents(const RankedRows&, const Words& first, InterruptPoller&);

// neighbours.cpp
Sets intents_needing(const Rows&, const Words& row, InterruptPoller&);
Words upper_neighbours(const Rows&, const Words& intent);
Words lower_neighbours(const Rows&, const Words& intent, size_t min_support);
// Appends to `lowest` the intents whose only lower neighbour is the infimum.
size_t count_edges(const Rows&, const Sets&, size_t min_support, size_t share, size_t shares,
                   Lists& lowest, InterruptPoller&);

// pseudo_intents.cpp
std::optional<Sets> pseudo_intents(const Rows&, const Words& within, size_t min_support,
                                   size_t max_premise, size_t most_intents, InterruptPoller&);
Words irreducible_models(size_t width, const Sets& rules, InterruptPoller&);

// chaining.cpp
class ForwardChainer;
Words counterexamples(const ForwardChainer&, const Family&, size_t most, InterruptPoller&);
Sets grouped(const Family&, InterruptPoller&);
Sets with_closures(const Rows&, const Sets& premises, InterruptPoller&);
Sets saturate(size_t width, const Sets& settled, const Sets& candidates, InterruptPoller&);
Sets minimum_cover(size_t width, const Sets& rules, InterruptPoller&);

// cover.cpp
Sets closed_above(const Rows&, const Sets& broken, size_t min_support, size_t max_premise,
                  InterruptPoller&);
Sets rules_below(const Sets& rules, const Sets& others, InterruptPoller&);
Sets cover_of_direct(const Family& direct, size_t max_premise, InterruptPoller&);

// derive.cpp
Family derive(size_t width, const Sets& rules, const std::vector<std::pair<size_t, Words>>& goals,
              Words below, InterruptPoller&);

}  // namespace fca
