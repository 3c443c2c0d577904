#pragma once

#include "core/model/problem/problem.h"
#include "core/solve/run/certificate.h"

namespace kktlab {

/// Without a full stop. A point outside the objective's domain is infeasible too.
std::string noPointIsFeasible(const Problem& problem);

/// The bounds on the best value, with the sign that the objective was typed with.
Range valueAsTyped(const Problem& problem, const Certificate& certificate);

/// What is proved, as in "No point is feasible.", or the bounds that were reached.
std::string describeAnswer(const Problem& problem, const Certificate& certificate);

/// One sentence on how it was proved, or on what stood in the way.
std::string describeArgument(const Problem& problem, const Certificate& certificate);

/// "r ≥ 0 and h ≥ 0"
std::string describeSigns(const Problem& problem, const std::vector<Index>& variables);

/// "convex." or "concave along the affine equalities.", which is all that a proof by the Lagrangian shows.
std::string convexityOfLagrangian(const Problem& problem);

}  // namespace kktlab
