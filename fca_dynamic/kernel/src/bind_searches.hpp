// The Python interface of the searches, the lattice and forward chaining.
#pragma once

#include "chaining.hpp"
#include "convert.hpp"
#include "ranked_rows.hpp"
#include "traces.hpp"

namespace fca {
namespace {

void bind_searches(py::module_& m) {
  py::class_<Traces>(m, "Search")
      .def(py::init([](RowsPtr rows, Arg targets, Arg within, Arg seeds, Arg below,
                       size_t min_support, size_t max_premise) {
        require(rows != nullptr, "rows are needed");
        const size_t width = rows->width;
        Query query{to_set(targets, width), to_set(within, width), to_optional_set(seeds, width),
                    to_table(below, width), min_support,           max_premise};
        return without_gil(
            {}, [&](Poller& p) { return std::make_unique<Traces>(rows, std::move(query), p); });
      }))
      .def(
          "run",
          [](const Traces& traces, Arg targets, size_t share, size_t shares, Arg monitor,
             size_t most) {
            require(share < shares, "no such share");
            return without_gil(monitor, search, traces, to_set(targets, traces.rows->width), share,
                               shares, most);
          },
          "targets"_a, "share"_a = 0, "shares"_a = 1, "monitor"_a = py::none(),
          "most"_a = SIZE_MAX);
  m.def("extensions", [](const Rows& r, const Family& refuted, Arg given_usable, Arg below,
                         size_t max_premise, Arg monitor) {
    same_width(r.width, refuted.width);
    return without_gil(monitor, extensions, r, refuted, to_set(given_usable, r.width),
                       to_table(below, r.width), max_premise);
  });
  m.def("mine", [](const Rows& r, Arg given, size_t min_support, Arg confidence, size_t max_premise,
                   size_t share, size_t shares, Arg monitor) {
    std::vector<MiningTask> tasks;
    for (Arg task : given) {
      const py::tuple parts = task.cast<py::tuple>();
      tasks.push_back(
          {to_set(parts[0], r.width), to_set(parts[1], r.width), to_set(parts[2], r.width)});
    }
    const Thresholds thresholds = to_thresholds(min_support, confidence);
    require(share < shares, "no such share");
    return without_gil(monitor, mine, r, tasks, thresholds, max_premise, share, shares);
  });
}

void bind_lattice(py::module_& m) {
  py::class_<RankedRows>(m, "IntentSearch")
      .def(py::init([](const Rows& r, Arg given, size_t min_support) {
        const Words within = to_set(given, r.width);
        const size_t support = std::max<size_t>(1, min_support);
        return without_gil({}, [&](Poller& p) {
          return std::make_unique<RankedRows>(r, everything(r.width), within, support, p);
        });
      }))
      .def("run", [](const RankedRows& table, Arg given, Arg monitor) {
        return without_gil(monitor, intents, table, to_set(given, table.ranking.width));
      });
  m.def("intents_needing", [](const Rows& r, Arg given, Arg monitor) {
    return without_gil(monitor, intents_needing, r, to_set(given, r.width));
  });
  m.def("upper_neighbours", [](const Rows& r, Arg intent) {
    return to_ints(upper_neighbours(r, to_set(intent, r.width)), r.words);
  });
  m.def("lower_neighbours", [](const Rows& r, Arg intent, size_t min_support) {
    return to_ints(lower_neighbours(r, to_set(intent, r.width), min_support), r.words);
  });
  m.def("count_edges", [](const Rows& r, const Sets& s, size_t min_support, size_t share,
                          size_t shares, Arg monitor) {
    same_width(r.width, s.width);
    require(share < shares, "no such share");
    Lists lowest;
    const size_t edges =
        without_gil(monitor, count_edges, r, s, min_support, share, shares, lowest);
    return py::make_tuple(edges, to_ints(make_array(r.words, std::move(lowest)), r.words));
  });
}

void bind_rules(py::module_& m) {
  py::class_<ForwardChainer>(m, "ForwardChainer")
      .def(py::init([](size_t width, const Sets& rules) {
        return ForwardChainer(width, checked_pairs(rules, width));
      }))
      .def("close",
           [](const ForwardChainer& c, Arg given) {
             Words known = to_set(given, c.width);
             c.close(known.data(), everything(c.width).data(), nullptr);
             return to_int(known);
           })
      .def("counterexamples",
           [](const ForwardChainer& c, const Family& f, size_t most, Arg monitor) {
             same_width(c.width, f.width);
             return to_ints(without_gil(monitor, counterexamples, c, f, most), f.words);
           });
  m.def("grouped", [](const Family& f) { return without_gil({}, grouped, f); });
  m.def("with_closures", [](const Rows& rows, const Sets& premises, Arg monitor) {
    same_width(rows.width, premises.width);
    return without_gil(monitor, with_closures, rows, premises);
  });
  m.def("saturate", [](size_t width, const Sets& settled, const Sets& candidates, Arg monitor) {
    checked_pairs(settled, width);
    checked_pairs(candidates, width);
    return without_gil(monitor, saturate, width, settled, candidates);
  });
  m.def("minimum_cover", [](size_t width, const Sets& rules, Arg monitor) {
    checked_pairs(rules, width);
    return without_gil(monitor, minimum_cover, width, rules);
  });
  m.def("pseudo_intents", [](const Rows& r, Arg given, size_t min_support, size_t max_premise,
                             size_t most_intents, Arg monitor) {
    return without_gil(monitor, pseudo_intents, r, to_set(given, r.width), min_support, max_premise,
                       most_intents);
  });
  m.def("closed_above",
        [](const Rows& r, const Sets& rules, size_t min_support, size_t max_premise, Arg monitor) {
          require(min_support > 0, "a support is needed");
          checked_pairs(rules, r.width);
          return without_gil(monitor, closed_above, r, rules, min_support, max_premise);
        });
  m.def("rules_below", [](const Sets& rules, const Sets& others) {
    same_width(rules.width, others.width);
    require(rules.width % (2 * WORD_BITS) == 0, "the sets are no pairs");
    return without_gil({}, rules_below, rules, others);
  });
  m.def("cover_of_direct", [](const Family& direct, size_t max_premise, Arg monitor) {
    return without_gil(monitor, cover_of_direct, direct, max_premise);
  });
  m.def("irreducible_models", [](size_t width, const Sets& rules, Arg monitor) {
    checked_pairs(rules, width);
    return to_ints(without_gil(monitor, irreducible_models, width, rules), words_for(width));
  });
  m.def("derive",
        [](size_t width, const Sets& rules, const py::dict& given, Arg below, Arg monitor) {
          checked_pairs(rules, width);
          std::vector<std::pair<size_t, Words>> goals;
          for (auto [d, goal] : given)
            goals.emplace_back(attribute(d.cast<size_t>(), width), to_set(goal, width));
          return without_gil(monitor, derive, width, rules, goals, to_table(below, width));
        });
}

}  // namespace
}  // namespace fca
