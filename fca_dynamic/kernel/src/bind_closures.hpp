// The Python interface of the closures of single attributes.
#pragma once

#include "closures.hpp"
#include "convert.hpp"

namespace fca {
namespace {

SingleClosures closures_of_sets(Arg constants, const py::sequence& given) {
  const size_t width = given.size();
  require(width > 0, "the width is at least 1");
  std::vector<Closure> closures;
  Words set(words_for(width));
  Numbers list;
  for (size_t a = 0; a < width; a++) {
    read_int(py::object(given[a]), width, set.data());
    require(has(set.data(), a), "an attribute is outside its own closure");
    const bool is_everything = count(AnyWidth{set.size()}, set.data()) == width;
    if (!is_everything) list_of(set.size(), set.data(), list);
    closures.push_back(is_everything ? nullptr : std::make_shared<const Numbers>(list));
  }
  return SingleClosures(width, to_set(constants, width), closures);
}

void bind_closures(py::module_& m) {
  using Closures = SingleClosures;
  py::class_<Closures>(m, "SingleClosures")
      .def(py::init(&closures_of_sets))
      .def_static("of_rows", [](const Rows& r) { return without_gil({}, Closures::of_rows, r); })
      .def("revised",
           [](const Closures& c, const Rows& r, Arg edited) {
             return without_gil({}, &Closures::revised, c, r, to_set(edited, r.width));
           })
      .def_readonly("width", &Closures::width)
      .def_property_readonly("constants", [](const Closures& c) { return to_int(c.constants); })
      .def_property_readonly("representatives",
                             [](const Closures& c) { return to_int(c.representatives); })
      .def("down",
           [](const Closures& c, size_t a) { return to_int(c.down(attribute(a, c.width))); })
      .def("below",
           [](const Closures& c, size_t a) { return to_int(c.below(attribute(a, c.width))); })
      .def("differing",
           [](const Closures& c, const Closures& old) { return to_int(c.differing(old)); })
      .def("above",
           [](const Closures& c, Arg set) { return to_int(c.above(to_set(set, c.width))); })
      .def("resting_on",
           [](const Closures& c, Arg set) { return to_int(c.resting_on(to_set(set, c.width))); })
      .def("maximal",
           [](const Closures& c, Arg set) { return to_int(c.maximal(to_set(set, c.width))); })
      .def("reducible",
           [](const Closures& c, const Rows& r, Arg among) {
             same_width(c.width, r.width);
             return to_int(without_gil({}, &Closures::reducible, c, r, to_set(among, c.width)));
           })
      .def("unrefined", [](const Closures& c, const Rows& r, const Family& f, Arg monitor) {
        same_width(c.width, r.width);
        same_width(c.width, f.width);
        return without_gil(monitor, &Closures::unrefined, c, r, f);
      });
}

}  // namespace
}  // namespace fca
