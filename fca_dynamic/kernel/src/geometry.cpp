#include "geometry.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace fca {
namespace {

struct Segment {
  Point top;
  Point bottom;

  int64_t dx() const { return bottom.x - top.x; }
  int64_t dy() const { return bottom.y - top.y; }
  int64_t squared_length() const { return dx() * dx() + dy() * dy(); }

  // The area of the parallelogram that it spans with a point. The sign tells the point's side.
  int64_t area(Point p) const { return dx() * (p.y - top.y) - dy() * (p.x - top.x); }

  bool separates_ends_of(const Segment& other) const {
    return double(area(other.top)) * double(area(other.bottom)) < 0;  // cannot overflow
  }

  bool crosses(const Segment& other) const {
    return separates_ends_of(other) & other.separates_ends_of(*this);
  }
};

// Exact for the squares of any drawing, which are far below 2^52.
int64_t root(int64_t square) { return int64_t(std::sqrt(double(square))); }

void add_points_beside(Flaws& flaws, const Segment& segment, const Point* points, size_t count,
                       Distances distances) {
  const int64_t square = segment.squared_length();
  const int64_t length = root(square);
  for (size_t i = 0; i < count; i++) {
    const Point p = points[i];
    const int64_t area = std::abs(segment.area(p));
    if (area >= distances.near_edge * length) continue;
    const int64_t along =
        segment.dx() * (p.x - segment.top.x) + segment.dy() * (p.y - segment.top.y);
    if (along <= 0 || along >= square) continue;
    flaws.crowding += distances.near_edge - area / length;
    if (area / length < distances.touching) flaws.touches++;
  }
}

void add_pair(Flaws& flaws, Point p, Point q, Distances distances) {
  const int64_t square = Segment{p, q}.squared_length();
  if (square >= distances.near_point * distances.near_point) return;
  const int64_t overlap = distances.near_point - root(square);
  flaws.crowding += overlap * overlap / distances.near_edge;
  if (root(square) < distances.touching) flaws.touches++;
}

// Counts the distinct vectors that only the own segments have, and adds the number of those that
// are no mirror images of others.
int64_t count_vectors(const std::vector<Segment>& own, const std::vector<Segment>& others) {
  int64_t count = 0;
  for (size_t i = 0; i < own.size(); i++) {
    bool has_twin = false;
    bool has_image = false;
    auto compare = [&](const Segment& other) {
      const bool is_as_high = other.dy() == own[i].dy();
      has_twin |= is_as_high & (other.dx() == own[i].dx());
      has_image |= is_as_high & (other.dx() == -own[i].dx());
    };
    for (size_t j = 0; j < i && !has_twin; j++) compare(own[j]);
    for (size_t j = 0; j < others.size() && !has_twin; j++) compare(others[j]);
    if (!has_twin) count += has_image ? 1 : 2;
  }
  return count;
}

}  // namespace

Flaws count_flaws(const std::vector<Point>& points, const std::vector<Edge>& edges, int64_t point,
                  Distances distances) {
  std::vector<Segment> own;
  std::vector<Segment> others;
  own.reserve(edges.size());
  others.reserve(edges.size());
  for (const Edge edge : edges) {
    const bool is_own = point < 0 || edge.upper == point || edge.lower == point;
    (is_own ? own : others).push_back({points[edge.upper], points[edge.lower]});
  }

  Flaws flaws;
  for (size_t i = 0; i < own.size(); i++) {
    const Segment& segment = own[i];
    for (size_t j = 0; j < i; j++) flaws.crossings += segment.crosses(own[j]);
    for (const Segment& other : others) flaws.crossings += segment.crosses(other);
    add_points_beside(flaws, segment, points.data(), points.size(), distances);
    flaws.stretch += segment.squared_length() / segment.dy();
  }
  for (const Segment& other : others) {
    const int64_t y = points[point].y;
    if (other.top.y - distances.near_edge <= y && y <= other.bottom.y + distances.near_edge)
      add_points_beside(flaws, other, &points[point], 1, distances);
  }
  for (size_t i = 0; i < points.size(); i++) {
    if (point < 0) {
      for (size_t j = 0; j < i; j++) add_pair(flaws, points[i], points[j], distances);
    } else if (int64_t(i) != point) {
      add_pair(flaws, points[i], points[point], distances);
    }
  }
  flaws.vectors = count_vectors(own, others);
  return flaws;
}

}  // namespace fca
