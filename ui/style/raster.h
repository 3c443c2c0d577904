#pragma once

#include <QPainter>
#include <optional>

namespace kktlab {

/// Writes straight into the pixels behind a painter. Qt turns a wide line into an outline and fills that, and
/// corrects the gamma of each pixel of text, which together take most of a frame.
class Raster {
public:
    /// None unless the painter draws on 32-bit pixels, unrotated and within a rectangle.
    static std::optional<Raster> behind(QPainter& painter);

    /// Antialiased, with round ends, in the painter's coordinates. One point gives a disk.
    void stroke(const QPolygonF& line, double width, const QColor& color);

    /// Paints through an 8-bit mask, whose corner is given in device pixels.
    void stamp(const QImage& mask, QPoint corner, QRgb color);

    /// From the painter's coordinates to device pixels.
    const QTransform& transform() const { return transform_; }

private:
    Raster(const QImage& image, const QTransform& transform, QRect clip);
    void coverSegment(QPointF from, QPointF to, float radius, QRgb color);

    QRgb* pixels_;
    qsizetype stride_;
    QTransform transform_;
    QRect clip_;
};

}  // namespace kktlab
