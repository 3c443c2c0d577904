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

}  // namespace kktlab
