#pragma once

#include <QPainter>

#include "core/picture/scene/charts.h"
#include "ui/plot/damage.h"
#include "ui/typeset/typeset_box.h"

namespace kktlab {

/// A figure laid out for one view: its key and its remarks stand in the top left corner, and its labels have
/// their places.
struct Sheet {
    Sheet() = default;
    /// `space` holds what the labels must avoid, and afterwards this sheet too.
    Sheet(Figure drawn, const RichText& key, const std::vector<std::string>& notes, LabelSpace& space);

    /// The remarks and the labels. The painter's origin is the view's top left corner.
    void paintWords(QPainter& painter) const;

    void addDifference(const Sheet& other, Damage& damage) const;

    Viewport view{};
    Figure figure;
    std::vector<TypesetBox> remarks;  ///< The key first.
    std::vector<PlacedLabel> labels;
};

/// Keeps labels out of the place that a sheet will give this key.
void blockKey(LabelSpace& space, const RichText& key);

}  // namespace kktlab
