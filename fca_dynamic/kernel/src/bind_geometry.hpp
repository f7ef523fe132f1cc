// The Python interface of the loop that judges a line diagram.
#pragma once

#include "convert.hpp"
#include "geometry.hpp"

namespace fca {
namespace {

int64_t coordinate_at(const py::list& numbers, size_t i) {
  constexpr long LARGEST = 1 << 24;  // so that no product of two coordinates overflows
  const long number = PyLong_AsLong(PyList_GET_ITEM(numbers.ptr(), Py_ssize_t(i)));
  if (number == -1 && PyErr_Occurred()) throw py::error_already_set();
  require(-LARGEST < number && number < LARGEST, "a coordinate is too large");
  return number;
}

void bind_geometry(py::module_& m) {
  m.def("count_flaws", [](py::list xs, py::list ys, py::list ends, int64_t point, py::list near) {
    const int64_t count = int64_t(xs.size());
    require(ys.size() == xs.size() && point < count && near.size() == 3, "the lists do not fit");
    std::vector<Point> points(xs.size());
    for (size_t i = 0; i < points.size(); i++)
      points[i] = {coordinate_at(xs, i), coordinate_at(ys, i)};
    std::vector<Edge> edges(ends.size() / 2);
    for (size_t i = 0; i < edges.size(); i++) {
      const Edge edge{coordinate_at(ends, 2 * i), coordinate_at(ends, 2 * i + 1)};
      require(0 <= edge.upper && edge.upper < count && 0 <= edge.lower && edge.lower < count,
              "an edge has no such point");
      require(points[edge.upper].y < points[edge.lower].y, "an edge does not rise");
      edges[i] = edge;
    }
    const Distances distances{coordinate_at(near, 0), coordinate_at(near, 1),
                              coordinate_at(near, 2)};
    require(distances.near_edge > 0, "the distance to an edge must be positive");
    const Flaws flaws = count_flaws(points, edges, point, distances);
    return py::make_tuple(flaws.crossings, flaws.touches, flaws.crowding, flaws.stretch,
                          flaws.vectors);
  });
}

}  // namespace
}  // namespace fca
