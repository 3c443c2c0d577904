#include "core/picture/scene/point_figure.h"

#include <numbers>

#include "core/model/base/tolerances.h"
#include "core/picture/geometry/level_sets.h"
#include "core/picture/geometry/zero_set.h"
#include "core/picture/scene/run_figure.h"
#include "core/words/narration/table.h"
#include "core/words/narration/verdict.h"

namespace kktlab {
namespace {

/// Directions within this angle are drawn as parallel.
constexpr double kParallelAngle = 1e-6;

Point turnedLeft(Point a) {
    return {-a.y, a.x};
}

/// Draws what holds at one point of a plane.
class PointSketch {
public:
    PointSketch(const Section& section, const Viewport& view, const Judgement& judgement)
        : section_(section),
          view_(view),
          judgement_(judgement),
          p_(section.place(judgement.x)),
          at_(section.problem(), section.frame().coordinates(p_)),
          radius_(0.2 * std::min(view.width, view.height) * view.pixelWidth()) {}

    Figure draw(const Layers& layers) {
        if (!judgement_.hasSlopes()) return {};
        if (layers.gradients) addForces();
        if (judgement_.improving && layers.gradients)
            addImprovement(section_.frame().along(*judgement_.improving));
        if (judgement_.x.size() > 2 || !judgement_.feasible) return figure_;
        if (layers.gradients && layers.model) addGradientCone();
        if (layers.tangents && layers.model) addCriticalCone();
        if (layers.tangents && judgement_.tangentSpace.cols() == 1) {
            const Point along = 1.5 * radius_ * section_.frame().along(judgement_.tangentSpace.col(0));
            figure_.strokes.push_back({{p_ - along, p_ + along}, {Hue::Text, 1.4, Dash::Dashed}});
            figure_.labels.push_back({{{{"tangent space"}}},
                                      {{p_ + along, along}, {p_ - along, -1 * along}},
                                      Placing::Beside,
                                      13,
                                      4});
        }
        return figure_;
    }

private:
    Point gradientOf(Index row) {
        const Vector gradient = at_.constraintGradient(row);
        return {gradient[0], gradient[1]};
    }

    void addForces() {
        const Problem& problem = section_.problem();
        const Point descent{-at_.gradient()[0], -at_.gradient()[1]};
        const double scale = forceScale(at_, view_);
        const auto visible = [&](Point force) {
            return Range{4, 3.0 * view_.width}.contains(pixelLength(force, view_));
        };
        if (visible(scale * descent))
            figure_.addArrow(p_, p_ + scale * descent, {Hue::Text, 2.4}, descentSymbol(problem));
        Point sum;
        std::vector<Point> forces;
        for (const Index row :
             std::span(judgement_.active).first(std::min<std::size_t>(judgement_.active.size(), 6))) {
            const Point force = scale * judgement_.multipliers[row] * gradientOf(row);
            const std::string name = "∇" + problem.constraintName(row);
            if (visible(force)) {
                figure_.addArrow(p_, p_ + force, {problem.ink(row), 2.4}, problem.forceName(row) + name);
                forces.push_back(force);
            }
            sum = sum + force;
            if ((!visible(force) || judgement_.multipliers[row] < 0) &&
                length(gradientOf(row)) > kIterateNoise) {
                figure_.addArrow(p_, p_ + radius_ / 2 / length(gradientOf(row)) * gradientOf(row),
                                 {problem.ink(row), 1.4}, name);
            }
        }
        if (forces.size() == 2)
            figure_.strokes.push_back(
                {{p_ + forces[0], p_ + sum, p_ + forces[1]}, {Hue::Text, 1, Dash::Dotted}});
        const Point leftover = scale * descent - sum;
        if (forces.size() == 1 && !visible(leftover)) figure_.arrows.front().pen.width = 5;
        if (forces.empty() || !visible(leftover)) return;
        figure_.arrows.push_back({p_ + sum, p_ + sum + leftover, {Hue::Bad, 2, Dash::Dashed}});
        figure_.addLabel({"left over", Hue::Bad}, p_ + sum + 0.5 * leftover, sum, 5);
    }

    void addImprovement(Point direction) {
        if (!(length(direction) > 0.1)) return;
        const Point tip = p_ + 0.7 * radius_ * direction;
        figure_.arrows.insert(figure_.arrows.begin(), {p_, tip, {Hue::Good, 6, Dash::Solid, 0.6}});
        figure_.labels.push_back(
            {{{{"better", Hue::Good}}}, {{tip, turnedLeft(direction)}}, Placing::Beside, 14, 9});
    }

    /// The convex cone that the directions span: its edges, and the sectors between neighbours.
    void addCone(const std::vector<Point>& directions, double radius, Ink ink, const std::string& name) {
        std::vector<double> angles;
        angles.reserve(directions.size());
        for (const Point direction : directions) angles.push_back(std::atan2(direction.y, direction.x));
        std::ranges::sort(angles);
        const auto rim = [&](double angle) { return p_ + radius * Point{std::cos(angle), std::sin(angle)}; };
        Label label{{{{name, ink}}}, {}, Placing::Beside, 13, 4};
        for (std::size_t i = 0; i < angles.size(); ++i) {
            const double gap = i + 1 < angles.size() ? angles[i + 1] - angles[i]
                                                     : angles[0] + 2 * std::numbers::pi - angles[i];
            const bool spanned = gap > kParallelAngle && gap < std::numbers::pi - kParallelAngle;
            Patch sector{{p_}, ink, 0.16};
            for (int step = 0; step <= 24; ++step) sector.outline.push_back(rim(angles[i] + gap * step / 24));
            if (spanned) figure_.patches.push_back(std::move(sector));
            const Point edge = rim(angles[i] + (spanned ? 0.3 * gap : 0));
            if (label.anchors.size() < 2) label.anchors.push_back({edge, edge - p_});
        }
        if (figure_.patches.empty() || ink.hue == Hue::Model) {
            for (const double angle : angles)
                figure_.strokes.push_back({{p_, rim(angle)}, {ink, 8, Dash::Solid, 0.22}});
        }
        figure_.labels.push_back(std::move(label));
    }

    void addGradientCone() {
        std::vector<Point> directions;
        for (const Index row : judgement_.active) {
            if (!(length(gradientOf(row)) > kIterateNoise)) continue;
            directions.push_back(gradientOf(row));
            if (section_.problem().isEquality(row)) directions.push_back(-1 * gradientOf(row));
        }
        const bool onlyEqualities = std::ssize(judgement_.active) == section_.problem().equalityCount();
        addCone(directions, 1.3 * radius_, Hue::Path,
                onlyEqualities ? "span of the gradients" : "cone of the gradients");
    }

    /// It differs from the tangent space only where an active inequality has no multiplier.
    void addCriticalCone() {
        if (judgement_.weak.empty()) return;
        const auto allowed = [&](Point direction) {
            return std::ranges::all_of(judgement_.active, [&](Index row) {
                const double slope =
                    dot(gradientOf(row), direction) / (length(gradientOf(row)) * length(direction));
                return slope < kParallelAngle &&
                       (slope > -kParallelAngle || std::ranges::count(judgement_.weak, row) > 0);
            });
        };
        std::vector<Point> directions;
        for (const Index row : judgement_.active) {
            const Point normal = gradientOf(row);
            for (const Point direction : {turnedLeft(normal), -1 * turnedLeft(normal), -1 * normal}) {
                if (allowed(direction)) directions.push_back(direction);
            }
        }
        addCone(directions, 1.1 * radius_, Hue::Model, "critical cone");
    }

    const Section& section_;
    const Viewport& view_;
    const Judgement& judgement_;
    Point p_;
    Evaluator at_;
    double radius_;
    Figure figure_;
};

Figure drawOnGraph(const Section& section, const Viewport& view, const Judgement& judgement) {
    Figure figure = drawGradients(section, view, judgement.x, {}, {});
    const Point p = section.place(judgement.x);
    if (!judgement.improving) return figure;
    figure.addArrow(p, p + withPixelLength(section.frame().along(*judgement.improving), 70, view),
                    {Hue::Good, 4}, "");
    figure.addLabel({"better", Hue::Good}, figure.arrows.back().to, {0, 1});
    return figure;
}

}  // namespace

Figure drawJudgement(const Section& section, const Viewport& view, const Judgement& judgement,
                     const Layers& layers, const StopCheck& stop) {
    if (section.frame().isGraph()) return drawOnGraph(section, view, judgement);
    Figure figure = PointSketch(section, view, judgement).draw(layers);
    const double level = section.problem().asTyped(judgement.objective);
    if (!std::isfinite(level)) return figure;
    const std::vector<Polyline> curves = traceLevel(section.function(), level, view, stop);
    if (stopped(stop)) return figure;
    for (const Polyline& curve : curves)
        figure.strokes.insert(figure.strokes.begin(), {curve, {Hue::Text, 1.6, Dash::Solid, 0.75}});
    figure.labels.push_back(
        {RichText{} << math(objectiveSymbol(section.problem())) << " = " << withoutNoise(level),
         anchorsAlong(curves, view, Placing::Beside, 0.3), Placing::Beside, 13});
    return figure;
}

Marker markerFor(const Judgement& judgement, Point at) {
    if (judgement.global()) return {at, Symbol::Star, 12, Hue::Star};
    const Verdict verdict = judgement.verdict;
    const Symbol symbol = !judgement.regular             ? Symbol::Square
                          : verdict == Verdict::LocalMin ? Symbol::TriangleDown
                          : verdict == Verdict::LocalMax ? Symbol::TriangleUp
                          : verdict == Verdict::Saddle   ? Symbol::Diamond
                                                         : Symbol::Dot;
    return {at, symbol, 7.5, kindOf(judgement).ink};
}

Figure drawKktPoints(const Section& section, const std::vector<Candidate>& points) {
    Figure figure;
    for (const Candidate& point : points) {
        TextSpan name = roleOf(point.judgement);
        if (!point.continuum.empty()) name.text += ", one of a continuum";
        for (const Vector& sample : point.continuum)
            figure.markers.push_back({section.place(sample), Symbol::Dot, 3, name.ink});
        const Point p = section.place(point.judgement.x);
        figure.markers.push_back(markerFor(point.judgement, p));
        if (points.size() <= 12)
            figure.labels.push_back({{{std::move(name)}}, {{p, {1, -1}}}, Placing::Beside, 14, 12});
    }
    return figure;
}

Figure drawRelaxation(const Section& section, const Viewport& view, const Sensitivity& sensitivity,
                      const StopCheck& stop) {
    const Problem& problem = section.problem();
    const Index row = sensitivity.row;
    const Problem shifted = withShiftedConstraint(problem, row, sensitivity.shift);
    const std::vector<Polyline> curves =
        traceZeros({shifted.tape(), shifted.tape().output(1 + row)}, view, stop).curves;
    Figure figure;
    for (const Polyline& curve : curves)
        figure.strokes.push_back({curve, {problem.ink(row), 2.6, Dash::Dashed}});
    const RichText name = RichText{} << math(problem.constraintName(row), problem.ink(row));
    figure.labels.push_back(
        {name << (problem.isNamed(row)
                      ? TextSpan{describeShift(problem, row, sensitivity.shift), problem.ink(row)}
                      : math(" = " + formatNumber(sensitivity.shift), problem.ink(row))),
         anchorsAlong(curves, view, Placing::Beside, 0.7), Placing::Beside, 17, 5});
    Stroke way{{}, {Hue::Run, 2.4}};
    for (const Sensitivity::Sample& sample : sensitivity.samples)
        way.points.push_back(section.place(sample.x));
    figure.strokes.push_back(std::move(way));
    // A star is for the answer. What is followed from it may be only a local solution.
    const Point base = section.place(sensitivity.base.x);
    figure.markers.push_back(sensitivity.base.global() ? Marker{base, Symbol::Star, 10, Hue::Star}
                                                       : Marker{base, Symbol::Dot, 7, Hue::Run, 0.45});
    if (const auto* reached = sensitivity.reached()) {
        figure.markers.push_back({section.place(reached->x), Symbol::Dot, 7, Hue::Run});
        figure.addLabel(
            math(objectiveSymbol(problem) + " = " +
                     formatNumber(withoutNoise(problem.asTyped(reached->objective), 1, kIterateNoise)),
                 Hue::Run),
            section.place(reached->x), {1, 1}, 14);
    }
    return figure;
}

}  // namespace kktlab
