#pragma once

#include "core/solve/steps/restoration.h"

namespace kktlab {

/// A few rows that cannot all hold, none of which is known to be spare. Empty if none were found.
std::vector<Index> findConflict(const Problem& problem, const Vector& x, const RunControl& control);

}  // namespace kktlab
