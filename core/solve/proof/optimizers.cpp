#include "core/solve/proof/optimizers.h"

#include "core/model/base/tolerances.h"
#include "core/solve/optimality/judgement.h"
#include "core/solve/proof/local_runs.h"
#include "core/solve/proof/verdict.h"

namespace kktlab {

bool OptimizerFinder::isOnContinuum(const Witness& witness, double farthest) {
    const Vector x = approximate(witness.x);
    Evaluator at(problem_.problem, x);
    // What a witness loses by standing inside its constraints, beside what a step of that length could gain.
    const double rounding = 1e3 * at.objectiveRounding();
    return hasNeighboursAtEveryScale(x, farthest, [&](const Vector& start) -> std::optional<Vector> {
        const auto other = incumbent_.offer(localLimit(problem_.problem, start, work_));
        if (!other) return std::nullopt;
        const double rise =
            at.moveTo(start) ? std::abs(at.objective() - (witness.value + problem_.offset).value()) : 0;
        const bool ties = std::abs((other->value - witness.value).value()) <= std::max(rounding, 1e-9 * rise);
        return ties ? std::optional(approximate(other->x)) : std::nullopt;
    });
}

std::optional<OptimizerFinder::Found> OptimizerFinder::in(const Cluster& cluster) {
    std::optional<Witness> best;
    const auto consider = [&](std::optional<Witness> witness) {
        // An exact witness has no need to stand inside its constraints.
        if (witness &&
            cluster.isNear(approximate(witness->x),
                           witness->exact() ? 2 * kAccumulatedNoise : kWitnessDrift) &&
            isBetter(*witness, best))
            best = std::move(witness);
    };
    const double diameter = cluster.diameter();
    const bool tight = cluster.countsAsPoint();
    if (tight) consider(incumbent_.offer(centreOf(cluster.hull), diameter));
    consider(incumbent_.best());
    if (!best || (diameter > kTypedPrecision && !best->exact())) {
        const Vector middle = centreOf(cluster.parts[cluster.parts.size() / 2].box);
        consider(
            incumbent_.offer(localLimit(problem_.problem, middle, work_), std::min(diameter, kTightCluster)));
    }
    if (!best) return std::nullopt;
    const double size = std::min(diameter / 8, 0.1) * std::max(1.0, maxAbs(approximate(best->x)));
    // In a narrower cluster the neighbours could not be told from the local runs' own errors.
    const bool continuum = diameter > kTypedPrecision / 100 &&
                           (diameter > problem_.smear() || cluster.isHollow()) && isOnContinuum(*best, size);
    if (tight && !continuum) return Found{std::move(*best), Spread::Isolated, diameter};
    return Found{std::move(*best), continuum ? Spread::Continuum : Spread::Undecided};
}

bool OptimizerFinder::isRefuted(const Found& found) const {
    const Problem& problem = problem_.problem;
    const Verdict best = inSenseOf(problem, Verdict::LocalMin);
    if (found.spread != Spread::Isolated || found.doubt > kTypedPrecision) return false;
    Judgement point = estimateJudgement(problem, approximate(found.witness.x));
    if (point.verdict == best || !point.feasible) return false;
    point = withProvedVerdict(problem, std::move(point), kTypedPrecision, work_.stop());
    return point.proved && point.verdict != best;
}

Optimizer OptimizerFinder::described(const Found& found) const {
    Optimizer optimizer{approximate(found.witness.x), {}, found.spread, found.doubt};
    const Judgement estimate = estimateJudgement(problem_.problem, optimizer.x, kSharpPrecision);
    if (estimate.kkt) optimizer.multipliers = estimate.multipliers;
    return optimizer;
}

}  // namespace kktlab
