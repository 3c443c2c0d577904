#include "core/words/narration/caption.h"

#include "core/model/base/tolerances.h"
#include "core/model/problem/evaluator.h"
#include "core/solve/optimality/convexity.h"
#include "core/solve/run/common_options.h"
#include "core/words/narration/endings.h"
#include "core/words/narration/phrases.h"
#include "core/words/narration/table.h"

namespace kktlab {
namespace {

/// A visitor over the details of one event.
class Narrator {
public:
    Narrator(const Recording& run, const Event& event)
        : run_(run), event_(event), state_(event.state), kind_(run.settings.method().reformulation) {}

    RichText operator()(const event::Started& /*started*/) const {
        const RichText text = RichText{} << "The run begins at the " << strong("start", Hue::Run) << " "
                                         << point(state_.x);
        Evaluator at(run_.problem);
        if (!at.moveTo(state_.x)) return text << ", which is outside the domain.";
        const RichText valued = text << ", where " << objective();
        if (run_.problem.constraintCount() == 0) return valued << ".";
        if (at.violationBeyondRounding() == 0) return valued << " and every constraint holds.";
        Index worst = 0;
        at.violations().cwiseAbs().maxCoeff(&worst);
        return valued << " and " << constraintList(run_.problem, {worst}) << " is violated by "
                      << formatNumber(at.violation(), 3) << ".";
    }

    RichText operator()(const event::MethodChosen& choice) const {
        return RichText{} << strong(choice.settings.method().name) << " is chosen, as " << choice.reason
                          << ".";
    }

    RichText operator()(const event::SafeguardActed& acted) const {
        return explainSafeguard(run_.problem, acted);
    }

    RichText operator()(const event::PhaseOneStarted& /*started*/) const {
        return lead() << "this point is not strictly inside, so first minimize a bound " << math("s")
                      << " on every constraint, from "
                      << equation("s", state_.measures[Measure::Infeasibility])
                      << ", until they are all negative.";
    }

    RichText operator()(const event::PhaseOneFinished& /*finished*/) const {
        return lead() << point(state_.x) << " is strictly feasible, so the method itself can begin.";
    }

    RichText operator()(const event::DirectionFound& found) const {
        const Vector& direction = event_.plan->direction;
        if (direction.size() == 0)
            return lead() << "the KKT matrix is singular, so the linear system has no unique solution.";
        const RichText step = RichText{} << math("Δx") << " = " << shortPoint(direction);
        switch (found.kind) {
        case StepKind::Gradient:
            return lead() << "the steepest way " << (maximizes() ? "up" : "down")
                          << " the penalized function is " << step << ".";
        case StepKind::Projected:
            return lead() << (maximizes() ? "the steepest way up is " : "the steepest way down is ")
                          << math(descentSymbol(run_.problem)) << " = " << shortPoint(direction) << ".";
        case StepKind::NegativeCurvature:
            return lead() << (maximizes() ? "the function that is minimized" : "the function")
                          << " curves downward along " << step << ".";
        case StepKind::Direct:
            return lead() << "the KKT matrix is nonsingular, so there is exactly one stationary point.";
        case StepKind::PrimalDual:
            return lead() << "the Newton step " << step << " moves " << math("x")
                          << " and the multipliers toward the " << strong("central path", Hue::Path) << " at "
                          << equation("t", state_.weight) << ".";
        case StepKind::Sqp:
            return lead() << "the step " << step << (maximizes() ? " maximizes the " : " minimizes the ")
                          << strong("quadratic model", Hue::Model)
                          << (run_.problem.constraintCount() > 0 ? " on the linearized constraints." : ".");
        default: return newtonDirection(step);
        }
    }

    RichText operator()(const event::TrialRejected& rejected) const {
        const LineSearchRecord& search = *event_.plan->search;
        const Trial& trial = search.trials[rejected.trial];
        const RichText text = lead() << (trial.corrected ? "even corrected, " : "") << math("α") << " = "
                                     << formatNumber(trial.alpha, 3) << " is " << strong("rejected", Hue::Bad)
                                     << ", as ";
        const ShownMerit merit = describeMerit(run_.problem, search.merit);
        if (trial.result == TrialResult::OutsideDomain) {
            if (search.merit == Merit::Barrier) return text << "the trial point is not strictly feasible.";
            return text << "the trial point is outside the domain of " << merit.name << ".";
        }
        const int digits = digitsToTellApart(trial.value, trial.bound);
        return text << merit.name << " would be " << formatNumber(merit.sign * trial.value, digits)
                    << (merit.sign > 0 ? " there, and sufficient decrease asks for at most "
                                       : " there, and sufficient increase asks for at least ")
                    << formatNumber(merit.sign * trial.bound, digits) << ".";
    }

    RichText operator()(const event::MovedAlongGradient& /*moved*/) const {
        const Trial& trial = event_.plan->search->trials.back();
        return lead() << "going " << equation("α", trial.alpha) << " times "
                      << math(descentSymbol(run_.problem)) << " leads to " << math("y") << " = "
                      << point(trial.via)
                      << (identical(trial.via, trial.x) ? ", which is feasible."
                                                        : ", which is not feasible.");
    }

    RichText operator()(const event::StepTaken& step) const {
        const RichText arrival = RichText{} << math(iterateName(state_.iteration), Hue::Run) << " = "
                                            << point(state_.x);
        switch (step.kind) {
        case StepKind::OntoFeasibleSet:
            return RichText{} << "The start is not feasible, so it is projected to " << arrival << " by "
                              << projectionPhrase(step.shape) << ".";
        case StepKind::Restart: {
            const auto* choice = run_.events.front().as<event::MethodChosen>();
            return RichText{} << strong("Restart", Hue::Bad) << " at " << arrival
                              << (choice != nullptr ? ", as " + choice->restart : "") << ".";
        }
        case StepKind::ToOptimizer:
            return RichText{} << strong("The proof", Hue::Good) << " finds a global optimizer at " << arrival
                              << ", where " << objective() << ".";
        case StepKind::FromSmoothCopy:
            return RichText{} << "With a new variable in place of each kink the problem is smooth, and its "
                                 "solution gives "
                              << arrival << ".";
        case StepKind::Polish:
            return RichText{} << strong("The proof", Hue::Good) << " gives the last digits: " << arrival
                              << ", where " << objective() << ".";
        case StepKind::Branching:
            if (std::isnan(state_.measures[Measure::Gap]))
                return lead(0) << "no feasible point is known yet.";
            return lead(0) << "the best point so far is " << arrival << ", where " << objective()
                           << "; no box can be better than "
                           << run_.problem.asTyped(state_.measures[Measure::LowerBound]) << ".";
        case StepKind::ToDualStart:
            return RichText{} << "The dual function is finite at " << math("λ") << " = "
                              << shortPoint(run_.problem.shown(1) * state_.multipliers)
                              << ", where the Lagrangian is " << (maximizes() ? "greatest" : "least")
                              << " at " << arrival << ".";
        case StepKind::Direct:
            return RichText{} << "The answer is " << arrival << ", where " << objective() << ".";
        case StepKind::Restoration:
            return RichText{}
                   << strong("Safeguard: ", Hue::Bad)
                   << "the steps make no headway, so the violation alone is minimized, which leads to "
                   << arrival << ".";
        case StepKind::Projected:
            if (identical(step.via, state_.x))
                return lead(0) << "no projection is needed, so " << arrival << ", where " << objective()
                               << ".";
            return lead(0) << "the projection is " << arrival << ", by " << projectionPhrase(step.shape)
                           << ".";
        default: break;
        }
        const RichText length =
            step.via.size() > 0 ? RichText{} << "with the second-order correction, the full step"
            : step.alpha == 1   ? RichText{} << "the full step"
                                : RichText{} << "the step with " << equation("α", step.alpha);
        return lead(0) << length << " leads to " << arrival << ", where " << progress() << ".";
    }

    RichText operator()(const event::SubproblemSolved& solved) const {
        const RichText text = lead() << "after " << counted(solved.innerSteps, "step") << ", "
                                     << point(state_.x);
        const double tolerance = run_.settings[options::tolerance()];
        const bool barrier = kind_ == Reformulation::Barrier;
        const double left = state_.measures[barrier ? Measure::Gap : Measure::PrimalResidual];
        const RichText verdict = RichText{} << (left > tolerance ? " is still above " : " is within ")
                                            << math("ε") << ".";
        if (barrier) {
            return text << " is on the " << strong("central path", Hue::Path)
                        << (isConvex(run_.problem) ? "; the gap " : "; ") << equation("m/t", left) << verdict;
        }
        if (std::isnan(left))
            return text << " is the " + optimizer() + ", as there is no constraint to penalize.";
        return text << " is the " << strong("penalized " + optimizer(), Hue::Path) << "; its violation "
                    << formatNumber(left, 3) << verdict;
    }

    RichText operator()(const event::WeightRaised& raised) const {
        if (kind_ == Reformulation::Augmented) {
            const RichText shifted =
                lead() << "the multipliers become " << shortPoint(run_.problem.shown(1) * state_.shifting)
                       << ", which shifts the " << strong("valley", Hue::Path) << "; " << math("ρ");
            return raised.previous == state_.weight
                       ? shifted << " stays at " << state_.weight << "."
                       : shifted << " grows to " << state_.weight << ", as the violation did not halve.";
        }
        const RichText text = lead() << math(weightSymbol(kind_)) << " grows from " << raised.previous
                                     << " to " << state_.weight;
        if (kind_ == Reformulation::Barrier) {
            return text << ", so the barrier weakens and the centre moves on along the "
                        << strong("central path", Hue::Path) << ".";
        }
        return text << ", so violations cost more and the " << strong(optimizer(), Hue::Path)
                    << " moves toward the feasible set.";
    }

    RichText operator()(const event::EigenpairFound& pair) const {
        return RichText{} << "The eigenvector ±" << point(pair.vector)
                          << " is stationary, with the eigenvalue "
                          << withoutNoise(run_.problem.asTyped(pair.value))
                          << (pair.place != 0 ? "."
                              : maximizes()   ? ", which is the greatest."
                                              : ", which is the least.");
    }

    RichText operator()(const event::BoxesMarked& boxes) const {
        using Fate = event::BoxesMarked::Fate;
        const auto& marks = boxes.marks;
        const auto fateOf = [&](const event::BoxesMarked::Mark& mark) {
            if (mark.fate == Fate::Infeasible)
                return RichText{} << "holds " << strong("no feasible point", Hue::Bad);
            const RichText bound = RichText{} << "has " << math(objectiveSymbol(run_.problem))
                                              << (run_.problem.sense() == Sense::Minimize ? " ≥ " : " ≤ ")
                                              << withoutNoise(run_.problem.asTyped(mark.bound));
            return mark.fate == Fate::Open ? bound : bound << " and " << strong("cannot win", Hue::Path);
        };
        if (event_.line == Line::Setup)
            return RichText{} << "The search starts from one box, which " << fateOf(marks[0]) << ".";
        if (marks[0].fate == Fate::Split)
            return lead() << "the most promising box is halved. One half " << fateOf(marks[1])
                          << "; the other " << fateOf(marks[2]) << ".";
        return lead(0) << "with " << objective() << " in hand, " << std::to_string(marks.size())
                       << (marks.size() == 1 ? " more box " : " more boxes ")
                       << strong("cannot win", Hue::Path) << ".";
    }

    RichText operator()(const event::Finished& /*finished*/) const {
        if (!run_.outcome) return {};
        const Outcome& outcome = *run_.outcome;
        if (outcome.status != Status::Converged) return describeOutcome(run_.problem, outcome);
        return RichText{} << strong("Converged", Hue::Good) << " after "
                          << counted(outcome.iterations, "step") << ". " << outcome.message;
    }

private:
    bool maximizes() const { return run_.problem.sense() == Sense::Maximize; }

    /// `ahead` is 1 while the step is still being prepared.
    RichText lead(Index ahead = 1) const {
        if (state_.phase == Phase::FindingStart) return RichText{} << "Phase I: ";
        if (state_.outer == 0) return RichText{} << "Step " + std::to_string(state_.iteration + ahead) + ": ";
        return RichText{} << (kind_ == Reformulation::Barrier ? "Centering "
                              : maximizes()                   ? "Maximization "
                                                              : "Minimization ") +
                                 std::to_string(state_.outer) + ": ";
    }

    std::string optimizer() const { return maximizes() ? "maximizer" : "minimizer"; }

    std::string point(const Vector& x) const { return formatPlace(run_.problem, x, kIterateNoise); }

    /// For a step, which may be tiny as a whole.
    static std::string shortPoint(Vector step) {
        const double size = maxAbs(step);
        for (double& entry : step) entry = withoutNoise(withoutNoise(entry, size, kIterateNoise), 0.1);
        return formatPoint(asSpan(step), 3, 0);
    }

    static RichText equation(const std::string& symbol, double value) {
        return RichText{} << math(symbol) << " = " << formatNumber(withoutNoise(value), 4);
    }

    RichText objective() const {
        return equation(objectiveSymbol(run_.problem), run_.problem.asTyped(state_.objective));
    }

    RichText progress() const {
        const Measures& measures = state_.measures;
        if (!std::isnan(measures[Measure::Infeasibility]))
            return equation("s", measures[Measure::Infeasibility]);
        if (!std::isnan(measures[Measure::DualValue]))
            return equation("q(λ)", run_.problem.asTyped(measures[Measure::DualValue]));
        if (std::isnan(measures[Measure::Residual])) return objective();
        const RichText residual = equation("‖r‖", measures[Measure::Residual]);
        return measures[Measure::PrimalResidual] < kRoundingNoise * std::max(1.0, maxAbs(state_.x))
                   ? residual << " and the constraints hold"
                   : residual;
    }

    RichText newtonDirection(const RichText& step) const {
        const double decrement = state_.measures[Measure::Decrement];
        if (std::isnan(decrement)) {
            return lead() << "the Newton step " << step << " makes the linearized residual zero; now "
                          << equation("‖r‖", state_.measures[Measure::Residual]) << ".";
        }
        const RichText ending = RichText{} << "; the decrement is " << formatNumber(decrement, 3) << ".";
        if (!std::isnan(state_.measures[Measure::DualValue])) {
            return lead() << "the Newton step in " << math("λ") << " would move " << math("x(λ)")
                          << " by about " << step << ending;
        }
        const RichText text = lead() << "the Newton step " << step;
        if (state_.phase == Phase::FindingStart) return text << " heads for the interior" << ending;
        if (kind_ == Reformulation::None) {
            return text << " goes to the stationary point of the " << strong("quadratic model", Hue::Model)
                        << ending;
        }
        return text << " heads for the "
                    << strong(kind_ == Reformulation::Barrier ? "centre" : optimizer(), Hue::Path) << " at "
                    << equation(weightSymbol(kind_), state_.weight) << ending;
    }

    const Recording& run_;
    const Event& event_;
    const State& state_;
    Reformulation kind_;
};

}  // namespace

RichText caption(const Recording& run, std::size_t event) {
    return std::visit(Narrator(run, run.events[event]), run.events[event].detail);
}

RichText describeWeight(const Recording& run, double weight, const std::optional<Vector>& minimizer) {
    const Reformulation kind = run.settings.method().reformulation;
    const RichText lead = RichText{} << "At " << math(weightSymbol(kind)) << " = " << weight << ", ";
    const TextSpan function = math(reformulationSymbol(run.problem, kind));
    if (!minimizer) return lead << "no optimum of " << function << " was found.";
    const bool maximizes = run.problem.sense() == Sense::Maximize;
    const char* global = maximizes ? " is greatest at " : " is least at ";
    const char* local = maximizes ? " has a local maximum at " : " has a local minimum at ";
    const bool convex = isConvex(run.problem);
    // A barrier leaves the equalities as constraints.
    const bool constrained = kind == Reformulation::Barrier && run.problem.equalityCount() > 0;
    const RichText text = lead << function << (constrained ? ", subject to the equalities," : "")
                               << (convex ? global : local)
                               << math("x*(" + weightSymbol(kind) + ")", Hue::Path) << " = "
                               << formatPlace(run.problem, *minimizer, kIterateNoise);
    if (kind == Reformulation::Barrier) {
        return text << (convex ? ", where the gap is " : ". In a convex problem the gap would be ")
                    << math("m/t") << " = "
                    << formatNumber(static_cast<double>(run.problem.inequalityCount()) / weight, 3) << ".";
    }
    return text << ", where the violation is "
                << formatNumber(Evaluator(run.problem, *minimizer).violations().norm(), 3) << ".";
}

RichText describeOutcome(const Problem& problem, const Outcome& outcome) {
    if (outcome.status != Status::Converged) {
        return RichText{} << strong(statusTitle(outcome.status) + ". ", Hue::Bad) << outcome.message;
    }
    const bool sharp =
        outcome.certificate && std::ranges::count_if(outcome.certificate->optima, [&](const Optimizer& each) {
                                   return identical(each.x, outcome.x);
                               }) > 0;
    Evaluator at(problem, outcome.x);
    // A small value is noise only if the point's own noise could explain it.
    const double noise =
        std::min(kIterateNoise, 4 * at.objectiveRounding() + kAnswerNoise * std::max(1.0, maxAbs(outcome.x)) *
                                                                 at.gradient().lpNorm<1>());
    const double value = problem.asTyped(outcome.objective);
    return RichText{} << strong("Converged", Hue::Good) << " to "
                      << formatPlace(problem, outcome.x, sharp ? kRoundingNoise : kAnswerNoise) << ", where "
                      << math(objectiveSymbol(problem)) << " = "
                      << (sharp && !outcome.certificate->value.contains(0) ? value
                                                                           : withoutNoise(value, 1, noise))
                      << ".";
}

}  // namespace kktlab
