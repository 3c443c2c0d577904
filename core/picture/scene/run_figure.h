#pragma once

#include "core/model/problem/evaluator.h"
#include "core/picture/scene/problem_plot.h"
#include "core/picture/scene/weight_path.h"
#include "core/solve/proof/solution.h"

namespace kktlab {

/// The overlays that can be switched off.
struct Layers {
    bool gradients = true;
    bool tangents = true;
    bool path = true;
    bool model = true;
    bool future = true;  ///< The rest of the run, faintly, and where it ends.
    bool basins = false;
    bool run = true;
    bool answer = true;  ///< The stars, and with the probe the KKT points.

    bool operator==(const Layers&) const = default;
};

/// A moment of a run, and where it is to be drawn.
struct Moment {
    const Section& section;
    const Viewport& view;
    const Recording& run;
    std::size_t index;                                 ///< Of the event.
    std::function<Point(const Vector&)> projection{};  ///< Stands in for the section in a picture of space.
    bool bends = false;  ///< The projection takes a straight step to a curve, as on a surface.
    std::span<const Solution> solutions{};
    const Judgement* ending = nullptr;  ///< Of the point that the run was heading for.

    const Event& event() const { return run.events[index]; }
    Point place(const Vector& x) const { return projection ? projection(x) : section.place(x); }
};

/// The path up to an iterate, whose line is the last stroke, and faintly the rest.
Figure drawRoute(const Moment& moment, std::size_t current, Ink ink, const Layers& layers);
/// The iterates so far and to come, the start, the minimizers of the subproblems, and the ending.
Figure drawTrail(const Moment& moment, const Layers& layers);

/// For an unbounded problem: an arrow inside the view, if a way out is known from there.
Figure drawWayOut(const Moment& moment, const Ray& ray);

/// The step in the making: its direction, its trial points, its model and its linearized constraints.
Figure drawStep(const Moment& moment, const Layers& layers);

/// The central or penalty path, and on it the minimizer for the plotted function's weight.
Figure drawWeightPath(const Moment& moment, const WeightPath& path, const PlottedFunction& plotted,
                      const Layers& layers);

/// At `x`: −∇f, and the gradient and the tangent line of each nearby constraint. The gradients are weighted
/// by the multipliers, if there are any. At a run's `ending` only the active ones count, since the gradient
/// of a slack one would read as a force.
Figure drawGradients(const Section& section, const Viewport& view, const Vector& x, const Vector& multipliers,
                     const Layers& layers, const Judgement* ending = nullptr);

/// The length in the plot of a force of 1. A gradient that has all but vanished must look it, so the scale is
/// set by what the gradient is a little way off.
double forceScale(Evaluator& at, const Viewport& view);

/// All of the above.
Figure drawRun(const Moment& moment, const WeightPath& path, const PlottedFunction& plotted,
               const Layers& layers);

/// The stars on the optimizers, and the curves that they form.
Figure drawAnswer(const Moment& moment);

}  // namespace kktlab
