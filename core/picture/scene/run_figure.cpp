#include "core/picture/scene/run_figure.h"

#include "core/picture/scene/box_figure.h"
#include "core/picture/scene/point_figure.h"
#include "core/words/narration/phrases.h"
#include "core/words/narration/table.h"
#include "core/words/narration/verdict.h"

namespace kktlab {
namespace {

constexpr std::size_t kMostDots = 400;

/// Iterates `first` to `last` with a dot on each, leaving out what would not move by a pixel.
void addIterates(Figure& figure, const Moment& moment, std::size_t first, std::size_t last, double opacity,
                 Ink ink) {
    const std::vector<Iterate>& rows = moment.run.iterates;
    const bool graph = moment.section.frame().isGraph();
    Stroke route{{moment.place(rows[first].state.x)}, {ink, 2.6, Dash::Solid, opacity}};
    Stroke legs{{}, {ink, 1.5, Dash::Dashed, opacity}};
    Stroke jumps{{}, {Hue::Muted, 1.6, Dash::Dotted, opacity}};
    Point drawn = route.points[0];
    std::size_t dots = 0;
    // Where a long run creeps, the stride grows until a step is about a pixel.
    for (std::size_t i = first + 1, stride = 1; i <= last;
         i = i == last ? i + 1 : std::min(i + stride, last)) {
        const Point p = moment.place(rows[i].state.x);
        const double moved = pixelLength(p - drawn, moment.view);
        const bool twoLegs = rows[i].via.size() > 0 && rows[i].via != rows[i].state.x;
        stride = moved < 1 && last - first > 1000 ? std::min(2 * stride, (last - first) / 200)
                 : moved > 2                      ? 1
                                                  : stride;
        if (moved < 1 && i < last && !(twoLegs && i == first + 1)) continue;
        if (rows[i].restarted) {
            jumps.points.insert(jumps.points.end(), {drawn, p, {kNaN, kNaN}});
            route.points.push_back({kNaN, kNaN});
            const auto* jump = moment.run.events[moment.run.eventAt(i)].as<event::StepTaken>();
            if (jump == nullptr || jump->kind == StepKind::Restart) figure.addLabel({"restart", Hue::Bad}, p);
            if (jump != nullptr && jump->kind == StepKind::ToOptimizer)
                figure.addLabel({"by the proof", Hue::Good}, p);
        }
        if (twoLegs && dots < kMostDots) {
            const Point corner = moment.place(rows[i].via);
            route.points.insert(route.points.end(), {drawn, corner, {kNaN, kNaN}});
            legs.points.insert(legs.points.end(), {corner, p, {kNaN, kNaN}});
        }
        for (int part = 1; part < 16 && moment.bends && !twoLegs && !rows[i].restarted && moved > 12;
             ++part) {
            route.points.push_back(
                moment.place(rows[i - 1].state.x + part / 16.0 * (rows[i].state.x - rows[i - 1].state.x)));
        }
        route.points.push_back(p);
        if (moved > 3 && ++dots < kMostDots) figure.markers.push_back({p, Symbol::Dot, 4, ink, opacity});
        drawn = p;
    }
    if (!legs.points.empty() || graph || route.points.size() > 2000)
        route.pen.width = route.points.size() > 2000 ? 1 : 1.8;
    for (Stroke* stroke : {&legs, &jumps, &route}) figure.strokes.push_back(std::move(*stroke));
}

void addMinimizers(Figure& figure, const Moment& moment) {
    const State& now = moment.event().state;
    Point drawn{kInfinity, kInfinity};
    for (const State& minimizer : moment.run.minimizers) {
        const bool reached =
            moment.event().as<event::SubproblemSolved>() || moment.event().as<event::Finished>();
        if (minimizer.outer > now.outer || (minimizer.outer == now.outer && !reached)) break;
        const Point p = moment.place(minimizer.x);
        if (pixelLength(p - drawn, moment.view) < 5) continue;
        figure.markers.push_back({p, Symbol::Diamond, 6.5, Hue::Path});
        drawn = p;
    }
}

void addEigenvectors(Figure& figure, const Moment& moment) {
    for (std::size_t i = 0; i <= std::min<std::size_t>(moment.index, 20); ++i) {
        const auto* pair = moment.run.events[i].as<event::EigenpairFound>();
        if (pair == nullptr) continue;
        const Point tip = moment.place(pair->vector);
        const Point opposite = moment.place(-pair->vector);
        figure.arrows.push_back({0.5 * (tip + opposite), tip, {Hue::Path, 2}});
        figure.arrows.push_back({0.5 * (tip + opposite), opposite, {Hue::Path, 2, Dash::Dashed}});
        figure.addLabel(
            {"eigenvalue " + formatNumber(withoutNoise(moment.run.problem.asTyped(pair->value))), Hue::Path},
            opposite, opposite - tip);
    }
}

/// A star is for the answer alone.
void addAnswer(Figure& figure, const Moment& moment) {
    constexpr std::size_t kMostStars = 200;
    for (const Solution& solution : moment.solutions) {
        for (const Solution::Point& point :
             std::span(solution.points).first(std::min(solution.points.size(), kMostStars))) {
            Polyline curve;
            for (const Vector& x : point.curve.points) curve.push_back(moment.place(x));
            if (!curve.empty()) {
                figure.labels.push_back({{{strong("all optimal", Hue::Text)}},
                                         anchorsAlong({curve}, moment.view, Placing::Beside, 0.3),
                                         Placing::Beside,
                                         14,
                                         9});
                figure.strokes.push_back({std::move(curve), {Hue::Star, 7, Dash::Solid, 0.85}});
            }
            const bool segment = point.curve.shape == OptimalCurve::Shape::Segment;
            const Point p = moment.place(segment ? point.curve.points.front() : point.judgement.x);
            if (segment)
                figure.markers.push_back(
                    {moment.place(point.curve.points.back()), Symbol::Star, 12, Hue::Star});
            const bool local =
                solution.standing != Solution::Standing::Global && solution.missingSigns.empty();
            const std::string name = solution.problem.sense() == Sense::Minimize ? "minimum" : "maximum";
            figure.markers.push_back({p, Symbol::Star, 12, Hue::Star});
            if (solution.points.size() <= 4 &&
                (moment.solutions.size() > 1 || (local && solution.certificate->rulesOutOptimum())))
                figure.addLabel(strong((local ? "local " : "") + name), p, {1, -1}, 14);
        }
    }
}

/// Says what the run has reached, where that is not the answer.
void addLimit(Figure& figure, const Moment& moment, const Judgement& ending) {
    const Point p = moment.place(ending.x);
    const auto isStar = [&](const Marker& marker) {
        return marker.symbol == Symbol::Star && pixelLength(marker.at - p, moment.view) < 6;
    };
    if (ending.global() || std::ranges::any_of(figure.markers, isStar)) return;
    figure.markers.push_back(markerFor(ending, p));
    if (ending.verdict > Verdict::Saddle) return;
    figure.addLabel(roleOf(ending), p, {1, -1}, 12);
}

void addEnding(Figure& figure, const Moment& moment, const Outcome& outcome) {
    if (outcome.status == Status::Converged && moment.ending != nullptr)
        addLimit(figure, moment, *moment.ending);
    if (outcome.status == Status::Unbounded && outcome.ray) figure.append(drawWayOut(moment, *outcome.ray));
}

}  // namespace

Figure drawAnswer(const Moment& moment) {
    Figure figure;
    addAnswer(figure, moment);
    return figure;
}

Figure drawRoute(const Moment& moment, std::size_t current, Ink ink, const Layers& layers) {
    Figure figure;
    const std::size_t last = moment.run.iterates.size() - 1;
    if (layers.future && current < last) addIterates(figure, moment, current, last, 0.25, ink);
    addIterates(figure, moment, 0, current, 1, ink);
    return figure;
}

Figure drawTrail(const Moment& moment, const Layers& layers) {
    if (!layers.run) return layers.answer ? drawAnswer(moment) : Figure{};
    Figure figure = drawRoute(moment, moment.run.iterateAt(moment.index), Hue::Run, layers);
    const std::vector<Iterate>& rows = moment.run.iterates;
    const bool finished = moment.event().as<event::Finished>() != nullptr;
    addMinimizers(figure, moment);
    addEigenvectors(figure, moment);

    const Point start = moment.place(rows.front().state.x);
    const Point here = moment.place(moment.event().state.x);
    const Index iteration = moment.event().state.iteration;
    const auto& outcome = moment.run.outcome;
    if (layers.answer && (finished || layers.future)) addAnswer(figure, moment);
    if (outcome && layers.answer && (finished || (layers.future && outcome->status != Status::Unbounded)))
        addEnding(figure, moment, *outcome);
    figure.markers.push_back({start, Symbol::Ring, 9, Hue::Run});
    figure.addLabel({"start", Hue::Run}, start, {1, 0.6}, 13);
    if (iteration > 0 && !(finished && outcome && outcome->status == Status::Converged)) {
        figure.markers.push_back({here, Symbol::Dot, 7, Hue::Run});
        figure.addLabel(math(iterateName(iteration), Hue::Run), here, {-1, -1}, 10);
    }
    return figure;
}

Figure drawWeightPath(const Moment& moment, const WeightPath& path, const PlottedFunction& plotted,
                      const Layers& layers) {
    Figure figure;
    const Reformulation kind = moment.run.settings.method().reformulation;
    const bool graph = moment.section.frame().isGraph();
    if (!layers.path) return figure;
    if (!graph) {
        Polyline curve;
        for (const PathPoint& point : path.points()) {
            if (point.afterJump) curve.push_back({kNaN, kNaN});
            curve.push_back(moment.place(point.x));
        }
        const char* ofPenalty =
            moment.run.problem.sense() == Sense::Maximize ? "path of maximizers" : "path of minimizers";
        figure.labels.push_back({{{{kind == Reformulation::Barrier ? "central path" : ofPenalty, Hue::Path}}},
                                 anchorsAlong({curve}, moment.view, Placing::Beside, 0.4),
                                 Placing::Beside,
                                 15});
        figure.strokes.push_back({std::move(curve), {Hue::Path, 2.4, Dash::Dashed}});
    }
    if (plotted.kind == Reformulation::None) return figure;
    if (const auto minimizer = path.minimizerAt(plotted.weight, plotted.multipliers)) {
        Point p = moment.place(*minimizer);
        if (graph) {
            const Point below = p;
            p.y = moment.section.function(plotted)(p);
            figure.strokes.push_back({{below, p}, {Hue::Path, 1.5, Dash::Dotted}});
        }
        figure.markers.push_back({p, Symbol::Ring, 7, Hue::Path});
        figure.addLabel(math("x*(" + weightSymbol(kind) + ")", Hue::Path), p, {-0.3, 1}, 11);
    }
    return figure;
}

Figure drawRun(const Moment& moment, const WeightPath& path, const PlottedFunction& plotted,
               const Layers& layers) {
    const Event& event = moment.event();
    const Figure step = layers.run ? drawStep(moment, layers) : Figure{};
    Figure figure = layers.run ? drawBoxes(moment) : Figure{};
    figure.append(step);
    figure.append(drawWeightPath(moment, path, plotted, layers));
    figure.append(drawTrail(moment, layers));
    // While a step is in the making its own arrow and lines speak.
    if (layers.run && (step.arrows.empty() || event.as<event::StepTaken>())) {
        figure.append(drawGradients(moment.section, moment.view, event.state.x, event.state.multipliers,
                                    layers, event.as<event::Finished>() ? moment.ending : nullptr));
    }
    return figure;
}

}  // namespace kktlab
