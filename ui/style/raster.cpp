#include "ui/style/raster.h"

#include <QImage>
#include <QPaintEngine>
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <span>
#include <vector>

#include "ui/style/theme.h"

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

void Raster::fill(const QRectF& area, const QColor& color) {
    const QRectF exact = transform_.mapRect(area);
    const QRect part = QRect(exact.topLeft().toPoint(), exact.bottomRight().toPoint() - QPoint(1, 1)) & clip_;
    if (part.isEmpty()) return;
    const QRgb rgb = color.rgb();
    const auto share = static_cast<std::uint16_t>(color.alpha() + color.alpha() / 128);
    const auto keep = static_cast<std::uint16_t>(256 - share);
    // Byte by byte in blocks of a fixed size, which compilers turn into vector instructions.
    constexpr std::size_t kBlock = 4;
    using Bytes = std::array<std::uint8_t, kBlock * sizeof(QRgb)>;
    const auto tint = std::bit_cast<Bytes>(std::array{rgb, rgb, rgb, rgb});
    for (int y = part.top(); y <= part.bottom(); ++y) {
        std::span row(pixels_ + y * stride_ + part.left(), part.width());
        for (; row.size() >= kBlock; row = row.subspan(kBlock)) {
            Bytes block;
            std::memcpy(block.data(), row.data(), block.size());
            for (std::size_t i = 0; i < block.size(); ++i)
                block[i] = static_cast<std::uint8_t>(
                    static_cast<std::uint16_t>(block[i] * keep + tint[i] * share) >> 8U);
            std::memcpy(row.data(), block.data(), block.size());
        }
        for (QRgb& pixel : row) pixel = mixed(pixel, rgb, share);
    }
}

}  // namespace kktlab
