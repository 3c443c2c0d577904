#pragma once

#include <QColor>
#include <QFont>

#include "core/base/rich_text.h"

namespace kktlab {

/// The surfaces that things are drawn on.
enum class Surface : std::uint8_t { Paper, Panel, Border, Highlight, Halo, Feasible };

QColor colorOf(Ink ink, double opacity = 1);
QColor colorOf(Surface surface);

/// The tint behind the level sets, for a rank from 0 (low) to 1.
QColor shadeColor(double rank);

QFont wordsFont(double pixels);
QFont mathFont(double pixels);
QFont codeFont(double pixels);

/// Gives the whole application its look. Calling it again does nothing.
void applyTheme();

}  // namespace kktlab
