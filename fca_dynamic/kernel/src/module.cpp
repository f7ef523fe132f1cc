// The compiled kernel's Python face. kernel/python_*.py document each operation.
#include "convert.hpp"
#include "derive.hpp"
#include "rewrite.hpp"
#include "search.hpp"

namespace fca {
namespace {

using namespace py::literals;
using RowsPtr = std::shared_ptr<Rows>;
using AnyWidth = Width<0>;

// Runs `make(w, poller)` for a family, without_gil.
template <class F>
Family run_scalar(size_t words, py::handle monitor, F&& make) {
  std::optional<Family> result;
  without_gil(monitor,
           [&](InterruptPoller& poller) { with_width(words, [&](auto w) { result = make(w, poller); }); });
  return std::move(*result);
}

// The same for `make(w, instructions, poller)`, with the best instructions that the machine has.
template <class F>
Family run_simd(size_t words, py::handle monitor, F&& make) {
  std::optional<Family> result;
  without_gil(monitor, [&](InterruptPoller& poller) {
    with_best_instructions(words, [&](auto w, auto isa) { result = make(w, isa, poller); });
  });
  return std::move(*result);
}

size_t checked_width(size_t width) {
  require(width > 0, "the width is at least 1");
  return width;
}

void same_width(size_t a, size_t b) { require(a == b, "the widths differ"); }

size_t attribute(size_t a, size_t width) {
  require(a < width, "an attribute is beyond the width");
  return a;
}

Words everything(size_t width) {
  Words set(words_for(width));
  for (size_t i = 0; i < set.size(); i++) set[i] = low_bits(width - i * 64);
  return set;
}

SetArrayPtr flat(const Family& family, size_t d) {
  return Merger<AnyWidth>({family.words}).flat(family.sectors[attribute(d, family.width)]);
}

Family make_family(size_t width, py::handle sectors) {
  Family family(checked_width(width));
  if (sectors.is_none()) return family;
  std::vector<Words> given(width);
  for (py::handle d : sectors)
    given[attribute(d.cast<size_t>(), width)] = to_sets(sectors[d], width);
  return run_scalar(family.words, {}, [&](auto w, InterruptPoller& poller) {
    for (size_t d = 0; d < width; d++) family.sectors[d].base = sorted_array(w, given[d], poller);
    return std::move(family);
  });
}

Family from_bytes(size_t width, const std::vector<py::buffer>& sectors) {
  Family family(checked_width(width));
  same_width(width, sectors.size());
  const size_t record = (width + 7) / 8;
  const AnyWidth w{family.words};
  for (size_t d = 0; d < width; d++) {
    const py::buffer_info data = sectors[d].request();
    require(data.ndim == 1 && data.itemsize == 1 && data.strides[0] == 1, "a sector is bytes");
    require(size_t(data.size) % record == 0, "a sector ends within a premise");
    const size_t n = size_t(data.size) / record;
    Words sets(n * w);
    for (size_t i = 0; i < n; i++) {
      Word* set = &sets[i * w];
      read_bytes(static_cast<const unsigned char*>(data.ptr) + i * record, record, set);
      require(fits(set, width) && !has(set, d), "a premise has an attribute that it cannot have");
      require(!i || less(w, set - w, set), "the premises are out of order");
    }
    family.sectors[d].base = make_array(w, span(w, sets));
    if (PyErr_CheckSignals()) throw py::error_already_set();
  }
  return family;
}

py::bytes to_bytes(const Family& family, size_t d) {
  const SetArrayPtr run = flat(family, d);
  const size_t record = (family.width + 7) / 8;
  std::string bytes(span(run).size * record, '\0');
  for (size_t i = 0; i < span(run).size; i++)
    write_bytes(span(run).sets + i * family.words, record, &bytes[i * record]);
  return py::bytes(bytes);
}

Family select_region(const Family& f, py::handle targets, py::handle within, py::handle seeds) {
  const Words to = to_set(targets, f.width), inside = to_set(within, f.width);
  const Words special = seeds.is_none() ? Words() : to_set(seeds, f.width);
  return run_simd(f.words, {}, [&](auto w, auto isa, InterruptPoller& poller) {
    return select(w, f, to.data(), [&](auto& picker, const Sector& sector, size_t) {
      if (!special.empty())
        return picker.pick_seeded(isa, sector, inside.data(), special.data(), poller);
      return picker.template pick<0>(isa, sector, inside.data(), poller,
                                     [](const Word*) { return true; });
    });
  });
}

// With `larger`, it may leave out the competitors that contain no premise `of` the others.
Family competitors(const Family& f, const Family& of, py::handle outside, py::handle besides,
              bool larger) {
  same_width(f.width, of.width);
  const Words all = everything(f.width), seeds = to_set(outside, f.width);
  const Words extra = to_set(besides, f.width);
  return run_simd(f.words, {}, [&](auto w, auto isa, InterruptPoller& poller) {
    Merger<decltype(w)> merger(w);
    return select(w, f, all.data(), [&](auto& picker, const Sector& sector, size_t d) {
      const SetArrayPtr run = merger.flat(of.sectors[d]);
      if (!run) return Sector{};
      if (sector.base) sector.base->expect_scans();  // one update is seldom the last
      Set<decltype(w)> within(w, extra.data());
      for (size_t i = 0; i < run->span().size; i++) within.unite(run->span().sets + i * w);
      // For a few premises, to ask the index is cheaper than to fetch every competitor.
      const Span cores = larger && run->span().size <= 48 ? run->span() : Span{};
      return picker.pick_seeded(isa, sector, within, seeds.data(), poller, cores);
    });
  });
}

Family refined_by(const Family& f, const Family& by, py::handle below) {
  same_width(f.width, by.width);
  const Words table = below.is_none() ? Words() : to_table(below, f.width);
  return run_simd(f.words, {},
             [&](auto w, auto isa, InterruptPoller& poller) { return refined(w, isa, f, by, table, poller); });
}

Family made_redundant(const Family& f, const Family& by, py::handle outside, py::handle below) {
  return refined_by(competitors(f, by, outside, py::int_(0), below.is_none()), by, below);
}

Family sized(const Family& f, size_t least, size_t most) {
  const Words all = everything(f.width), none(f.words);
  return run_simd(f.words, {}, [&](auto w, auto isa, InterruptPoller& poller) {
    auto fitting = [&](const Word* premise) {
      const size_t size = count(w, premise);
      return (size >= least) & (size <= most);
    };
    const Word* within = most < 2 ? none.data() : all.data();  // the index finds short premises
    return select(w, f, all.data(), [&](auto& picker, const Sector& sector, size_t) {
      return picker.template pick<1>(isa, sector, within, poller, fitting);
    });
  });
}

void bind_family(py::module_& m) {
  py::class_<Family>(m, "Family")
      .def(py::init(&make_family), "width"_a, "sectors"_a = py::none())
      .def_static("frombytes", &from_bytes)
      .def("tobytes", &to_bytes)
      .def_readonly("width", &Family::width)
      .def("__len__", &Family::size)
      .def_property_readonly("conclusions",
                             [](const Family& f) {
                               Words set(f.words);
                               for (size_t d = 0; d < f.width; d++)
                                 if (f.sectors[d].size()) set[d / 64] |= bit(d);
                               return to_int(set.data(), f.words);
                             })
      .def("premises", [](const Family& f, size_t d) { return to_ints(span(flat(f, d)), f.words); })
      .def("has",
           [](const Family& f, py::handle premise, size_t d) {
             const Sector& sector = f.sectors[attribute(d, f.width)];
             return contains(AnyWidth{f.words}, sector, to_set(premise, f.width).data());
           })
      .def("consequences",
           [](const Family& f, py::handle known) {
             const Words set = to_set(known, f.width);
             Words result = set;
             with_best_instructions(f.words,
                   [&](auto w, auto isa) { consequences(w, isa, f, set.data(), result.data()); });
             return to_int(result.data(), f.words);
           })
      .def("select", &select_region, "targets"_a, "within"_a, "seeds"_a = py::none())
      .def(
          "competing_premises",
          [](const Family& f, const Family& of, py::handle outside, py::handle besides) {
            return competitors(f, of, outside, besides, false);
          },
          "of"_a, "outside"_a, "besides"_a = 0)
      .def("sized", &sized)
      .def("__or__",
           [](const Family& a, const Family& b) {
             same_width(a.width, b.width);
             return run_scalar(a.words, {}, [&](auto w, InterruptPoller& poller) { return unite(w, a, b, poller); });
           })
      .def("__sub__",
           [](const Family& a, const Family& b) {
             same_width(a.width, b.width);
             return run_scalar(a.words, {},
                          [&](auto w, InterruptPoller& poller) { return subtract(w, a, b, poller); });
           })
      .def("replace",
           [](const Family& f, const Family& removed, const Family& added) {
             same_width(f.width, removed.width), same_width(f.width, added.width);
             return run_scalar(f.words, {}, [&](auto w, InterruptPoller& poller) {
               return replace(w, f, removed, added, poller);
             });
           })
      .def(
          "extend",
          [](const Family& f, py::handle outside, const Family& competitors, py::handle monitor) {
            same_width(f.width, competitors.width);
            const Words set = to_set(outside, f.width);
            return run_simd(f.words, monitor, [&](auto w, auto, InterruptPoller& poller) {
              return extend(w, f, set.data(), competitors, poller);
            });
          },
          "outside"_a, "avoiding"_a, "monitor"_a = py::none())
      .def("refined", &refined_by, "by"_a, "below"_a = py::none())
      .def("made_redundant", &made_redundant, "by"_a, "outside"_a, "below"_a = py::none())
      .def("maximal",
           [](const Family& f, py::handle below) {
             const Words table = to_table(below, f.width);
             return run_scalar(f.words, {},
                          [&](auto w, InterruptPoller& poller) { return maximal(w, f, table, poller); });
           })
      .def(
          "substitute",
          [](const Family& f, py::handle options, py::handle monitor) {
            const Words table = to_table(options, f.width);
            return run_scalar(f.words, monitor,
                         [&](auto w, InterruptPoller& poller) { return substitute(w, f, table, poller); });
          },
          "options"_a, "monitor"_a = py::none())
      .def("redirect",
           [](const Family& f, const std::map<size_t, size_t>& sources) {
             Family result(f.width);
             for (auto [d, source] : sources)
               result.sectors[attribute(d, f.width)] = f.sectors[attribute(source, f.width)];
             return result;
           })
      .def("renumber", [](const Family& f, const std::vector<long>& positions, size_t width) {
        same_width(f.width, positions.size());
        for (long to : positions) attribute(size_t(std::max(to, 0L)), width);
        std::optional<Family> result;
        without_gil({}, [&](InterruptPoller& poller) { result = renumber(f, positions, width, poller); });
        return std::move(*result);
      });
}

RowsPtr edited(const Rows& rows, py::handle removed, py::handle added) {
  Words out = to_sets(removed, rows.width), in = to_sets(added, rows.width), sets;
  sets.reserve(rows.sets.size() + in.size());
  const AnyWidth w{rows.words};
  without_gil({}, [&](InterruptPoller& poller) {
    sort(w, out, poller), sort(w, in, poller);
    const Span old = span(w, rows.sets);
    size_t at = 0;
    auto copy_until = [&](size_t end) {
      sets.insert(sets.end(), old.sets + at * w, old.sets + end * w);
      at = end;
    };
    for (size_t i = 0, j = 0; i < out.size() || j < in.size();) {
      const bool removing = j == in.size() || (i < out.size() && !less(w, &in[j], &out[i]));
      const Word* row = removing ? &out[i] : &in[j];
      copy_until(gallop(w, old, at, row));
      if (removing) {
        require(at < old.size && equal(w, old.sets + at * w, row), "no such row");
        at++, i += w;
      } else {
        append(w, sets, row), j += w;
      }
    }
    copy_until(old.size);
  });
  return std::make_shared<Rows>(rows.width, std::move(sets));
}

void bind_rows(py::module_& m) {
  py::class_<Rows, RowsPtr>(m, "Rows")
      .def(py::init([](size_t width, py::handle rows) {
        return edited(Rows(checked_width(width), {}), py::tuple(), rows);
      }))
      .def_readonly("width", &Rows::width)
      .def("__len__", &Rows::size)
      .def("tolist", [](const Rows& r) { return to_ints({r.sets.data(), r.size()}, r.words); })
      .def("edited", &edited, "removed"_a, "added"_a)
      .def("close",
           [](const Rows& r, py::handle attributes) {
             const Words set = to_set(attributes, r.width);
             Words result = everything(r.width);
             with_best_instructions(r.words, [&](auto w, auto) { r.close(w, set.data(), result.data()); });
             return to_int(result.data(), r.words);
           })
      .def("supports",
           [](const Rows& r, py::handle premises) {
             const Words sets = to_sets(premises, r.width);
             std::vector<size_t> counts;
             without_gil({}, [&](InterruptPoller& poller) {
               Counter counter(r);
               with_best_instructions(r.words, [&](auto w, auto isa) {
                 for (size_t i = 0; i < sets.size(); i += w)
                   counts.push_back(counter.count(w, isa, &sets[i], 0, poller));
               });
             });
             return counts;
           })
      .def("supported", [](const Rows& r, const Family& f, size_t floor) {
        same_width(r.width, f.width);
        return run_simd(r.words, {}, [&](auto w, auto isa, InterruptPoller& poller) {
          return supported(w, isa, r, f, floor, poller);
        });
      });
}

void bind_search(py::module_& m) {
  py::class_<Traces>(m, "Search")
      .def(py::init([](RowsPtr rows, py::handle targets, py::handle within, py::handle seeds,
                       py::handle below, size_t min_support, size_t max_premise) {
        require(rows != nullptr, "rows are needed");
        const size_t width = rows->width;
        Query query{
            to_set(targets, width), to_set(within, width), {}, {}, min_support, max_premise};
        if (!seeds.is_none()) query.seeds = to_set(seeds, width);
        if (!below.is_none()) query.below = to_table(below, width);
        std::unique_ptr<Traces> traces;
        without_gil({}, [&](InterruptPoller& poller) {
          traces = std::make_unique<Traces>(rows, std::move(query), poller);
        });
        return traces;
      }))
      .def(
          "run",
          [](const Traces& t, py::handle targets, size_t share, size_t shares, py::handle monitor) {
            const Words to = to_set(targets, t.rows->width);
            require(share < shares, "no such share");
            return run_simd(t.words, monitor, [&](auto w, auto isa, InterruptPoller& poller) {
              return search(w, isa, t, to.data(), share, shares, poller);
            });
          },
          "targets"_a, "share"_a = 0, "shares"_a = 1, "monitor"_a = py::none());
}

Family derive(size_t width, const py::dict& rules, const py::dict& goals, py::handle below,
              py::handle monitor) {
  const AnyWidth any{words_for(checked_width(width))};
  Rules given;
  py::list bodies = py::module_::import("builtins").attr("sorted")(rules);
  for (py::handle body : bodies) append_int(given.heads, rules[body], width);
  given.bodies = make_array(any, span(any, to_sets(bodies, width)));
  given.below = below.is_none() ? Words(width * any) : to_table(below, width);
  given.top_down.resize(width);
  std::iota(given.top_down.begin(), given.top_down.end(), size_t(0));
  std::stable_sort(given.top_down.begin(), given.top_down.end(), [&](size_t a, size_t b) {
    return count(any, &given.below[a * any]) > count(any, &given.below[b * any]);
  });
  std::vector<std::pair<size_t, Words>> wanted;
  for (auto [d, goal] : goals)
    wanted.emplace_back(attribute(d.cast<size_t>(), width), to_set(goal, width));
  return run_simd(any, monitor, [&](auto w, auto isa, InterruptPoller& poller) {
    Family result(width);
    for (const auto& [d, goal] : wanted) {
      Words found = Deriver<decltype(w), decltype(isa)>(w, given, goal.data(), poller).premises(),
            kept;
      for (size_t i = 0; i < found.size(); i += w)
        if (!has(&found[i], d)) append(w, kept, &found[i]);
      result.sectors[d].base = sorted_array(w, kept, poller);
    }
    return result;
  });
}

}  // namespace
}  // namespace fca

PYBIND11_MODULE(_compiled, m) {
  using namespace fca;
  bind_family(m);
  bind_rows(m);
  bind_search(m);
  m.def("derive", &derive, "width"_a, "rules"_a, "goals"_a, "below"_a = py::none(),
        "monitor"_a = py::none());
  m.def(
      "use_instructions", [](int wanted) { return level = std::clamp(wanted, 0, best_level()); },
      "For tests: use portable code (0), AVX2 (1) or AVX-512 (2), or the best below that the "
      "machine has. Returns the level in use.");
}
