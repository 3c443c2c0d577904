#pragma once

#include <optional>

#include "core/geometry/field.h"

namespace kktlab {

/// The points p with normal·(p − origin) + offset ≤ 0. The normal has length 1.
struct HalfPlane {
    Point origin;
    Point normal;
    double offset = 0;

    double distance(Point p) const {
        return normal.x * (p.x - origin.x) + normal.y * (p.y - origin.y) + offset;
    }

    /// The distances of the points of `box`.
    Range distances(const Box& box) const {
        return Range::around(distance(centreOf(box)),
                             std::abs(normal.x) * box[0].size() + std::abs(normal.y) * box[1].size());
    }
};

/// The half-plane that stands in for f ≤ 0 on `box`, if the slopes show that it is off by a small part
/// of a pixel at most.
std::optional<HalfPlane> straighten(const Box& box, const Enclosure& enclosure, Range atCentre);

/// The area of the part of a pixel that lies in all the half-planes. Nothing if not even a point does.
std::optional<double> coveredArea(const Box& pixel, std::span<const HalfPlane> halfPlanes);

}  // namespace kktlab
