#include <algorithm>

#include "core/model/base/tolerances.h"
#include "core/model/expression/interval_evaluator.h"
#include "core/picture/geometry/polyline.h"
#include "core/picture/scene/problem_plot.h"
#include "core/picture/space/polygon.h"
#include "core/words/narration/phrases.h"

namespace kktlab {
namespace {

/// Most of the values, without the tails that a pole or a barrier would stretch without end.
Range heightsToShow(std::vector<double> heights) {
    std::erase_if(heights, [](double height) { return !(std::abs(height) < kHuge); });
    if (heights.empty()) return {-1, 1};
    std::ranges::sort(heights);
    const Range middle{heights[heights.size() / 10], heights[heights.size() * 8 / 10]};
    if (!(middle.size() > kIterateNoise * std::abs(middle.centre())))
        return Range::around(middle.centre(), std::max(2.0, std::abs(middle.centre())));
    return Range{std::max(heights.front(), middle.low - 2 * middle.size()),
                 std::min(heights.back(), middle.high + middle.size())}
        .scaled(1.04);
}

class GraphMesher {
public:
    GraphMesher(Solid& solid, const Section& section)
        : solid_(solid),
          section_(section),
          height_(*solid.height),
          bounds_(height_.nodes()),
          units_(solid.units()) {}

    /// False if that takes more facets than a frame can draw. `coarseness` scales every tolerance.
    bool mesh(double coarseness, const StopCheck& stop) {
        constexpr std::size_t kMostFacets = 24'000;
        constexpr int kCells = 24;
        coarseness_ = coarseness;
        solid_.facets.clear();
        rim_.clear();
        const auto node = [&](int i, int j) {
            return Point{solid_.box[0].at(1.0 * i / kCells), solid_.box[1].at(1.0 * j / kCells)};
        };
        // The cells are taken in a scattered order, so that the first of them foretell the total.
        for (int count = 1; count <= kCells * kCells && !stopped(stop); ++count) {
            const int i = count * 247 % (kCells * kCells) / kCells;
            const int j = count * 247 % kCells;
            refine({node(i, j), node(i + 1, j), node(i + 1, j + 1)});
            refine({node(i, j), node(i + 1, j + 1), node(i, j + 1)});
            if (solid_.facets.size() * kCells * kCells > kMostFacets * std::max(count, 100) * 5 / 4)
                return false;
        }
        solid_.curves.push_back({chained(rim_, units_[0]), {Hue::Muted, 1.1}});
        return true;
    }

    /// `onFloorOnly` is for a barrier, which is infinite on the curve.
    void addConstraint(Index row, bool onFloorOnly, const StopCheck& stop) {
        const Viewport view{solid_.box[0], solid_.box[1], 400, 400};
        const Problem& problem = section_.problem();
        SpaceCurve onGraph{{}, {problem.ink(row), 2.6}};
        SpaceCurve onFloor{{}, {problem.ink(row), onFloorOnly ? 2 : 1.2, Dash::Solid, onFloorOnly ? 1 : 0.5}};
        SpaceLabel label{math(problem.curveName(row), problem.ink(row)), {}};
        for (const Polyline& whole : traceZeros(section_.constraint(row), view, stop).curves) {
            for (const Polyline& curve : clip(whole, view, 0)) {
                for (const Point p : subdivided(curve, view)) {
                    const Corner corner = cornerAt(p);
                    onGraph.points.push_back(isShown(corner) && !onFloorOnly ? Spot(corner.head<3>())
                                                                             : Spot::Constant(kNaN));
                    onFloor.points.emplace_back(p.x, p.y, solid_.box[2].low);
                    if (onFloor.points.size() % 25 == 10)
                        label.anchors.push_back(onGraph.points.back().allFinite() ? onGraph.points.back()
                                                                                  : onFloor.points.back());
                }
                for (SpaceCurve* line : {&onGraph, &onFloor}) line->points.emplace_back(Spot::Constant(kNaN));
            }
        }
        solid_.curves.push_back(std::move(onFloor));
        solid_.curves.push_back(std::move(onGraph));
        if (problem.constraintCount() <= 12) solid_.labels.push_back(std::move(label));
    }

private:
    using Triangle = std::array<Point, 3>;

    bool isShown(const Corner& corner) const { return solid_.box[2].contains(corner[2]); }
    static Box boxOf(Point a, Point b) { return {interval::between(a.x, b.x), interval::between(a.y, b.y)}; }

    Corner cornerAt(Point p) const {
        Corner corner = Corner::Zero();
        corner.head<2>() << p.x, p.y;
        corner[2] = corner[3] = height_(p);
        return corner;
    }

    /// It depends on the edge alone, so the triangles on both sides agree, and no crack opens.
    bool needsHalving(Point a, Point b) {
        constexpr double kShortestEdge = 1.0 / 300;
        constexpr double kFarthestFromChord = 1.0 / 700;
        const double span = length(b - a) / units_[0];
        if (span < coarseness_ * kShortestEdge) return false;
        // With a margin, since an edge on a barrier's wall has no value, but the triangle beside it has.
        Box around = boxOf(a, b);
        for (Range& side : around) side = Range::around(side.centre(), side.size() + length(b - a) / 100);
        const Enclosure enclosure = bounds_.encloseWithSlopes(around, {true, true});
        if (interval::intersection(enclosure.value, solid_.box[2]).empty()) return false;
        if (!enclosure.continuous()) return true;
        const Range rise = interval::add(interval::scale(enclosure.slopes[0], (b.x - a.x) / units_[2]),
                                         interval::scale(enclosure.slopes[1], (b.y - a.y) / units_[2]));
        const double steepness = std::hypot(interval::smallestMagnitude(enclosure.slopes[0]),
                                            interval::smallestMagnitude(enclosure.slopes[1])) *
                                 units_[0] / units_[2];
        return !(rise.size() / 4 < coarseness_ * kFarthestFromChord * std::hypot(1.0, steepness));
    }

    void refine(Triangle corners) {
        int longest = -1;
        double most = 0;
        for (int i = 0; i < 3; ++i) {
            const double span = length(corners[(i + 1) % 3] - corners[i]);
            if (span <= most || !needsHalving(corners[i], corners[(i + 1) % 3])) continue;
            longest = i;
            most = span;
        }
        // Beside an edge that stays whole, triangles may get ever thinner and no shorter.
        constexpr double kThinnest = 1e-5;
        const double twiceArea = std::abs(cross(corners[1] - corners[0], corners[2] - corners[0]));
        if (longest < 0 || twiceArea < kThinnest * units_[0] * most) return add(corners);
        std::rotate(corners.begin(), corners.begin() + longest, corners.end());
        const Point middle = 0.5 * (corners[0] + corners[1]);
        refine({corners[0], middle, corners[2]});
        refine({middle, corners[1], corners[2]});
    }

    /// Whether halving the larger change leaves most of it, as at a pole or a jump.
    bool breaksBetween(Corner a, Corner b) const {
        const double change = std::abs(b[2] - a[2]);
        if (change < units_[2] / 50) return false;
        for (int halving = 0; halving < 30; ++halving) {
            const Corner middle = cornerAt({(a[0] + b[0]) / 2, (a[1] + b[1]) / 2});
            (std::abs(middle[2] - a[2]) < std::abs(middle[2] - b[2]) ? a : b) = middle;
            if (std::abs(b[2] - a[2]) < change / 4) return false;
        }
        return true;
    }

    /// Its feasible and its infeasible part, as far as they are defined and within the box.
    void add(const Triangle& triangle) {
        const Polygon whole{cornerAt(triangle[0]), cornerAt(triangle[1]), cornerAt(triangle[2])};
        for (int i = 0; i < 3; ++i) {
            if (isShown(whole[i]) && isShown(whole[(i + 1) % 3]) &&
                breaksBetween(whole[i], whole[(i + 1) % 3]))
                return;
        }
        const Halves shown = split(whole, [&](const Corner& corner) { return isShown(corner); });
        if (shown.cut.size() == 2) rim_.push_back(shown.cut);
        Halves parts =
            solid_.plotted.kind == Reformulation::Barrier
                ? Halves{shown.inside, {}, {}}
                : split(shown.inside, [&](const Corner& corner) {
                      return std::ranges::all_of(section_.inequalities(), [&](const PlaneFunction& g) {
                          return g({corner[0], corner[1]}) <= 0;
                      });
                  });
        for (Polygon* part : {&parts.inside, &parts.outside}) {
            for (Corner& corner : *part) {
                const Point p{corner[0], corner[1]};
                const Box slopes = bounds_.encloseWithSlopes(boxOf(p, p), {true, true}).slopes;
                const Spot normal = Spot(-slopes[0].centre(), -slopes[1].centre(), 1).cwiseProduct(units_);
                if (normal.allFinite()) corner.tail<3>() = (normal / maxAbs(normal)).normalized();
            }
            lightAsWall(*part);
            if (part->size() >= 3)
                solid_.facets.push_back(
                    {std::move(*part), part == &parts.inside ? Finish::Opaque : Finish::Pale});
        }
    }

    /// The foot of a barrier's wall may lie where the graph is still flat, and would streak the whole height.
    void lightAsWall(Polygon& facet) const {
        constexpr double kSteepness = 8;
        SpaceBox extent;
        for (const Corner& corner : facet) {
            for (int axis = 0; axis < 3; ++axis) extent[axis].include(corner[axis] / units_[axis]);
        }
        if (facet.empty() || !(extent[2].size() > kSteepness * std::max(extent[0].size(), extent[1].size())))
            return;
        const Spot steepest = std::ranges::max(facet, {}, [](const Corner& corner) {
                                  return corner.segment<2>(4).norm();
                              }).tail<3>();
        for (Corner& corner : facet) corner.tail<3>() = steepest;
    }

    static Polyline subdivided(const Polyline& curve, const Viewport& view) {
        Polyline points{curve.front()};
        for (std::size_t i = 1; i < curve.size(); ++i) {
            const double parts = std::ceil(pixelLength(curve[i] - curve[i - 1], view) / 5);
            for (int part = 1; part <= parts; ++part)
                points.push_back(curve[i - 1] + part / parts * (curve[i] - curve[i - 1]));
        }
        return points;
    }

    Halves split(const Polygon& polygon, const std::function<bool(const Corner&)>& isInside) {
        return splitPolygon(polygon, isInside, [&](Corner in, Corner out) {
            for (int halving = 0; halving < 22; ++halving) {
                const Corner middle = cornerAt({(in[0] + out[0]) / 2, (in[1] + out[1]) / 2});
                (isInside(middle) && isShown(middle) ? in : out) = middle;
            }
            // A barrier's wall reaches the top nearer to the domain's edge than any sample.
            const Enclosure beyond = bounds_.enclose(boxOf({in[0], in[1]}, {out[0], out[1]}));
            if (!beyond.indeterminate && beyond.value.high == kInfinity) in[2] = in[3] = solid_.box[2].high;
            if (!beyond.indeterminate && beyond.value.low == -kInfinity) in[2] = in[3] = solid_.box[2].low;
            return in;
        });
    }

    Solid& solid_;
    const Section& section_;
    const PlaneFunction& height_;
    IntervalEvaluator bounds_;
    Spot units_;
    double coarseness_ = 1;
    std::vector<Polygon> rim_;
};

}  // namespace

Solid graphSurface(const Section& section, const Extent& extent, const PlottedFunction& plotted,
                   const StopCheck& stop) {
    const std::string name = reformulationSymbol(section.problem(), plotted.kind);
    const PlaneFunction height = section.function(plotted);
    Solid solid{
        {extent.x, extent.y}, {section.frame().names[0], section.frame().names[1], name}, height, name};
    solid.plotted = plotted;
    solid.key = RichText{} << "Graph of " << describePlotted(section.problem(), plotted);
    const int cells = height.cost() > 2000 ? 16 : 48;
    std::vector<double> heights;
    for (int i = 0; i <= cells; ++i) {
        for (int j = 0; j <= cells; ++j)
            heights.push_back(height({extent.x.at(1.0 * i / cells), extent.y.at(1.0 * j / cells)}));
    }
    Range& shown = solid.box[2];
    shown = heightsToShow(heights);
    std::erase_if(heights, [&](double each) { return !shown.contains(each); });
    solid.levels = bandLevels(std::move(heights));
    // The run belongs to no one weight's graph, so it needs room on the floor.
    if (plotted.kind != Reformulation::None) shown.low -= 0.8 * shown.size();

    GraphMesher mesher(solid, section);
    for (double coarseness = height.cost() > 2000 ? 16 : 1; !mesher.mesh(coarseness, stop);) coarseness *= 2;
    for (Index row = 0; row < std::min<Index>(section.problem().constraintCount(), 50); ++row) {
        mesher.addConstraint(
            row, plotted.kind == Reformulation::Barrier && !section.problem().isEquality(row), stop);
    }
    solid.mesh = meshOf(solid);
    return solid;
}

}  // namespace kktlab
