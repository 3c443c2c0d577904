#pragma once

#include <QImage>

#include "core/model/base/parallel.h"
#include "core/picture/scene/problem_plot.h"
#include "ui/style/packed_image.h"

namespace kktlab {

/// The tint of the contour map and of the feasible set, in the view's own pixels.
QImage paintShading(const ProblemPlot& plot);

/// The shading and the curves, which several threads may paint together. Safe off the GUI thread.
class ProblemImage {
public:
    /// `plot` must outlive it.
    ProblemImage(const ProblemPlot& plot, double ratio);
    /// The same from what `finished` gave before.
    ProblemImage(const ProblemPlot& plot, double ratio, const std::shared_ptr<const PackedImage>& packed);

    /// Lets other cores begin.
    void begin() { painting_.begin(); }
    /// Paints what is left.
    const QImage& finished();

    /// Several threads may do so at once. What is packed goes straight to a screen that it fits.
    void draw(QPainter& painter, const QRectF& target);

private:
    std::shared_ptr<const PackedImage> packed_;
    QImage image_;
    ParallelLoop painting_;
};

}  // namespace kktlab
