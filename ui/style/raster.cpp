#include "ui/style/raster.h"

#include <QImage>
#include <QPaintEngine>
#include <algorithm>
#include <vector>

namespace kktlab {

QImage windowOn(QImage& image, QRect part) {
    return {image.scanLine(part.top()) + part.left() * sizeof(QRgb), part.width(), part.height(),
            image.bytesPerLine(), QImage::Format_RGB32};
}

ParallelLoop inBands(QImage& image, BandPainter paint) {
    return inBands(image, image.rect(), std::move(paint));
}

ParallelLoop inBands(QImage& image, const QRegion& parts, BandPainter paint) {
    constexpr int kBandPixels = 120'000;
    std::vector<std::pair<QPoint, QImage>> bands;
    for (const QRect& part : parts) {
        const int height = std::max(8, kBandPixels / part.width());
        for (QRect band(part.topLeft(), QSize(part.width(), height)); band.intersects(part);
             band.translate(0, height))
            bands.emplace_back(band.topLeft(), windowOn(image, band & part));
    }
    const std::size_t count = bands.size();
    return {count, [bands = std::move(bands), paint = std::move(paint)](std::size_t i) mutable {
                auto& [corner, band] = bands[i];
                QPainter painter(&band);
                painter.translate(-corner);
                paint(painter, band, corner.y());
            }};
}

QRectF reachOf(QPainter& painter) {
    const std::optional<Raster> raster = Raster::behind(painter);
    return raster ? painter.deviceTransform().inverted().mapRect(QRectF(raster->clip()))
                  : QRectF(-1e9, -1e9, 2e9, 2e9);
}

void fillSharply(QPainter& painter, const QRectF& area, const QColor& color) {
    const QTransform toDevice = painter.deviceTransform();
    const QRectF exact = toDevice.mapRect(area & reachOf(painter));
    const QRect whole(exact.topLeft().toPoint(), exact.bottomRight().toPoint() - QPoint(1, 1));
    // Qt hands more rows to other threads, and waits for them.
    constexpr int kRows = 64;
    painter.setRenderHint(QPainter::Antialiasing, false);
    for (int top = whole.top(); top <= whole.bottom() && !whole.isEmpty(); top += kRows)
        painter.fillRect(
            toDevice.inverted().mapRect(QRectF(QRect(whole.left(), top, whole.width(), kRows) & whole)),
            color);
}

Raster::Raster(QImage& image, const QTransform& transform, QRect clip)
    : pixels_(reinterpret_cast<QRgb*>(image.bits())),
      stride_(image.bytesPerLine() / 4),
      transform_(transform),
      clip_(clip) {}

std::optional<Raster> Raster::behind(QPainter& painter) {
    const QPaintEngine& engine = *painter.paintEngine();
    auto* image = dynamic_cast<QImage*>(engine.paintDevice());
    const QTransform transform = painter.deviceTransform();
    if (image == nullptr || transform.type() > QTransform::TxScale || painter.opacity() < 1)
        return std::nullopt;
    // A window's pixels are opaque whatever their format says.
    const bool opaque = image->format() == QImage::Format_RGB32 ||
                        (image != painter.device() && image->format() == QImage::Format_ARGB32_Premultiplied);
    const QRegion exposed = engine.systemClip();
    if (!opaque || exposed.rectCount() > 1) return std::nullopt;
    QRect clip = exposed.isEmpty() ? image->rect() : image->rect() & exposed.boundingRect();
    if (painter.hasClipping()) clip &= transform.mapRect(painter.clipBoundingRect()).toRect();
    return Raster(*image, transform, clip);
}

void Raster::stamp(QPoint corner, const QImage& sprite) {
    const QRect part = QRect(corner, sprite.size()) & clip_;
    for (int y = part.top(); y <= part.bottom(); ++y) {
        const auto* from = reinterpret_cast<const QRgb*>(sprite.constScanLine(y - corner.y()));
        QRgb* to = pixels_ + y * stride_;
        for (int x = part.left(); x <= part.right(); ++x) {
            // All four channels in one product, over 255 and rounded.
            constexpr std::uint64_t kLanes = 0x00FF00FF00FF00FF;
            const QRgb ink = from[x - corner.x()];
            const std::uint64_t product =
                ((to[x] | std::uint64_t{to[x]} << 24U) & kLanes) * (255U - qAlpha(ink)) + 0x0080008000800080;
            const std::uint64_t kept = ((product + ((product >> 8U) & kLanes)) >> 8U) & kLanes;
            to[x] = ink + static_cast<QRgb>(kept | kept >> 24U);
        }
    }
}

}  // namespace kktlab
