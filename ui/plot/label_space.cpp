#include "ui/plot/label_space.h"

#include <QCache>
#include <QPaintEngine>
#include <QPainter>
#include <QtMath>

#include "core/picture/geometry/polyline.h"
#include "ui/style/theme.h"

namespace kktlab {
namespace {

constexpr double kCell = 4;
constexpr std::uint8_t kLine = 1;
constexpr std::uint8_t kTaken = 2;
constexpr double kHalo = 2.2;

/// The same few labels return in every frame.
struct SetLabel {
    TypesetBox box;
    QImage image{};
    QImage turned{};
    double degrees = 0;  ///< Of `turned`.
};

SetLabel& setLabel(const RichText& text, double size) {
    thread_local QCache<QString, SetLabel> cache(400);
    QString key = QString::number(static_cast<int>(2 * size));
    for (const TextSpan& span : text.spans) {
        key += QString::fromStdString(span.text + "\n" + std::to_string(colorOf(span.ink).rgb()) +
                                      std::to_string(static_cast<int>(span.face)));
    }
    if (!cache.contains(key)) cache.insert(key, new SetLabel{typeset(text, size)});
    return *cache.object(key);
}

void paintWithHalo(QPainter& painter, const TypesetBox& box) {
    const QPointF origin(-box.width() / 2, box.ascent() - box.height() / 2);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.strokePath(box.outline().translated(origin),
                       QPen(colorOf(Surface::Halo), 2 * kHalo, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    box.paint(painter, origin);
}

/// The same in pixels, where spreading the letters is much quicker than stroking their outlines.
QImage withHalo(const TypesetBox& box, double ratio) {
    const QSize half(qCeil(box.width() / 2 + 6), qCeil(box.height() / 2 + 6));
    QImage letters(2 * half * ratio, QImage::Format_ARGB32_Premultiplied);
    letters.setDevicePixelRatio(ratio);
    letters.fill(Qt::transparent);
    QPainter painter(&letters);
    box.paint(painter, QPointF(half.width() - box.width() / 2,
                               half.height() + std::round(box.ascent() - box.height() / 2)));
    painter.end();
    const int width = letters.width();
    const auto* pixels = reinterpret_cast<const QRgb*>(letters.constBits());
    std::vector<int> spread(static_cast<std::size_t>(width) * letters.height());
    for (std::size_t i = 0; i < spread.size(); ++i) spread[i] = std::min(255, 2 * qAlpha(pixels[i]));
    for (int round = 0; round < std::lround(kHalo * ratio); ++round) {
        const std::vector<int> before = spread;
        for (std::size_t i = width; i + width < spread.size(); ++i)
            spread[i] = std::max(std::max(std::max(before[i - 1], before[i + 1]),
                                          std::max(before[i - width], before[i + width])),
                                 before[i]);
    }
    QImage image = letters.copy();
    const QRgb halo = colorOf(Surface::Halo).rgb() & 0xFFFFFFU;
    std::ranges::transform(spread, reinterpret_cast<QRgb*>(image.bits()), [halo](int alpha) {
        return qPremultiply(halo | static_cast<QRgb>(alpha) << 24U);
    });
    QPainter(&image).drawImage(0, 0, letters);
    return image;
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

QRectF PlacedLabel::bounds() const {
    const QSizeF turned = QTransform().rotate(degrees).mapRect(QRectF({}, extent + QSizeF(16, 16))).size();
    return {centre - QPointF(turned.width(), turned.height()) / 2, turned};
}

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
    const TypesetBox& box = setLabel(label.text, label.size).box;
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

QImage spriteOf(const PlacedLabel& label, double ratio) {
    SetLabel& set = setLabel(label.text, label.size);
    if (set.image.isNull() || std::abs(set.image.devicePixelRatio() - ratio) > 1e-6)
        set = {set.box, withHalo(set.box, ratio)};
    if (label.degrees == 0) return set.image;
    if (label.degrees == set.degrees) return set.turned;
    const QSizeF size = set.image.deviceIndependentSize();
    const QSizeF turnedSize = QTransform().rotate(label.degrees).mapRect(QRectF({}, size)).size();
    QImage turned((turnedSize * ratio).toSize(), QImage::Format_ARGB32_Premultiplied);
    turned.setDevicePixelRatio(ratio);
    turned.fill(Qt::transparent);
    QPainter painter(&turned);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.translate(turnedSize.width() / 2, turnedSize.height() / 2);
    painter.rotate(label.degrees);
    painter.drawImage(QPointF(-size.width() / 2, -size.height() / 2), set.image);
    painter.end();
    set.degrees = label.degrees;
    return set.turned = turned;
}

void paintLabel(QPainter& painter, const PlacedLabel& label) {
    if (painter.paintEngine()->type() != QPaintEngine::Raster) {
        painter.save();
        painter.translate(label.centre);
        painter.rotate(label.degrees);
        paintWithHalo(painter, setLabel(label.text, label.size).box);
        return painter.restore();
    }
    const double ratio = painter.deviceTransform().m11();
    const QImage sprite = !label.sprite.isNull() && std::abs(label.sprite.devicePixelRatio() - ratio) < 1e-6
                              ? label.sprite
                              : spriteOf(label, ratio);
    painter.drawImage((label.centre - QPointF(sprite.width(), sprite.height()) / (2 * ratio)).toPoint(),
                      sprite);
}

}  // namespace kktlab
