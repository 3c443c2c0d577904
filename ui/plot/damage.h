#pragma once

#include <QRegion>

#include "core/picture/scene/problem_plot.h"
#include "ui/plot/label_space.h"

namespace kktlab {

/// The pixels in which two pictures of one view may differ: one box in each strip of it.
class Damage {
public:
    explicit Damage(const Viewport& view);

    void add(const QRectF& area);
    void addEverything();

    /// Without their labels.
    void compare(const Figure& before, const Figure& after);
    void compare(const ProblemPlot& before, const ProblemPlot& after);
    void compare(const std::vector<PlacedLabel>& before, const std::vector<PlacedLabel>& after);

    QRegion region() const;

private:
    template <class Part>
    void compareParts(const std::vector<Part>& before, const std::vector<Part>& after);

    void add(const Patch& patch);
    void add(const Stroke& stroke);
    void add(const Arrow& arrow);
    void add(const Marker& marker);
    void add(const PlacedLabel& label);
    void addLine(Point from, Point to, double margin);
    QPointF inPixels(Point p) const;

    Viewport view_;
    QRect whole_;
    std::vector<QRect> strips_;
    QRectF largest_;  ///< Of the areas so far. What lies within it adds nothing.
};

}  // namespace kktlab
