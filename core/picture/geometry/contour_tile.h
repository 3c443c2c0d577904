#pragma once

#include "core/picture/geometry/cell_arcs.h"

namespace kktlab {

enum class TraceRigour : std::uint8_t {
    Proof,     ///< Whatever the bounds leave open is followed down to a pixel.
    Sampling,  ///< Small cells that samples show to be plain are accepted, so a tiny loop may be missed.
    Landscape  ///< The same, without what runs along the edge of the domain, which has a line of its own.
};

/// One tile's share of the Contours.
struct TileResult {
    std::vector<LevelArc> arcs;
    std::vector<Box> suspects;
    std::vector<Box> unresolved;
};

/// `tile` is a square whose side is a power of two. Its parts outside `grid` are left out.
TileResult traceTile(Field& field, std::span<const double> levels, const Box& tile, const Viewport& grid,
                     TraceRigour rigour);

}  // namespace kktlab
