// Splits delimited text into cells. kernel/python/cells.py documents it.
#include <Python.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

namespace fca {
namespace {

struct Release {
  void operator()(PyObject* object) const { Py_DECREF(object); }
};
using Owned = std::unique_ptr<PyObject, Release>;

// The latest cell with some hash. The row that it was made for keeps it alive.
struct Seen {
  Py_ssize_t start = 0, size = 0;
  PyObject* cell = nullptr;
};

template <class Char>
PyObject* split(PyObject* text, const Char* chars, Py_ssize_t length, Py_UCS4 delimiter) {
  std::vector<Seen> recent(std::min<Py_ssize_t>(length + 1, 1 << 14));
  std::vector<Owned> cells;
  Owned rows(PyList_New(0));
  auto ends_line = [&](Py_ssize_t i) {
    return i == length || chars[i] == '\n' || chars[i] == '\r';
  };
  for (Py_ssize_t i = 0; rows && i < length; i++) {
    for (bool more = !ends_line(i); more; i += more) {
      const Py_ssize_t start = i;
      uint32_t hash = 0;
      for (; !ends_line(i) && chars[i] != delimiter; i++) hash = (hash + chars[i]) * 2654435761u;
      Seen& seen = recent[uint64_t(hash) * recent.size() >> 32];
      if (seen.cell &&
          std::equal(chars + start, chars + i, chars + seen.start, chars + seen.start + seen.size))
        Py_INCREF(seen.cell);
      else seen = {start, i - start, PyUnicode_Substring(text, start, i)};
      if (!seen.cell) return nullptr;
      cells.emplace_back(Owned(seen.cell));
      more = !ends_line(i);
    }
    i += i + 1 < length && chars[i] == '\r' && chars[i + 1] == '\n';
    const Owned row(PyList_New(cells.size()));
    if (!row) return nullptr;
    for (size_t j = 0; j < cells.size(); j++) PyList_SET_ITEM(row.get(), j, cells[j].release());
    cells.clear();
    if (PyList_Append(rows.get(), row.get())) return nullptr;
  }
  return rows.release();
}

}  // namespace

// Returns a new reference, or null with a Python error set.
PyObject* split_cells(PyObject* text, Py_UCS4 delimiter) {
  const Py_ssize_t length = PyUnicode_GET_LENGTH(text);
  switch (PyUnicode_KIND(text)) {
    case PyUnicode_1BYTE_KIND:
      return split(text, PyUnicode_1BYTE_DATA(text), length, delimiter);
    case PyUnicode_2BYTE_KIND:
      return split(text, PyUnicode_2BYTE_DATA(text), length, delimiter);
    default:
      return split(text, PyUnicode_4BYTE_DATA(text), length, delimiter);
  }
}

}  // namespace fca
