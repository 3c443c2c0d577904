// What the pointer does on the main plot.

#include <QMouseEvent>

#include "core/language/rewrite.h"
#include "ui/plot/plane_view.h"

namespace kktlab {
namespace {

constexpr double kHandleReach = 14;
constexpr double kCurveReach = 5;

}  // namespace

Vector PlaneView::roundedPoint(QPointF position) const {
    const QRectF area = plotArea();
    const Point p = toPlot({std::clamp(position.x(), area.left(), area.right()),
                            std::clamp(position.y(), area.top(), area.bottom())});
    const double resolution = 2 * viewport().pixelWidth();
    return section().frame().coordinates(
        {roundToResolution(p.x, resolution), roundToResolution(p.y, resolution)});
}

Grip PlaneView::startGrip(QPointF position) {
    const Vector start = session_.input()->file.start;
    QPointF offset = toWidget(section().place(start)) - position;
    if (!std::isfinite(offset.y())) offset.setY(0);
    const auto move = [this, start, offset](QPointF to) {
        const Vector moved = section().frame().movedTo(start, roundedPoint(to + offset));
        session_.rewriter().control([&](std::string_view text, const ProblemSyntax& syntax) {
            return withStart(text, syntax, asSpan(moved));
        });
    };
    return {Qt::SizeAllCursor, move, [this] { session_.document().endGesture(); }};
}

Grip PlaneView::panGrip(QPointF position) {
    const auto move = [this, position, view = viewport(),
                       scale = pixelRatio() / devicePixelRatioF()](QPointF to) {
        const double dx = (position.x() - to.x()) * view.pixelWidth() / scale;
        const double dy = (to.y() - position.y()) * view.pixelHeight() / scale;
        panning_ = true;
        showExtent({{view.x.low + dx, view.x.high + dx}, {view.y.low + dy, view.y.high + dy}});
    };
    return {Qt::ArrowCursor, move, [this] { writeView(); }};
}

Grip PlaneView::gripAt(QPointF position) {
    if (session_.quiz().active()) return {Qt::CrossCursor, panGrip(position).move, [this] { writeView(); }};
    const auto near = [&](const Vector& x) {
        const QPointF apart = toWidget(section().place(x)) - position;
        // On a graph, a point outside the domain has no height.
        return std::hypot(apart.x(), std::isnan(apart.y()) ? 0 : apart.y()) <= kHandleReach;
    };
    if (probe_.placed() && near(probe_.point())) return probeGrip();
    if (!session_.runner().error() && session_.layers().chosen().run && near(session_.input()->file.start))
        return startGrip(position);
    if (near(probe_.point())) return probeGrip();
    const auto& outcome = session_.study()->run.outcome;
    const auto row = outcome && outcome->status == Status::Converged ? curveAt(position) : std::nullopt;
    if (row) return curveGrip(*row);
    return panGrip(position);
}

std::optional<Index> PlaneView::curveAt(QPointF position) const {
    if (!problemPlotIsCurrent() || !plotArea().contains(position.toPoint())) return std::nullopt;
    const std::vector<CurvePlace> places = nearestOnCurves(*problemPlot(), toPlot(position));
    return !places.empty() && places[0].pixelsAway <= kCurveReach ? std::optional(places[0].row)
                                                                  : std::nullopt;
}

void PlaneView::mousePressEvent(QMouseEvent* event) {
    if (!session_.study() || event->button() == Qt::RightButton) return;
    held_ = gripAt(event->position());
    pressedAt_ = event->position();
    moved_ = false;
}

void PlaneView::mouseMoveEvent(QMouseEvent* event) {
    if (!session_.study()) return;
    if (!held_) {
        setCursor(gripAt(event->position()).cursor);
        return session_.highlight().set({.row = curveAt(event->position())});
    }
    moved_ = moved_ || (event->position() - pressedAt_).manhattanLength() > 3;
    if (moved_) held_->move(event->position());
}

void PlaneView::mouseReleaseEvent(QMouseEvent* event) {
    const auto grip = std::exchange(held_, std::nullopt);
    if (std::exchange(panning_, false)) refresh();
    if (grip && moved_ && grip->release) grip->release();
    if (grip && !moved_ && session_.quiz().active())
        return session_.quiz().guess(section().frame().fromPlane(toPlot(event->position())));
    // A click that only brings the keys back from the editor leaves the probe alone.
    if (grip && !moved_ && !tookFocus_ && plotArea().contains(event->pos())) putProbeAt(event->position());
    tookFocus_ = false;
    redrawOverlay();
}

void PlaneView::focusInEvent(QFocusEvent* event) {
    tookFocus_ = event->reason() == Qt::MouseFocusReason && !probe_.active();
}

void PlaneView::wheelEvent(QWheelEvent* event) {
    zoomAbout(toPlot(event->position()), std::pow(1.25, event->angleDelta().y() / 120.0));
}

void PlaneView::leaveEvent(QEvent* /*event*/) {
    session_.highlight().set({});
}

}  // namespace kktlab
