#pragma once

#include <array>
#include <cstdint>

#include "core/model/base/stop.h"
#include "core/picture/geometry/plane_function.h"

namespace kktlab {

/// How much of each pixel a region covers, from 0 to 255. Row 0 is at the top.
struct Coverage {
    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> values;
    bool widened = false;
    std::array<Range, 2> reach{};  ///< Across and down, in pixels. Nothing outside it is covered.

    std::uint8_t& at(int x, int y) { return values[static_cast<std::size_t>(y) * width + x]; }
    std::uint8_t at(int x, int y) const { return values[static_cast<std::size_t>(y) * width + x]; }
};

/// The set on which every function is defined and at most zero. Parts that are thinner than a pixel
/// get more than their share, so that they show.
Coverage coverFeasibleRegion(std::span<const PlaneFunction> inequalities, const Viewport& view,
                             const StopCheck& stop = {});

/// The set on which the function's roots and logarithms are defined.
Coverage coverDomain(const PlaneFunction& function, const Viewport& view, const StopCheck& stop = {});

/// A region that is nowhere five pixels wide would vanish under the curves that bound it, so it is widened.
Coverage widenedIfThin(Coverage coverage);

}  // namespace kktlab
