// Prepares the rows of a table for the search.
#include "traces.hpp"

namespace fca {

Traces::Traces(std::shared_ptr<const Rows> table, Query asked, InterruptPoller& poller)
    : rows(std::move(table)), query(std::move(asked)) {
  with_best_instructions<false>(rows->words, [&](auto w, auto isa) {
    Set<decltype(w)> usable(w, query.within.data());
    if (query.seeds) usable.unite(query.seeds->data());
    Set<decltype(w)> seen = usable;
    if (!query.below.empty()) seen.unite_each(usable, query.below);
    each(w, usable, [&](size_t a) { ranked.push_back(a); });
    rank(keep_maximal(w, isa, distinct(w, seen, poller), poller), poller);
  });
}

}  // namespace fca
