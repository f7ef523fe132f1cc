// The Python interface of the loops over text.
#pragma once

#include "cells.hpp"
#include "convert.hpp"

namespace fca {
namespace {

std::string_view to_text(const Bytes& bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

py::list to_strings(const Vocabulary& vocabulary) {
  py::list strings;
  for (const std::string_view value : vocabulary.values) {
    PyObject* string =
        PyUnicode_DecodeUTF8(value.data(), Py_ssize_t(value.size()), "surrogatepass");
    if (!string) throw py::error_already_set();
    strings.append(py::reinterpret_steal<py::object>(string));
  }
  return strings;
}

void bind_text(py::module_& m) {
  m.def("code_items", [](Arg data, char delimiter, size_t most) {
    const Bytes bytes(data);
    const CodedItems items =
        without_gil({}, [&](Poller& p) { return code_items(to_text(bytes), delimiter, most, p); });
    return py::make_tuple(to_strings(items.vocabulary), to_array(items.codes),
                          to_array(items.ends));
  });
  m.def("code_columns", [](Arg data, char delimiter, size_t width) -> py::object {
    const Bytes bytes(data);
    auto columns = without_gil(
        {}, [&](Poller& p) { return code_columns(to_text(bytes), delimiter, width, p); });
    if (!columns) return py::none();
    py::list result;
    for (CodedColumn& column : *columns) {
      result.append(py::make_tuple(to_strings(column.vocabulary), to_array(column.counts),
                                   to_array(column.codes)));
      column = {};
    }
    return std::move(result);
  });
}

}  // namespace
}  // namespace fca
