#pragma once

#include "core/picture/scene/charts.h"

namespace kktlab {

struct Tick {
    double at;
    std::string label;
};

struct AxisTicks {
    std::vector<Tick> ticks;
    std::string name;  ///< The axis's, with any offset and factor that keep the labels short.
};

/// At round numbers at least `spacing` pixels apart.
AxisTicks chooseTicks(const ChartAxis& axis, double pixels, double spacing);

/// The digits that the marks of a scale need, so that none is off by a visible share of their spacing. NaN is
/// no mark.
int digitsForScale(std::vector<double> marks);

}  // namespace kktlab
