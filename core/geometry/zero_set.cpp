#include "core/geometry/zero_set.h"

#include <set>

#include "core/base/random.h"
#include "core/geometry/contours.h"
#include "core/geometry/witness.h"

namespace kktlab {
namespace {

constexpr double kMarkSpacing = 8;  ///< In pixels, between unresolved points.
constexpr double kSearchAllowance = 400'000;
constexpr int kMostBoxesPerPixel = 4000;

/// u², |u|, √u and 3u vanish just where u does, and u is quicker to trace and has less rounding noise.
PlaneFunction withoutOuterOperations(const PlaneFunction& function) {
    const NodeList& nodes = function.nodes();
    NodeId id = function.output();
    while (true) {
        const Node& node = nodes[id];
        if (node.op == Op::Abs || node.op == Op::Sqrt || (node.op == Op::FixedPower && node.constant > 0)) {
            id = node.a;
        } else if (node.op == Op::Sum && node.b == 1 && node.constant == 0 &&
                   std::isnormal(nodes.terms(node)[0].weight)) {
            id = nodes.terms(node)[0].node;
        } else {
            return id == function.output() ? function : PlaneFunction(nodes, id);
        }
    }
}

bool vanishesAtSamples(const PlaneFunction& function, const Viewport& view) {
    constexpr int kSamples = 200;
    Field field(function, view, {});
    Random random(1);
    bool anyDefined = false;
    for (int i = 0; i < kSamples; ++i) {
        const Range value =
            field.valueWithNoise({random.uniform(0, view.width), random.uniform(0, view.height)});
        if (value.empty()) continue;
        if (!value.contains(0) || !interval::isBounded(value)) return false;
        anyDefined = true;
    }
    return anyDefined;
}

bool vanishesEverywhere(const PlaneFunction& function, const Viewport& view) {
    if (IntervalEvaluator(function.nodes()).enclose({view.x, view.y}).value == Range{0, 0}) return true;
    // Close to a double zero all is noise too. An identity also holds farther out.
    const auto widened = [](Range range) {
        return Range::around(range.centre(), std::max(range.size(), 1 + std::abs(range.centre())));
    };
    return vanishesAtSamples(function, view) &&
           vanishesAtSamples(function, {widened(view.x), widened(view.y), view.width, view.height});
}

/// The pixels next to which something is drawn.
class DrawnPixels {
public:
    explicit DrawnPixels(const Viewport& grid)
        : width_(grid.width), height_(grid.height), drawn_(static_cast<std::size_t>(width_) * height_) {}

    bool has(Point p) const { return inside(p) && drawn_[indexOf(p)]; }

    void add(Point p) {
        for (const double y : {-1.0, 0.0, 1.0}) {
            for (const double x : {-1.0, 0.0, 1.0}) {
                if (const Point near = p + Point{x, y}; inside(near)) drawn_[indexOf(near)] = true;
            }
        }
    }

    void add(const Polyline& curve) {
        for (std::size_t i = 1; i < curve.size(); ++i) {
            const Point along = curve[i] - curve[i - 1];
            const int steps = 1 + static_cast<int>(2 * length(along));
            for (int step = 0; step <= steps; ++step) add(curve[i - 1] + (1.0 * step / steps) * along);
        }
    }

private:
    bool inside(Point p) const { return p.x >= 0 && p.x < width_ && p.y >= 0 && p.y < height_; }
    std::size_t indexOf(Point p) const {
        return static_cast<std::size_t>(p.y) * width_ + static_cast<std::size_t>(p.x);
    }

    int width_;
    int height_;
    std::vector<bool> drawn_;
};

/// The specks among the curves, and the zeros in suspect pixels. Pixels left in doubt become unresolved.
std::vector<Point> findPoints(Field& field, const Viewport& grid, Contours& contours) {
    const std::vector<Polyline>& curves = contours.curves[0];
    if (contours.suspects.empty() && std::ranges::none_of(curves, isSpeck)) return {};
    DrawnPixels drawn(grid);
    for (const Polyline& curve : curves) {
        if (!isSpeck(curve)) drawn.add(curve);
    }
    std::vector<Point> points;
    const auto mark = [&](Point p) {
        if (drawn.has(p)) return;
        points.push_back(p);
        drawn.add(p);
    };
    for (const Polyline& curve : curves) {
        if (isSpeck(curve)) mark(0.5 * (curve.front() + curve[curve.size() / 2]));
    }
    field.allow(kSearchAllowance);
    std::vector<Box> doubtful;
    for (const Box& pixel : contours.suspects) {
        if (field.hasStopped()) break;
        // Beside a pole the bounds say nothing, and no sign changes on this pixel's border.
        if (drawn.has(centreOf(pixel)) || field.enclose(pixel).indeterminate) continue;
        const Witness witness = findWitness(std::array{&field}, {0, 0}, pixel, kMostBoxesPerPixel);
        if (witness.presence == Presence::Found) mark(witness.at);
        if (witness.presence == Presence::Unknown) doubtful.push_back(pixel);
    }
    for (const Box& pixel : doubtful) {
        if (!drawn.has(centreOf(pixel))) contours.unresolved.push_back(pixel);
    }
    return points;
}

/// One point in each square of a regular grid that the boxes reach into.
std::vector<Point> samplesOf(const std::vector<Box>& boxes) {
    std::set<std::pair<int, int>> taken;
    std::vector<Point> samples;
    for (const Box& box : boxes) {
        const Point step{std::min(kMarkSpacing, box[0].size()), std::min(kMarkSpacing, box[1].size())};
        for (double y = box[1].low + step.y / 2; y < box[1].high; y += step.y) {
            for (double x = box[0].low + step.x / 2; x < box[0].high; x += step.x) {
                const std::pair square{static_cast<int>(x / kMarkSpacing),
                                       static_cast<int>(y / kMarkSpacing)};
                if (taken.insert(square).second) samples.push_back({x, y});
            }
        }
    }
    return samples;
}

}  // namespace

ZeroSet traceZeros(const PlaneFunction& function, const Viewport& view, const StopCheck& stop) {
    ZeroSet zeros;
    if (!isDrawable(view) || stopped(stop)) return zeros;
    zeros.everywhere = vanishesEverywhere(function, view);
    if (zeros.everywhere) return zeros;

    const PlaneFunction inner = withoutOuterOperations(function);
    const Viewport grid = offGrid(view);
    Contours contours = traceContours(inner, std::array{0.0}, grid, Rigour::Proof, stop);
    const auto visible = [&](const std::vector<Point>& pixels) {
        std::vector<Point> points;
        for (const Point p : pixels) {
            if (grid.contains(grid.fromPixels(p))) points.push_back(grid.fromPixels(p));
        }
        return points;
    };
    Field field(inner, grid, stop);
    zeros.curves = toPlane(contours.curves[0], grid);
    zeros.points = visible(findPoints(field, grid, contours));
    zeros.unresolved = visible(samplesOf(contours.unresolved));
    return zeros;
}

}  // namespace kktlab
