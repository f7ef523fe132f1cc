// The Python interface of the rows of a table.
#pragma once

#include "convert.hpp"

namespace fca {
namespace {

RowsPtr edited(const Rows& rows, const Rows::Changes& changes) {
  return std::make_shared<Rows>(
      without_gil({}, [&](Poller& p) { return rows.edited(changes, p); }));
}

// Appends some lists, which it uses up.
RowsPtr appended(const Rows& rows, Lists& lists) {
  return std::make_shared<Rows>(
      without_gil({}, [&](Poller& p) { return rows.appended(std::move(lists), p); }));
}

RowsPtr rows_from_bytes(size_t width, Arg data) {
  const Bytes bytes(data);
  Lists lists;
  for (ByteReader reader = bytes.reader(); !reader.done();) reader.list(width, lists);
  return appended(Rows(width), lists);
}

RowsPtr rows_from_codes(size_t width, Arg given_codes, Arg given_ends, Arg given_positions) {
  const Codes codes(given_codes);
  const Codes ends(given_ends);
  const std::vector<long> positions = to_positions(given_positions, width);
  return std::make_shared<Rows>(without_gil({}, [&](Poller& p) {
    return Rows::from_codes(width, codes.list(), ends.list(), positions, p);
  }));
}

// A column of codes, with the attributes of each code.
struct LabelledColumn {
  static constexpr Number NONE = UINT32_MAX;

  Codes codes;
  Lists labels{};
  // If no code has several attributes, the one of each or `NONE`. That is read without a branch.
  Numbers only_labels{};

  // Writes the attributes of a row, and returns their end.
  Number* write(size_t row, Number* out) const {
    const Number code = codes.list().begin()[row];
    if (only_labels.empty()) return std::copy(labels[code].begin(), labels[code].end(), out);
    *out = only_labels[code];
    return out + (*out != NONE);
  }
};

// Returns the rows from `begin` up to `end`, of which none has more than `most` labels.
Lists rows_of_labels(const std::vector<LabelledColumn>& columns, size_t most, size_t begin,
                     size_t end) {
  for (const LabelledColumn& column : columns) {
    const Number* const codes = column.codes.list().begin();
    const Number highest = std::accumulate(codes + begin, codes + end, Number(0),
                                           [](Number a, Number b) { return std::max(a, b); });
    require(highest < column.labels.size(), "a code has no labels");
  }
  Lists lists;
  lists.reserve(end - begin, (end - begin) * std::min<size_t>(columns.size(), WORD_BITS));
  Numbers row(most + 1);
  for (size_t i = begin; i < end; i++) {
    Number* stop = row.data();
    for (const LabelledColumn& column : columns) stop = column.write(i, stop);
    lists.push_unsorted({row.data(), stop});
  }
  return lists;
}

// It makes one block at a time, so that the rows are never held twice.
RowsPtr rows_from_columns(size_t width, size_t length, Arg given) {
  std::vector<LabelledColumn> columns;
  size_t most = 0;
  for (Arg pair : given) {
    const py::tuple parts = pair.cast<py::tuple>();
    LabelledColumn& column = columns.emplace_back(LabelledColumn{Codes(py::object(parts[0]))});
    same_width(column.codes.list().size(), length);
    size_t longest = 0;
    for (Arg attributes : py::object(parts[1])) {
      for (Arg a : attributes) column.labels.add(attribute(a.cast<size_t>(), width));
      column.labels.end_list();
      const List own = column.labels[column.labels.size() - 1];
      longest = std::max(longest, own.size());
      column.only_labels.push_back(own.size() ? *own.begin() : LabelledColumn::NONE);
    }
    if (longest > 1) column.only_labels.clear();
    most += longest;
  }
  return std::make_shared<Rows>(without_gil({}, [&](Poller& poller) {
    Rows rows(width);
    while (rows.slots() < length) {
      const size_t end = std::min(length, rows.slots() + Rows::BLOCK_SLOTS);
      rows = rows.appended(rows_of_labels(columns, most, rows.slots(), end), poller);
    }
    return rows;
  }));
}

void bind_rows(py::module_& m) {
  py::class_<Rows, RowsPtr>(m, "Rows")
      .def(py::init([](size_t width, Arg rows) {
        const Rows empty(width);
        Rows::Changes changes;
        Words row(empty.words);
        for (Arg number : rows) {
          read_int(number, width, row.data());
          changes.add(changes.slots.size(), row.data(), row.size());
        }
        return edited(empty, changes);
      }))
      .def_static("frombytes", &rows_from_bytes)
      .def_static("fromcodes", &rows_from_codes)
      .def_static("fromcolumns", &rows_from_columns)
      .def("tobytes",
           [](const Rows& r) {
             std::string bytes;
             r.each_slot([&](size_t slot) { write_list(bytes, r.list(slot)); });
             return py::bytes(bytes);
           })
      .def("resized",
           [](const Rows& r, size_t width) {
             return std::make_shared<Rows>(
                 without_gil({}, [&](Poller& p) { return r.resized(width, p); }));
           })
      .def("without_empty",
           [](const Rows& r, Arg given) {
             const Words dropped = to_set(given, r.width);
             return std::make_shared<Rows>(
                 without_gil({}, [&](Poller& p) { return r.without_empty(dropped, p); }));
           })
      .def("hashes",
           [](const Rows& r, Arg given) {
             const Codes keys(given);
             same_width(r.width, keys.list().size());
             return to_array(r.hashes(keys.list()));
           })
      .def("with_negation",
           [](const Rows& r, size_t source, size_t place) {
             attribute(source, r.width);
             attribute(place, r.width + 1);
             return std::make_shared<Rows>(
                 without_gil({}, [&](Poller& p) { return r.with_negation(source, place, p); }));
           })
      .def("with_negations",
           [](const Rows& r, const std::vector<size_t>& sources, size_t place) {
             for (const size_t source : sources) attribute(source, r.width);
             attribute(place, r.width + 1);
             return std::make_shared<Rows>(
                 without_gil({}, [&](Poller& p) { return r.with_negations(sources, place, p); }));
           })
      .def("renumber",
           [](const Rows& r, Arg given, size_t width) {
             const std::vector<long> positions = to_positions(given, width);
             same_width(r.width, positions.size());
             Lists lists;
             r.each_slot([&](size_t slot) { lists.push(r.list(slot)); });
             return std::make_shared<Rows>(without_gil({}, [&](Poller& p) {
               return Rows::from_codes(width, lists.items(), lists.ends(), positions, p);
             }));
           })
      .def("appended",
           [](const Rows& r, const Rows& more) {
             same_width(r.width, more.width);
             if (r.slots() % Rows::BLOCK_SLOTS == 0 && more.size() == more.slots())
               return std::make_shared<Rows>(r.with_blocks_of(more));
             Lists lists;
             more.each_slot([&](size_t slot) { lists.push(more.list(slot)); });
             return appended(r, lists);
           })
      .def("take",
           [](const Rows& r, Arg slots) {
             Lists lists;
             for (Arg slot : slots) {
               require(r.filled(slot.cast<size_t>()), "no such row");
               lists.push(r.list(slot.cast<size_t>()));
             }
             return appended(Rows(r.width), lists);
           })
      .def("slots_between", [](const Rows& r, size_t begin,
                               size_t end) { return to_list(r.slots_between(begin, end)); })
      .def("attributes",
           [](const Rows& r, size_t least) {
             Words set(r.words);
             for (size_t a = 0; a < r.width; a++)
               if (r.count(a) >= least) set[a / WORD_BITS] |= bit(a);
             return to_int(set);
           })
      .def("companions",
           [](const Rows& r, Arg given, size_t least) {
             require(least > 0, "companions need a support");
             Words set = to_set(given, r.width);
             Numbers buffer;
             const Numbers found = r.companions(list_of(r.words, set.data(), buffer), least);
             set.assign(r.words, 0);
             toggle_each(found, set.data());
             return to_int(set);
           })
      .def_readonly("width", &Rows::width)
      .def_property_readonly("slots", &Rows::slots)
      .def_property_readonly("crosses", &Rows::crosses)
      .def("__len__", &Rows::size)
      .def("row",
           [](const Rows& r, size_t slot) {
             require(r.filled(slot), "no such row");
             Words row(r.words);
             r.read(AnyWidth{r.words}, slot, row.data());
             return to_int(row);
           })
      .def("common",
           [](const Rows& r, const py::list& slots) {
             const AnyWidth w{r.words};
             Set common(w, everything(r.width).data());
             Words row(r.words);
             for (Arg given : slots) {
               const size_t slot = given.cast<size_t>();
               require(r.filled(slot), "no such row");
               r.read(w, slot, row.data());
               common.intersect(row.data());
             }
             return to_int(common, r.words);
           })
      .def("tolist",
           [](const Rows& r) {
             py::list rows;
             r.each_row(AnyWidth{r.words},
                        [&](const Word* row) { rows.append(to_int(row, r.words)); });
             return rows;
           })
      .def("edited",
           [](const Rows& r, const py::dict& given) {
             py::list slots(given);
             if (PyList_Sort(slots.ptr())) throw py::error_already_set();
             Rows::Changes changes;
             for (Arg slot : slots) {
               const py::object row = given[slot];
               changes.add(slot.cast<size_t>(),
                           row.is_none() ? nullptr : to_set(row, r.width).data(), r.words);
             }
             return edited(r, changes);
           })
      .def("counts",
           [](const Rows& r, Arg attributes) {
             py::list counts;
             each(AnyWidth{r.words}, to_set(attributes, r.width).data(),
                  [&](size_t a) { counts.append(r.count(a)); });
             return counts;
           })
      .def("counts_between",
           [](const Rows& r, Arg premise, Arg attributes, Arg given_cuts) {
             std::vector<size_t> cuts;
             for (Arg cut : given_cuts) cuts.push_back(cut.cast<size_t>());
             const Words extent = r.extent(to_set(premise, r.width).data());
             py::list counts;
             each(AnyWidth{r.words}, to_set(attributes, r.width).data(),
                  [&](size_t a) { counts.append(to_list(r.counts_between(extent, a, cuts))); });
             return counts;
           })
      .def("close",
           [](const Rows& r, Arg set) { return to_int(r.close(to_set(set, r.width).data())); })
      .def("meets_above",
           [](const Rows& r) {
             py::list meets;
             r.each_slot([&](size_t slot) {
               Numbers meet(r.list(slot).begin(), r.list(slot).end());
               const bool has_other = r.close(meet, slot);
               Words set = has_other ? Words(r.words) : everything(r.width);
               if (has_other) toggle_each(meet, set.data());
               meets.append(to_int(set));
               if (PyErr_CheckSignals()) throw py::error_already_set();
             });
             return meets;
           })
      .def("extent",
           [](const Rows& r, Arg set) { return to_int(r.extent(to_set(set, r.width).data())); })
      .def(
          "having",
          [](const Rows& r, Arg set, Arg unless) {
            Words extent = r.extent(to_set(set, r.width).data());
            if (!unless.is_none()) {
              const Words others = r.extent(to_set(unless, r.width).data());
              for (size_t i = 0; i < extent.size(); i++) extent[i] &= ~others[i];
            }
            py::list slots;
            each(AnyWidth{extent.size()}, extent.data(), [&](size_t slot) { slots.append(slot); });
            return slots;
          },
          "attributes"_a, "unless"_a = py::none())
      .def("supports",
           [](const Rows& r, Arg premises) {
             const Words sets = to_sets(premises, r.width);
             return to_list(without_gil({}, [&](Poller& p) { return supports(r, sets, p); }));
           })
      .def("supported",
           [](const Rows& r, const Family& f, size_t floor) {
             same_width(r.width, f.width);
             return without_gil({}, [&](Poller& p) { return supported(r, f, floor, p); });
           })
      .def("frequent",
           [](const Rows& r, const Sets& s, size_t floor) {
             if (s.width != r.width) checked_pairs(s, r.width);
             return Sets(without_gil({}, [&](Poller& p) { return supported(r, s, floor, p); }));
           })
      .def("confident",
           [](const Rows& r, const Family& f, size_t min_support, Arg confidence) {
             same_width(r.width, f.width);
             const Thresholds thresholds = to_thresholds(min_support, confidence);
             return without_gil({}, [&](Poller& p) { return confident(r, f, thresholds, p); });
           })
      .def("witnessed", [](const Rows& r, const Family& f, Arg below) {
        same_width(r.width, f.width);
        const Words table = to_table(below, r.width);
        return without_gil({}, [&](Poller& p) { return witnessed(r, f, table, p); });
      });
}

}  // namespace
}  // namespace fca
