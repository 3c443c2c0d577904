#include "core/picture/geometry/field.h"

#include <utility>

namespace kktlab {
namespace {

constexpr double kValueCost = 0.2;  ///< As a part of an enclosure's.
constexpr double kShortFormula = 100;
constexpr double kCostBetweenPolls = 20'000;

double resolutionOf(Range range, int pixels) {
    return 2 * kEpsilon * pixels * std::max(8.0, interval::largestMagnitude(range) / range.size());
}

}  // namespace

bool isDrawable(const Viewport& view) {
    const Point pixel{view.pixelWidth(), view.pixelHeight()};
    return view.width > 0 && view.height > 0 && isFinite(pixel) && pixel.x > 0 && pixel.y > 0;
}

Viewport offGrid(const Viewport& view) {
    return {{view.x.low - 0.2718281828 * view.pixelWidth(), view.x.high + 0.1414213562 * view.pixelWidth()},
            {view.y.low - 0.1732050808 * view.pixelHeight(), view.y.high + 0.3678794412 * view.pixelHeight()},
            view.width,
            view.height};
}

std::vector<Box> tilesOf(const Viewport& view, int size) {
    const auto from = [&](double start) { return Range{start, start + size}; };
    std::vector<Box> tiles;
    for (int y = 0; y < view.height; y += size) {
        for (int x = 0; x < view.width; x += size) tiles.push_back({from(x), from(y)});
    }
    return tiles;
}

Field::Field(const PlaneFunction& function, const Viewport& view, StopCheck stop)
    : function_(&function),
      corner_{view.x.low, view.y.high},
      step_{view.pixelWidth(), -view.pixelHeight()},
      resolution_{resolutionOf(view.x, view.width), resolutionOf(view.y, view.height)},
      stop_(std::move(stop)),
      scratch_(4 * static_cast<std::size_t>(function.nodes().size())),
      intervals_(function.nodes()) {}

double Field::value(Point p) {
    spend(kValueCost);
    return function_->evaluate(toPlane(p), scratch_.data());
}

Quartet Field::values(const Quartet& x, const Quartet& y) {
    spend(2 * kValueCost);
    return function_->evaluate(corner_.x + x * step_.x, corner_.y + y * step_.y, scratch_.data());
}

std::vector<double> Field::values(std::span<const Point> points) {
    std::vector<double> result(points.size(), kNaN);
    for (std::size_t first = 0; first < points.size() && !hasStopped_; first += 4) {
        const auto at = [&](std::size_t i) { return points[std::min(first + i, points.size() - 1)]; };
        const Quartet four =
            values({at(0).x, at(1).x, at(2).x, at(3).x}, {at(0).y, at(1).y, at(2).y, at(3).y});
        std::copy_n(four.begin(), std::min<std::size_t>(4, points.size() - first), &result[first]);
    }
    return result;
}

Box Field::toPlane(const Box& box) const {
    const Point first = toPlane(Point{box[0].low, box[1].high});
    const Point last = toPlane(Point{box[0].high, box[1].low});
    return {Range{first.x, last.x}, Range{first.y, last.y}};
}

Enclosure Field::enclose(const Box& box, PoleSide side) {
    spend(0.5);
    return intervals_.enclose(toPlane(box), side);
}

Enclosure Field::encloseWithSlopes(const Box& box) {
    spend(1);
    Enclosure result = intervals_.encloseWithSlopes(toPlane(box), {box[0].size() > 0, box[1].size() > 0});
    result.slopes = {interval::scale(result.slopes[0], step_.x), interval::scale(result.slopes[1], step_.y)};
    return result;
}

Range Field::tightened(const Box& box, const Enclosure& enclosure, Range atCentre) {
    if (!enclosure.continuous()) return enclosure.value;
    const double change = (interval::largestMagnitude(enclosure.slopes[0]) * box[0].size() +
                           interval::largestMagnitude(enclosure.slopes[1]) * box[1].size()) /
                          2;
    return interval::intersection(enclosure.value, interval::add(atCentre, {-change, change}));
}

void Field::allow(double enclosures) {
    // Even the longest formula gets enough to follow a plain curve.
    constexpr double kLeastShare = 1.0 / 200;
    allowance_ = enclosures * std::clamp(kShortFormula / function_->cost(), kLeastShare, 1.0);
}

bool Field::isCostly() const {
    return function_->cost() > kShortFormula;
}

void Field::spend(double enclosures) {
    allowance_ -= enclosures;
    costUntilPoll_ -= enclosures * function_->cost();
    if (costUntilPoll_ > 0) return;
    costUntilPoll_ = kCostBetweenPolls;
    hasStopped_ = hasStopped_ || stopped(stop_);
}

}  // namespace kktlab
