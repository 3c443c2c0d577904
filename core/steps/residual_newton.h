#pragma once

#include "core/run/run_context.h"

namespace kktlab {

/// Newton's method on r = (∇ₓL, h) = 0 in x and the multipliers of the equalities in `rows`, from the run's
/// current x and multipliers, backtracking on ‖r‖. Returns why it has converged.
std::string solveStationarity(RunContext& run, const std::vector<Index>& rows, SystemKind kind);

}  // namespace kktlab
