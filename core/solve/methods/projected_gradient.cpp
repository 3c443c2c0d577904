#include "core/model/base/tolerances.h"
#include "core/model/problem/domain.h"
#include "core/solve/methods/methods.h"
#include "core/solve/methods/projection.h"
#include "core/solve/optimality/kkt_error.h"
#include "core/solve/run/common_options.h"
#include "core/solve/steps/applicability.h"
#include "core/solve/steps/escape.h"
#include "core/solve/steps/line_search.h"
#include "core/solve/steps/restoration.h"
#include "core/solve/steps/stopping.h"
#include "core/solve/steps/subproblem.h"

namespace kktlab {
namespace {

/// Too long a fixed step diverges geometrically, and the run shows that for a good while.
constexpr double kOvershootDistance = 1e30;

void estimateMultipliers(RunContext& run) {
    if (!run.listening() || run.x().size() > 50) return;
    run.state().multipliers = fitMultipliers(run.here(), activeRows(run.here()));
    run.measure(Measure::DualResidual) = run.here().lagrangianGradient(run.state().multipliers).norm();
}

void projectStart(RunContext& run, const Projector& projector) {
    if (run.here().violationBeyondRounding() == 0) return;
    run.state().phase = Phase::FindingStart;
    run.checkLimits();
    auto nearest = projector.project(run.x(), run.x(), run.silentControl());
    if (!nearest) {
        const LeastViolation least = findLeastViolation(run.problem(), run.x(), run.silentControl());
        run.checkTime();
        if (least.violation > kFeasible)
            run.end(least.stationary ? bestCompromise(run.problem(), least.x)
                                     : Ending{Breakdown::NoFeasibleStart});
        nearest = least.x;
    }
    if (projector.isAmbiguous(run.x()))
        run.report(Line::Setup, event::SafeguardActed{Safeguard::AmbiguousProjection});
    run.advanceTo(*nearest);
    run.report(Line::Setup, event::StepTaken{.kind = StepKind::OntoFeasibleSet, .shape = projector.shape()});
    run.state().phase = Phase::Main;
    if (!run.evaluator().moveTo(run.x())) {
        run.end({.reason = Undefined::ProjectedStart, .failure = findDomainFailure(run.here())});
    }
}

/// Backtracks along the arc α ↦ Π(x − α∇f), where the predicted decrease is ∇fᵀ(Π(x − α∇f) − x).
std::optional<Trial> searchArc(RunContext& run, const Projector& projector, const Vector& gradient,
                               StepPlan& plan) {
    const double value = run.state().objective;
    const double armijo = run.settings()[options::armijo()];
    const double noise = run.here().objectiveRounding();
    const auto evaluate = [&](Trial& trial) {
        trial.via = run.x() - trial.alpha * gradient;
        const auto projected = projector.project(trial.via, run.x(), run.silentControl());
        trial.x = projected.value_or(trial.via);
        trial.value = projected && run.evaluator().moveTo(trial.x) ? run.evaluator().objective() : kNaN;
        trial.bound = value + armijo * gradient.dot(trial.x - run.x());
        if (!(std::abs(trial.value - value) <= noise)) return;
        // Rounding hides the change in f, but the change in its gradient still shows an overshoot.
        const Vector move = trial.x - run.x();
        if (trial.alpha * (run.evaluator().gradient() - gradient).dot(move) >
            2 * (1 - armijo) * move.squaredNorm())
            trial.bound = std::min(trial.bound, std::nextafter(trial.value, -kInfinity));
    };
    return backtrack(run, {Merit::Objective, value, kNaN, 0, shortestUsefulStep(run.x(), gradient), evaluate},
                     plan);
}

/// A projection onto a curved set is itself only so accurate.
Accuracy projectedAccuracy(double tolerance) {
    return {std::max(kFeasible, tolerance), Accuracy::firstOrder(tolerance).imbalance};
}

Ending runProjectedGradient(RunContext& run) {
    const double tolerance = run.settings()[options::tolerance()];
    const Projector projector(run.problem(), run.x());
    projectStart(run, projector);
    estimateMultipliers(run);
    for (;;) {
        run.checkLimits();
        const Vector gradient = run.here().gradient();
        if (!gradient.allFinite()) endWithoutDerivatives(run);
        const Vector previous = run.x();
        StepPlan plan{previous, -gradient};
        const auto accepted = searchArc(run, projector, gradient, plan);
        const auto announced = announceSearch(run, StepKind::Projected, std::move(plan));
        if (!accepted) return {NoStep::Moves};
        run.report(Line::Search, event::MovedAlongGradient{}, announced);
        if (projector.isAmbiguous(accepted->via)) {
            run.report(Line::Step, event::SafeguardActed{Safeguard::AmbiguousProjection}, announced);
        }
        run.advanceTo(accepted->x);
        const double move = (run.x() - previous).norm();
        run.measure(Measure::Move) = move;
        estimateMultipliers(run);
        run.report(Line::Step,
                   event::StepTaken{StepKind::Projected, accepted->alpha, projector.shape(), accepted->via},
                   announced);
        if (move <= tolerance && meetsKkt(run)) return {TestMet::Move, move, tolerance};
        if (move <= 4 * kEpsilon * maxAbs(previous)) return {NoStep::Moves};
        watchForEscape(run, previous);
        if (relativeDistance(run) > kOvershootDistance) return {Breakdown::ProjectedDiverges};
    }
}

}  // namespace

const Method& projectedGradientMethod() {
    static const Method kMethod{
        .id = "projected-gradient",
        .name = "Projected gradient",
        .summary = "Steps down the gradient, and then back to the nearest feasible point.",
        .options = options::withLineSearch(
            {options::stepLength().in(OptionGroup::Main), options::tolerance().startingAt(1e-8)}),
        .pseudocode = {{0, "project the start: $x ← Π(x)$", {Line::Setup}},
                       {0, "*repeat*"},
                       {1, "find the gradient $∇f(x)$", {Line::Direction}},
                       {1, "step out: $y ← x − α∇f$", {Line::Search}},
                       {1, "project back: $x ← Π(y)$", {Line::Step}},
                       {1, "*stop* if the move is $≤ ε$", {Line::Test}}},
        .obstacle = needsDenseRoom,
        .accuracy = projectedAccuracy,
        .run = runProjectedGradient};
    return kMethod;
}

}  // namespace kktlab
