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

// Returns the UTF-8 of a string. A lone surrogate has none, and its stand-in is kept in `spare`.
std::string_view to_text(PyObject* string, py::list& spare) {
  if (PyUnicode_IS_COMPACT_ASCII(string))
    return {static_cast<const char*>(PyUnicode_DATA(string)), size_t(PyUnicode_GET_LENGTH(string))};
  Py_ssize_t length = 0;
  if (const char* bytes = PyUnicode_AsUTF8AndSize(string, &length)) return {bytes, size_t(length)};
  PyErr_Clear();
  PyObject* bytes = PyUnicode_AsEncodedString(string, "utf-8", "surrogatepass");
  if (!bytes) throw py::error_already_set();
  const py::bytes encoded = py::reinterpret_steal<py::bytes>(bytes);
  spare.append(encoded);
  return std::string_view(encoded);
}

std::optional<std::int32_t> small_integer(PyObject* item) {
  if (!PyLong_CheckExact(item)) return std::nullopt;
  int overflow = 0;
  const long long number = PyLong_AsLongLongAndOverflow(item, &overflow);
  if (overflow || number < INT32_MIN || number > INT32_MAX) return std::nullopt;
  return std::int32_t(number);
}

// Numbers the items of Python's lists and tuples. It holds the interpreter's lock throughout, so no
// list changes meanwhile.
class ListCoder {
 public:
  // Writes the code of each item, or returns false at one that is no string or small integer.
  bool code(Slice<PyObject*> items, Number* codes) {
    for (PyObject* item : items) prefetch(item);
    for (PyObject* item : items) {
      const size_t known = vocabulary_.values.size();
      if (PyUnicode_CheckExact(item)) {
        *codes = vocabulary_.code(to_text(item, spare_));
      } else if (const std::optional<std::int32_t> number = small_integer(item)) {
        *codes = vocabulary_.code_of_number(*number);
      } else {
        return false;
      }
      if (*codes++ == known) distinct.append(py::handle(item));
    }
    return true;
  }

  py::list distinct;

 private:
  Vocabulary vocabulary_;
  py::list spare_;
};

py::object code_lists(Arg given) {
  const py::tuple lists(py::reinterpret_borrow<py::object>(given));
  ListCoder coder;
  Numbers ends{0};
  for (Arg list : lists) {
    require(PyList_Check(list.ptr()) || PyTuple_Check(list.ptr()), "lists or tuples are needed");
    const size_t end = ends.back() + size_t(PySequence_Fast_GET_SIZE(list.ptr()));
    require(end <= UINT32_MAX, "there are too many crosses");
    ends.push_back(Number(end));
  }
  Numbers codes(ends.back());
  for (size_t i = 0; i < lists.size(); i++) {
    PyObject* list = PyTuple_GET_ITEM(lists.ptr(), Py_ssize_t(i));
    const size_t size = size_t(PySequence_Fast_GET_SIZE(list));
    require(size == ends[i + 1] - ends[i], "a list has changed");
    PyObject** items = PySequence_Fast_ITEMS(list);
    if (!coder.code({items, items + size}, codes.data() + ends[i])) return py::none();
  }
  ends.erase(ends.begin());
  return py::make_tuple(coder.distinct, to_array(codes), to_array(ends));
}

void bind_text(py::module_& m) {
  m.def("code_lists", &code_lists);
  m.def("code_items", [](Arg data, char delimiter, size_t most) {
    const Bytes bytes(data);
    const CodedItems items = without_gil({}, code_items, to_text(bytes), delimiter, most);
    return py::make_tuple(to_strings(items.vocabulary), to_array(items.codes),
                          to_array(items.ends));
  });
}

}  // namespace
}  // namespace fca
