// The Python interface of closure under rules that are lists.
#pragma once

#include "convert.hpp"
#include "sparse_chaining.hpp"

namespace fca {
namespace {

// Reads some attributes in place of those that `numbers` had.
void read_attributes(Arg given, size_t width, Numbers& numbers) {
  const py::tuple items(py::reinterpret_borrow<py::object>(given));
  numbers.clear();
  for (Arg item : items) {
    const size_t a = PyLong_AsSize_t(item.ptr());
    if (a >= width) PyErr_Clear();  // what is no such number has come back as the largest
    numbers.push_back(Number(attribute(a, width)));
  }
}

Numbers to_attributes(Arg given, size_t width) {
  Numbers numbers;
  read_attributes(given, width, numbers);
  return numbers;
}

Numbers to_ascending(Arg given, size_t width) {
  Numbers numbers = to_attributes(given, width);
  require(std::adjacent_find(numbers.begin(), numbers.end(), std::greater_equal<>()) ==
              numbers.end(),
          "the attributes are out of order");
  return numbers;
}

void bind_sparse_chaining(py::module_& m) {
  py::class_<SparseChainer>(m, "SparseChainer")
      .def(py::init([](size_t width, Arg rules) {
        require(width > 0 && width < UINT32_MAX, "there is no such width");
        Lists sides[2];
        Numbers side;
        for (Arg rule : rules) {
          require(PyTuple_Check(rule.ptr()) && PyTuple_GET_SIZE(rule.ptr()) == 2,
                  "a rule is a tuple of two sides");
          for (const int i : {0, 1}) {
            read_attributes(PyTuple_GET_ITEM(rule.ptr(), i), width, side);
            sides[i].push(side);
          }
        }
        return std::make_unique<SparseChainer>(width, std::move(sides[0]), std::move(sides[1]));
      }))
      .def("close", [](const SparseChainer& c,
                       Arg known) { return to_list(c.close(to_attributes(known, c.width))); })
      .def("close_to_labels",
           [](const SparseChainer& c, Arg known, const py::tuple& labels) {
             same_width(c.width, labels.size());
             const Numbers closure = c.close(to_attributes(known, c.width));
             py::tuple result(closure.size());
             for (size_t i = 0; i < closure.size(); i++)
               PyTuple_SET_ITEM(result.ptr(), Py_ssize_t(i),
                                Py_NewRef(PyTuple_GET_ITEM(labels.ptr(), closure[i])));
             return result;
           })
      .def("implies",
           [](const SparseChainer& c, Arg premise, Arg conclusions) {
             return c.implies(to_attributes(premise, c.width), to_attributes(conclusions, c.width));
           })
      .def("applied", [](const SparseChainer& c,
                         Arg known) { return to_list(c.applied(to_attributes(known, c.width))); })
      .def("leaders",
           [](const SparseChainer& c, Arg sources, Arg monitor) {
             return to_list(
                 without_gil(monitor, &SparseChainer::leaders, c, to_ascending(sources, c.width)));
           })
      .def("short_implications", [](const SparseChainer& c, Arg sources, Arg kept, Arg monitor) {
        return without_gil(monitor, &SparseChainer::short_implications, c,
                           to_ascending(sources, c.width), to_set(kept, c.width));
      });
}

}  // namespace
}  // namespace fca
