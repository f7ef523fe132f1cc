// The Python interface of families of implications and of plain sets.
#pragma once

#include "convert.hpp"

namespace fca {
namespace {

// The operations that families of implications and of plain sets share.
template <class T>
py::class_<T> bind_set_operations(py::module_& m, const char* name) {
  return py::class_<T>(m, name)
      .def_property_readonly("width", [](const T& f) { return f.width; })
      .def("__len__", [](const T& f) { return f.size(); })
      .def("__or__",
           [](const T& a, const T& b) {
             same_width(a.width, b.width);
             return T(without_gil({}, unite, a, b));
           })
      .def("__sub__",
           [](const T& a, const T& b) {
             same_width(a.width, b.width);
             return T(without_gil({}, subtract, a, b));
           })
      .def("replace",
           [](const T& f, const T& removed, const T& added) {
             same_width(f.width, removed.width);
             same_width(f.width, added.width);
             return T(without_gil({}, replace, f, removed, added));
           })
      .def("tobytes", [](const T& f) { return py::bytes(write_family(f)); })
      .def_static(
          "frombytes",
          [](size_t width, Arg data) {
            const Bytes bytes(data);
            return T(without_gil({}, read_family, width, std::is_same_v<T, Sets>, bytes.reader()));
          })
      .def("resized",
           [](const T& f, size_t width) {
             return T(without_gil({}, resized, f, width, std::is_same_v<T, Sets>));
           })
      .def("renumber", [](const T& f, Arg given, size_t width) {
        const std::vector<long> positions = to_positions(given, width);
        same_width(f.width, positions.size());
        return T(without_gil({}, renumber, f, positions, width, std::is_same_v<T, Sets>));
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
      .def_property_readonly("conclusions", [](const Family& f) { return to_int(f.conclusions()); })
      .def("sector_sizes",
           [](const Family& f) {
             py::dict sizes;
             f.each_conclusion([&](size_t d) { sizes[py::int_(d)] = f.sectors[d].size(); });
             return sizes;
           })
      .def("premises", [](const Family& f,
                          size_t d) { return to_ints(f.merged(attribute(d, f.width)), f.words); })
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
            return without_gil({}, select, f, to_set(targets, f.width), to_set(within, f.width),
                               to_optional_set(seeds, f.width));
          },
          "targets"_a, "within"_a, "seeds"_a = py::none())
      .def(
          "competing_premises",
          [](const Family& f, const Family& of, Arg outside, Arg besides) {
            same_width(f.width, of.width);
            return without_gil({}, competing_premises, f, of, to_set(outside, f.width),
                               to_set(besides, f.width));
          },
          "of"_a, "outside"_a, "besides"_a = 0)
      .def("sized", [](const Family& f, size_t least,
                       size_t most) { return without_gil({}, sized, f, least, most); })
      .def(
          "extend",
          [](const Family& f, Arg outside, const Family& avoiding, Arg monitor) {
            same_width(f.width, avoiding.width);
            return without_gil(monitor, extend, f, to_set(outside, f.width), avoiding);
          },
          "outside"_a, "avoiding"_a, "monitor"_a = py::none())
      .def(
          "refined",
          [](const Family& f, const Family& by, Arg below) {
            same_width(f.width, by.width);
            return without_gil({}, refined, f, by, to_table(below, f.width));
          },
          "by"_a, "below"_a = py::none())
      .def("broken_by",
           [](const Family& f, const Rows& rows) {
             same_width(f.width, rows.width);
             return without_gil({}, broken_by, f, rows);
           })
      .def("maximal",
           [](const Family& f, const py::sequence& below) {
             return without_gil({}, maximal, f, to_table(below, f.width));
           })
      .def(
          "substitute",
          [](const Family& f, const py::sequence& options, Arg monitor) {
            return without_gil(monitor, substitute, f, to_table(options, f.width));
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
      .def("tolist", [](const Sets& s) { return to_ints(s.merged(0), s.words); })
      .def("__contains__",
           [](const Sets& s, Arg set) {
             return contains(AnyWidth{s.words}, s.sectors[0], to_set(set, s.width).data());
           })
      .def("within",
           [](const Sets& s, Arg given) {
             return Sets(without_gil({}, select, s, everything(s.width), to_set(given, s.width),
                                     std::nullopt));
           })
      .def("containing", [](const Sets& s, Arg given) {
        return without_gil({}, containing, s, to_sets(given, s.width));
      });
}

}  // namespace
}  // namespace fca
