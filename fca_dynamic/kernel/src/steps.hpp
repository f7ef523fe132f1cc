// What the kernel's operations cost, in steps of about ten nanoseconds. They decide between the
// routes of an update; algorithms/runtime/costs.py has the constants of the Python side.
#pragma once

#include <cstddef>

namespace fca::steps {

// Scanning a sector: a fixed part, a part by its size, and a part by what is found. The summaries
// skip most of a large sector.
constexpr std::size_t SCAN = 8;
constexpr std::size_t SCANNED_PER_STEP = 256;
constexpr std::size_t PICKED_PER_STEP = 4;

// Merging two arrays of sets.
constexpr std::size_t MERGE = 16;
constexpr std::size_t MERGED_PER_STEP = 4;

// Extending a premise: a fixed part, and for each of its attributes a pass over a column.
constexpr std::size_t EXTENSION = 24;
constexpr std::size_t COLUMN_WORDS_PER_STEP = 16;

// Finding supersets in a chunk of sets: turning it on its side, and a part by the number of cores.
constexpr std::size_t TRANSPOSING = 64;
constexpr std::size_t CORES_PER_STEP = 4;

// The closure of a set under rules: a fixed part, and one for each group of rules that is scanned.
constexpr std::size_t CHAINING = 4;
constexpr std::size_t CHAINED_GROUP = 1;

// The closure of a set in a table.
constexpr std::size_t CLOSURE = 8;

}  // namespace fca::steps
