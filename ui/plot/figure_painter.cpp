#include "ui/plot/figure_painter.h"

#include <QPaintEngine>
#include <QtMath>
#include <map>

#include "core/picture/geometry/polyline.h"
#include "ui/style/raster.h"
#include "ui/style/theme.h"

namespace kktlab {
namespace {

QPointF toScreen(Point p, const Viewport& view) {
    // The raster engine overflows far outside the view.
    const Point pixels = view.toPixels(p);
    return {std::clamp(pixels.x, -3e4, 3e4), std::clamp(pixels.y, -3e4, 3e4)};
}

QPolygonF toScreen(const Polyline& line, const Viewport& view, double penWidth = 0) {
    // A long run's steps would be painted over and over in one place.
    const double leastStep = std::clamp(penWidth / 3, 0.2, 0.7);
    QPolygonF polygon;
    polygon.reserve(std::ssize(line));
    for (const Point& p : line) {
        const QPointF next = toScreen(p, view);
        if (polygon.isEmpty() || (next - polygon.back()).manhattanLength() >= leastStep) {
            polygon << next;
        } else if (&p == &line.back() && polygon.size() > 1) {
            polygon.back() = next;
        }
    }
    return polygon;
}

QPen toQPen(const Pen& pen) {
    QPen result(colorOf(pen.ink, pen.opacity), pen.width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin);
    if (pen.dash == Dash::Dashed) result.setDashPattern({5.5 / pen.width + 0.5, 3.5 / pen.width + 1});
    if (pen.dash == Dash::Dotted) result.setDashPattern({0.6, 3});
    return result;
}

/// In the pattern of the pen.
void strokeDashes(Raster& raster, const QPolygonF& line, const QPen& pen) {
    const QList<qreal> pattern = pen.dashPattern();
    const double width = pen.widthF();
    const QColor color = pen.color();
    QPolygonF dash({line.front()});
    double left = pattern[0] * width;
    for (qsizetype i = 1; i < line.size(); ++i) {
        const QLineF segment(line[i - 1], line[i]);
        const double length = segment.length();
        for (; left < length; left += pattern[dash.isEmpty() ? 1 : 0] * width) {
            dash << segment.pointAt(left / length);
            if (dash.size() == 1) continue;
            raster.stroke(dash, width, color);
            dash.clear();
        }
        left -= length;
        if (!dash.isEmpty()) dash << line[i];
    }
    raster.stroke(dash, width, color);
}

void paintLine(QPainter& painter, std::optional<Raster>& raster, const QPolygonF& line, const Pen& pen) {
    if (!raster) {
        painter.setPen(toQPen(pen));
        return painter.drawPolyline(line);
    }
    if (pen.dash != Dash::Solid) return strokeDashes(*raster, line, toQPen(pen));
    raster->stroke(line, pen.width, colorOf(pen.ink, pen.opacity));
}

/// Upright, and so large that soft edges would not show.
bool isLargeRectangle(const QPolygonF& outline) {
    constexpr double kLeastSide = 16;
    if (outline.size() != (outline.isClosed() ? 5 : 4)) return false;
    const QRectF bounds = outline.boundingRect();
    return std::min(bounds.width(), bounds.height()) >= kLeastSide &&
           outline[1] == QPointF(outline[2].x(), outline[0].y()) &&
           outline[3] == QPointF(outline[0].x(), outline[2].y());
}

QColor fillOf(const Patch& patch) {
    const QColor color = colorOf(patch.ink, patch.opacity);
    const auto lit = [&](int channel) {
        return patch.light > 0 ? static_cast<int>(channel * patch.light) : channel;
    };
    return {lit(color.red()), lit(color.green()), lit(color.blue()), color.alpha()};
}

QRectF widened(const QRectF& box, double margin) {
    return box.normalized().adjusted(-margin, -margin, margin, margin);
}

void paintArrow(QPainter& painter, std::optional<Raster>& raster, const Arrow& arrow, const Viewport& view) {
    const Point along = arrow.to - arrow.from;
    const double pixels = pixelLength(along, view);
    if (!(pixels > 2) || !std::isfinite(pixels)) return;
    const double head = std::min(6 + 2.8 * arrow.pen.width, 0.7 * pixels);
    const Point neck = arrow.to - withPixelLength(along, head, view);
    for (const Polyline& shaft : clip({arrow.from, neck}, view, 8))
        paintLine(painter, raster, toScreen(shaft, view), arrow.pen);
    if (!view.contains(neck) && !view.contains(arrow.to)) return;
    const QPointF tip = toScreen(arrow.to, view);
    const QPointF back = toScreen(neck, view) - tip;
    const QPointF side = 0.42 * QPointF(-back.y(), back.x());
    painter.setPen(Qt::NoPen);
    painter.setBrush(colorOf(arrow.pen.ink, arrow.pen.opacity));
    painter.drawPolygon(QPolygonF({tip, tip + back + side, tip + back - side}));
}

QPolygonF starShape(int corners, double radius, double innerShare, double firstDegrees) {
    QPolygonF shape;
    for (int i = 0; i < corners; ++i) {
        const double angle = qDegreesToRadians(firstDegrees + 360.0 * i / corners);
        shape << (i % 2 == 0 ? radius : innerShare * radius) * QPointF(std::sin(angle), -std::cos(angle));
    }
    return shape;
}

void drawMarker(QPainter& painter, const Marker& marker, QPointF at) {
    const double r = marker.radius;
    const QColor color = colorOf(marker.ink, marker.opacity);
    painter.setBrush(color);
    painter.setPen(r >= 4 && marker.opacity == 1 ? QPen(colorOf(Surface::Paper), 1) : QPen(Qt::NoPen));
    switch (marker.symbol) {
    case Symbol::Dot: return painter.drawEllipse(at, r, r);
    case Symbol::Ring:
        painter.setBrush(colorOf(Surface::Paper));
        painter.setPen(QPen(color, r / 3));
        return painter.drawEllipse(at, r, r);
    case Symbol::Circle:
        painter.setBrush(Qt::NoBrush);
        painter.setPen(QPen(color, 2));
        return painter.drawEllipse(at, r, r);
    case Symbol::Cross:
        painter.setPen(QPen(color, 2.2, Qt::SolidLine, Qt::RoundCap));
        painter.drawLine(at - 0.7 * QPointF(r, r), at + 0.7 * QPointF(r, r));
        return painter.drawLine(at - 0.7 * QPointF(r, -r), at + 0.7 * QPointF(r, -r));
    case Symbol::Star:
        painter.setPen(QPen(colorOf(Hue::Text, marker.opacity), 1));
        return painter.drawPolygon(starShape(10, r, 0.42, 0).translated(at));
    case Symbol::Diamond: return painter.drawPolygon(starShape(4, r, 1, 0).translated(at));
    case Symbol::Square: return painter.drawPolygon(starShape(4, 1.3 * r, 1, 45).translated(at));
    case Symbol::TriangleUp: return painter.drawPolygon(starShape(3, 1.3 * r, 1, 0).translated(at));
    case Symbol::TriangleDown: return painter.drawPolygon(starShape(3, 1.3 * r, 1, 180).translated(at));
    }
}

void paintMarker(QPainter& painter, std::optional<Raster>& raster, const Marker& marker,
                 const Viewport& view) {
    if (!isFinite(marker.at)) return;
    const QPointF at = toScreen(marker.at, view);
    const double r = marker.radius;
    if (!QRectF(-r, -r, view.width + 2 * r, view.height + 2 * r).contains(at)) return;
    if (!raster) return drawMarker(painter, marker, at);
    // Each look is drawn once for each quarter of a pixel at which it can stand.
    const QTransform toDevice = painter.deviceTransform();
    const QPoint quarters = (4 * toDevice.map(at)).toPoint();
    const QPoint phase(quarters.x() & 3, quarters.y() & 3);
    const int reach = qCeil((1.5 * r + 2) * toDevice.m11());
    thread_local std::map<std::tuple<int, QRgb, double, Symbol, Theme, double>, QImage> sprites;
    if (sprites.size() > 1000) sprites.clear();
    QImage& sprite = sprites[{4 * phase.y() + phase.x(), colorOf(marker.ink, marker.opacity).rgba(), r,
                              marker.symbol, currentTheme(), toDevice.m11()}];
    if (sprite.isNull()) {
        sprite = QImage(2 * reach + 1, 2 * reach + 1, QImage::Format_ARGB32_Premultiplied);
        sprite.fill(Qt::transparent);
        QPainter own(&sprite);
        own.setRenderHint(QPainter::Antialiasing);
        own.translate(QPointF(reach, reach) + QPointF(phase) / 4);
        own.scale(toDevice.m11(), toDevice.m11());
        drawMarker(own, marker, {});
    }
    raster->stamp((quarters - phase) / 4 - QPoint(reach, reach), sprite);
}

}  // namespace

Shapes::Shapes(const Figure& figure, const Viewport& view)
    : view_(view), arrows_(figure.arrows), markers_(figure.markers) {
    for (const Patch& patch : figure.patches) {
        if (!std::ranges::all_of(patch.outline, isFinite)) continue;
        const QPolygonF outline = toScreen(patch.outline, view);
        areas_.push_back({outline, fillOf(patch), patch.light > 0, widened(outline.boundingRect(), 1)});
    }
    for (const Stroke& stroke : figure.strokes) {
        for (const Polyline& part : clip(stroke.points, view, 8)) {
            const QPolygonF points =
                toScreen(part.size() > 2000 ? simplify(part, view, 0.12) : part, view, stroke.pen.width);
            lines_.push_back({points, stroke.pen, widened(points.boundingRect(), stroke.pen.width + 1)});
        }
    }
}

void Shapes::paint(QPainter& painter) const {
    painter.setPen(Qt::NoPen);
    std::optional<Raster> raster = Raster::behind(painter);
    const QRectF reach = reachOf(painter);
    for (const Area& area : areas_) {
        if (!reach.intersects(area.reach)) continue;
        if (raster && isLargeRectangle(area.outline)) {
            fillSharply(painter, area.outline.boundingRect(), area.color);
            continue;
        }
        painter.setRenderHint(QPainter::Antialiasing, !area.isFacet);
        painter.setBrush(area.color);
        area.isFacet ? painter.drawConvexPolygon(area.outline) : painter.drawPolygon(area.outline);
    }
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Line& line : lines_) {
        if (reach.intersects(line.reach)) paintLine(painter, raster, line.points, line.pen);
    }
    const auto reaches = [&](Point a, Point b, double margin) {
        return reach.intersects(widened({toScreen(a, view_), toScreen(b, view_)}, margin));
    };
    for (const Arrow& arrow : arrows_) {
        if (reaches(arrow.from, arrow.to, 4 + 1.5 * arrow.pen.width))
            paintArrow(painter, raster, arrow, view_);
    }
    for (const Marker& marker : markers_) {
        if (reaches(marker.at, marker.at, 2 + 1.5 * marker.radius))
            paintMarker(painter, raster, marker, view_);
    }
}

void paintShapes(QPainter& painter, const Figure& figure, const Viewport& view) {
    Shapes(figure, view).paint(painter);
}

}  // namespace kktlab
