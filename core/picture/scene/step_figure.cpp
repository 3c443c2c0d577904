#include <numbers>

#include "core/model/base/tolerances.h"
#include "core/model/linalg/dense.h"
#include "core/model/problem/evaluator.h"
#include "core/picture/geometry/polyline.h"
#include "core/picture/scene/run_figure.h"
#include "core/words/narration/table.h"

namespace kktlab {
namespace {

/// Where gᵀd + dᵀHd/2 has this value, for d measured from `from`. Null unless that is an ellipse of a size
/// that even steps of the angle can follow.
std::optional<Polyline> ellipseOf(const Vector& from, const Vector& gradient, const Matrix& hessian,
                                  double level, const Viewport& view) {
    constexpr double kLongestAxis = 1e5;  // In pixels, like the next.
    constexpr double kTolerance = 0.1;
    const EigenPairs pairs = symmetricEigen(hessian);
    if (!(pairs.values[0] > kCurvatureNoise * pairs.values[1])) return std::nullopt;
    const Vector toCentre =
        -pairs.vectors * (pairs.vectors.transpose() * gradient).cwiseQuotient(pairs.values);
    const double height = level - gradient.dot(toCentre) / 2;
    const auto axis = [&](Index i) {
        return std::sqrt(2 * height / pairs.values[i]) * Point{pairs.vectors(0, i), pairs.vectors(1, i)};
    };
    const double longest = std::max(pixelLength(axis(0), view), pixelLength(axis(1), view));
    if (longest <= 1) return Polyline();
    if (!(longest < kLongestAxis)) return std::nullopt;
    const int count =
        4 * (2 + static_cast<int>(std::numbers::pi / 4 * std::sqrt(longest / (2 * kTolerance))));
    const Point centre{from[0] + toCentre[0], from[1] + toCentre[1]};
    const std::array axes{axis(0), axis(1)};
    Polyline ellipse;
    for (int i = 0; i <= count; ++i) {
        const double angle = 2 * std::numbers::pi * (i % count) / count;
        ellipse.push_back(centre + std::cos(angle) * axes[0] + std::sin(angle) * axes[1]);
    }
    return ellipse;
}

/// The model's level sets through the iterate and through the end of the full step. The second one touches
/// the linearized constraints there.
void addModel(Figure& figure, const Moment& moment, const StepPlan& plan, const QuadraticModel& model) {
    const Frame& frame = moment.section.frame();
    const Vector from = frame.coordinates(frame.toPlane(plan.from));
    if (frame.isSlice ||
        maxAbs(frame.origin + frame.axes * from - plan.from) > kIterateNoise * (1 + maxAbs(plan.from)))
        return;
    const Vector gradient = frame.axes.transpose() * model.gradient;
    const Matrix hessian = restrictTo(model.hessian, frame.axes);
    Graph graph;
    std::vector<NodeId> offsets;
    std::vector<Term> terms;
    for (Index i = 0; i < from.size(); ++i) {
        offsets.push_back(graph.sum({{graph.variable(i), 1}}, -from[i]));
        terms.push_back({offsets[i], gradient[i]});
        for (Index j = 0; j <= i; ++j) {
            terms.push_back(
                {graph.binary(Op::Multiply, offsets[i], offsets[j]), hessian(i, j) / (i == j ? 2 : 1)});
        }
    }
    const NodeId output = graph.sum(std::move(terms));
    const PlaneFunction change(graph, output);
    std::vector<Polyline> curves;
    if (frame.isGraph()) {
        const bool ofObjective = plan.search && plan.search->merit != Merit::Barrier &&
                                 plan.search->merit != Merit::Penalized &&
                                 plan.search->merit != Merit::Augmented;
        const double base = ofObjective || !plan.search ? moment.place(plan.from).y
                                                        : moment.run.problem.asTyped(plan.search->start);
        curves.emplace_back();
        for (int i = 0; i <= 120; ++i) {
            const double x = moment.view.x.at(i / 120.0);
            curves[0].push_back({x, base + moment.run.problem.asTyped(change({x, 0}))});
        }
    } else {
        const double atEnd = change(frame.toPlane(plan.from + plan.direction));
        const bool touches = plan.system && !plan.system->rows.empty() && plan.from.size() == 2;
        const auto levelSet = [&](double level) {
            const auto ellipse = ellipseOf(from, gradient, hessian, level, moment.view);
            return ellipse ? clip(*ellipse, moment.view, 0.25) : traceLevel(change, level, moment.view);
        };
        for (const Polyline& curve : levelSet(0)) {
            figure.strokes.push_back({curve, {Hue::Model, 1.2, Dash::Solid, 0.7}});
        }
        curves = levelSet(touches ? atEnd : 0.75 * atEnd);
    }
    for (const Polyline& curve : curves) figure.strokes.push_back({curve, {Hue::Model, 1.8}});
    figure.labels.push_back({{{{"model", Hue::Model}}},
                             anchorsAlong(curves, moment.view, Placing::Beside, 0.3),
                             Placing::Beside,
                             14,
                             4});
}

void addLinearizedConstraints(Figure& figure, const Moment& moment, const StepPlan& plan) {
    const Section& section = moment.section;
    const Problem& problem = section.problem();
    const Point from = section.frame().toPlane(plan.from);
    Evaluator at(problem, section.frame().coordinates(from));
    for (Index row = 0; row < std::min<Index>(problem.constraintCount(), 12) && !section.frame().isGraph();
         ++row) {
        const Vector slope = at.constraintGradient(row);
        if (problem.isAffine(row) || !(slope.norm() > 0)) continue;
        const Point normal{slope[0], slope[1]};
        const Point centre{moment.view.x.centre(), moment.view.y.centre()};
        const Point offset = centre - from;
        const double value = at.constraints()[row] + normal.x * offset.x + normal.y * offset.y;
        const Point foot = centre - value / slope.squaredNorm() * normal;
        const Point along =
            withPixelLength({-normal.y, normal.x}, moment.view.width + moment.view.height, moment.view);
        const Polyline line{foot - along, foot + along};
        figure.strokes.push_back({line, {problem.ink(row), 1.6, Dash::Dashed}});
        figure.labels.push_back({RichText{} << math(problem.constraintName(row), problem.ink(row))
                                            << TextSpan{" linearized", problem.ink(row)},
                                 anchorsAlong({line}, moment.view, Placing::OnLine, 0.2), Placing::OnLine,
                                 13});
    }
}

void addRejectedTrials(Figure& figure, const Moment& moment, const LineSearchRecord& search,
                       std::size_t count) {
    const auto* rejected = moment.event().as<event::TrialRejected>();
    for (std::size_t i = 0; i < count; ++i) {
        const Trial& trial = search.trials[i];
        if (trial.result == TrialResult::Accepted) break;
        Point p = moment.place(trial.x);
        if (!std::isfinite(p.y)) p.y = moment.place(moment.event().plan->from).y;
        const bool current = rejected != nullptr && rejected->trial == i;
        figure.markers.push_back({p, Symbol::Cross, current ? 7.0 : 5.0, Hue::Bad, current ? 1 : 0.6});
        if (!current) continue;
        figure.addLabel(math("α = " + formatNumber(trial.alpha, 3), Hue::Bad), p, {1, -1}, 10);
        if (trial.via.size() > 0)
            figure.strokes.push_back({{moment.place(trial.via), p}, {Hue::Bad, 1.5, Dash::Dashed}});
    }
}

/// On a graph a step is drawn level, from where it starts.
Point tipOf(const Moment& moment, const StepPlan& plan, const Vector& x) {
    const Frame& frame = moment.section.frame();
    return frame.isGraph() ? Point{frame.toPlane(x).x, moment.place(plan.from).y} : frame.toPlane(x);
}

void addProjectionLegs(Figure& figure, const Moment& moment, const StepPlan& plan) {
    const Point from = moment.place(plan.from);
    const Event& event = moment.event();
    if (event.as<event::DirectionFound>() || event.as<event::TrialRejected>()) {
        const auto* rejected = event.as<event::TrialRejected>();
        const Trial& trial = plan.search->trials[rejected != nullptr ? rejected->trial : 0];
        return figure.addArrow(from, tipOf(moment, plan, trial.via), {Hue::Text, 2.2},
                               trial.alpha == 1 ? descentSymbol(moment.run.problem)
                               : moment.run.problem.sense() == Sense::Minimize ? "−α∇f"
                                                                               : "α∇F");
    }
    const Trial& trial = plan.search->trials.back();
    const Point corner = tipOf(moment, plan, trial.via);
    figure.addArrow(from, corner, {Hue::Run, 2.8}, "");
    if (!identical(trial.via, trial.x) || !event.as<event::StepTaken>())
        figure.addLabel(math("y", Hue::Run), corner, corner - from);
    if (event.as<event::StepTaken>() && !identical(trial.via, trial.x)) {
        figure.addArrow(corner, tipOf(moment, plan, trial.x), {Hue::Run, 2.4, Dash::Dashed}, "");
    }
}

}  // namespace

Figure drawStep(const Moment& moment, const Layers& layers) {
    Figure figure;
    const Event& event = moment.event();
    if (!event.plan || event.plan->direction.size() == 0) return figure;
    const StepPlan& plan = *event.plan;
    const bool taken = event.as<event::StepTaken>() != nullptr;
    const Merit merit = plan.search ? plan.search->merit : Merit::Objective;
    if (plan.search && !event.as<event::DirectionFound>()) {
        const auto* rejected = event.as<event::TrialRejected>();
        addRejectedTrials(figure, moment, *plan.search,
                          rejected != nullptr ? rejected->trial + 1 : plan.search->trials.size());
    }
    if (plan.search && std::isnan(plan.search->slope)) {
        addProjectionLegs(figure, moment, plan);
        return figure;
    }
    if (layers.model && plan.model && !taken) addModel(figure, moment, plan, *plan.model);
    const bool linearizes = merit == Merit::L1 || merit == Merit::Interior || merit == Merit::Residual;
    if (layers.model && linearizes && !taken) addLinearizedConstraints(figure, moment, plan);
    const Point from = moment.place(plan.from);
    const Point tip = tipOf(moment, plan, plan.from + plan.direction);
    if (!taken) {
        figure.addArrow(from, tip, {Hue::Text, 2.4}, "Δx");
    } else if (plan.search && plan.search->trials.back().alpha != 1) {
        figure.addArrow(from, tip, {Hue::Muted, 1.4, Dash::Dashed}, "");
        figure.labels.push_back({{{{"full step", Hue::Muted}}}, {{tip, tip - from}}, Placing::Beside, 13});
    }
    return figure;
}

}  // namespace kktlab
