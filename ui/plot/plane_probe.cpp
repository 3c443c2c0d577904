// The probe on the main plot: how it is moved, and what is drawn for it.

#include <QDeadlineTimer>

#include "core/picture/scene/point_figure.h"
#include "ui/plot/plane_view.h"

namespace kktlab {
namespace {

constexpr double kSnapReach = 11;
constexpr double kKeyStep = 8;

}  // namespace

bool PlaneView::problemPlotIsCurrent() const {
    return isVisible() && problemLayer_.picture() != nullptr &&
           problemLayer_.picture()->request.frame.names == section().frame().names &&
           problemLayer_.picture()->request.problem == session_.study()->run.problem;
}

std::optional<CurvePlace> PlaneView::probeCurve() const {
    if (!problemPlotIsCurrent() || section().frame().isGraph()) return std::nullopt;
    const std::vector<CurvePlace> places = nearestOnCurves(*problemPlot(), section().place(probe_.point()));
    // At a corner the probe stays with the curve that it came along.
    for (const CurvePlace& place : places) {
        if (place.row == walkedRow_ && place.pixelsAway < 1.5) return place;
    }
    return places.empty() ? std::nullopt : std::optional(places[0]);
}

void PlaneView::dropProbe(Point p, double reach) {
    if (!session_.study() || !problemPlotIsCurrent()) return;
    // The stars are known before the search for KKT points has begun.
    std::vector<Candidate> targets = probe_.points();
    for (const Solution& solution : session_.study()->solutions) {
        for (const Solution::Point& point : solution.points) {
            if (!probe_.roster()) targets.push_back({point.judgement});
        }
    }
    probe_.moveTo(snapProbe(section(), *problemPlot(), targets, p, reach));
}

void PlaneView::revealProbe() {
    if (held_ || !probe_.placed() || !isVisible()) return;
    const Point p = section().place(probe_.point());
    const Viewport view = viewport();
    if (!isFinite(p) || view.contains(p)) return;
    const auto reaching = [](Range range, double coordinate) {
        range.include(coordinate);
        return range.scaled(1.3);
    };
    showExtent({reaching(view.x, p.x), reaching(view.y, p.y)});
    zoomEnded_.start();
}

void PlaneView::nudgeProbe(QPointF direction) {
    if (Quiz& quiz = session_.quiz(); quiz.active())
        return quiz.aimAt(section().frame().fromPlane(
            toPlot(toWidget(section().place(quiz.aim())) + kKeyStep * direction)));
    if (session_.study())
        dropProbe(toPlot(toWidget(section().place(probe_.point())) + kKeyStep * direction), kKeyStep / 2);
}

void PlaneView::slideProbeTo(double along) {
    const auto place = probeCurve();
    if (!place) return;
    walkedRow_ = place->row;
    dropProbe(walkAlong(section(), *place, along), kKeyStep / 2);
}

void PlaneView::slideProbe(double steps) {
    if (const auto place = session_.study() ? probeCurve() : std::nullopt)
        slideProbeTo(place->along + steps * kKeyStep * viewport().pixelWidth());
}

void PlaneView::visitNextPoint() {
    const std::vector<Candidate>& points = probe_.points();
    if (!session_.study()) return;
    if (points.empty()) return probe_.moveTo(probe_.point());
    const auto here = std::ranges::find_if(
        points, [&](const Candidate& point) { return identical(point.judgement.x, probe_.point()); });
    probe_.moveTo((here == points.end() || here + 1 == points.end() ? points.front() : here[1]).judgement.x);
}

void PlaneView::putProbeAt(QPointF position) {
    // A curve holds on to a probe that slides along it.
    const auto place = probe_.placed() && held_ ? probeCurve() : std::nullopt;
    Point p = toPlot(position);
    for (const CurvePlace& near :
         place && place->pixelsAway < 1.5 ? nearestOnCurves(*problemPlot(), p) : std::vector<CurvePlace>()) {
        if (near.row == place->row && near.pixelsAway < 2 * kSnapReach) p = near.at;
    }
    if (place) walkedRow_ = place->row;
    dropProbe(p, kSnapReach);
}

Grip PlaneView::probeGrip() {
    return {Qt::SizeAllCursor, [this](QPointF to) { putProbeAt(to); }};
}

Grip PlaneView::curveGrip(Index row) {
    return {Qt::OpenHandCursor, [this, row, constraint = section().constraint(row)](QPointF to) {
                const double shift = constraint(toPlot(to));
                if (std::isfinite(shift) && problemPlotIsCurrent())
                    probe_.relax(row, roundToDigits(shift, 3));
            }};
}

Figure PlaneView::probeFigure() const {
    // These few curves are traced on the GUI thread, so a heavy formula must do without them.
    const StopCheck late = [deadline = QDeadlineTimer(100)] { return deadline.hasExpired(); };
    if (const auto& sensitivity = probe_.sensitivity()) {
        return drawRelaxation(section(), viewport(), *sensitivity, late);
    }
    const auto& judgement = probe_.judgement();
    const Problem& judged = probe_.judgedProblem();
    const auto opposite = judged.sense() != section().problem().sense()
                              ? std::optional<Section>(std::in_place, judged, section().frame())
                              : std::nullopt;
    Figure figure = judgement ? drawJudgement(opposite ? *opposite : section(), viewport(), *judgement,
                                              session_.layers().shown(), late)
                              : Figure{};
    figure.markers.push_back(
        {section().place(judgement ? judgement->x : probe_.point()), Symbol::Circle, 13, Hue::Text});
    if (session_.layers().shown().answer) figure.append(drawKktPoints(section(), probe_.points()));
    return figure;
}

}  // namespace kktlab
