#pragma once

#include <optional>

#include "core/picture/geometry/field.h"

namespace kktlab {

/// The points p with normal·(p − origin) + offset ≤ 0. The normal has length 1.
struct HalfPlane {
    Point origin;
    Point normal;
    double offset = 0;
    double error = 0;  ///< How far off the edge that it stands in for may be.

    double distance(Point p) const {
        return normal.x * (p.x - origin.x) + normal.y * (p.y - origin.y) + offset;
    }

    /// Holds the distances of the points of `box` from the true edge.
    Range distances(const Box& box) const {
        return Range::around(distance(centreOf(box)), std::abs(normal.x) * box[0].size() +
                                                          std::abs(normal.y) * box[1].size() + 2 * error);
    }
};

/// Of the pixel with this centre, if any. Across a straight edge it grows as a parabola, a line and a
/// parabola.
inline std::optional<double> areaBehind(const HalfPlane& edge, Point centre) {
    const double narrow = std::min(std::abs(edge.normal.x), std::abs(edge.normal.y));
    const double wide = std::max(std::abs(edge.normal.x), std::abs(edge.normal.y));
    const double distance = edge.distance(centre);
    const double depth = std::max(0.0, (narrow + wide) / 2 - std::abs(distance));
    if (depth == 0 && distance > 0) return std::nullopt;
    const double smallerPart =
        depth < narrow ? depth * depth / (2 * narrow * wide) : (depth - narrow / 2) / wide;
    return distance > 0 ? smallerPart : 1 - smallerPart;
}

/// The half-plane that stands in for f ≤ 0 on `box`, if the slopes show that it is off by a small part
/// of a pixel at most.
std::optional<HalfPlane> straighten(const Box& box, const Enclosure& enclosure, Range atCentre);

/// The same with no such promise, from the values at the corners. Nothing if no corner is feasible or one is
/// undefined.
std::optional<HalfPlane> fitToCorners(Field& field, const Box& box);

/// The area of the part of a pixel that lies in all the half-planes. Nothing if not even a point does.
std::optional<double> coveredArea(const Box& pixel, std::span<const HalfPlane> halfPlanes);

/// The same where some constraints are not straight even within the pixel.
std::optional<double> curvedArea(const Box& pixel, std::span<Field* const> curved,
                                 std::span<const HalfPlane> straight);

inline constexpr std::size_t kSampleCount = 16;

/// A grid of 4 × 4 points, and which of them meet all the constraints.
std::array<Point, kSampleCount> samplesIn(const Box& box);
std::array<bool, kSampleCount> testSamples(const Box& box, std::span<Field* const> curved,
                                           std::span<const HalfPlane> straight);

}  // namespace kktlab
