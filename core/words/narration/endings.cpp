#include "core/words/narration/endings.h"

#include "core/model/base/tolerances.h"
#include "core/model/base/words.h"
#include "core/solve/optimality/convexity.h"
#include "core/solve/proof/verdict.h"
#include "core/words/narration/answers.h"
#include "core/words/narration/choices.h"
#include "core/words/narration/phrases.h"

namespace kktlab {
namespace {

/// The measure of a stopping test below this is rounding alone.
constexpr double kShownAsZero = 1e-15;

std::string functionName(const Problem& problem, FunctionId function) {
    return function.row ? problem.constraintName(*function.row) : problem.objectiveName();
}

std::string rowNames(const Problem& problem, const std::vector<Index>& rows, std::size_t most) {
    std::vector<std::string> names;
    names.reserve(rows.size());
    for (const Index row : rows) names.push_back(problem.constraintName(row));
    return listed(names, "and", most);
}

/// The sentence for each reason.
class EndingWords {
public:
    EndingWords(const Problem& problem, const Outcome& outcome)
        : problem_(problem), outcome_(outcome), ending_(outcome.ending) {}

    std::string operator()(TestMet test) const {
        using enum TestMet;
        switch (test) {
        case Decrement: return "Half the squared Newton decrement is " + withinTolerance();
        case DualDecrement: return "Half the squared Newton decrement of the dual is " + withinTolerance();
        case Residual: return "The residual ‖r‖ is " + withinTolerance();
        case SqpStep: return "The point is feasible, and |∇fᵀΔx| + Σ|λh| is " + withinTolerance();
        case ResidualsAndGap:
            return "The residuals and the gap μᵀs are at most ε = " + formatNumber(ending_.threshold) + ".";
        case BarrierGap:
            return (isConvex(problem_) ? "The gap m/t is " : "The ratio m/t is ") + withinTolerance();
        case Violation: return "The violation is " + withinTolerance();
        case Move: return "The last move is " + withinTolerance();
        case BoundsMet:
            return std::string("The gap between the best value and the ") +
                   (maximizes() ? "highest" : "lowest") + " bound is " + withinTolerance();
        case Proved: return "The method alone did not get there; the proof found this point.";
        case SmoothCopy: return "The point solves the smooth problem that has a new variable for each kink.";
        case SingleCentering: return "There are no inequalities, so one centering solves the problem.";
        case SingularStationary:
            return "The point is stationary, though the KKT matrix is singular: it may be one of many "
                   "solutions.";
        case OnlyStationaryPoint: return "One solve of the KKT system gives the only stationary point.";
        case RoundingFloor: return "The KKT conditions hold, and rounding allows no further progress.";
        case StationarySet:
            return "The KKT matrix is singular: the stationary points form a set of dimension " +
                   std::to_string(count()) + ", and this one is nearest the start.";
        case SmallestEigenvalue:
            return std::string("With Q the objective's matrix and the constraint scaled to xᵀPx = 1, the ") +
                   (maximizes() ? "largest" : "smallest") + " eigenvalue of P⁻¹Q is " +
                   formatNumber(problem_.asTyped(ending_.value)) + ", and ± its eigenvector attain it.";
        }
        return {};
    }

    std::string operator()(NoStep step) const {
        using enum NoStep;
        switch (step) {
        case LowersObjective:
            return "No step lowers f, yet the point is not stationary; move the start or try sqp.";
        case RaisesDual:
            return "No step improves the dual function, yet x(λ) is not feasible; f may not be strictly "
                   "convex, so try newton-infeasible or sqp.";
        case Centers:
            return "Centering makes no progress at t = " + value() +
                   "; try a smaller μ or t₀, a looser tolerance, or sqp.";
        case LowersPenalized:
            return "No step lowers the penalized function at ρ = " + value() +
                   ", where it is too ill-conditioned; loosen the tolerance or try sqp.";
        case LowersResidual:
            return "No step lowers the residual ‖r‖ = " + value(3) +
                   "; the equalities may have no solution in the domain, or the KKT matrix is nearly "
                   "singular, so move the start or try sqp.";
        case Moves:
            return "The steps no longer move, yet the point is not stationary; the problem may be badly "
                   "scaled, or the constraints irregular here, so try sqp.";
        case FlatObjective:
            return singular("f has no curvature along some feasible direction, so there is no Newton step",
                            problem_.equalityCount() > 0 ? "The KKT matrix" : "The Hessian");
        case FlatLagrangian: return singular("the Lagrangian has no curvature along some tangent direction");
        case DependentGradients: return singular("the constraints' gradients are dependent or zero there");
        }
        return {};
    }

    std::string operator()(Breakdown breakdown) const {
        using enum Breakdown;
        switch (breakdown) {
        case NotStationary:
            return "The method's own test is met, yet the KKT conditions fail; try another method.";
        case IllConditionedKkt:
            return "The KKT matrix is so ill-conditioned that its solution is not stationary; rescale the "
                   "variables.";
        case IllConditionedEllipsoid:
            return "P is so ill-conditioned that the eigenvector is not stationary; rescale the variables.";
        case CentreNotStationary:
            return "The ratio m/t is below the tolerance, but the last centre is not stationary; the "
                   "constraints may be irregular here, or the problem badly scaled.";
        case PenalizedNotStationary:
            return "The penalized minimizer is feasible but not stationary; try sqp.";
        case NewtonUphill:
            return "The Hessian is not positive definite along the feasible directions at " +
                   formatPoint(asSpan(outcome_.x)) +
                   ", and the Newton step leads uphill; move the start or try sqp.";
        case NewtonDiverges:
            return "The iterates run off to infinity; use the line search, or move the start.";
        case DualDiverges:
            return "The dual function improves without bound, which suggests that no point of the domain "
                   "meets the equalities; newton's phase I can tell.";
        case ResidualDiverges:
            return "The iterates run off to infinity, where the residual fades without vanishing; move the "
                   "start or try sqp.";
        case SqpDiverges:
            return "The iterates run off to infinity outside the feasible set; move the start or try "
                   "penalty.";
        case PrimalDualDiverges: return "The iterates run off to infinity; bound the variables, or try sqp.";
        case ProjectedDiverges: return "The iterates run off to infinity; shorten the step.";
        case BarrierDiverges:
            return "The barrier function has no minimizer at t = " + value() +
                   ": the iterates run off to infinity; bound the variables, or try sqp.";
        case PenaltyDiverges:
            return "The penalized function has no minimizer at ρ = " + value() +
                   ": outside the feasible set f falls faster than the penalty rises; try a larger ρ₀, or "
                   "sqp.";
        case UnconstrainedStuck:
            return "No step lowers f, yet its gradient is not zero; the run may have reached a pole or the "
                   "edge of the domain.";
        case SqpStuck:
            return "No step lowers the merit function, yet the KKT conditions fail; the constraints may be "
                   "irregular here, so move the start or try penalty.";
        case PrimalDualStuck:
            return "No step lowers the merit function, yet the KKT conditions fail; the constraints may be "
                   "irregular here, or the feasible set have no interior, so try sqp.";
        case NoShiftWorks: return "No shift of the Hessian gives a step; rescale the problem or try sqp.";
        case HugeDerivatives:
            return "The derivatives have grown too large for a step; bound the variables, or move the start.";
        case InfiniteDerivatives:
            return "The derivatives of " + function() + " are not finite at " + place() +
                   "; the run has reached a pole or the edge of the domain.";
        case HugeWeight:
            return "The weight has outgrown the arithmetic; let it start lower or grow more slowly.";
        case NoInteriorStart:
            return "Phase I found no strictly feasible point; move the start, or try sqp or penalty.";
        case NoFeasibleStart: return "No feasible point was found near the start; move the start or try sqp.";
        }
        return {};
    }

    std::string operator()(Stall stall) const {
        using enum Stall;
        switch (stall) {
        case Kink:
            if (Evaluator(problem_, outcome_.x).isOnPole())
                return "The run has reached " + place() +
                       ", where the objective has a value only by rounding.";
            return function() + " is not differentiable at " + place() +
                   ", so the optimality conditions do not apply; replace abs, min or max by constraints on a "
                   "new variable, and square a root away.";
        case NeverAttained: return {};
        case PhaseOneStuck:
            return "Phase I is stuck, although the constraints hold at " +
                   formatPoint(asSpan(ending_.point), 4, kIterateNoise) + "; start near there, or try sqp.";
        case UndefinedOnEqualities:
            return "At the nearest point on the equalities " + failure() + "; give a start that meets them.";
        case NoInterior:
            return "Phase I reached the boundary but found no strictly feasible point, so the feasible set "
                   "seems to have no interior; try sqp or penalty.";
        case PhaseOneTooLarge:
            return "Phase I cannot search a problem of this size; give a start at which every inequality "
                   "holds strictly.";
        case EqualitiesOutOfReach:
            return "Phase I cannot reach the equalities from inside the domain; they may have no solution "
                   "there.";
        case NoFiniteDual:
            return "No λ was found at which the dual function is finite; f may not be strictly convex, or "
                   "the problem has no solution, so try newton-infeasible or sqp.";
        case NoFirstBox:
            return "No bounded box is proved to hold the best point; bound the variables, or move the start.";
        case TooLarge: return ending_.refusal;
        }
        return {};
    }

    std::string operator()(Infeasibility infeasibility) const {
        const std::string rows = rowNames(problem_, ending_.rows, 6);
        switch (infeasibility) {
        case Infeasibility::Proved: return {};
        case Infeasibility::Contradiction:
            return std::string("The equalities ") + (proves(Answer::Infeasible) ? "are" : "seem") +
                   " inconsistent: " + function() +
                   (ending_.rows.empty() ? " is a constant other than 0" : " contradicts " + rows) + ".";
        case Infeasibility::PhaseOneMisses:
            return infeasible("at best, phase I misses a constraint or the domain by " + value(3));
        case Infeasibility::BestCompromise:
            return infeasible("the best compromise, " +
                              formatPoint(asSpan(ending_.point), 4, kPointAccuracy) + ", misses " + rows +
                              (ending_.rows.size() > 1 ? " by up to " : " by ") + value(3));
        }
        return {};
    }

    std::string operator()(Unboundedness unboundedness) const {
        switch (unboundedness) {
        case Unboundedness::Proved: return {};
        case Unboundedness::AlongRay:
            return std::string("The objective ") + (maximizes() ? "rises" : "falls") +
                   (proves(Answer::Unbounded)
                        ? " without bound on feasible points " + wayOut() +
                              "; add a constraint that blocks it."
                        : " on feasible points " + wayOut() + ", as far as the run looked.");
        case Unboundedness::HugeValue:
            return "The objective has reached " + formatNumber(problem_.asTyped(outcome_.objective), 2) +
                   " at the feasible point " + formatPoint(asSpan(outcome_.x), 2) + ", with no end in sight.";
        }
        return {};
    }

    std::string operator()(Undefined undefined) const {
        switch (undefined) {
        case Undefined::Start:
            return "The start " + place() + " is outside the domain: " + failure() +
                   (proves(Answer::Infeasible) ? "." : "; move the start.");
        case Undefined::ProjectedStart:
            return "The nearest feasible point is outside the domain: " + failure() +
                   "; move the start into the feasible set.";
        case Undefined::StartDerivatives:
            return "The derivatives of " + function() + " are not finite at the start " + place() +
                   "; move the start.";
        }
        return {};
    }

    std::string operator()(Cutoff cutoff) const {
        switch (cutoff) {
        case Cutoff::Steps:
            return "The stopping test was not met within " + counted(count(), "step") +
                   "; raise max_iter, loosen the tolerance or try another method.";
        case Cutoff::Subproblems:
            return "The stopping test was not met within " + counted(count(), "subproblem") +
                   "; let the weight grow faster, or raise max_iter.";
        case Cutoff::Time:
            return "The run ran out of time after " + counted(outcome_.iterations, "step") +
                   "; loosen the tolerance or try another method.";
        case Cutoff::Cancelled: return "The run was cancelled.";
        }
        return {};
    }

private:
    bool maximizes() const { return problem_.sense() == Sense::Maximize; }
    bool proves(Answer answer) const {
        return outcome_.certificate && outcome_.certificate->answer == answer;
    }
    Index count() const { return static_cast<Index>(ending_.value); }
    std::string value(int digits = 4) const { return formatNumber(ending_.value, digits); }
    std::string place() const { return formatPlace(problem_, outcome_.x, kIterateNoise); }
    std::string failure() const { return explainUndefined(problem_, ending_.failure); }

    std::string function() const {
        return ending_.function ? functionName(problem_, *ending_.function) : "f or a constraint";
    }

    /// "0.003 ≤ ε = 0.01."
    std::string withinTolerance() const {
        const bool vanishes = ending_.value < kShownAsZero && ending_.value < ending_.threshold;
        return (vanishes ? "0" : value(2)) + " ≤ ε = " + formatNumber(ending_.threshold) + ".";
    }

    std::string singular(const std::string& cause, const std::string& matrix = "The KKT matrix") const {
        return matrix + " is singular at " + formatPoint(asSpan(outcome_.x)) + ": " + cause +
               "; move the start or try sqp.";
    }

    /// Claims no more than is known.
    std::string infeasible(const std::string& evidence) const {
        return (proves(Answer::Infeasible) ? noPointIsFeasible(problem_) + ": "
                                           : "The violation cannot be reduced from here: ") +
               evidence + ".";
    }

    std::string wayOut() const {
        Vector direction = ending_.ray.value_or(Ray{}).direction;
        direction /= maxAbs(direction);
        if (direction.size() != 1) return "along the direction " + formatPoint(asSpan(direction), 3);
        return direction[0] > 0 ? "to the right" : "to the left";
    }

    const Problem& problem_;
    const Outcome& outcome_;
    const Ending& ending_;
};

}  // namespace

std::string statusTitle(Status status) {
    switch (status) {
    case Status::Converged: return "Converged";
    case Status::Infeasible: return "Infeasible";
    case Status::Unbounded: return "Unbounded";
    case Status::Stalled: return "Stalled";
    case Status::IterationLimit: return "Iteration limit";
    case Status::TimeLimit: return "Time limit";
    case Status::DomainError: return "Domain error";
    case Status::Cancelled: return "Cancelled";
    }
    return {};
}

std::string describeProblemAsAWhole(const Problem& problem, const Outcome& outcome) {
    const Ending& ending = outcome.ending;
    if (!outcome.certificate) return ending.is(Infeasibility::Proved) ? "No box is left." : "";
    const Certificate& certificate = *outcome.certificate;
    const std::string answer = describeAnswer(problem, certificate);
    if (!outcome.missingSigns.empty()) {
        return "With " + describeSigns(problem, outcome.missingSigns) + " this is the global " +
               (problem.sense() == Sense::Minimize ? "minimum" : "maximum") + "; as typed there is no bound.";
    }
    if (certificate.answer == Answer::Unknown)
        return ending.is<Infeasibility>() || ending.is<Unboundedness>() ? "That is evidence, and no proof."
                                                                        : "";
    const bool said =
        (outcome.status == Status::Infeasible && !ending.is(Infeasibility::Proved)) ||
        (outcome.status == Status::Unbounded && ending.is(Unboundedness::AlongRay)) ||
        (certificate.answer == Answer::Optimum && tiesWithOptimum(problem, outcome.x, certificate));
    return said ? "" : answer;
}

std::string explainRun(const Problem& problem, const Outcome& outcome) {
    std::string words = std::visit(EndingWords(problem, outcome), outcome.ending.reason);
    if (!outcome.restart || words.empty()) return words;
    return words + " The run was restarted, as " + explainRestart(problem, *outcome.restart) + ".";
}

std::string explainOutcome(const Problem& problem, const Outcome& outcome) {
    std::string words = explainRun(problem, outcome);
    const std::string whole = describeProblemAsAWhole(problem, outcome);
    words += (words.empty() || whole.empty() ? "" : " ") + whole;
    const std::string conflict = rowNames(problem, outcome.conflict, 8);
    if (outcome.conflict.size() > 1) words += " The conflict is between " + conflict + ".";
    if (outcome.conflict.size() == 1) words += " The trouble is " + conflict + " alone.";
    return words;
}

std::string explainUndefined(const Problem& problem, const DomainFailure& failure) {
    using enum DomainFailure::Cause;
    const std::string name = functionName(problem, failure.function);
    const std::string operand = formatNumber(failure.operand);
    switch (failure.cause) {
    case InfinitePoint: return "the point is not finite";
    case Logarithm: return name + " takes the logarithm of " + operand;
    case SquareRoot: return name + " takes the square root of " + operand;
    case Asin: return name + " takes asin of " + operand;
    case Acos: return name + " takes acos of " + operand;
    case DivisionByZero: return name + " divides by zero";
    case Power: return name + " raises " + operand + " to the power " + formatNumber(failure.exponent);
    case LogDet: return name + " takes logdet of a matrix that is not positive definite";
    case Overflow: return name + " overflows";
    }
    return {};
}

}  // namespace kktlab
