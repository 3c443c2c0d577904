#pragma once

#include <QImage>

#include "core/model/base/parallel.h"
#include "core/picture/scene/problem_plot.h"

namespace kktlab {

/// The tint of the contour map and of the feasible set, in the view's own pixels.
QImage paintShading(const ProblemPlot& plot);

/// The shading and the curves, which several threads may paint together. Safe off the GUI thread.
class ProblemImage {
public:
    /// `plot` must outlive it.
    ProblemImage(const ProblemPlot& plot, double ratio);

    /// Lets other cores begin.
    void begin() { painting_.begin(); }
    /// Paints what is left.
    const QImage& finished();

private:
    QImage image_;
    ParallelLoop painting_;
};

}  // namespace kktlab
