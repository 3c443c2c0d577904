#pragma once

#include "core/solve/steps/affine_set.h"
#include "core/solve/steps/subproblem.h"

namespace kktlab {

enum class DescentEnd : std::uint8_t {
    Minimized,
    ReachedGoal,
    NoProgress,  ///< The line search found nothing lower.
    Diverged,
    Singular,  ///< Without safeguards only, like the next.
    Uphill,
    AtEdge,  ///< The way down leaves the domain, however short the step.
};

struct DescentRules {
    /// On half the squared Newton decrement; for gradient steps, on the gradient beside ∇f.
    double tolerance;

    /// Shift a Hessian that is not positive definite, and leave saddles along negative curvature.
    bool safeguarded = true;

    /// If given, must hold too before the descent ends.
    std::function<bool()> confirm{};
};

/// Damped Newton steps on `function` from z, which must lie in `set` and in the domain. Leaves z at the end.
DescentEnd minimizeByNewton(RunContext& run, Subproblem& function, const AffineSet& set, Vector& z,
                            const DescentRules& rules);

/// Steepest descent, with no constraints.
DescentEnd minimizeByGradient(RunContext& run, Subproblem& function, Vector& z, const DescentRules& rules);

/// The route that the `kkt` option asks for.
KktRoute chosenRoute(const Settings& settings);

}  // namespace kktlab
