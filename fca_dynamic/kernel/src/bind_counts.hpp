// The Python interface of count trees.
#pragma once

#include "convert.hpp"

namespace fca {
namespace {

// Reads a `Goal` of kernel/goal.py.
Goal to_goal(Arg goal, const CountTree& tree) {
  return {goal.attr("intents").cast<bool>(), to_set(goal.attr("targets"), tree.width),
          to_thresholds(tree.min_support, goal.attr("confidence")),
          goal.attr("max_premise").cast<size_t>(), goal.attr("only_concluded").cast<size_t>()};
}

// Branches that have grown, and are not yet part of a tree.
struct Grown {
  Branches branches;
};

Grown grown(const CountTree& tree, const Rows& rows, Arg given_goal, Arg first, Arg given_edit,
            Arg monitor) {
  same_width(tree.width, rows.width);
  const Goal goal = to_goal(given_goal, tree);
  std::optional<Edit> edit;
  if (!given_edit.is_none()) {
    const py::tuple parts = given_edit.cast<py::tuple>();
    edit.emplace(Edit{parts[0].cast<const CountTree&>(), parts[1].cast<const Rows&>(),
                      parts[2].cast<const Rows&>()});
    require(edit->old.width <= tree.width, "the widths differ");
    same_width(tree.width, edit->removed.width);
    same_width(tree.width, edit->added.width);
  }
  return {without_gil(monitor, grow, tree, rows, goal, edit ? &*edit : nullptr,
                      to_set(first, tree.width))};
}

CountTree joined(const CountTree& tree, Arg parts) {
  CountTree result = tree;
  bool is_bare = tree.premises() == 0;
  for (Arg part : parts) {
    const Branches& more = part.cast<const Grown&>().branches;
    same_width(tree.width, more.size());
    if (std::exchange(is_bare, false)) {
      result.branches = more;
      continue;
    }
    more.each_unshared(Branches(), [&](size_t a) {
      if (more[a]) result.branches[a] = more[a];
    });
  }
  return result;
}

py::tuple difference(const CountTree& tree, const CountTree* old, Arg given, size_t share,
                     size_t shares, Arg monitor) {
  require(share < shares, "no such share");
  const Goal goal = to_goal(given, tree);
  auto [went, came] = without_gil(monitor, compare_trees, old, tree, goal, share, shares);
  if (goal.intents) return py::make_tuple(Sets(std::move(went)), Sets(std::move(came)));
  return py::make_tuple(std::move(went), std::move(came));
}

void bind_counts(py::module_& m) {
  py::class_<Grown>(m, "Grown");
  py::class_<CountTree>(m, "CountTree")
      .def(py::init(&plant), "rows"_a, "min_support"_a, "old"_a = py::none(),
           "floors"_a = py::tuple())
      .def_readonly("width", &CountTree::width)
      .def_readonly("min_support", &CountTree::min_support)
      .def_readonly("rows", &CountTree::rows)
      .def("__len__", &CountTree::premises)
      .def("grow", &grown)
      .def("joined", &joined)
      .def("branches", [](const CountTree& tree) { return Grown{tree.branches}; })
      .def("without_empty",
           [](const CountTree& tree, Arg dropped) {
             return without_empty(tree, to_set(dropped, tree.width));
           })
      .def("difference", &difference)
      .def("tobytes", [](const CountTree& tree) { return py::bytes(write_tree(tree)); })
      .def_static("frombytes",
                  [](size_t width, Arg data) { return read_tree(width, Bytes(data).reader()); });
  m.def("log_fisher", &log_fisher);
  m.def("significant", [](const CountTree& tree, Arg given, const std::vector<double>& levels,
                          size_t share, size_t shares, Arg monitor) {
    require(share < shares, "no such share");
    return without_gil(monitor, significant, tree, to_goal(given, tree), levels, share, shares);
  });
  m.def("search_significant",
        [](const Rows& rows, Arg goal, size_t min_support, const std::vector<double>& levels,
           size_t share, size_t shares, Arg monitor) {
          require(share < shares, "no such share");
          const Words targets = to_set(goal.attr("targets"), rows.width);
          const Thresholds thresholds = to_thresholds(min_support, goal.attr("confidence"));
          const size_t only_concluded = goal.attr("only_concluded").cast<size_t>();
          return without_gil(monitor, search_significant, rows, targets, only_concluded, thresholds,
                             levels, share, shares);
        });
}

}  // namespace
}  // namespace fca
