#include "core/picture/scene/box_figure.h"

#include <map>

#include "core/model/expression/interval.h"
#include "core/solve/methods/methods.h"
#include "core/words/narration/table.h"

namespace kktlab {
namespace {

using MarkedBox = event::BoxesMarked::Mark;
using FateOfBox = event::BoxesMarked::Fate;

Ink inkOfFate(FateOfBox fate) {
    return fate == FateOfBox::Infeasible ? Hue::Bad : fate == FateOfBox::TooHigh ? Hue::Path : Hue::Good;
}

/// On a graph a box is an interval, and reaches up from its bound.
Polyline outlineOf(const Moment& moment, const MarkedBox& mark) {
    const auto clipped = [](Range side, Range shown) {
        const Range wide = shown.scaled(2);
        return Range{std::clamp(side.low, wide.low, wide.high), std::clamp(side.high, wide.low, wide.high)};
    };
    const Problem& problem = moment.run.problem;
    const Vector low = Vector::NullaryExpr(std::ssize(mark.box), [&](Index i) { return mark.box[i].low; });
    const Vector high = Vector::NullaryExpr(low.size(), [&](Index i) { return mark.box[i].high; });
    const Point from = moment.section.frame().toPlane(low);
    const Point to = moment.section.frame().toPlane(high);
    const double floor = mark.fate == FateOfBox::Infeasible ? -kInfinity : mark.bound;
    const Range x = clipped(interval::between(from.x, to.x), moment.view.x);
    const Range y =
        clipped(low.size() == 1 ? interval::between(problem.asTyped(floor), problem.asTyped(kInfinity))
                                : interval::between(from.y, to.y),
                moment.view.y);
    return {{x.low, y.low}, {x.high, y.low}, {x.high, y.high}, {x.low, y.high}, {x.low, y.low}};
}

}  // namespace

Figure drawBoxes(const Moment& moment) {
    Figure figure;
    if (&moment.run.settings.method() != &branchAndBoundMethod() ||
        moment.run.problem.variableCount() != (moment.section.frame().isGraph() ? 1 : 2))
        return figure;
    std::map<Index, const MarkedBox*> latest;
    for (std::size_t i = 0; i <= moment.index; ++i) {
        if (const auto* boxes = moment.run.events[i].as<event::BoxesMarked>()) {
            for (const MarkedBox& mark : boxes->marks) latest[mark.id] = &mark;
        }
    }
    const Pen edge{Hue::Text, 1, Dash::Solid, 0.45};
    // In the plane the boxes tile the first one, so two sides of each are enough.
    const bool tiled = !moment.section.frame().isGraph();
    if (tiled && !latest.empty()) {
        const Polyline first = outlineOf(moment, *latest.begin()->second);
        figure.strokes.push_back({{first[2], first[3], first[4]}, edge});
    }
    std::map<FateOfBox, std::multimap<double, Point, std::greater<>>> placesByArea;
    for (const auto& [id, mark] : latest) {
        if (mark->fate == FateOfBox::Split) continue;
        const Polyline outline = outlineOf(moment, *mark);
        const Range x = interval::intersection({outline[0].x, outline[2].x}, moment.view.x);
        const Range y = interval::intersection({outline[0].y, outline[2].y}, moment.view.y);
        if (x.empty() || y.empty()) continue;
        figure.patches.push_back({outline, inkOfFate(mark->fate), mark->fate == FateOfBox::Open ? 0.4 : 0.2});
        figure.strokes.push_back({tiled ? Polyline{outline[0], outline[1], outline[2]} : outline, edge});
        if (x.size() > 70 * moment.view.pixelWidth())
            placesByArea[mark->fate].emplace(x.size() * y.size(), Point{x.centre(), y.centre()});
    }
    if (const auto* boxes = moment.event().as<event::BoxesMarked>()) {
        for (const MarkedBox& mark : boxes->marks) {
            if (mark.fate != FateOfBox::Split)
                figure.strokes.push_back({outlineOf(moment, mark), {inkOfFate(mark.fate), 2.6}});
        }
    }
    for (const auto& [fate, places] : placesByArea) {
        const char* words = fate == FateOfBox::Infeasible ? "infeasible"
                            : fate == FateOfBox::TooHigh  ? "cannot win"
                                                          : "open";
        Label label{{{strong(words, inkOfFate(fate))}}, {}, Placing::OnLine, 14};
        for (auto place = places.begin(); place != places.end() && label.anchors.size() < 4; ++place)
            label.anchors.push_back({place->second, {1, 0}});
        figure.labels.push_back(std::move(label));
    }
    return figure;
}

std::optional<Chart> boundsChart(const Recording& run, std::size_t event) {
    if (&run.settings.method() != &branchAndBoundMethod()) return std::nullopt;
    Stroke best{{}, {Hue::Run, 2.2}};
    Stroke bound{{}, {Hue::Good, 2.2}};
    Chart chart{
        {Range{0, std::max(1.0, static_cast<double>(run.iterates.back().state.iteration))}.scaled(1.06),
         "step", Ticks::Whole},
        {{}, objectiveSymbol(run.problem)}};
    for (std::size_t i = 0; i < run.iterates.size(); ++i) {
        const State& state = run.iterates[i].state;
        const auto step = static_cast<double>(state.iteration);
        const Point upper{
            step, std::isnan(state.measures[Measure::Gap]) ? kNaN : run.problem.asTyped(state.objective)};
        const Point lower{step, run.problem.asTyped(state.measures[Measure::LowerBound])};
        // The first bounds are often so far off that the rest would look like one line, once they are past.
        for (const Point p : {upper, lower}) {
            if (isFinite(p) && (10 * i >= run.iterates.size() - 1 || i >= run.iterateAt(event)))
                chart.y.range.include(p.y);
        }
        if (i > run.iterateAt(event)) continue;
        best.points.push_back(upper);
        bound.points.push_back(lower);
    }
    chart.y.range = chart.y.range.size() > 0
                        ? chart.y.range.scaled(1.5)
                        : Range::around(chart.y.range.empty() ? 0 : chart.y.range.low, 2);
    const Viewport view{chart.x.range, chart.y.range, 300, 160};
    for (const auto& [stroke, name] : {std::pair(&best, "best value"), std::pair(&bound, "bound")}) {
        chart.figure.labels.push_back({{{{name, stroke->pen.ink}}},
                                       anchorsAlong({stroke->points}, view, Placing::Beside, 0.4),
                                       Placing::Beside,
                                       12,
                                       4});
        chart.figure.strokes.push_back(std::move(*stroke));
    }
    return chart;
}

}  // namespace kktlab
