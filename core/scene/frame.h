#pragma once

#include "core/geometry/viewport.h"
#include "core/problem/problem.h"

namespace kktlab {

/// The line or plane of the variables' space that a plot shows: the points origin + axes·u, with
/// orthonormal axes. On a line the plot is a graph, and its height is the objective as typed.
struct Frame {
    Vector origin;
    Matrix axes;
    std::vector<std::string> names;  ///< Of the axes.
    std::string caveat{};            ///< What the picture leaves out; empty if it shows everything.

    /// All there is for one or two variables, and otherwise the slice through `x` along the first two.
    static Frame through(const Problem& problem, const Vector& x);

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
