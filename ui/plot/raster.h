#pragma once

#include <QPainter>
#include <optional>

namespace kktlab {

/// Antialiased lines with round ends, written straight into the pixels behind a painter. Qt turns a wide line
/// into an outline and fills that, which takes most of a frame.
class Raster {
public:
    /// None unless the painter draws on 32-bit pixels, unrotated and within a rectangle.
    static std::optional<Raster> behind(QPainter& painter);

    /// In the painter's coordinates. One point gives a disk.
    void stroke(const QPolygonF& line, double width, const QColor& color);

private:
    Raster(const QImage& image, const QTransform& transform, QRect clip);
    void coverSegment(QPointF from, QPointF to, float radius, QRgb color);

    QRgb* pixels_;
    qsizetype stride_;
    QTransform transform_;
    QRect clip_;
};

}  // namespace kktlab
