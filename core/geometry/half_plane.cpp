#include "core/geometry/half_plane.h"

namespace kktlab {
namespace {

/// In pixels. It bounds the error, which is some four times smaller for a smooth function.
constexpr double kMostError = 0.25;

/// In pixels. Keeps the line on which two opposite half-planes meet, whatever the rounding.
constexpr double kSlack = 1e-9;

/// Across a straight edge the area grows as a parabola, a line and a parabola.
double areaBehind(const HalfPlane& edge, const Box& pixel) {
    const double narrow = std::min(std::abs(edge.normal.x), std::abs(edge.normal.y));
    const double wide = std::max(std::abs(edge.normal.x), std::abs(edge.normal.y));
    const double distance = edge.distance(centreOf(pixel));
    const double depth = std::max(0.0, (narrow + wide) / 2 - std::abs(distance));
    const double smallerPart =
        depth < narrow ? depth * depth / (2 * narrow * wide) : (depth - narrow / 2) / wide;
    return distance > 0 ? smallerPart : 1 - smallerPart;
}

Polyline cutOff(const Polyline& polygon, const HalfPlane& edge) {
    Polyline kept;
    kept.reserve(polygon.size() + 1);
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const Point a = polygon[i];
        const Point b = polygon[(i + 1) % polygon.size()];
        const double fromA = edge.distance(a);
        const double fromB = edge.distance(b);
        if (fromA <= 0) kept.push_back(a);
        if ((fromA <= 0) != (fromB <= 0)) kept.push_back(a + (fromA / (fromA - fromB)) * (b - a));
    }
    return kept;
}

}  // namespace

std::optional<HalfPlane> straighten(const Box& box, const Enclosure& enclosure, Range atCentre) {
    if (!enclosure.continuous()) return std::nullopt;
    const Point gradient = centreOf(enclosure.slopes);
    const double steepness = length(gradient);
    const double error =
        (enclosure.slopes[0].size() * box[0].size() + enclosure.slopes[1].size() * box[1].size()) / 4;
    // In a small box the bound on the distance alone would let a vanishing gradient pass.
    if (!std::isnormal(steepness) || !(error <= steepness * std::min(kMostError, box[0].size() / 8))) {
        return std::nullopt;
    }
    return HalfPlane{centreOf(box), (1 / steepness) * gradient, atCentre.low / steepness - kSlack};
}

std::optional<double> coveredArea(const Box& pixel, std::span<const HalfPlane> halfPlanes) {
    if (halfPlanes.size() == 1) return areaBehind(halfPlanes[0], pixel);
    const auto [x, y] = pixel;
    Polyline polygon{{x.low, y.low}, {x.high, y.low}, {x.high, y.high}, {x.low, y.high}};
    for (const HalfPlane& edge : halfPlanes) polygon = cutOff(polygon, edge);
    if (polygon.empty()) return std::nullopt;
    double area = 0;
    for (std::size_t i = 2; i < polygon.size(); ++i) {
        const Point a = polygon[i - 1] - polygon[0];
        const Point b = polygon[i] - polygon[0];
        area += (a.x * b.y - a.y * b.x) / 2;
    }
    return area;
}

}  // namespace kktlab
