#pragma once

#include "core/solve/methods/sensitivity.h"
#include "core/solve/proof/survey.h"
#include "core/solve/run/outcome.h"

namespace kktlab {

/// "minimizer", "saddle" or "irregular point".
TextSpan kindOf(const Judgement& judgement);
/// The same, but an extreme is “local” or “global”.
TextSpan roleOf(const Judgement& judgement);

/// The verdict and its reason.
RichText describeVerdict(const Problem& problem, const Judgement& judgement);

/// How a run ended and, if it converged, at what kind of point.
RichText describeEnding(const Problem& problem, const Outcome& outcome, const Judgement& judgement);

/// "g₁ and g₂ active"
RichText describeCase(const Problem& problem, const Case& which);

/// Where a candidate lies.
std::string describePlace(const Candidate& candidate);

/// What a candidate is, or the condition that rejects it.
RichText describeFate(const Problem& problem, const Candidate& candidate);

/// What kind of search it was, and what it left out.
std::string describeSearch(const Problem& problem, const Survey& survey);

/// For after a constraint's name. “wood ≤ 2” would suggest the amount itself, and not its excess over the
/// bound.
std::string describeShift(const Problem& problem, Index row, double shift);

/// The new optimal value beside the multiplier's prediction.
RichText describeRelaxation(const Problem& problem, const Sensitivity& sensitivity);

/// A tick for a KKT point, a dot for an irregular point without multipliers, and a cross otherwise.
TextSpan markOf(const Candidate& candidate);

}  // namespace kktlab
