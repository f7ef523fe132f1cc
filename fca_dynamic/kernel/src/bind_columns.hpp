// The Python interface of lists of members, and of the loops over columns.
#pragma once

#include <cmath>
#include <deque>

#include "convert.hpp"
#include "lines.hpp"
#include "supports.hpp"

namespace fca {
namespace {

py::tuple to_column(const Lists& lists) {
  return py::make_tuple(to_array(lists.items()), to_array(lists.ends()));
}

// Checks that some codes and ends are a column of sets, on so many names.
void require_column(List codes, List ends, size_t names) {
  require(std::is_sorted(ends.begin(), ends.end()), "the sets are out of order");
  require(ends.size() == 0 || ends[ends.size() - 1] <= codes.size(), "a set ends past the codes");
  Number largest = 0;
  for (const Number code : codes) largest = std::max(largest, code);
  require(codes.size() == 0 || largest < names, "a code has no name");
}

// Checks that a list has no attribute beyond a table's.
void require_same_attributes(const MemberList& list, const Rows& rows) {
  if (list.form != MemberList::Form::FULL_IMPLICATIONS) return same_width(list.width, rows.width);
  same_width(list.width, pair_width(rows.width));
  Numbers buffer;
  for (size_t position = 0; position < list.size(); position++)
    for (const Number a : list.set(position, buffer)) attribute(a, rows.width);
}

py::object gather(Arg given_numbers, Arg given_positions) {
  const Codes numbers(given_numbers);
  const Codes positions(given_positions);
  const List all = numbers.list();
  Numbers found(positions.list().size());
  auto place = found.begin();
  for (const Number position : positions.list()) {
    require(position < all.size(), "no such position");
    *place++ = all[position];
  }
  return to_array(found);
}

// An array of type "I" or "d" that Python owns.
class NumberColumn {
 public:
  explicit NumberColumn(Arg given) : view_(py::reinterpret_borrow<py::buffer>(given).request()) {
    const bool is_flat = view_.ndim == 1 && (view_.size < 2 || view_.strides[0] == view_.itemsize);
    require(is_flat && (view_.format == "d" || view_.format == "I"),
            "an array of I or d is needed");
  }

  size_t size() const { return size_t(view_.size); }
  // Returns null if it has whole numbers.
  const double* reals() const {
    return view_.format == "d" ? static_cast<const double*>(view_.ptr) : nullptr;
  }
  List whole_numbers() const {
    const Number* first = static_cast<const Number*>(view_.ptr);
    return {first, first + size()};
  }

 private:
  py::buffer_info view_;
};

py::object order_by_keys(Arg given) {
  std::vector<NumberColumn> columns;
  std::vector<SortKey> keys;
  for (Arg key : given) {
    const py::tuple parts = key.cast<py::tuple>();
    const NumberColumn& column = columns.emplace_back(py::object(parts[0]));
    require(column.size() == columns[0].size(), "the keys differ in length");
    const double* reals = column.reals();
    for (size_t i = 0; reals && i < column.size(); i++)
      require(!std::isnan(reals[i]), "a key is not a number");
    keys.push_back({column.whole_numbers().begin(), reals, parts[1].cast<bool>()});
  }
  require(!keys.empty(), "a key is needed");
  const size_t size = columns[0].size();
  return to_array(without_gil({}, order_by, keys, size));
}

py::tuple compacted(Arg given) {
  constexpr Number UNUSED = UINT32_MAX;
  const Codes numbers(given);
  Numbers code_of;
  Numbers distinct;
  Numbers codes(numbers.list().size());
  auto place = codes.begin();
  for (const Number number : numbers.list()) {
    if (number >= code_of.size()) code_of.resize(number + size_t(1), UNUSED);
    if (code_of[number] == UNUSED) {
      code_of[number] = Number(distinct.size());
      distinct.push_back(number);
    }
    *place++ = code_of[number];
  }
  return py::make_tuple(to_array(distinct), to_array(codes));
}

py::list tuples_of(Arg given_names, Arg given_codes, Arg given_ends) {
  const py::tuple names(py::reinterpret_borrow<py::object>(given_names));
  const Codes codes(given_codes);
  const Codes ends(given_ends);
  require_column(codes.list(), ends.list(), names.size());
  const bool are_strings = std::all_of(names.begin(), names.end(),
                                       [](Arg name) { return PyUnicode_CheckExact(name.ptr()); });
  py::list tuples;
  size_t start = 0;
  for (const Number end : ends.list()) {
    const py::tuple set(end - start);
    for (size_t i = start; i < end; i++) {
      PyObject* name = PyTuple_GET_ITEM(names.ptr(), codes.list()[i]);
      PyTuple_SET_ITEM(set.ptr(), Py_ssize_t(i - start), Py_NewRef(name));
    }
    // Strings make no cycle. The garbage collector would find that out at the cost of a visit.
    if (are_strings && end > start) PyObject_GC_UnTrack(set.ptr());
    tuples.append(set);
    start = end;
  }
  return tuples;
}

py::object set_of_names(const py::dict& positions, Arg names) {
  if (!PyList_CheckExact(names.ptr()) && !PyTuple_CheckExact(names.ptr())) return py::none();
  Words set(words_for(positions.size()));
  for (Py_ssize_t i = 0; i < PySequence_Fast_GET_SIZE(names.ptr()); i++) {
    const auto name = py::reinterpret_borrow<py::object>(PySequence_Fast_GET_ITEM(names.ptr(), i));
    PyObject* position = PyDict_GetItemWithError(positions.ptr(), name.ptr());
    const size_t a = position ? PyLong_AsSize_t(position) : SIZE_MAX;
    if (a >= set.size() * WORD_BITS) {
      PyErr_Clear();
      return py::none();
    }
    set[a / WORD_BITS] |= bit(a);
  }
  return to_int(set);
}

py::tuple names_in_set(const py::tuple& names, Arg given) {
  const Words set = to_set(given, names.size());
  const AnyWidth w{set.size()};
  const py::tuple found(count(w, set.data()));
  Py_ssize_t place = 0;
  each(w, set.data(), [&](size_t a) {
    PyTuple_SET_ITEM(found.ptr(), place++, Py_NewRef(PyTuple_GET_ITEM(names.ptr(), a)));
  });
  return found;
}

// Reads the pieces of kernel/spelling.py, and keeps alive what they point into.
class PieceReader {
 public:
  Piece read(Arg given, size_t lines) {
    Piece piece{};
    if (py::isinstance<py::str>(given)) {
      piece.kind = Piece::Kind::SAME_TEXT;
      piece.texts = {text(given)};
    } else if (py::isinstance<py::list>(given) || py::isinstance<py::buffer>(given)) {
      piece.kind = Piece::Kind::TEXTS;
      piece.texts = py::isinstance<py::list>(given) ? texts(given) : numbers(given);
      require(piece.texts.size() == lines, "a text for each line is needed");
    } else {
      piece = sets(given);
      require(piece.ends.size() == lines, "a set for each line is needed");
    }
    return piece;
  }

 private:
  static std::string_view utf8_of(Arg string) {
    Py_ssize_t length = 0;
    const char* bytes = PyUnicode_AsUTF8AndSize(string.ptr(), &length);
    if (!bytes) throw py::error_already_set();
    return {bytes, size_t(length)};
  }

  std::string_view text(Arg string) {
    return utf8_of(objects_.emplace_back(py::reinterpret_borrow<py::object>(string)));
  }

  Texts texts(Arg strings) {
    const py::tuple frozen(py::reinterpret_borrow<py::object>(strings));
    objects_.push_back(frozen);
    Texts result;
    result.reserve(frozen.size());
    for (Arg string : frozen) result.push_back(utf8_of(string));
    return result;
  }

  Texts numbers(Arg given) {
    const NumberColumn column(given);
    std::string& buffer = buffers_.emplace_back();
    if (!column.reals()) return spell_counts(column.whole_numbers(), buffer);
    buffer.resize(column.size() * LONGEST_REAL);
    Texts result;
    const double* reals = column.reals();
    for (size_t i = 0; i < column.size(); i++) {
      char* start = &buffer[i * LONGEST_REAL];
      const double real = reals[i];
      const size_t length = spell_real(real, start);
      result.push_back(length ? std::string_view(start, length) : text(py::repr(py::float_(real))));
    }
    return result;
  }

  Piece sets(Arg given) {
    Piece piece{};
    piece.kind = Piece::Kind::SETS;
    piece.texts = texts(given.attr("alone"));
    piece.among_others = texts(given.attr("among_others"));
    piece.codes = arrays_.emplace_back(given.attr("codes")).list();
    piece.ends = arrays_.emplace_back(given.attr("ends")).list();
    piece.empty = text(given.attr("empty"));
    piece.opening = text(given.attr("opening"));
    piece.separator = text(given.attr("separator"));
    piece.closing = text(given.attr("closing"));
    require_column(piece.codes, piece.ends,
                   std::min(piece.texts.size(), piece.among_others.size()));
    return piece;
  }

  std::vector<py::object> objects_;
  std::vector<Codes> arrays_;
  std::deque<std::string> buffers_;
};

py::bytes join_pieces(size_t lines, Arg given) {
  PieceReader reader;
  std::vector<Piece> pieces;
  for (Arg piece : given) pieces.push_back(reader.read(piece, lines));
  return py::bytes(without_gil({}, join_lines, lines, pieces));
}

void bind_member_list(py::module_& m) {
  using Form = MemberList::Form;
  py::class_<MemberList>(m, "MemberList")
      .def(py::init([](const Family& f, bool) { return MemberList(f, Form::UNIT_IMPLICATIONS); }),
           "packed"_a, "paired"_a = false)
      .def(py::init([](const Sets& s, bool paired) {
             require(!paired || s.width % (2 * WORD_BITS) == 0, "the sets are no pairs");
             return MemberList(s, paired ? Form::FULL_IMPLICATIONS : Form::PLAIN_SETS);
           }),
           "packed"_a, "paired"_a = false)
      .def("__len__", &MemberList::size)
      .def("sizes", [](const MemberList& list) { return to_array(list.sizes()); })
      .def("shortest_first", [](const MemberList& list) { return to_array(list.shortest_first()); })
      .def("best_insertion",
           [](const MemberList& list, const py::list& given) {
             std::deque<Codes> counts;
             auto counts_in = [&](py::handle array) {
               const List own = counts.emplace_back(array).list();
               require(own.size() == list.size(), "each member needs a count");
               return own;
             };
             std::vector<Group> groups;
             for (const py::handle one : given) {
               const py::tuple group = one.cast<py::tuple>();
               groups.push_back({group[0].cast<size_t>(), group[1].cast<size_t>(),
                                 counts_in(py::object(group[2])), counts_in(py::object(group[3]))});
             }
             const Insertion best = list.best_insertion(groups);
             return py::make_tuple(best.gain, best.position, best.place);
           })
      .def("in_dictionary_order",
           [](const MemberList& list) { return to_array(list.in_dictionary_order()); })
      .def("sets", [](const MemberList& list,
                      Arg positions) { return to_column(list.sets(Codes(positions).list())); })
      .def("conclusions", [](const MemberList& list, Arg positions) {
        return to_column(list.conclusions(Codes(positions).list()));
      });
  py::class_<PremiseIndex>(m, "PremiseIndex")
      .def(py::init<const MemberList&>(), py::keep_alive<1, 2>())
      .def("applying", [](const PremiseIndex& index, Arg row, Arg wanted) {
        return index.applying(to_set(row, index.width()), to_set(wanted, index.width()));
      });
}

void bind_supports(py::module_& m) {
  py::class_<Supports>(m, "Supports")
      .def(py::init([](const MemberList& list, const Rows& rows, const CountTree* tree,
                       size_t min_support) {
             require_same_attributes(list, rows);
             if (tree) same_width(tree->width, rows.width);
             return without_gil(
                 {}, [&](Poller& p) { return Supports(list, rows, tree, min_support, p); });
           }),
           py::keep_alive<1, 2>(), py::keep_alive<1, 3>(), py::keep_alive<1, 4>())
      .def("of_sets",
           [](const Supports& s, size_t begin, size_t end, Arg monitor) {
             return to_array(without_gil(monitor, &Supports::of_sets, s, begin, end));
           })
      .def("of_rules",
           [](const Supports& s, size_t begin, size_t end, Arg monitor) {
             return to_array(without_gil(monitor, &Supports::of_rules, s, begin, end));
           })
      .def("maximal", [](const Supports& s, size_t least, size_t begin, size_t end, Arg monitor) {
        return to_array(without_gil(monitor, &Supports::maximal, s, least, begin, end));
      });
  m.def("extents", [](const Rows& rows, const MemberList& list, Arg given, bool exact) {
    require_same_attributes(list, rows);
    const Codes positions(given);
    return to_column(without_gil({}, extents, rows, list, positions.list(), exact));
  });
  py::class_<ExtentOrder>(m, "ExtentOrder")
      .def(py::init([](const MemberList& list, const Rows& rows) {
             require_same_attributes(list, rows);
             return without_gil({}, [&](Poller& p) { return ExtentOrder(list, rows, p); });
           }),
           py::keep_alive<1, 2>(), py::keep_alive<1, 3>())
      .def("sorted", [](const ExtentOrder& order, Arg given, Arg given_supports, Arg monitor) {
        const Codes positions(given);
        const Codes supports(given_supports);
        return to_array(
            without_gil(monitor, &ExtentOrder::sorted, order, positions.list(), supports.list()));
      });
}

void bind_columns(py::module_& m) {
  bind_member_list(m);
  bind_supports(m);
  m.def("gather", &gather);
  m.def("hash_records", [](const py::list& parts) {
    Words hashes;
    for (size_t p = 0; p < parts.size(); p++) {
      const py::tuple part = parts[p].cast<py::tuple>();
      const Codes keys{py::object(part[0])};
      const Codes given_codes{py::object(part[1])};
      const List codes = given_codes.list();
      Words terms(keys.list().begin(), keys.list().end());
      for (Word& term : terms) term = mixed(term);
      if (p == 0) hashes.resize(codes.size());
      require(codes.size() == hashes.size(), "the parts differ in length");
      for (size_t i = 0; i < codes.size(); i++) {
        require(codes[i] < terms.size(), "a code has no key");
        hashes[i] += terms[codes[i]];
      }
    }
    Word sum = 0;
    for (Word& hash : hashes) sum += hash = mixed(hash);
    const auto* const data = reinterpret_cast<const char*>(hashes.data());
    return py::make_tuple(py::bytes(data, hashes.size() * sizeof(Word)), sum);
  });
  m.def("order_by", &order_by_keys);
  m.def("compacted", &compacted);
  m.def("tuples_of", &tuples_of);
  m.def("set_of_names", &set_of_names);
  m.def("names_in_set", &names_in_set);
  m.def("join_lines", &join_pieces);
}

}  // namespace
}  // namespace fca
