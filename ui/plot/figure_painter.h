#pragma once

#include <QPainter>

#include "core/picture/scene/figure.h"

namespace kktlab {

/// All of a figure but its labels, ready to be painted in many bands.
class Shapes {
public:
    Shapes() = default;
    Shapes(const Figure& figure, const Viewport& view);

    /// The painter's origin is the view's top left corner.
    void paint(QPainter& painter) const;

private:
    // In pixels, with the box that each can touch.
    struct Area {
        QPolygonF outline;
        QColor color;
        bool isFacet;
        QRectF reach;
    };
    struct Line {
        QPolygonF points;
        Pen pen;
        QRectF reach;
    };

    Viewport view_{};
    std::vector<Area> areas_;
    std::vector<Line> lines_;
    std::vector<Arrow> arrows_;
    std::vector<Marker> markers_;
};

void paintShapes(QPainter& painter, const Figure& figure, const Viewport& view);

}  // namespace kktlab
