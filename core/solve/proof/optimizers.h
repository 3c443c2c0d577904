#pragma once

#include "core/solve/proof/minimum_search.h"
#include "core/solve/run/certificate.h"

namespace kktlab {

/// Finds the optimizer that a cluster of boxes stands for.
class OptimizerFinder {
public:
    /// All must outlive this object.
    OptimizerFinder(const ExactProblem& problem, Incumbent& incumbent, Work& work)
        : problem_(problem), incumbent_(incumbent), work_(work) {}

    struct Found {
        Witness witness;
        Spread spread;
        double doubt = 0;
    };

    /// The best point in the cluster that is proved feasible.
    std::optional<Found> in(const Cluster& cluster);
    /// Whether points as good as the witness lie around it at every distance up to `farthest`.
    bool isOnContinuum(const Witness& witness, double farthest);
    /// Whether it is proved to be no minimizer, so that only rounding has made it tie.
    bool isRefuted(const Found& found) const;
    /// With its multipliers.
    Optimizer described(const Found& found) const;

private:
    const ExactProblem& problem_;
    Incumbent& incumbent_;
    Work& work_;
};

}  // namespace kktlab
