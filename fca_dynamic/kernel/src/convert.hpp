// Python values in and out. Everything that enters the kernel is checked here, once.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <exception>
#include <thread>

#include "count_tree.hpp"

#if PY_BIG_ENDIAN
#error "sets are copied to and from Python as little-endian bytes"
#endif

namespace fca {

namespace py = pybind11;
using namespace py::literals;
using Arg = py::handle;
using Poller = InterruptPoller;
using RowsPtr = std::shared_ptr<Rows>;

constexpr size_t SETS_BETWEEN_SIGNALS = 1 << 16;

inline bool fits(const Word* set, size_t width) {
  return width % WORD_BITS == 0 || !(set[width / WORD_BITS] >> width % WORD_BITS);
}

inline size_t attribute(size_t a, size_t width) {
  require(a < width, "an attribute is beyond the width");
  return a;
}

inline void same_width(size_t a, size_t b) { require(a == b, "the widths differ"); }

inline void read_int(py::handle number, size_t width, Word* set) {
  if (!PyLong_Check(number.ptr())) throw py::type_error("a set is an int");
  const size_t size = words_for(width) * 8;
#if PY_VERSION_HEX >= 0x030D0000
  const int flags = Py_ASNATIVEBYTES_LITTLE_ENDIAN | Py_ASNATIVEBYTES_UNSIGNED_BUFFER |
                    Py_ASNATIVEBYTES_REJECT_NEGATIVE;
  const Py_ssize_t needed = PyLong_AsNativeBytes(number.ptr(), set, Py_ssize_t(size), flags);
  const bool read = needed >= 0 && size_t(needed) <= size;
#else
  const bool read = !_PyLong_AsByteArray(reinterpret_cast<PyLongObject*>(number.ptr()),
                                         reinterpret_cast<unsigned char*>(set), size, 1, 0);
#endif
  if (!read) PyErr_Clear();
  require(read && fits(set, width), "a set has an attribute beyond the width");
}

inline Words to_set(py::handle number, size_t width) {
  Words set(words_for(width));
  read_int(number, width, set.data());
  return set;
}

inline std::optional<Words> to_optional_set(py::handle number, size_t width) {
  if (number.is_none()) return std::nullopt;
  return to_set(number, width);
}

inline Words to_sets(py::handle numbers, size_t width) {
  Words sets;
  for (py::handle number : numbers) {
    sets.resize(sets.size() + words_for(width));
    read_int(number, width, &sets[sets.size() - words_for(width)]);
  }
  return sets;
}

// Reads one set for each attribute. `None` gives no sets.
inline Words to_table(py::handle numbers, size_t width) {
  if (numbers.is_none()) return {};
  Words sets = to_sets(numbers, width);
  require(sets.size() == width * words_for(width), "one set an attribute is needed");
  return sets;
}

inline py::object to_int(const Word* set, size_t words) {
  while (words > 1 && !set[words - 1]) words--;
  if (words <= 1) return py::int_(words ? set[0] : 0);
#if PY_VERSION_HEX >= 0x030D0000
  PyObject* number = PyLong_FromUnsignedNativeBytes(set, words * 8, Py_ASNATIVEBYTES_LITTLE_ENDIAN);
#else
  PyObject* number =
      _PyLong_FromByteArray(reinterpret_cast<const unsigned char*>(set), words * 8, 1, 0);
#endif
  if (!number) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(number);
}

inline py::object to_int(const Words& set) { return to_int(set.data(), set.size()); }

inline py::list to_ints(const Words& sets, size_t words) {
  py::list numbers;
  for (size_t at = 0; at < sets.size(); at += words) numbers.append(to_int(&sets[at], words));
  return numbers;
}

inline py::list to_ints(const SetArrayPtr& array, size_t words) {
  SetReader sets(words, array);
  py::list numbers;
  for (size_t i = 0; i < sets.size(); i++) {
    numbers.append(to_int(sets[i], words));
    if (i % SETS_BETWEEN_SIGNALS == 0 && PyErr_CheckSignals()) throw py::error_already_set();
  }
  return numbers;
}

template <class T>
py::list to_list(const std::vector<T>& numbers) {
  py::list list;
  for (const T number : numbers) list.append(number);
  return list;
}

inline py::object to_array(List numbers) {
  py::object array = py::module_::import("array").attr("array")("I");
  const py::ssize_t length = py::ssize_t(sizeof(Number) * numbers.size());
  if (length > 0) array.attr("frombytes")(py::memoryview::from_memory(numbers.begin(), length));
  return array;
}

// Reads where each attribute goes, which is nowhere for a negative number.
inline std::vector<long> to_positions(py::handle given, size_t width) {
  std::vector<long> positions;
  for (py::handle item : given) {
    const long position = item.cast<long>();
    if (position >= 0) attribute(size_t(position), width);
    positions.push_back(position);
  }
  return positions;
}

// An array of 32-bit numbers that Python owns.
struct Codes {
  explicit Codes(py::handle object) : view(py::reinterpret_borrow<py::buffer>(object).request()) {
    const py::ssize_t size = sizeof(Number);
    require(view.ndim == 1 && view.itemsize == size && (view.size < 2 || view.strides[0] == size),
            "an array of 32-bit numbers is needed");
  }
  List list() const {
    const Number* first = static_cast<const Number*>(view.ptr);
    return {first, first + view.size};
  }

  py::buffer_info view;
};

struct Bytes {
  explicit Bytes(py::handle object) : view(py::reinterpret_borrow<py::buffer>(object).request()) {
    require(view.ndim == 1 && view.itemsize == 1 && view.strides[0] == 1, "bytes are needed");
  }
  const unsigned char* data() const { return static_cast<const unsigned char*>(view.ptr); }
  size_t size() const { return size_t(view.size); }
  ByteReader reader() const { return {data(), size()}; }

  py::buffer_info view;
};

// Checks that `pairs` holds full implications on `width` attributes.
inline const Sets& checked_pairs(const Sets& pairs, size_t width) {
  same_width(pairs.width, pair_width(width));
  SetReader all(pairs.words, pairs.merged(0));
  for (size_t i = 0; i < all.size(); i++)
    require(fits(all[i], width) && fits(all[i] + pairs.words / 2, width),
            "a rule has an attribute beyond the width");
  return pairs;
}

inline Thresholds to_thresholds(size_t min_support, Arg confidence) {
  const Thresholds result{min_support, confidence.attr("numerator").cast<Word>(),
                          confidence.attr("denominator").cast<Word>()};
  require(result.numerator <= result.denominator && result.denominator - 1 < Word(1) << 32,
          "the confidence is no fraction of 32-bit numbers up to 1");
  return result;
}

// While the interpreter shuts down, it ends a daemon thread that asks for its lock by unwinding the
// stack, which would abort the process in our destructors. So that thread sleeps for good instead.
template <class F>
FCA_NOINLINE void enter_interpreter(F&& enter) {
  struct Parking {
    bool returned = false;
    ~Parking() {
      while (!returned) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  } parking;
  enter();
  parking.returned = true;
}

// Gives up the interpreter's lock while it lives. Its poller takes the lock back for a moment, to
// run signal handlers and the monitor, and throws what they raise.
class WithoutGil {
 public:
  explicit WithoutGil(py::handle monitor)
      : poller(report, this), monitor_(monitor && !monitor.is_none() ? monitor.ptr() : nullptr) {
    // A thread's first use of exceptions allocates, which must not wait until memory has run out.
    static_cast<void>(std::current_exception());
    state_ = PyEval_SaveThread();
  }
  ~WithoutGil() { lock(); }

  void finish() {
    lock();
    if (monitor_) poller.flush();
  }

  InterruptPoller poller;

 private:
  // Returns whether the lock had been given up.
  bool lock() {
    PyThreadState* state = std::exchange(state_, nullptr);
    if (state) enter_interpreter([&] { PyEval_RestoreThread(state); });
    return state != nullptr;
  }

  static void report(void* listener, size_t made) {
    WithoutGil& self = *static_cast<WithoutGil*>(listener);
    const bool was_released = self.lock();
    enter_interpreter([&] {
      if (!PyErr_CheckSignals() && self.monitor_)
        Py_XDECREF(PyObject_CallFunction(self.monitor_, "n", Py_ssize_t(made)));
    });
    if (PyErr_Occurred()) throw py::error_already_set();
    if (was_released) self.state_ = PyEval_SaveThread();
  }

  PyObject* const monitor_;
  PyThreadState* state_ = nullptr;
};

// Returns `operation(arguments..., poller)`, run without the interpreter's lock. Signals and
// `monitor` can stop it. The arguments are made and destroyed while the lock is held.
template <class F, class... Arguments>
auto without_gil(py::handle monitor, F&& operation, Arguments&&... arguments) {
  WithoutGil scope(monitor);
  auto result = std::invoke(operation, std::forward<Arguments>(arguments)..., scope.poller);
  scope.finish();
  return result;
}

}  // namespace fca
