#include <algorithm>
#include <numbers>

#include "core/model/base/words.h"
#include "core/picture/scene/charts.h"
#include "core/words/narration/table.h"

namespace kktlab {
namespace {

/// Anything smaller is rounding noise, and is drawn at this level.
constexpr double kFloorExponent = -16;

void addDistances(std::vector<Series>& all, const Recording& run, const Judgement& target) {
    const auto add = [&](Series series, const std::function<double(const State&)>& distance) {
        series.points = exponentsOf(run, distance);
        all.push_back(std::move(series));
    };
    const std::string f = objectiveSymbol(run.problem);
    // A run may end at a saddle, and a star would call that a solution.
    const bool solves = target.global() || target.verdict == inSenseOf(run.problem, Verdict::LocalMin);
    const std::string mark = solves ? "*" : "∞";
    const std::string goal = solves ? "the solution" : "the run's limit";
    add({"value", "|" + f + " − " + f + mark + "|", "The objective's distance from its value at " + goal,
         Hue::Run, true},
        [&](const State& state) { return state.objective - target.objective; });
    add({"distance", "‖x − x" + mark + "‖", "The distance from " + goal, Hue::Text},
        [&](const State& state) { return (state.x - target.x).norm(); });
    if (!target.kkt || !target.regular || target.multipliers.size() == 0) return;
    add({"multipliers", (run.problem.equalityCount() > 0 ? "‖λ − λ" : "‖μ − μ") + mark + "‖",
         "The multipliers' distance from those of " + goal, Hue::Good},
        [&](const State& state) {
            return state.multipliers.size() == target.multipliers.size()
                       ? (state.multipliers - target.multipliers).norm()
                       : kNaN;
        });
}

Ink inkOf(Measure measure) {
    switch (measure) {
    case Measure::Gap:
    case Measure::Move:
    case Measure::Residual: return Hue::Path;
    case Measure::PrimalResidual: return {Hue::Constraint, 0};
    case Measure::Decrement: return Hue::Model;
    case Measure::Condition: return Hue::Bad;
    default: return Hue::Muted;
    }
}

}  // namespace

Polyline exponentsOf(const Recording& run, const std::function<double(const State&)>& value) {
    Polyline points;
    for (const Iterate& row : run.iterates) {
        const double size = std::abs(value(row.state));
        if (!std::isfinite(size)) continue;
        points.reserve(run.iterates.size());
        const double exponent =
            std::log2(size) * (std::numbers::ln2 / std::numbers::ln10);  // Quicker than log10.
        points.push_back({static_cast<double>(row.state.iteration), std::max(exponent, kFloorExponent)});
    }
    return points;
}

std::vector<Series> convergenceSeries(const Recording& run, const Judgement* target) {
    std::vector<Series> all;
    if (run.iterates.empty()) return all;
    if (target != nullptr) addDistances(all, run, *target);
    const Reformulation kind = run.settings.method().reformulation;
    for (const auto& [id, which] : {std::pair{"gap", Measure::Gap},
                                    {"move", Measure::Move},
                                    {"decrement", Measure::Decrement},
                                    {"primal", Measure::PrimalResidual},
                                    {"dual", Measure::DualResidual},
                                    {"residual", Measure::Residual},
                                    {"condition", Measure::Condition},
                                    {"infeasibility", Measure::Infeasibility}}) {
        const Measure measure = which;
        const MeasureName name = nameOf(measure, kind);
        all.push_back({id, name.symbol, name.meaning, inkOf(measure), false,
                       exponentsOf(run, [measure](const State& state) { return state.measures[measure]; })});
        Series& series = all.back();
        const bool varies =
            std::ranges::any_of(series.points, [](Point p) { return p.y > kFloorExponent + 3; });
        const bool inner = measure == Measure::Decrement || measure == Measure::DualResidual;
        const bool inPhaseOne = run.iterates.back().state.phase == Phase::FindingStart;
        const bool telling =
            varies &&
            (measure == Measure::Infeasibility ? inPhaseOne : !inner || kind == Reformulation::None);
        series.usual = telling && std::ranges::count(all, true, &Series::usual) < 3;
    }
    std::erase_if(all, [](const Series& series) { return series.points.empty(); });
    return all;
}

Chart convergenceChart(const Recording& run, std::vector<Series> shown,
                       const std::optional<std::vector<std::string>>& ids) {
    std::erase_if(shown, [&](const Series& series) {
        return ids ? std::ranges::count(*ids, series.id) == 0 : !series.usual;
    });
    double steps =
        run.iterates.empty() ? 1 : std::max(1.0, static_cast<double>(run.iterates.back().state.iteration));
    for (const Series& series : shown)
        steps = std::max(steps, series.points.empty() ? 0 : series.points.back().x);
    Chart chart{{Range{0, steps}.scaled(1.06), "step", Ticks::Whole}, {{}, "", Ticks::PowersOfTen}};
    for (const Series& series : shown) {
        for (const Point p : series.points) chart.y.range.include(p.y);
    }
    if (!shown.empty()) chart.y.name = shown[0].quantity;
    if (chart.y.range.empty()) chart.y.range = {-1, 1};
    chart.y.range = Range::around(chart.y.range.centre(), 1.1 * std::max(chart.y.range.size(), 2.0));
    const Viewport view{chart.x.range, chart.y.range, 300, 160};
    for (const Series& series : shown) {
        if (series.points.empty()) continue;
        const bool dense = series.points.size() > 1000;
        chart.figure.strokes.push_back({series.points, {series.ink, dense ? 1.0 : 2.0}});
        for (const Point p : steps <= 24 ? series.points : Polyline())
            chart.figure.markers.push_back({p, Symbol::Dot, 3, series.ink});
        const bool word =
            series.symbol.size() > 1 && isAsciiLetter(series.symbol[0]) && isAsciiLetter(series.symbol[1]);
        std::vector<Anchor> anchors = anchorsAlong({series.points}, view, Placing::Beside, 0.55, 24);
        anchors.push_back({series.points.front()});
        chart.figure.labels.push_back({{{{series.symbol, series.ink, word ? Face::Words : Face::Math}}},
                                       anchors,
                                       Placing::Beside,
                                       word ? 12.0 : 14.0,
                                       9});
    }
    return chart;
}

}  // namespace kktlab
