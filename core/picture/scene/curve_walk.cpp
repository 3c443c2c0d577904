#include "core/picture/scene/curve_walk.h"

#include "core/model/base/tolerances.h"
#include "core/picture/scene/point_figure.h"
#include "core/solve/optimality/refine.h"
#include "core/words/narration/table.h"

namespace kktlab {
namespace {

/// The walk is exact to rounding, so any larger violation of another constraint is real.
constexpr double kWalkViolation = 1e-12;

CurvePlace nearestOn(const Polyline& curve, Index row, const Viewport& view, Point p) {
    CurvePlace best{row, &curve, p, kInfinity, 0};
    double along = 0;
    for (std::size_t i = 1; i < curve.size(); ++i) {
        const Point segment = curve[i] - curve[i - 1];
        const Point offset = p - curve[i - 1];
        const double size = length(segment);
        const double share =
            size > 0 ? std::clamp((offset.x * segment.x + offset.y * segment.y) / (size * size), 0.0, 1.0)
                     : 0;
        const double away = pixelLength(offset - share * segment, view);
        if (away < best.pixelsAway)
            best = {row, &curve, curve[i - 1] + share * segment, away, along + share * size};
        along += size;
    }
    return best;
}

/// Finds points by their distance along a drawn curve.
class CurveRuler {
public:
    CurveRuler(const Section& section, const CurvePlace& place)
        : section_(section), curve_(*place.curve), row_(place.row) {
        for (std::size_t i = 1; i < curve_.size(); ++i)
            marks_.push_back(marks_.back() + length(curve_[i] - curve_[i - 1]));
    }

    double total() const { return marks_.back(); }

    Point pointAt(double along) const {
        along = curve_.front() == curve_.back() ? along - total() * std::floor(along / total())
                                                : std::clamp(along, 0.0, total());
        const auto i = std::lower_bound(marks_.begin() + 1, marks_.end() - 1, along) - marks_.begin();
        const double size = marks_[i] - marks_[i - 1];
        const Point drawn = size > 0
                                ? curve_[i - 1] + (along - marks_[i - 1]) / size * (curve_[i] - curve_[i - 1])
                                : curve_[i];
        return section_.footOn(row_, drawn).value_or(drawn);
    }

private:
    const Section& section_;
    const Polyline& curve_;
    Index row_;
    std::vector<double> marks_{0};
};

}  // namespace

std::vector<CurvePlace> nearestOnCurves(const ProblemPlot& problemPlot, Point p) {
    std::vector<CurvePlace> places;
    for (Index row = 0; row < std::ssize(problemPlot.constraints); ++row) {
        std::optional<CurvePlace> best;
        for (const Polyline& curve : problemPlot.constraints[row].curves) {
            const CurvePlace place = nearestOn(curve, row, problemPlot.view, p);
            if (!best || place.pixelsAway < best->pixelsAway) best = place;
        }
        if (best) places.push_back(*best);
    }
    std::ranges::stable_sort(places, {}, &CurvePlace::pixelsAway);
    return places;
}

Point walkAlong(const Section& section, const CurvePlace& place, double along) {
    return CurveRuler(section, place).pointAt(along);
}

Chart chartAlong(const Section& section, const Viewport& view, const CurvePlace& place,
                 const std::vector<Candidate>& points) {
    const Problem& problem = section.problem();
    const int count = problem.tape().size() > 2000 ? 24 : 160;
    const CurveRuler ruler(section, place);
    Chart chart{{{0, ruler.total()}, "distance along " + problem.curveName(place.row)},
                {{}, objectiveSymbol(problem)}};
    Stroke whole{{}, {problem.ink(place.row), 1.2, Dash::Solid, 0.45}};
    Stroke feasible{{}, {problem.ink(place.row), 2.4}};
    Evaluator at(problem);
    const auto heightAt = [&](Point p) {
        return at.moveTo(section.frame().coordinates(p)) ? problem.asTyped(at.objective()) : kNaN;
    };
    Range feasibleHeights;
    for (int i = 0; i <= count; ++i) {
        const double along = chart.x.range.at(static_cast<double>(i) / count);
        const Point sample{along, heightAt(ruler.pointAt(along))};
        Vector others = at.violations();
        others[place.row] = 0;
        whole.points.push_back(sample);
        feasible.points.push_back(maxAbs(others) < kWalkViolation ? sample : Point{kNaN, kNaN});
        if (std::isfinite(sample.y)) chart.y.range.include(sample.y);
        if (isFinite(feasible.points.back())) feasibleHeights.include(sample.y);
    }
    if (feasibleHeights.size() > 0) chart.y.range = feasibleHeights.scaled(1.15);
    const Point here{place.along, heightAt(ruler.pointAt(place.along))};
    if (std::isfinite(here.y)) chart.y.range.include(here.y);
    if (chart.y.range.empty()) chart.y.range = {0, 0};
    chart.y.range = Range::around(chart.y.range.centre(),
                                  chart.y.range.size() > kIterateNoise * std::abs(chart.y.range.centre())
                                      ? 1.2 * chart.y.range.size()
                                      : 2);
    chart.figure.strokes = {std::move(whole), std::move(feasible)};
    chart.figure.markers.push_back({here, Symbol::Circle, 9, Hue::Text});
    for (const Candidate& point : points) {
        const CurvePlace on = nearestOn(*place.curve, place.row, view, section.place(point.judgement.x));
        if (on.pixelsAway > 1.5 || point.judgement.x.size() > 2) continue;
        // With both extremes asked for, a point's own value may be that of the opposite problem.
        chart.figure.markers.push_back(
            markerFor(point.judgement, {on.along, heightAt(section.place(point.judgement.x))}));
        chart.figure.markers.back().radius *= 2.0 / 3;
    }
    return chart;
}

Vector snapProbe(const Section& section, const ProblemPlot& problemPlot, const std::vector<Candidate>& points,
                 Point p, double reach) {
    const Frame& frame = section.frame();
    const Viewport& view = problemPlot.view;
    const auto pixelsTo = [&](const Vector& x) { return maxAbs(x - frame.fromPlane(p)) / view.pixelWidth(); };
    const auto nearest = std::ranges::min_element(
        points, {}, [&](const Candidate& point) { return pixelsTo(point.judgement.x); });
    if (nearest != points.end() && pixelsTo(nearest->judgement.x) <= reach) return nearest->judgement.x;

    const std::vector<CurvePlace> places = nearestOnCurves(problemPlot, p);
    if (places.empty() || places[0].pixelsAway > reach) return frame.fromPlane(p);
    Evaluator at(section.problem());
    const auto meeting = [&](const std::vector<Index>& rows, Point from) -> std::optional<Vector> {
        const auto found = findPointOn(at, rows, frame.coordinates(from), 4 * reach * view.pixelWidth());
        if (!found) return std::nullopt;
        const Vector x = frame.origin + frame.axes * *found;
        return pixelsTo(x) <= 1.2 * reach ? std::optional(x) : std::nullopt;
    };
    for (std::size_t i = 1; i < places.size() && places[i].pixelsAway <= reach; ++i) {
        if (const auto corner = meeting({places[0].row, places[i].row}, p)) return *corner;
    }
    return meeting({places[0].row}, places[0].at).value_or(frame.fromPlane(places[0].at));
}

}  // namespace kktlab
