#pragma once

#include <QPainter>
#include <functional>
#include <optional>

#include "core/model/base/parallel.h"

namespace kktlab {

using BandPainter = std::function<void(QPainter&, QImage& band, int top)>;

/// A loop that calls `paint` for each band of a 32-bit image, which must outlive it. A band stays in the
/// processor's cache through all its layers. The painter's coordinates are those of the whole image.
ParallelLoop inBands(QImage& image, BandPainter paint);

/// The same for some parts of it.
ParallelLoop inBands(QImage& image, const QRegion& parts, BandPainter paint);

/// A box, in the painter's coordinates, outside which it leaves no mark.
QRectF reachOf(QPainter& painter);

/// To the nearest pixels, so that neighbours leave no seam.
void fillSharply(QPainter& painter, const QRectF& area, const QColor& color);

/// A part of a 32-bit image, in the same memory. Its edges clip both Qt and Raster.
QImage windowOn(QImage& image, QRect part);

/// Writes straight into the image that a painter draws on. Qt turns a wide line into an outline and fills
/// that, which takes most of a frame.
class Raster {
public:
    /// None unless the painter draws on an opaque 32-bit QImage or on one rectangle of such a window,
    /// unrotated. A clip counts as its bounding box.
    static std::optional<Raster> behind(QPainter& painter);

    /// Antialiased, with round ends, in the painter's coordinates. One point gives a disk.
    void stroke(const QPolygonF& line, double width, const QColor& color);

    /// Blends in a premultiplied image. `corner` is in the device's pixels.
    void stamp(QPoint corner, const QImage& sprite);

    /// In the device's pixels.
    QRect clip() const { return clip_; }

private:
    Raster(QImage& image, const QTransform& transform, QRect clip);

    QRgb* pixels_;
    qsizetype stride_;
    QTransform transform_;
    QRect clip_;
};

}  // namespace kktlab
