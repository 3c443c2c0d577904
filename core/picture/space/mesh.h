#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <vector>

namespace kktlab {

struct Solid;

enum class Finish : std::uint8_t {
    Opaque,
    Pale,   ///< The infeasible part of a graph.
    Wall,   ///< Opaque from inside, and glass from the side that its normal points to.
    Glass,  ///< Hides nothing.
};

/// A solid's facets in the form that each frame reads: small, in one piece, and with corners shared.
struct Mesh {
    struct Vertex {
        Eigen::Vector3f place;  ///< From the box's centre, in the solid's units.
        Eigen::Vector3f normal;
        float value;  ///< From 0 at the first level to 1 at the last.

        bool operator==(const Vertex&) const = default;
    };
    struct Face {
        std::uint32_t first;  ///< Of `corners`.
        std::uint32_t count;
        Finish finish;
    };

    std::vector<Vertex> vertices;
    std::vector<std::uint32_t> corners;  ///< Of `vertices`.
    std::vector<Face> faces;
    std::vector<float> levels{-1e30F,
                              1e30F};  ///< Scaled as the values are, with an infinite one at each end.
};

Mesh meshOf(const Solid& solid);

}  // namespace kktlab
