#pragma once

#include "core/run/run_context.h"

namespace kktlab {

/// Tries the methods that suit the problem, best first, until one gives an answer.
Outcome solveAutomatically(const Problem& problem, const Vector& start, const Settings& settings,
                           const RunControl& control);

}  // namespace kktlab
