// What the pointer does on the main plot.

#include <QMouseEvent>

#include "core/geometry/polyline.h"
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
    const Vector start = session_.reading()->file.start;
    QPointF offset = toWidget(section().place(start)) - position;
    if (!std::isfinite(offset.y())) offset.setY(0);
    const auto move = [this, start, offset](QPointF to) {
        const Vector moved = section().frame().movedTo(start, roundedPoint(to + offset));
        session_.control([&](std::string_view text) { return withStart(text, asSpan(moved)); });
    };
    return {Qt::SizeAllCursor, move, [this](bool /*moved*/) { session_.document().endGesture(); }};
}

Grip PlaneView::panGrip(QPointF position) {
    const auto move = [this, position, view = viewport()](QPointF to) {
        const double dx = (position.x() - to.x()) * view.pixelWidth();
        const double dy = (to.y() - position.y()) * view.pixelHeight();
        showExtent({{view.x.low + dx, view.x.high + dx}, {view.y.low + dy, view.y.high + dy}});
    };
    const auto release = [this](bool moved) {
        if (moved) writeView();
    };
    return {Qt::ArrowCursor, move, release};
}

Grip PlaneView::gripAt(QPointF position) {
    const auto near = [&](const Vector& x) {
        const QPointF apart = toWidget(section().place(x)) - position;
        // On a graph, a point outside the domain has no height.
        return std::hypot(apart.x(), std::isnan(apart.y()) ? 0 : apart.y()) <= kHandleReach;
    };
    if (!session_.error() && near(session_.reading()->file.start)) return startGrip(position);
    return panGrip(position);
}

std::optional<Index> PlaneView::curveAt(QPointF position) const {
    if (backdrop() == nullptr || !plotArea().contains(position.toPoint())) return std::nullopt;
    const Viewport view = viewport();
    const Point p = view.toPixels(toPlot(position));
    const Index rows =
        std::min<Index>(std::ssize(backdrop()->constraints), session_.study()->run.problem.constraintCount());
    for (Index row = 0; row < rows; ++row) {
        for (const Polyline& curve : backdrop()->constraints[row].curves) {
            for (std::size_t i = 1; i < curve.size(); ++i) {
                if (distanceToSegment(p, view.toPixels(curve[i - 1]), view.toPixels(curve[i])) <= kCurveReach)
                    return row;
            }
        }
    }
    return std::nullopt;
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
        return session_.setHighlight({.row = curveAt(event->position())});
    }
    moved_ = moved_ || (event->position() - pressedAt_).manhattanLength() > 3;
    if (moved_) held_->move(event->position());
}

void PlaneView::mouseReleaseEvent(QMouseEvent* /*event*/) {
    if (const auto grip = std::exchange(held_, std::nullopt)) grip->release(moved_);
    redrawOverlay();
}

void PlaneView::wheelEvent(QWheelEvent* event) {
    zoomAbout(toPlot(event->position()), std::pow(1.25, event->angleDelta().y() / 120.0));
}

void PlaneView::leaveEvent(QEvent* /*event*/) {
    session_.setHighlight({});
}

}  // namespace kktlab
