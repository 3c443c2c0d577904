#pragma once

#include "core/solve/run/run_context.h"

namespace kktlab {

struct LeastViolation {
    Vector x;
    double violation = kInfinity;  ///< Beyond rounding.
    bool stationary = false;       ///< No nearby point does better.
};

/// Minimizes ‖h‖² + ‖max(0, g)‖² from `start`, silently and ignoring f.
LeastViolation findLeastViolation(const Problem& problem, const Vector& start, const RunControl& control);

/// The ending for a least violation at `x` that is too large.
Ending bestCompromise(const Problem& problem, const Vector& x);

/// For a run that has left the feasible set for good: ends it if the problem itself is unbounded.
void endIfUnboundedNearby(RunContext& run);

}  // namespace kktlab
