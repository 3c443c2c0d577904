#pragma once

#include <array>

#include "core/picture/scene/picture_choice.h"
#include "core/picture/scene/problem_plot.h"
#include "core/picture/scene/view_fit.h"
#include "core/picture/space/mesh.h"

namespace kktlab {

using Spot = Eigen::Vector3d;
using SpaceBox = std::array<Range, 3>;

/// A corner's three coordinates, the value that colours it, and the surface's normal in the solid's units.
using Corner = Eigen::Matrix<double, 7, 1>;
using Polygon = std::vector<Corner>;

struct Facet {
    Polygon corners;
    Finish finish;
};

struct SpaceCurve {
    std::vector<Spot> points;  ///< One that is not finite breaks the line.
    Pen pen;
};

/// Places in space from which a name is to take one.
struct SpaceLabel {
    TextSpan text;
    std::vector<Spot> anchors;
};

/// All of a picture of space that changes neither with the camera nor with the step.
struct Solid {
    SpaceBox box;
    std::array<std::string, 3> names;       ///< Of the axes.
    std::optional<PlaneFunction> height{};  ///< For the graph of a function of two variables.
    std::string colouredBy{};
    std::vector<double> levels{};  ///< Between the bands of colour.
    std::vector<Facet> facets{};
    Mesh mesh{};
    std::vector<SpaceCurve> curves{};
    std::vector<SpaceLabel> labels{};
    std::vector<std::string> remarks{};
    RichText key{};
    PlottedFunction plotted{};
    Camera camera{};  ///< The one that shows the solution best.

    Spot centre() const { return {box[0].centre(), box[1].centre(), box[2].centre()}; }

    /// The lengths along the axes that are drawn equally long.
    Spot units() const {
        const double size = std::max({box[0].size(), box[1].size(), height ? 0 : box[2].size()});
        return {size, size, height ? box[2].size() / 0.72 : size};
    }

    bool holds(const Spot& spot) const {
        return box[0].contains(spot[0]) && box[1].contains(spot[1]) && box[2].contains(spot[2]);
    }

    /// Where a point of the problem lies: on a graph, at the graph's height.
    Spot spotOf(const Vector& x) const { return {x[0], x[1], height ? (*height)({x[0], x[1]}) : x[2]}; }
};

/// For three variables: the constraint surfaces, coloured by the objective, and the curves where they meet.
/// Without constraints, level surfaces.
Solid constraintSurfaces(const Problem& problem, const SpaceBox& box, const StopCheck& stop = {});
/// A cube around the run, and around the constraint surfaces where they are bounded and near.
SpaceBox fitSpace(const Recording& run);

/// For two variables: the graph of the plotted function, with the constraints lying on it.
Solid graphSurface(const Section& section, const Extent& extent, const PlottedFunction& plotted,
                   const StopCheck& stop = {});

/// Sees the end of the run, and right angles there as right angles.
Camera chooseCamera(const Solid& solid, const Recording& run);

}  // namespace kktlab
