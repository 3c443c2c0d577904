#pragma once

#include "ui/typeset/box.h"

namespace kktlab {

struct GridCell {
    Box content;
    QColor tint = Qt::transparent;
};

/// Rows of centred cells between square brackets, centred on the line.
Box typesetGrid(const std::vector<std::vector<GridCell>>& rows, double size);

}  // namespace kktlab
