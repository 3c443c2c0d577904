#pragma once

#include <cmath>
#include <vector>

#include "core/base/range.h"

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

inline double length(Point a) {
    return std::hypot(a.x, a.y);
}

inline bool isFinite(Point a) {
    return std::isfinite(a.x) && std::isfinite(a.y);
}

/// Closed when its last point equals its first.
using Polyline = std::vector<Point>;

/// The part of the plane that is shown, and its size in pixels.
struct Viewport {
    Range x{-1, 1};
    Range y{-1, 1};
    int width = 1;
    int height = 1;

    double pixelWidth() const { return x.size() / width; }
    double pixelHeight() const { return y.size() / height; }
    bool contains(Point p) const { return x.contains(p.x) && y.contains(p.y); }

    /// Pixels count from the top left corner.
    Point toPixels(Point p) const { return {(p.x - x.low) / pixelWidth(), (y.high - p.y) / pixelHeight()}; }
    Point fromPixels(Point p) const { return {x.low + p.x * pixelWidth(), y.high - p.y * pixelHeight()}; }

    bool operator==(const Viewport&) const = default;
};

}  // namespace kktlab
