#include "ui/plot/label_space.h"

#include <QCache>
#include <QPaintEngine>
#include <QPainter>
#include <QtMath>

#include "core/geometry/polyline.h"
#include "ui/style/theme.h"

namespace kktlab {
namespace {

constexpr double kCell = 4;
constexpr std::uint8_t kLine = 1;
constexpr std::uint8_t kTaken = 2;
constexpr double kHalo = 2.2;

/// Stroking a halo is slow, and the same few labels return in every frame.
struct SetLabel {
    Box box;
    QImage image{};
};

SetLabel& setLabel(const RichText& text, double size) {
    thread_local QCache<QString, SetLabel> cache(400);
    QString key = QString::number(size);
    for (const TextSpan& span : text.spans) {
        key += QString::fromStdString(span.text) + colorOf(span.ink).name() +
               QString::number(static_cast<int>(span.face));
    }
    if (!cache.contains(key)) cache.insert(key, new SetLabel{typeset(text, size)});
    return *cache.object(key);
}

void paintWithHalo(QPainter& painter, const Box& box) {
    const QPointF origin(-box.width() / 2, box.ascent() - box.height() / 2);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.strokePath(box.outline().translated(origin),
                       QPen(colorOf(Surface::Halo), 2 * kHalo, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    box.paint(painter, origin);
}

QPointF inPixels(Point p, const Viewport& view) {
    const Point pixels = view.toPixels(p);
    return {pixels.x, pixels.y};
}

/// The angle of a direction on the screen, clockwise from the right.
double screenAngle(Point direction, const Viewport& view, bool equalScales) {
    if (equalScales) return std::atan2(-direction.y, direction.x);
    return std::atan2(-direction.y / view.pixelHeight(), direction.x / view.pixelWidth());
}

}  // namespace

LabelSpace::LabelSpace(const Viewport& view)
    : view_(view),
      columns_(static_cast<int>(view.width / kCell) + 1),
      rows_(static_cast<int>(view.height / kCell) + 1),
      cells_(static_cast<std::size_t>(columns_) * rows_) {}

template <class Visit>
void LabelSpace::forEachCell(const PlacedLabel& label, Visit visit) {
    const double radians = qDegreesToRadians(label.degrees);
    const QPointF along(std::cos(radians), std::sin(radians));
    const int across = static_cast<int>(label.extent.width() / kCell) + 1;
    const int down = static_cast<int>(label.extent.height() / kCell) + 1;
    for (int i = 0; i <= across; ++i) {
        for (int j = 0; j <= down; ++j) {
            const QPointF p = label.centre +
                              (static_cast<double>(i) / across - 0.5) * label.extent.width() * along +
                              (static_cast<double>(j) / down - 0.5) * label.extent.height() *
                                  QPointF(-along.y(), along.x());
            const bool inside = p.x() >= 0 && p.y() >= 0 && p.x() < view_.width && p.y() < view_.height;
            visit(inside ? &cells_[static_cast<std::size_t>(p.y() / kCell) * columns_ +
                                   static_cast<std::size_t>(p.x() / kCell)]
                         : nullptr);
        }
    }
}

void LabelSpace::occupy(const PlacedLabel& label) {
    forEachCell(label, [](std::uint8_t* cell) {
        if (cell != nullptr) *cell = kTaken;
    });
}

void LabelSpace::block(const QRectF& area) {
    occupy({{}, 0, area.size(), area.center()});
}

void LabelSpace::coverLine(const Polyline& line) {
    for (const Polyline& part : clip(line, view_, 0)) {
        for (std::size_t i = 1; i < part.size(); ++i) {
            const QLineF segment(inPixels(part[i - 1], view_), inPixels(part[i], view_));
            const int count = static_cast<int>(segment.length() / kCell) + 1;
            for (int j = 0; j <= count; ++j) {
                const QPointF p = segment.pointAt(static_cast<double>(j) / count) / kCell;
                std::uint8_t& cell =
                    cells_[static_cast<std::size_t>(std::clamp(static_cast<int>(p.y()), 0, rows_ - 1)) *
                               columns_ +
                           std::clamp(static_cast<int>(p.x()), 0, columns_ - 1)];
                cell = std::max(cell, kLine);
            }
        }
    }
}

void LabelSpace::cover(const Figure& figure) {
    for (const Stroke& stroke : figure.strokes) {
        if (stroke.pen.width > 1 && stroke.pen.opacity > 0.5) coverLine(stroke.points);
    }
    for (const Arrow& arrow : figure.arrows) coverLine({arrow.from, arrow.to});
    for (const Marker& marker : figure.markers) {
        if (marker.opacity < 0.5 || !view_.contains(marker.at)) continue;
        const QPointF corner = 0.7 * QPointF(marker.radius, marker.radius);
        block({inPixels(marker.at, view_) - corner, inPixels(marker.at, view_) + corner});
    }
}

std::optional<double> LabelSpace::cost(const PlacedLabel& label) {
    int crossed = 0;
    bool free = true;
    forEachCell(label, [&](const std::uint8_t* cell) {
        free = free && cell != nullptr && *cell != kTaken;
        if (free && *cell == kLine) ++crossed;
    });
    return free ? std::optional<double>(crossed) : std::nullopt;
}

bool LabelSpace::claim(const PlacedLabel& label) {
    if (cost(label) != 0.0) return false;
    occupy(label);
    return true;
}

std::optional<PlacedLabel> LabelSpace::place(const Label& label) {
    const Box& box = setLabel(label.text, label.size).box;
    const QSizeF extent(box.width() + 2, box.height());
    std::optional<PlacedLabel> best;
    double least = kInfinity;
    const auto consider = [&](QPointF centre, double degrees, double reluctance) {
        if (reluctance >= least) return;
        const PlacedLabel candidate{{}, label.size, extent, centre, degrees};
        const double total = cost(candidate).value_or(kInfinity) + reluctance;
        if (total < least) best = candidate;
        least = std::min(least, total);
    };
    const bool alongCurve = label.anchors.size() > 2;
    double order = 0;
    for (const Anchor& anchor : label.anchors) {
        if (!view_.contains(anchor.at) || !isFinite(anchor.direction)) continue;
        const QPointF at = inPixels(anchor.at, view_);
        const double angle = screenAngle(anchor.direction, view_, !alongCurve);
        order += 0.2;
        if (label.placing == Placing::OnLine) {
            consider(at, std::remainder(qRadiansToDegrees(angle), 180), order);
            continue;
        }
        for (const int eighths : alongCurve ? std::vector{0, 4} : std::vector{0, 1, -1, 2, -2, 3, -3, 4}) {
            const QPointF side(std::cos(angle + eighths * M_PI / 4), std::sin(angle + eighths * M_PI / 4));
            const QPointF corner(std::clamp(2 * side.x(), -1.0, 1.0) * extent.width() / 2,
                                 std::clamp(2 * side.y(), -1.0, 1.0) * extent.height() / 2);
            consider(at + label.clearance * side + corner, 0,
                     order + (alongCurve ? 0 : 0.6 * std::abs(eighths)));
        }
    }
    if (!best) return best;
    best->text = label.text;
    occupy(*best);
    return best;
}

void paintLabel(QPainter& painter, const PlacedLabel& label) {
    SetLabel& set = setLabel(label.text, label.size);
    painter.save();
    painter.translate(label.centre.toPoint());
    painter.rotate(label.degrees);
    const double ratio = std::sqrt(std::abs(painter.deviceTransform().determinant()));
    if (painter.paintEngine()->type() != QPaintEngine::Raster) {
        paintWithHalo(painter, set.box);
    } else {
        const QPoint half(qCeil(label.extent.width() / 2 + 6), qCeil(label.extent.height() / 2 + 6));
        if (set.image.isNull() || std::abs(set.image.devicePixelRatio() - ratio) > 1e-6) {
            set.image =
                QImage(QSize(2 * half.x(), 2 * half.y()) * ratio, QImage::Format_ARGB32_Premultiplied);
            set.image.setDevicePixelRatio(ratio);
            set.image.fill(Qt::transparent);
            QPainter cached(&set.image);
            cached.translate(half);
            paintWithHalo(cached, set.box);
        }
        painter.setRenderHint(QPainter::SmoothPixmapTransform, label.degrees != 0);
        painter.drawImage(-half, set.image);
    }
    painter.restore();
}

}  // namespace kktlab
