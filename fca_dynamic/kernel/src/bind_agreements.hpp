// The Python interface of the agreements between records.
#pragma once

#include "agreements.hpp"
#include "convert.hpp"

namespace fca {
namespace {

py::dict to_dict(const Pairs& pairs) {
  py::dict found;
  for (const auto& [agree_set, pair] : pairs)
    found[to_int(agree_set)] = py::make_tuple(pair.first, pair.second);
  return found;
}

void bind_agreements(py::module_& m) {
  py::class_<Agreements>(m, "Agreements")
      .def(py::init([](const Rows& rows, Arg given, size_t columns,
                       const std::optional<std::vector<Numbers>>& namesakes) {
        const std::vector<long> column_of = to_positions(given, columns);
        same_width(rows.width, column_of.size());
        require(columns || !namesakes, "there is no column for the names");
        return without_gil(
            {}, [&](Poller& p) { return Agreements(rows, column_of, columns, namesakes, p); });
      }))
      .def("changes",
           [](const Agreements& table, Arg given, Arg with_gaps, size_t most) {
             const Words premise = to_set(given, table.width());
             const Words gaps = to_set(with_gaps, table.width());
             return without_gil({}, &Agreements::changes, table, premise, gaps, most);
           })
      .def("strays",
           [](const Agreements& table, Arg given, Arg with_gaps, size_t column) {
             const Words premise = to_set(given, table.width());
             const Words gaps = to_set(with_gaps, table.width());
             return without_gil({}, &Agreements::strays, table, premise, gaps, column);
           })
      .def("neighbours",
           [](const Agreements& table, size_t most, Arg monitor) {
             return to_dict(without_gil(monitor, &Agreements::neighbours, table, most));
           })
      .def("refuting",
           [](const Agreements& table, const Family& family, const std::optional<Numbers>& slots,
              size_t share, size_t shares, Arg monitor) {
             same_width(table.width(), family.width);
             require(share < shares, "no such share");
             return to_dict(
                 without_gil(monitor, &Agreements::refuting, table, family, slots, share, shares));
           })
      .def("supports", [](const Agreements& table, Arg given) {
        const Words premises = to_sets(given, table.width());
        return to_list(without_gil({}, &Agreements::supports, table, premises));
      });
}

}  // namespace
}  // namespace fca
