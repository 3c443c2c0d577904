#pragma once

#include "core/model/problem/evaluator.h"
#include "core/solve/optimality/judgement.h"
#include "core/solve/run/outcome.h"

namespace kktlab {

// Each of these goes by Newton's method from `x` to full precision, in steps no longer than `longestStep`.

/// A point at which `rows` hold with equality and the Lagrangian of those rows is stationary.
std::optional<Vector> findStationaryPoint(Evaluator& at, const std::vector<Index>& rows, Vector x,
                                          double longestStep);

/// The same, but it does not move along the directions of least curvature. So it lands on a line of solutions
/// like that of x²y, along which full steps slide to one special point.
std::optional<Vector> findNearestStationaryPoint(Evaluator& at, const std::vector<Index>& rows, Vector x,
                                                 double longestStep);

/// A point at which `rows` hold with equality and their gradients are dependent.
std::optional<Vector> findIrregularPoint(Evaluator& at, const std::vector<Index>& rows, Vector x,
                                         double longestStep);

/// A point at which `rows` hold with equality.
std::optional<Vector> findPointOn(Evaluator& at, const std::vector<Index>& rows, Vector x,
                                  double longestStep);

/// The KKT point or the irregular point within `radius` of `x`, if Newton's method finds one.
std::optional<Judgement> judgeNearby(const Problem& problem, const Vector& x, double radius);

/// Whether the dense tests are made unasked, on a run's end and on the answer.
bool isQuickToJudge(const Problem& problem);

/// A run stops short of its limit, where a weakly active constraint looks slack and a flat function looks
/// curved. So for a converged run this judges the limit.
Judgement estimateOutcome(const Problem& problem, const Outcome& outcome);

}  // namespace kktlab
