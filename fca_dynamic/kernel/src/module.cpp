// The compiled kernel's Python interface. The modules in kernel/python/ document each operation.
// The bindings are headers of this one unit, since each unit with pybind11 is slow to compile.
#include "bind_agreements.hpp"
#include "bind_closures.hpp"
#include "bind_columns.hpp"
#include "bind_counts.hpp"
#include "bind_geometry.hpp"
#include "bind_rows.hpp"
#include "bind_searches.hpp"
#include "bind_sets.hpp"
#include "bind_sparse_chaining.hpp"
#include "bind_text.hpp"

PYBIND11_MODULE(_compiled, m) {
  using namespace fca;
  bind_family(m);
  bind_sets(m);
  bind_rows(m);
  bind_closures(m);
  bind_searches(m);
  bind_lattice(m);
  bind_rules(m);
  bind_sparse_chaining(m);
  bind_counts(m);
  bind_columns(m);
  bind_text(m);
  bind_geometry(m);
  bind_agreements(m);
  m.def("take_work", [] { return std::exchange(thread_work, 0); });
  m.def(
      "use_instructions",
      [](int wanted) {
        level = std::clamp(wanted, 0, best_level());
        return level;
      },
      "For tests: use portable code (0), AVX2 (1) or AVX-512 (2), or the best below that the "
      "machine has. Returns the level in use.");
}
