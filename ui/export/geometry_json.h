#pragma once

#include <QByteArray>

#include "ui/plot/stage.h"

namespace kktlab {

/// The curves and paths that the stage draws, in the coordinates of its axes.
QByteArray geometryAsJson(Stage& stage, const Study& study);

}  // namespace kktlab
