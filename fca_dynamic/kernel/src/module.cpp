// The compiled kernel's Python interface. The modules in kernel/python/ document each operation.
#include "convert.hpp"

namespace fca {

PyObject* split_cells(PyObject* text, Py_UCS4 delimiter);

namespace {

using namespace py::literals;
using RowsPtr = std::shared_ptr<Rows>;
using Poller = InterruptPoller;
using Arg = py::handle;

// What a search has prepared, with the width of its sets.
template <class T>
struct Prepared {
  std::shared_ptr<const T> data;
  size_t width;
};

// Checks that `pairs` holds full implications on `width` attributes.
const Sets& checked_pairs(const Sets& pairs, size_t width) {
  same_width(pairs.width, pair_width(width));
  const SetArrayPtr all = pairs.flat(0);
  for (size_t i = 0; i < 2 * span(all).size; i++)
    require(fits(span(all).sets + i * pairs.words / 2, width),
            "a rule has an attribute beyond the width");
  return pairs;
}

Thresholds to_thresholds(size_t min_support, Arg confidence) {
  const Thresholds result{min_support, confidence.attr("numerator").cast<Word>(),
                          confidence.attr("denominator").cast<Word>()};
  require(result.numerator <= result.denominator && result.denominator - 1 < Word(1) << 32,
          "the confidence is no fraction of 32-bit numbers up to 1");
  return result;
}

SetArrayPtr array_from_bytes(Arg object, size_t width, size_t forbidden) {
  const Bytes bytes(object);
  const size_t record = (width + 7) / 8, n = bytes.size() / record;
  const AnyWidth w{words_for(width)};
  require(bytes.size() % record == 0, "the bytes end within a set");
  Words sets(n * w);
  for (size_t i = 0; i < n; i++) {
    Word* set = &sets[i * w];
    std::memcpy(set, bytes.data() + i * record, record);
    require(fits(set, width) && (forbidden == width || !has(set, forbidden)),
            "a set has an attribute that it cannot have");
    require(!i || less(w, set - w, set), "the sets are out of order");
  }
  if (PyErr_CheckSignals()) throw py::error_already_set();
  return make_array(w, span(w, sets));
}

py::bytes to_bytes(const Family& family, size_t d) {
  const SetArrayPtr array = family.flat(attribute(d, family.sectors.size()));
  const size_t record = (family.width + 7) / 8;
  std::string bytes(span(array).size * record, '\0');
  for (size_t i = 0; i < span(array).size; i++)
    std::memcpy(&bytes[i * record], span(array).sets + i * family.words, record);
  return py::bytes(bytes);
}

// The operations that families of implications and of plain sets share.
template <class T>
py::class_<T> bind_set_operations(py::module_& m, const char* name) {
  return py::class_<T>(m, name)
      .def_property_readonly("width", [](const T& f) { return f.width; })
      .def("__len__", [](const T& f) { return f.size(); })
      .def("__or__",
           [](const T& a, const T& b) {
             same_width(a.width, b.width);
             return T(without_gil({}, [&](Poller& p) { return unite(a, b, p); }));
           })
      .def("__sub__",
           [](const T& a, const T& b) {
             same_width(a.width, b.width);
             return T(without_gil({}, [&](Poller& p) { return subtract(a, b, p); }));
           })
      .def("replace",
           [](const T& f, const T& removed, const T& added) {
             same_width(f.width, removed.width), same_width(f.width, added.width);
             return T(without_gil({}, [&](Poller& p) { return replace(f, removed, added, p); }));
           })
      .def("renumber", [](const T& f, Arg given, size_t width) {
        std::vector<long> positions;
        for (Arg to : given)
          positions.push_back(to.cast<long>()),
              attribute(size_t(std::max(positions.back(), 0L)), width);
        same_width(f.width, positions.size());
        return T(without_gil({}, [&](Poller& p) {
          return renumber(f, positions, width, std::is_same_v<T, Sets>, p);
        }));
      });
}

void bind_family(py::module_& m) {
  bind_set_operations<Family>(m, "Family")
      .def(py::init([](size_t width, Arg sectors) {
             Family family(width);
             if (!sectors.is_none())
               for (Arg d : sectors) {
                 Words sets = to_sets(sectors[d], width);
                 family.sectors[attribute(d.cast<size_t>(), width)].base = without_gil(
                     {}, [&](Poller& p) { return sorted_array(family.words, sets, p); });
               }
             return family;
           }),
           "width"_a, "sectors"_a = py::none())
      .def_static("frombytes",
                  [](size_t width, const py::sequence& sectors) {
                    Family family(width);
                    same_width(width, sectors.size());
                    for (size_t d = 0; d < width; d++)
                      family.sectors[d].base = array_from_bytes(py::object(sectors[d]), width, d);
                    return family;
                  })
      .def("tobytes", &to_bytes)
      .def_property_readonly("conclusions",
                             [](const Family& f) {
                               Words set(f.words);
                               for (size_t d = 0; d < f.width; d++)
                                 if (f.sectors[d].size()) set[d / 64] |= bit(d);
                               return to_int(set);
                             })
      .def("premises",
           [](const Family& f, size_t d) {
             return to_ints(span(f.flat(attribute(d, f.width))), f.words);
           })
      .def("has",
           [](const Family& f, Arg premise, size_t d) {
             return contains(AnyWidth{f.words}, f.sectors[attribute(d, f.width)],
                             to_set(premise, f.width).data());
           })
      .def("consequences",
           [](const Family& f, Arg known) {
             return to_int(consequences(f, to_set(known, f.width)));
           })
      .def(
          "select",
          [](const Family& f, Arg targets, Arg within, Arg seeds) {
            const Words to = to_set(targets, f.width), inside = to_set(within, f.width);
            const Words special = seeds.is_none() ? Words() : to_set(seeds, f.width);
            return without_gil({}, [&](Poller& p) {
              return special.empty() ? select(f, to, inside, p) : select(f, to, inside, special, p);
            });
          },
          "targets"_a, "within"_a, "seeds"_a = py::none())
      .def(
          "competing_premises",
          [](const Family& f, const Family& of, Arg outside, Arg besides) {
            same_width(f.width, of.width);
            const Words seeds = to_set(outside, f.width), extra = to_set(besides, f.width);
            return without_gil(
                {}, [&](Poller& p) { return competing_premises(f, of, seeds, extra, false, p); });
          },
          "of"_a, "outside"_a, "besides"_a = 0)
      .def("sized",
           [](const Family& f, size_t least, size_t most) {
             return without_gil({}, [&](Poller& p) { return sized(f, least, most, p); });
           })
      .def(
          "extend",
          [](const Family& f, Arg outside, const Family& avoiding, Arg monitor) {
            same_width(f.width, avoiding.width);
            const Words set = to_set(outside, f.width);
            return without_gil(monitor, [&](Poller& p) { return extend(f, set, avoiding, p); });
          },
          "outside"_a, "avoiding"_a, "monitor"_a = py::none())
      .def(
          "refined",
          [](const Family& f, const Family& by, Arg below) {
            same_width(f.width, by.width);
            const Words table = to_table(below, f.width);
            return without_gil({}, [&](Poller& p) { return refined(f, by, table, p); });
          },
          "by"_a, "below"_a = py::none())
      .def(
          "made_redundant",
          [](const Family& f, const Family& by, Arg outside, Arg below) {
            same_width(f.width, by.width);
            const Words seeds = to_set(outside, f.width), table = to_table(below, f.width);
            return without_gil({}, [&](Poller& p) {
              return refined(competing_premises(f, by, seeds, Words(f.words), table.empty(), p), by,
                             table, p);
            });
          },
          "by"_a, "outside"_a, "below"_a = py::none())
      .def("maximal",
           [](const Family& f, const py::sequence& below) {
             const Words table = to_table(below, f.width);
             return without_gil({}, [&](Poller& p) { return maximal(f, table, p); });
           })
      .def(
          "substitute",
          [](const Family& f, const py::sequence& options, Arg monitor) {
            const Words table = to_table(options, f.width);
            return without_gil(monitor, [&](Poller& p) { return substitute(f, table, p); });
          },
          "options"_a, "monitor"_a = py::none())
      .def("redirect", [](const Family& f, const py::dict& sources) {
        Family result(f.width);
        for (auto [d, source] : sources)
          result.sectors[attribute(d.cast<size_t>(), f.width)] =
              f.sectors[attribute(source.cast<size_t>(), f.width)];
        return result;
      });
}

void bind_sets(py::module_& m) {
  bind_set_operations<Sets>(m, "Sets")
      .def(py::init([](size_t width, Arg given) {
             Words sets = to_sets(given, width);
             return without_gil({}, [&](Poller& p) { return Sets(width, sets, p); });
           }),
           "width"_a, "sets"_a = py::tuple())
      .def_static("frombytes",
                  [](size_t width, Arg data) {
                    Sets sets(width);
                    sets.sectors[0].base = array_from_bytes(data, width, width);
                    return sets;
                  })
      .def("tobytes", [](const Sets& s) { return to_bytes(s, 0); })
      .def("tolist", [](const Sets& s) { return to_ints(span(s.flat(0)), s.words); })
      .def("__contains__",
           [](const Sets& s, Arg set) {
             return contains(AnyWidth{s.words}, s.sectors[0], to_set(set, s.width).data());
           })
      .def("within",
           [](const Sets& s, Arg given) {
             const Words within = to_set(given, s.width);
             return Sets(without_gil(
                 {}, [&](Poller& p) { return select(s, everything(s.width), within, p); }));
           })
      .def("containing", [](const Sets& s, Arg given) {
        const Words cores = to_sets(given, s.width);
        return without_gil({}, [&](Poller& p) { return containing(s, cores, p); });
      });
}

RowsPtr edited(const Rows& rows, const Rows::Changes& changes) {
  return std::make_shared<Rows>(
      without_gil({}, [&](Poller& p) { return rows.edited(changes, p); }));
}

void bind_rows(py::module_& m) {
  py::class_<Rows, RowsPtr>(m, "Rows")
      .def(py::init([](size_t width, Arg rows) {
        const Rows empty(width);
        Rows::Changes changes;
        Words row(empty.words);
        for (Arg number : rows) {
          read_int(number, width, row.data());
          changes.add(changes.slots.size(), row.data(), row.size());
        }
        return edited(empty, changes);
      }))
      .def_static("frombytes",
                  [](size_t width, Arg data) {
                    const Bytes bytes(data);
                    return std::make_shared<Rows>(without_gil({}, [&](Poller& p) {
                      return Rows::frombytes(width, bytes.data(), bytes.size(), p);
                    }));
                  })
      .def("tobytes", [](const Rows& r) { return py::bytes(r.tobytes()); })
      .def_readonly("width", &Rows::width)
      .def_property_readonly("slots", &Rows::slots)
      .def_property_readonly("crosses", &Rows::crosses)
      .def("__len__", &Rows::size)
      .def("row",
           [](const Rows& r, size_t slot) {
             require(r.filled(slot), "no such row");
             Words row(r.words);
             r.read(AnyWidth{r.words}, slot, row.data());
             return to_int(row);
           })
      .def("tolist",
           [](const Rows& r) {
             py::list rows;
             r.each_row(AnyWidth{r.words},
                        [&](const Word* row) { rows.append(to_int(row, r.words)); });
             return rows;
           })
      .def("edited",
           [](const Rows& r, const py::dict& given) {
             py::list slots(given);
             if (PyList_Sort(slots.ptr())) throw py::error_already_set();
             Rows::Changes changes;
             for (Arg slot : slots) {
               const py::object row = given[slot];
               changes.add(slot.cast<size_t>(),
                           row.is_none() ? nullptr : to_set(row, r.width).data(), r.words);
             }
             return edited(r, changes);
           })
      .def("counts",
           [](const Rows& r, Arg attributes) {
             py::list counts;
             each(AnyWidth{r.words}, to_set(attributes, r.width).data(),
                  [&](size_t a) { counts.append(r.count(a)); });
             return counts;
           })
      .def("close",
           [](const Rows& r, Arg set) { return to_int(r.close(to_set(set, r.width).data())); })
      .def("extent",
           [](const Rows& r, Arg set) { return to_int(r.extent(to_set(set, r.width).data())); })
      .def(
          "having",
          [](const Rows& r, Arg set, Arg unless) {
            Words extent = r.extent(to_set(set, r.width).data());
            if (!unless.is_none()) {
              const Words others = r.extent(to_set(unless, r.width).data());
              for (size_t i = 0; i < extent.size(); i++) extent[i] &= ~others[i];
            }
            py::list slots;
            each(AnyWidth{extent.size()}, extent.data(), [&](size_t slot) { slots.append(slot); });
            return slots;
          },
          "attributes"_a, "unless"_a = py::none())
      .def("supports",
           [](const Rows& r, Arg premises) {
             const Words sets = to_sets(premises, r.width);
             py::list counts;
             for (size_t n : without_gil({}, [&](Poller& p) { return supports(r, sets, p); }))
               counts.append(n);
             return counts;
           })
      .def("supported",
           [](const Rows& r, const Family& f, size_t floor) {
             same_width(r.width, f.width);
             return without_gil({}, [&](Poller& p) { return supported(r, f, floor, p); });
           })
      .def("frequent",
           [](const Rows& r, const Sets& s, size_t floor) {
             if (s.width != r.width) checked_pairs(s, r.width);
             return Sets(without_gil({}, [&](Poller& p) { return supported(r, s, floor, p); }));
           })
      .def("confident",
           [](const Rows& r, const Family& f, size_t min_support, Arg confidence) {
             same_width(r.width, f.width);
             const Thresholds thresholds = to_thresholds(min_support, confidence);
             return without_gil({}, [&](Poller& p) { return confident(r, f, thresholds, p); });
           })
      .def("witnessed",
           [](const Rows& r, const Family& f, Arg below) {
             same_width(r.width, f.width);
             const Words table = to_table(below, r.width);
             return without_gil({}, [&](Poller& p) { return witnessed(r, f, table, p); });
           })
      .def("best_rules", [](const Rows& r, const Family& f, size_t most) {
        same_width(r.width, f.width);
        return without_gil({}, [&](Poller& p) { return best_rules(r, f, most, p); });
      });
}

void bind_searches(py::module_& m) {
  py::class_<Prepared<Traces>>(m, "Search")
      .def(py::init([](RowsPtr rows, Arg targets, Arg within, Arg seeds, Arg below,
                       size_t min_support, size_t max_premise) {
        require(rows != nullptr, "rows are needed");
        const size_t width = rows->width;
        Query query{to_set(targets, width), to_set(within, width), {},
                    to_table(below, width), min_support,           max_premise};
        if (!seeds.is_none()) query.seeds = to_set(seeds, width);
        return Prepared<Traces>{
            without_gil({}, [&](Poller& p) { return prepare_search(rows, std::move(query), p); }),
            width};
      }))
      .def(
          "run",
          [](const Prepared<Traces>& traces, Arg targets, size_t share, size_t shares, Arg monitor,
             Arg most) {
            const Words to = to_set(targets, traces.width);
            const size_t enough = most.is_none() ? ~size_t(0) : most.cast<size_t>();
            require(share < shares, "no such share");
            return without_gil(monitor, [&](Poller& p) {
              return search(*traces.data, to, share, shares, enough, p);
            });
          },
          "targets"_a, "share"_a = 0, "shares"_a = 1, "monitor"_a = py::none(),
          "most"_a = py::none());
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
    return without_gil(monitor, [&](Poller& p) {
      return mine(r, tasks, thresholds, max_premise, share, shares, p);
    });
  });
}

void bind_lattice(py::module_& m) {
  py::class_<Prepared<RankedRows>>(m, "IntentSearch")
      .def(py::init([](const Rows& r, size_t min_support) {
        return Prepared<RankedRows>{
            without_gil({}, [&](Poller& p) { return prepare_intents(r, min_support, p); }),
            r.width};
      }))
      .def("run", [](const Prepared<RankedRows>& table, Arg given, Arg monitor) {
        const Words first = to_set(given, table.width);
        return without_gil(monitor, [&](Poller& p) { return intents(*table.data, first, p); });
      });
  m.def("intents_within", [](const Rows& r, Arg given, size_t min_support, Arg monitor) {
    const Words within = to_set(given, r.width);
    return without_gil(monitor,
                       [&](Poller& p) { return intents_within(r, within, min_support, p); });
  });
  m.def("intents_needing", [](const Rows& r, Arg given, Arg monitor) {
    const Words row = to_set(given, r.width);
    return without_gil(monitor, [&](Poller& p) { return intents_needing(r, row, p); });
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
    Words lowest;
    const size_t edges = without_gil(monitor, [&](Poller& p) {
      return count_edges(r, s, min_support, share, shares, lowest, p);
    });
    return py::make_tuple(edges, to_ints(lowest, r.words));
  });
  m.def("sort_by_extent", [](const Rows& r, const Sets& s) {
    same_width(r.width, s.width);
    const auto sorted = without_gil({}, [&](Poller& p) { return sort_by_extent(r, s, p); });
    auto numbers = [](const std::vector<std::uint32_t>& values) {
      return py::module_::import("array").attr("array")(
          "I", py::bytes(reinterpret_cast<const char*>(values.data()), 4 * values.size()));
    };
    return py::make_tuple(numbers(sorted.first), numbers(sorted.second));
  });
}

void bind_rules(py::module_& m) {
  py::class_<Prepared<ForwardChainer>>(m, "ForwardChainer")
      .def(py::init([](size_t width, const Sets& rules) {
        return Prepared<ForwardChainer>{prepare_chaining(width, checked_pairs(rules, width)),
                                        width};
      }))
      .def("close", [](const Prepared<ForwardChainer>& c,
                       Arg known) { return to_int(close(*c.data, to_set(known, c.width))); })
      .def("counterexamples", [](const Prepared<ForwardChainer>& c, const Family& f, size_t most,
                                 Arg monitor) {
        same_width(c.width, f.width);
        return to_ints(
            without_gil(monitor, [&](Poller& p) { return counterexamples(*c.data, f, most, p); }),
            f.words);
      });
  m.def("grouped",
        [](const Family& f) { return without_gil({}, [&](Poller& p) { return grouped(f, p); }); });
  m.def("saturate", [](size_t width, const Sets& settled, const Sets& candidates, Arg monitor) {
    checked_pairs(settled, width), checked_pairs(candidates, width);
    return without_gil(monitor, [&](Poller& p) { return saturate(width, settled, candidates, p); });
  });
  m.def("minimum_cover", [](size_t width, const Sets& rules, Arg monitor) {
    checked_pairs(rules, width);
    return without_gil(monitor, [&](Poller& p) { return minimum_cover(width, rules, p); });
  });
  m.def("pseudo_intents",
        [](const Rows& r, Arg given, size_t min_support, size_t max_premise, Arg monitor) {
          const Words within = to_set(given, r.width);
          return without_gil(monitor, [&](Poller& p) {
            return pseudo_intents(r, within, min_support, max_premise, p);
          });
        });
  m.def("irreducible_models", [](size_t width, const Sets& rules, Arg monitor) {
    checked_pairs(rules, width);
    return to_ints(
        without_gil(monitor, [&](Poller& p) { return irreducible_models(width, rules, p); }),
        words_for(width));
  });
  m.def("derive",
        [](size_t width, const Sets& rules, const py::dict& given, Arg below, Arg monitor) {
          checked_pairs(rules, width);
          std::vector<std::pair<size_t, Words>> goals;
          for (auto [d, goal] : given)
            goals.emplace_back(attribute(d.cast<size_t>(), width), to_set(goal, width));
          Words table = to_table(below, width);
          return without_gil(
              monitor, [&](Poller& p) { return derive(width, rules, goals, std::move(table), p); });
        });
}

}  // namespace
}  // namespace fca

PYBIND11_MODULE(_compiled, m) {
  using namespace fca;
  bind_family(m);
  bind_sets(m);
  bind_rows(m);
  bind_searches(m);
  bind_lattice(m);
  bind_rules(m);
  m.def("split_cells", [](const py::str& text, char32_t delimiter) {
    if (PyObject* rows = split_cells(text.ptr(), delimiter))
      return py::reinterpret_steal<py::list>(rows);
    throw py::error_already_set();
  });
  m.def(
      "use_instructions", [](int wanted) { return level = std::clamp(wanted, 0, best_level()); },
      "For tests: use portable code (0), AVX2 (1) or AVX-512 (2), or the best below that the "
      "machine has. Returns the level in use.");
}
