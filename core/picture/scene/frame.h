#pragma once

#include <array>
#include <optional>

#include "core/model/problem/problem.h"
#include "core/picture/geometry/viewport.h"
#include "core/solve/run/recording.h"

namespace kktlab {

/// The line or plane of the variables' space that a plot shows: the points origin + axes·u, with
/// orthonormal axes. On a line the plot is a graph, and its height is the objective as typed.
struct Frame {
    Vector origin;
    Matrix axes;
    std::vector<std::string> names;  ///< Of the axes.
    std::string caveat{};            ///< What the picture leaves out; empty if it shows everything.

    bool isSlice = false;         ///< It follows the iterate.
    std::optional<Index> held{};  ///< The only variable that a slice holds fixed.

    /// All there is for one or two variables, and otherwise a slice along these two.
    static Frame ofVariables(const Problem& problem, std::array<Index, 2> chosen = {0, 1});
    /// Coordinates on the affine equalities, if they leave one or two free dimensions.
    static std::optional<Frame> onFeasibleSet(const Problem& problem);
    /// The slice along the two directions in which the run moves most.
    static Frame principal(const Recording& run);
    /// A slice moved parallel to itself; any other frame as it is.
    Frame through(const Problem& problem, const Vector& x) const;

    bool isGraph() const { return axes.cols() == 1; }

    /// The nearest point of the frame. On a graph y is 0.
    Point toPlane(const Vector& x) const { return along(x - origin); }
    Point along(const Vector& direction) const;

    Vector coordinates(Point p) const;
    Vector fromPlane(Point p) const { return origin + axes * coordinates(p); }

    /// `x` moved parallel to the frame until it has these coordinates.
    Vector movedTo(const Vector& x, const Vector& coordinates) const;

    /// The problem in the frame's coordinates, with the same rows.
    ProblemDraft restrict(const Problem& problem) const;

    bool operator==(const Frame& other) const;
};

}  // namespace kktlab
