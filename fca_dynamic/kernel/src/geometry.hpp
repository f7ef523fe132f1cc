// What makes a line diagram hard to read. kernel/python/geometry.py defines each count.
#pragma once

#include <cstdint>
#include <vector>

namespace fca {

struct Point {
  int64_t x;
  int64_t y;
};

struct Edge {
  int64_t upper;
  int64_t lower;
};

struct Distances {
  int64_t touching;
  int64_t near_edge;
  int64_t near_point;
};

struct Flaws {
  int64_t crossings = 0;
  int64_t touches = 0;
  int64_t crowding = 0;
  int64_t stretch = 0;
  int64_t vectors = 0;
};

// Counts the flaws that depend on the place of `point`, or all of them if that is negative.
Flaws count_flaws(const std::vector<Point>& points, const std::vector<Edge>& edges, int64_t point,
                  Distances distances);

}  // namespace fca
