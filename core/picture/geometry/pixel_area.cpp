#include "core/picture/geometry/pixel_area.h"

#include "core/picture/geometry/witness.h"

namespace kktlab {
namespace {

/// In pixels. It bounds the error, which is some four times smaller for a smooth function.
constexpr double kMostError = 0.25;

/// In pixels. Keeps the line on which two opposite half-planes meet, whatever the rounding.
constexpr double kSlack = 1e-9;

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
    return HalfPlane{centreOf(box), (1 / steepness) * gradient, atCentre.low / steepness - kSlack,
                     error / steepness};
}

std::optional<HalfPlane> fitToCorners(Field& field, const Box& box) {
    const auto [x, y] = box;
    const std::array corners{field.value({x.low, y.low}), field.value({x.high, y.low}),
                             field.value({x.low, y.high}), field.value({x.high, y.high})};
    const auto feasible = std::ranges::count_if(corners, [](double value) { return value <= 0; });
    if (feasible == 4) return HalfPlane{centreOf(box), {1, 0}, -x.size()};
    const auto [a, b, c, d] = corners;
    const Point gradient{(b - a + d - c) / (2 * x.size()), (c - a + d - b) / (2 * y.size())};
    const double steepness = length(gradient);
    if (feasible == 0 || !std::isnormal(steepness)) return std::nullopt;
    return HalfPlane{centreOf(box), (1 / steepness) * gradient, (a + b + c + d) / 4 / steepness};
}

std::optional<double> coveredArea(const Box& pixel, std::span<const HalfPlane> halfPlanes) {
    if (halfPlanes.size() == 1) return areaBehind(halfPlanes[0], centreOf(pixel));
    const auto [x, y] = pixel;
    Polyline polygon{{x.low, y.low}, {x.high, y.low}, {x.high, y.high}, {x.low, y.high}};
    for (const HalfPlane& edge : halfPlanes) polygon = cutOff(polygon, edge);
    if (polygon.empty()) return std::nullopt;
    double area = 0;
    for (std::size_t i = 2; i < polygon.size(); ++i) {
        const Point a = polygon[i - 1] - polygon[0];
        const Point b = polygon[i] - polygon[0];
        area += cross(a, b) / 2;
    }
    return area;
}

std::optional<double> curvedArea(const Box& pixel, std::span<Field* const> curved,
                                 std::span<const HalfPlane> straight) {
    constexpr int kMostBoxes = 400;
    const auto hits = std::ranges::count(testSamples(pixel, curved, straight), true);
    if (hits > 0) return static_cast<double>(hits) / kSampleCount;
    if (!coveredArea(pixel, straight)) return std::nullopt;
    if (findWitness(curved, {-kInfinity, 0}, pixel, kMostBoxes).presence != Presence::Found)
        return std::nullopt;
    return 0;
}

std::array<Point, kSampleCount> samplesIn(const Box& box) {
    constexpr std::array kPlaces{0.125, 0.375, 0.625, 0.875};
    std::array<Point, kSampleCount> points;
    for (std::size_t i = 0; i < points.size(); ++i) {
        points[i] = {box[0].at(kPlaces[i % kPlaces.size()]), box[1].at(kPlaces[i / kPlaces.size()])};
    }
    return points;
}

std::array<bool, kSampleCount> testSamples(const Box& box, std::span<Field* const> curved,
                                           std::span<const HalfPlane> straight) {
    const std::array<Point, kSampleCount> points = samplesIn(box);
    std::array<bool, kSampleCount> feasible{};
    for (std::size_t i = 0; i < points.size(); ++i) {
        feasible[i] = std::ranges::all_of(
            straight, [&](const HalfPlane& edge) { return edge.distance(points[i]) <= 0; });
    }
    for (Field* field : curved) {
        const std::vector<double> values = field->values(points);
        for (std::size_t i = 0; i < points.size(); ++i) feasible[i] = feasible[i] && values[i] <= 0;
    }
    return feasible;
}

}  // namespace kktlab
