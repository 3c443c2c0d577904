#pragma once

#include <QPainter>

#include "core/scene/backdrop.h"
#include "core/scene/charts.h"
#include "ui/plot/label_space.h"

// The painter's origin is the view's top left corner.

namespace kktlab {

/// All but the labels.
void paintShapes(QPainter& painter, const Figure& figure, const Viewport& view);

/// Those that find a place.
void paintLabels(QPainter& painter, const std::vector<Label>& labels, LabelSpace& space);

/// Notes in the top left corner.
void paintRemarks(QPainter& painter, const std::vector<std::string>& remarks, LabelSpace& space);

/// The shapes, the remarks, and the labels that find a place.
void paintChart(QPainter& painter, const Chart& chart, const Viewport& view);

/// The tint of the landscape and of the feasible set, with `ratio` of its pixels to one of the view.
QImage paintGround(const Backdrop& backdrop, double ratio);

/// The ground and the curves. Safe off the GUI thread.
QImage paintBackdrop(const Backdrop& backdrop, double ratio);

}  // namespace kktlab
