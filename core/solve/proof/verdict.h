#pragma once

#include "core/model/base/stop.h"
#include "core/solve/optimality/judgement.h"
#include "core/solve/run/outcome.h"

namespace kktlab {

/// Tests x, which is taken as known to about six decimals. A definite verdict is proved, and `global()` rests
/// on `prove`. Throws std::length_error past kMostJudgedVariables.
Judgement judge(const Problem& problem, const Vector& x);

/// For `extremize`: whether the multipliers' signs or the curvature make x a candidate for the opposite
/// extreme alone.
bool suitsOnlyOpposite(const Problem& problem, const Vector& x);

/// Proves the estimate's verdict for a point within `precision` of it, or another verdict, or else leaves it
/// inconclusive.
Judgement withProvedVerdict(const Problem& problem, Judgement estimate, double precision = kTypedPrecision,
                            const StopCheck& stop = {});

/// Marks the point as global if the certificate shows that it is.
Judgement withCertificate(const Problem& problem, Judgement judgement, const Certificate& certificate);

/// Whether x is feasible and as good as the proved optimum, to six digits.
bool tiesWithOptimum(const Problem& problem, const Vector& x, const Certificate& certificate);

/// Of the point that a run reached or was heading for, with what the outcome's certificate adds. An estimate
/// takes no proof of its own, and so next to no time.
enum class Rigour : std::uint8_t { Estimate, Proof };
Judgement judgeOutcome(const Problem& problem, const Outcome& outcome, Rigour rigour = Rigour::Proof,
                       const StopCheck& stop = {});

}  // namespace kktlab
