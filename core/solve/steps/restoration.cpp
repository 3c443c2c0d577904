#include "core/solve/steps/restoration.h"

#include <algorithm>

#include "core/model/base/tolerances.h"
#include "core/solve/run/common_options.h"
#include "core/solve/steps/applicability.h"
#include "core/solve/steps/descent.h"
#include "core/solve/steps/escape.h"
#include "core/solve/steps/penalized_function.h"

namespace kktlab {
namespace {

/// On the squared violation, so well below the square of kFeasible.
constexpr double kSquaresTolerance = 1e-20;
/// A constraint is named as missed from this share of the largest violation on.
constexpr double kNamedViolationShare = 1e-4;

}  // namespace

LeastViolation findLeastViolation(const Problem& problem, const Vector& start, const RunControl& control) {
    static const Method kSearch{"",
                                "",
                                "",
                                options::withLineSearch({options::iterationLimit().startingAt(300),
                                                         options::armijo().startingAt(1e-4)}),
                                {}};
    RunContext run(problem, start, Settings(kSearch), control);
    run.state().phase = Phase::FindingStart;
    LeastViolation result{start};
    run.attempt([&] {
        PenalizedFunction squares(run.evaluator(), 1, 0);
        if (!std::isfinite(squares.moveTo(start))) return;
        const auto settled = [&] { return run.here().violationBeyondRounding() <= kAccumulatedNoise; };
        const DescentRules rules{.tolerance = kSquaresTolerance, .confirm = settled};
        const DescentEnd end = minimizeByNewton(run, squares, AffineSet(start.size()), result.x, rules);
        result.stationary = end == DescentEnd::Minimized || end == DescentEnd::NoProgress;
    });
    result.violation = run.here().violationBeyondRounding();
    return result;
}

Ending bestCompromise(const Problem& problem, const Vector& x) {
    const Vector violations = Evaluator(problem, x).violations().cwiseAbs();
    Ending ending{.reason = Infeasibility::BestCompromise, .value = maxAbs(violations), .point = x};
    for (Index row = 0; row < violations.size(); ++row) {
        if (violations[row] > kNamedViolationShare * ending.value) ending.rows.push_back(row);
    }
    return ending;
}

void endIfUnboundedNearby(RunContext& run) {
    const LeastViolation near = findLeastViolation(run.problem(), run.start(), run.silentControl());
    if (const auto ray = findEscapeRay(run.problem(), near.x, run.x() - near.x))
        run.end(unboundedAlong(*ray));
}

}  // namespace kktlab
