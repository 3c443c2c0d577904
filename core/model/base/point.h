#pragma once

#include <cmath>
#include <vector>

namespace kktlab {

struct Point {
    double x = 0;
    double y = 0;

    bool operator==(const Point&) const = default;
};

inline Point operator+(Point a, Point b) {
    return {a.x + b.x, a.y + b.y};
}

inline Point operator-(Point a, Point b) {
    return {a.x - b.x, a.y - b.y};
}

inline Point operator*(double factor, Point a) {
    return {factor * a.x, factor * a.y};
}

inline double dot(Point a, Point b) {
    return a.x * b.x + a.y * b.y;
}

inline double cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}

inline double length(Point a) {
    return std::hypot(a.x, a.y);
}

inline bool isFinite(Point a) {
    return std::isfinite(a.x) && std::isfinite(a.y);
}

/// Closed when its last point equals its first.
using Polyline = std::vector<Point>;

}  // namespace kktlab
