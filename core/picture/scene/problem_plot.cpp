#include "core/picture/scene/problem_plot.h"

#include <algorithm>

#include "core/model/base/parallel.h"
#include "core/picture/geometry/line_graph.h"
#include "core/picture/geometry/polyline.h"
#include "core/words/narration/phrases.h"
#include "core/words/narration/table.h"

namespace kktlab {
namespace {

constexpr Index kMostTracedRows = 300;
constexpr Index kMostLabelledRows = 12;

void addCurves(Figure& figure, const std::vector<Polyline>& curves, Pen pen) {
    for (const Polyline& curve : curves) figure.strokes.push_back({curve, pen});
}

RichText constraintLabel(const Problem& problem, Index row) {
    return RichText{} << math(problem.curveName(row), problem.ink(row));
}

void addLevels(ProblemPlot& plot) {
    const std::vector<LevelSet>& levels = plot.contourMap.levels;
    int digits = 4;
    for (const LevelSet& set : levels) {
        while (digits < 15 && roundToDigits(set.level, digits) != roundToDigits(set.level, 15)) ++digits;
    }
    for (std::size_t i = 0; i < levels.size(); ++i) {
        addCurves(plot.figure, levels[i].curves, {Hue::Level, 1});
        const double first = 0.15 + 0.37 * static_cast<double>(i);
        plot.figure.labels.push_back({{{{formatNumber(levels[i].level, digits), Hue::Muted}}},
                                      anchorsAlong(levels[i].curves, plot.view, Placing::OnLine, first, 8),
                                      Placing::OnLine,
                                      12});
    }
}

void addConstraint(ProblemPlot& plot, const Section& section, Index row) {
    const Problem& problem = section.problem();
    const bool inFrame = !section.frame().caveat.empty();
    const ZeroSet& zeros = plot.constraints[row];
    Figure& figure = plot.figure;
    addCurves(figure, zeros.curves,
              {problem.ink(row), problem.constraintCount() > kMostLabelledRows ? 1.0 : 2.6});
    std::vector<Anchor> anchors = anchorsAlong(zeros.curves, plot.view, Placing::Beside, 0.87);
    for (const Point point : zeros.points) {
        figure.markers.push_back({point, Symbol::Dot, 5, problem.ink(row)});
        anchors.push_back({point});
    }
    for (const Point point : zeros.unresolved)
        figure.markers.push_back({point, Symbol::Square, 1.5, problem.ink(row), 0.4});
    if (problem.constraintCount() <= kMostLabelledRows) {
        figure.labels.insert(figure.labels.begin(),
                             {constraintLabel(problem, row), anchors, Placing::Beside, 17, 5});
    }
    if (zeros.everywhere && plot.remarks.size() < 4 && !inFrame) {
        plot.remarks.push_back(problem.constraintName(row) + " holds at every point");
    } else if (!zeros.unresolved.empty() && plot.remarks.size() < 4) {
        plot.remarks.push_back(problem.constraintName(row) + " is too fine to resolve where it is stippled");
    }
}

/// Beside an equality no area is feasible, but only the parts of its curve that the inequalities allow.
void addFeasibleArcs(ProblemPlot& plot, const Section& section, const std::vector<Polyline>& curves) {
    const std::vector<PlaneFunction> region = section.region();
    if (region.size() > kMostTracedRows) return;
    Polyline arcs;
    for (const Polyline& curve : curves) {
        for (std::size_t i = 1; i < curve.size(); ++i) {
            const int parts =
                1 + static_cast<int>(std::min(pixelLength(curve[i] - curve[i - 1], plot.view), 4000.0) / 2);
            for (int part = 0; part <= parts; ++part) {
                const Point p = curve[i - 1] + (1.0 * part / parts) * (curve[i] - curve[i - 1]);
                const bool allowed = std::ranges::all_of(
                    region, [&](const PlaneFunction& inequality) { return inequality(p) <= 0; });
                if (allowed || (!arcs.empty() && isFinite(arcs.back())))
                    arcs.push_back(allowed ? p : Point{kNaN, kNaN});
            }
        }
        arcs.push_back({kNaN, kNaN});
    }
    plot.figure.labels.push_back({{{{"feasible", Hue::Good}}},
                                  anchorsAlong({arcs}, plot.view, Placing::Beside, 0.55),
                                  Placing::Beside,
                                  14,
                                  10});
    plot.figure.strokes.push_back({std::move(arcs), {Hue::Good, 11, Dash::Solid, 0.3}});
}

void traceConstraints(ProblemPlot& plot, const Section& section, const StopCheck& stop,
                      const ProblemPlot& alike) {
    if (plot.sources.region == alike.sources.region) {
        plot.feasible = alike.feasible;
    } else if (!plot.sources.region.empty()) {
        plot.feasible = std::make_shared<const Coverage>(
            widenedIfThin(coverFeasibleRegion(plot.sources.region, plot.view, stop)));
    }
    const Index rows = std::min(section.problem().constraintCount(), kMostTracedRows);
    for (Index row = 0; row < rows && !stopped(stop); ++row) {
        const PlaneFunction& function = plot.sources.constraints.emplace_back(section.constraint(row));
        const bool known =
            row < std::ssize(alike.sources.constraints) && alike.sources.constraints[row] == function;
        plot.constraints.push_back(known ? alike.constraints[row] : traceZeros(function, plot.view, stop));
    }
}

void drawPlane(ProblemPlot& plot, const Section& section, const PlottedFunction& plotted,
               const std::vector<Point>& focus, const StopCheck& stop, const ProblemPlot& alike) {
    const Problem& problem = section.problem();
    const Viewport& view = plot.view;
    std::vector<Index> equalities;
    for (Index row = 0; row < problem.equalityCount(); ++row) {
        if (problem.structure(row).degree != Degree::Constant && section.frame().caveat.empty())
            equalities.push_back(row);
    }
    if (problem.inequalityCount() > 0 && equalities.empty()) plot.sources.region = section.region();
    const StopCheck sharedStop = sharedAmongThreads(stop);
    std::vector<Polyline> edge;
    // Side by side, since choosing the levels keeps only one core busy.
    parallelFor(2, [&](std::size_t task) {
        if (task == 0) {
            const PlaneFunction& function = plot.sources.levels.emplace(section.function(plotted));
            plot.contourMap = alike.sources.levels == function
                                  ? alike.contourMap
                                  : traceContourMap(function, view, {.focus = focus}, sharedStop);
            return addLevels(plot);
        }
        edge = traceDomainEdge(section.function(), view, sharedStop);
        traceConstraints(plot, section, sharedStop, alike);
        const bool barred = plotted.kind == Reformulation::Barrier && problem.inequalityCount() > 0;
        if (plot.endsAtRegion() || (edge.empty() && !barred)) return;
        if (barred) plot.sources.walls = section.region();
        plot.domain = !barred ? coverDomain(section.function(), view, sharedStop)
                      : plot.sources.walls == alike.sources.walls
                          ? alike.domain
                          : coverFeasibleRegion(plot.sources.walls, view, sharedStop);
    });
    if (plot.contourMap.flat) plot.remarks.emplace_back("The objective is constant here");
    addCurves(plot.figure, edge, {Hue::Muted, 1.5, Dash::Dashed});
    plot.figure.labels.push_back({{{{"edge of the domain", Hue::Muted}}},
                                  anchorsAlong(edge, view, Placing::OnLine, 0.3),
                                  Placing::OnLine,
                                  13});
    if (plot.feasible->widened)
        plot.remarks.emplace_back("The feasible set is too thin to see here, so it is drawn wider");
    for (Index row = 0; row < std::ssize(plot.constraints) && !stopped(stop); ++row) {
        if (problem.inequalityCount() > 0 && equalities == std::vector{row})
            addFeasibleArcs(plot, section, plot.constraints[row].curves);
        addConstraint(plot, section, row);
    }
    if (problem.constraintCount() > kMostTracedRows) {
        plot.remarks.push_back("Only the first " + std::to_string(kMostTracedRows) +
                               " constraint curves are drawn");
    }
}

void addGraphOf(ProblemPlot& plot, const PlaneFunction& function, Pen pen, std::string name,
                const StopCheck& stop) {
    const std::vector<Polyline> curves = traceGraph(function, plot.view, stop);
    addCurves(plot.figure, curves, pen);
    const auto showsPart = [&](const Polyline& curve) { return !clip(curve, plot.view, 0).empty(); };
    if (std::ranges::none_of(curves, showsPart) && !stopped(stop))
        plot.remarks.push_back("No part of the graph of " + name + " shows in this view");
    plot.figure.labels.push_back({{{math(std::move(name), pen.ink)}},
                                  anchorsAlong(curves, plot.view, Placing::Beside, 0.8),
                                  Placing::Beside,
                                  17});
}

void addFeasibleIntervals(ProblemPlot& plot, const Section& section, const StopCheck& stop) {
    const Viewport& view = plot.view;
    for (const Range interval : feasibleIntervals(section.region(), view.x, view.width, stop)) {
        const Point low{interval.low, view.y.low};
        const Point high{interval.high, view.y.low};
        plot.figure.patches.push_back(
            {{low, high, {high.x, view.y.high}, {low.x, view.y.high}}, Hue::Good, 0.1});
        plot.figure.strokes.push_back({{low, high}, {Hue::Good, 9}});
        if (section.problem().equalityCount() > 0) continue;
        plot.figure.labels.push_back(
            {{{{"feasible", Hue::Good}}}, {{0.5 * (low + high), {0, 1}}}, Placing::Beside, 14, 10});
    }
}

void drawGraph(ProblemPlot& plot, const Section& section, const PlottedFunction& plotted,
               const StopCheck& stop) {
    const Problem& problem = section.problem();
    const Viewport& view = plot.view;
    if (problem.inequalityCount() > 0) addFeasibleIntervals(plot, section, stop);
    for (Index row = 0; row < std::min(problem.constraintCount(), kMostTracedRows); ++row) {
        ZeroSet zeros;
        for (const double root : findRoots(section.constraint(row), view.x, view.width, stop)) {
            zeros.curves.push_back({{root, view.y.low}, {root, view.y.high}});
        }
        plot.constraints.push_back(std::move(zeros));
        addConstraint(plot, section, row);
    }
    addGraphOf(plot, section.function(), {Hue::Text, 2.2}, objectiveSymbol(problem), stop);
    if (plotted.kind == Reformulation::None) return;
    addGraphOf(plot, section.function(plotted), {Hue::Path, 2.2}, reformulationSymbol(problem, plotted.kind),
               stop);
}

}  // namespace

RichText describePlotted(const Problem& problem, const PlottedFunction& plotted) {
    RichText name = RichText{} << math(reformulationSymbol(problem, plotted.kind));
    if (plotted.kind == Reformulation::None) return name;
    return name << " at "
                << math(weightSymbol(plotted.kind) + " = " + formatNumber(plotted.weight, 3), Hue::Path);
}

ProblemPlot makeProblemPlot(const Section& section, const Viewport& view, const PlottedFunction& plotted,
                            const std::vector<Point>& focus, const StopCheck& stop,
                            const ProblemPlot* alike) {
    ProblemPlot plot{view, plotted};
    plot.key = RichText{} << (section.frame().isGraph() ? "Graph of " : "Level sets of ")
                          << describePlotted(section.problem(), plotted);
    if (!section.frame().caveat.empty()) plot.remarks.push_back(section.frame().caveat);
    const ProblemPlot nothing{view};
    if (section.frame().isGraph()) {
        drawGraph(plot, section, plotted, stop);
    } else {
        drawPlane(plot, section, plotted, focus, stop, alike != nullptr ? *alike : nothing);
    }
    return plot;
}

}  // namespace kktlab
