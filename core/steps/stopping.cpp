#include "core/steps/stopping.h"

#include "core/optimality/convexity.h"
#include "core/optimality/kkt_error.h"
#include "core/problem/domain.h"
#include "core/steps/applicability.h"
#include "core/steps/escape.h"

namespace kktlab {
namespace {

std::string place(RunContext& run) {
    return formatPoint(asSpan(run.x()), 4, 1e-9);
}

void endAtKink(RunContext& run, double distance) {
    if (const auto name = run.here().nonsmoothFunction(distance)) {
        run.end(Status::Stalled,
                *name + " is not differentiable at " + place(run) +
                    ", so the optimality conditions do not apply; replace abs, min or max by "
                    "constraints on a new variable, and square a root away.");
    }
}

}  // namespace

Accuracy Accuracy::firstOrder(double tolerance) {
    return {tolerance, std::max(kNegligibleImbalance, 10 * tolerance)};
}

Accuracy Accuracy::secondOrder(double tolerance) {
    return {std::max(1e-8, tolerance), 2 * std::sqrt(std::max(tolerance, 1e-14))};
}

bool meetsKkt(RunContext& run, Accuracy accuracy) {
    Evaluator& here = run.here();
    if (!(here.violationBeyondRounding() <= accuracy.violation)) return false;
    Vector& multipliers = run.state().multipliers;
    const bool estimated = multipliers.size() == run.problem().constraintCount();
    if (!estimated || !(kktError(here, multipliers).imbalance() <= accuracy.imbalance)) {
        if (needsDenseRoom(run.problem())) return false;
        const Vector fitted = fitMultipliers(here, activeRows(here));
        if (!(kktError(here, fitted).imbalance() <= accuracy.imbalance)) return false;
        multipliers = fitted;
    }
    endAtKink(run, 1e-12);
    return true;
}

std::string settleOrStall(RunContext& run, Accuracy accuracy, const std::string& cause) {
    if (!meetsKkt(run, accuracy)) stall(run, cause);
    return "The KKT conditions hold, and rounding allows no further progress.";
}

void stall(RunContext& run, const std::string& cause) {
    endIfUnbounded(run, run.x() - run.start());
    endAtKink(run, 1e-6);
    run.end(Status::Stalled, cause);
}

void requireDefinedStart(RunContext& run) {
    if (run.evaluator().moveTo(run.x())) return;
    run.end(Status::DomainError, "The start " + place(run) + " is outside the domain: " +
                                     explainUndefined(run.here()) + "; move the start.");
}

void endWithoutDerivatives(RunContext& run) {
    const std::string name = run.here().nonsmoothFunction().value_or("f or a constraint");
    if (run.state().iteration > 0) {
        stall(run, "The derivatives of " + name + " are not finite at " + place(run) +
                       "; the run has reached a pole or the edge of the domain.");
    }
    run.end(Status::DomainError, "The derivatives of " + name + " are not finite at the start " + place(run) +
                                     "; move the start.");
}

void endInfeasible(RunContext& run, const std::string& evidence) {
    if (hasConvexConstraints(run.problem())) {
        run.end(Status::Infeasible, "No point meets all the constraints: " + evidence + ".");
    }
    run.end(Status::Infeasible, "The violation cannot be reduced from here: " + evidence +
                                    "; the constraints may not be convex, so another start may do better.");
}

std::string withinTolerance(double value, double tolerance) {
    return (value < 1e-15 && value < tolerance ? "0" : formatNumber(value, 2)) +
           " ≤ ε = " + formatNumber(tolerance);
}

}  // namespace kktlab
