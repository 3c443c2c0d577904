#include <algorithm>

#include "core/model/base/tolerances.h"
#include "core/model/linalg/dense.h"
#include "core/picture/scene/charts.h"
#include "core/solve/methods/methods.h"
#include "core/solve/steps/dual_function.h"

namespace kktlab {
namespace {

/// How far the axis reaches around a lone point, relative to it, and around any at least.
constexpr double kLonePointReach = 1e-3;
constexpr double kLeastAxisReach = 1e-12;

/// A method's own unknowns, and its function of them.
struct Unknowns {
    std::string name;
    std::string functionName;
    std::function<Vector(const State&)> of;
    std::function<double(const Vector&)> value;
};

Chart chartOf(const Recording& run, std::size_t event, const Unknowns& unknowns) {
    std::vector<const State*> states;
    for (const Iterate& row : run.iterates) {
        const bool working = row.state.multipliers.size() > 0 || row.state.iteration > 0;
        if (working && row.state.phase == Phase::Main && states.size() < 200) states.push_back(&row.state);
    }
    if (states.empty()) states.push_back(&run.iterates.back().state);
    const Index now = run.events[event].state.iteration;
    Vector origin = Vector::Zero(1);
    Vector axis = Vector::Ones(1);
    const bool single = unknowns.of(*states[0]).size() == 1;
    if (!single) {
        const auto next = std::ranges::upper_bound(states, now, {}, &State::iteration) - states.begin();
        const auto last = std::clamp<std::ptrdiff_t>(next, 0, std::ssize(states) - 1);
        states = {states[std::max<std::ptrdiff_t>(last - 1, 0)], states[last]};
        origin = unknowns.of(*states[0]);
        axis = (unknowns.of(*states[1]) - origin).normalized();
    }
    Chart chart{{{}, single ? unknowns.name : "distance along the step in " + unknowns.name},
                {{}, unknowns.functionName}};
    for (const State* state : states) {
        const Vector u = unknowns.of(*state);
        const Point p{axis.dot(u - origin), unknowns.value(u)};
        if (!isFinite(p)) continue;
        chart.x.range.include(p.x);
        chart.y.range.include(p.y);
        chart.figure.markers.push_back({p, Symbol::Dot, state->iteration == now ? 6.0 : 3.5, Hue::Run,
                                        state->iteration <= now ? 1 : 0.3});
    }
    if (chart.x.range.empty()) return {};
    const Point end = chart.figure.markers.back().at;
    const double reach = std::max({end.x - chart.x.range.low, chart.x.range.high - end.x,
                                   single ? kLonePointReach * std::abs(end.x) : 0, kLeastAxisReach});
    chart.x.range = Range::around(end.x, 2.4 * reach);
    chart.y.range = Range::around(
        chart.y.range.centre(),
        1.5 * std::max(chart.y.range.size(), kAccumulatedNoise * std::abs(end.y) + kLeastScale));
    const int count = run.problem.tape().size() > 1000 ? 16 : 80;
    Polyline curve;
    for (int i = 0; i <= count; ++i) {
        const double at = chart.x.range.at(static_cast<double>(i) / count);
        curve.push_back({at, unknowns.value(origin + at * axis)});
    }
    chart.figure.strokes.push_back({curve, {Hue::Text, 2}});
    return chart;
}

/// Marks the optimal value, and how far from it the dual function still is.
void addGap(Chart& chart, const Recording& run, std::size_t event) {
    if (!run.outcome || run.outcome->status != Status::Converged || chart.figure.markers.empty()) return;
    const double best = run.problem.asTyped(run.outcome->objective);
    chart.figure.strokes.push_back(
        {{{chart.x.range.low, best}, {chart.x.range.high, best}}, {Hue::Good, 1.5, Dash::Dashed}});
    chart.figure.labels.push_back({{{{"optimal value", Hue::Good}}},
                                   {{{chart.x.range.at(0.8), best}, {0, 1}}},
                                   Placing::Beside,
                                   12,
                                   3});
    const Point now = std::ranges::max(chart.figure.markers, {}, &Marker::radius).at;
    const double gap = run.outcome->objective - run.events[event].state.measures[Measure::DualValue];
    if (!(gap > kAccumulatedNoise * std::abs(best))) return;
    chart.figure.strokes.push_back({{now, {now.x, best}}, {Hue::Path, 2}});
    chart.figure.labels.push_back({{{{"off by " + formatNumber(gap, 2), Hue::Path}}},
                                   {{{now.x, (now.y + best) / 2}, {1, 0}}},
                                   Placing::Beside,
                                   12,
                                   7});
}

}  // namespace

std::optional<Chart> unknownsChart(const Recording& run, std::size_t event) {
    const Method* method = &run.settings.method();
    const bool dual = method == &newtonDualMethod();
    if ((!dual && method != &newtonReducedMethod()) || run.iterates.back().state.multipliers.size() == 0)
        return std::nullopt;
    // The chart is made anew at each step, so it must be quick.
    if (run.problem.variableCount() > (dual ? 600 : 100)) return std::nullopt;
    const std::optional<AffineSet> equalities = AffineSet::of(run.problem);
    if (!equalities) return std::nullopt;
    const AffineSet& set = *equalities;
    if (dual) {
        NegatedDual function(run.problem, set, run.iterates.back().state.x);
        const double sign = run.problem.shown(1);
        Chart chart = chartOf(
            run, event,
            {"λ", "q(λ)",
             [&](const State& state) { return Vector(sign * selectEntries(state.multipliers, set.rows())); },
             [&](const Vector& lambda) { return run.problem.asTyped(-function.moveTo(sign * lambda)); }});
        addGap(chart, run, event);
        return chart;
    }
    const Matrix basis = nullSpace(set.matrix().toMatrix());
    if (basis.cols() == 0) return std::nullopt;
    const Vector origin = set.nearestPoint(Vector::Zero(basis.rows()));
    Evaluator at(run.problem);
    const auto reduced = [&](const Vector& z) {
        return at.moveTo(origin + basis * z) ? run.problem.asTyped(at.objective()) : kNaN;
    };
    return chartOf(
        run, event,
        {"z", run.problem.sense() == Sense::Minimize ? "f(x̂ + Fz)" : "objective",
         [&](const State& state) { return Vector(basis.transpose() * (state.x - origin)); }, reduced});
}

}  // namespace kktlab
