// Python values in and out. Everything that enters the kernel is checked here, once.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <exception>

#include "family.hpp"

namespace fca {

namespace py = pybind11;

inline void require(bool condition, const char* message) {
  if (!condition) throw py::value_error(message);
}

inline bool fits(const Word* set, size_t width) {
  return width % 64 == 0 || !(set[width / 64] >> width % 64);
}

inline void read_bytes(const unsigned char* bytes, size_t n, Word* set) {
  for (size_t i = 0; i < n; i++) set[i / 8] |= Word(bytes[i]) << i % 8 * 8;
}

inline void write_bytes(const Word* set, size_t n, char* bytes) {
  for (size_t i = 0; i < n; i++) bytes[i] = char(set[i / 8] >> i % 8 * 8 & 255);
}

inline void append_int(Words& sets, py::handle number, size_t width) {
  const size_t words = words_for(width), at = sets.size();
  if (!PyLong_Check(number.ptr())) throw py::type_error("a set is an int");
  sets.resize(at + words);
  int overflow = 0;
  const long long small = PyLong_AsLongLongAndOverflow(number.ptr(), &overflow);
  if (!overflow && small >= 0) {
    sets[at] = Word(small);
  } else {
    py::object bytes = number.attr("to_bytes")(words * 8, "little");
    read_bytes(reinterpret_cast<unsigned char*>(PyBytes_AsString(bytes.ptr())), words * 8,
               &sets[at]);
  }
  require(fits(&sets[at], width), "a set has an attribute beyond the width");
}

inline Words to_set(py::handle number, size_t width) {
  Words set;
  append_int(set, number, width);
  return set;
}

inline Words to_sets(py::handle numbers, size_t width) {
  Words sets;
  for (py::handle number : numbers) append_int(sets, number, width);
  return sets;
}

// One set an attribute.
inline Words to_table(py::handle numbers, size_t width) {
  Words sets = to_sets(numbers, width);
  require(sets.size() == width * words_for(width), "one set an attribute is needed");
  return sets;
}

inline py::object to_int(const Word* set, size_t words) {
  while (words > 1 && !set[words - 1]) words--;
  if (words == 1) return py::int_(set[0]);
  std::string digits(words * 16, '0');
  for (size_t i = 0; i < words * 16; i++)
    digits[words * 16 - 1 - i] = "0123456789abcdef"[set[i / 16] >> i % 16 * 4 & 15];
  PyObject* number = PyLong_FromString(digits.c_str(), nullptr, 16);
  if (!number) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(number);
}

inline py::list to_ints(Span sets, size_t words) {
  py::list numbers;
  for (size_t i = 0; i < sets.size; i++) {
    numbers.append(to_int(sets.sets + i * words, words));
    if (i % 65536 == 65535 && PyErr_CheckSignals()) throw py::error_already_set();
  }
  return numbers;
}

// Runs `work(poller)` without the interpreter's lock. Signals and `monitor` can stop it.
template <class F>
void without_gil(py::handle monitor, F&& work) {
  const bool monitored = monitor && !monitor.is_none();
  InterruptPoller poller([monitor, monitored](size_t made) {
    py::gil_scoped_acquire lock;
    if (PyErr_CheckSignals()) throw py::error_already_set();
    if (monitored) monitor(made);
  });
  // A thread's first use of exceptions allocates, which must not wait until memory has run out.
  static_cast<void>(std::current_exception());
  {
    py::gil_scoped_release unlock;
    work(poller);
  }
  if (monitored) poller.flush();
}

}  // namespace fca
