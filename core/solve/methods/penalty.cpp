// The quadratic penalty, plain and with the multiplier updates of the augmented Lagrangian.

#include <utility>

#include "core/model/base/tolerances.h"
#include "core/model/linalg/dense.h"
#include "core/solve/methods/methods.h"
#include "core/solve/run/common_options.h"
#include "core/solve/steps/applicability.h"
#include "core/solve/steps/descent.h"
#include "core/solve/steps/penalized_function.h"
#include "core/solve/steps/restoration.h"
#include "core/solve/steps/stopping.h"
#include "core/solve/steps/weight_schedule.h"

namespace kktlab {
namespace {

/// However loose the tolerance, each minimizer is to lie visibly on the path.
constexpr double kLoosestInnerGradient = 1e-3;
/// As exact as rounding allows, since the multipliers are 2ρ times the violation.
constexpr double kInnerNewtonTolerance = 1e-18;
/// Beyond this the penalty is made of rounding errors.
constexpr double kLargestPenalty = 1e30;

enum class Inner : std::uint8_t { Newton, Gradient };

const OptionSpec& firstPenalty() {
    static const OptionSpec kOption{.name = "rho0",
                                    .label = "First penalty weight",
                                    .symbol = "ρ₀",
                                    .help = "A small one starts near the unconstrained minimizer.",
                                    .initial = 1,
                                    .slider = {0.01, 1000}};
    return kOption;
}

const OptionSpec& penaltyGrowth() {
    static const OptionSpec kOption{.name = "growth",
                                    .label = "Growth factor",
                                    .help = "The factor by which ρ grows.",
                                    .initial = 2,
                                    .valid = {1, kInfinity},
                                    .slider = {1.1, 100},
                                    .scale = Scale::AboveOne};
    return kOption;
}

const OptionSpec& inner() {
    static const OptionSpec kOption{.name = "inner",
                                    .label = "Inner steps",
                                    .help = "How each penalized function is minimized.",
                                    .kind = OptionKind::Choice,
                                    .choices = {"newton", "gradient"}};
    return kOption;
}

DescentEnd minimize(RunContext& run, PenalizedFunction& function, Vector& x) {
    if (run.settings().choice<Inner>(inner()) == Inner::Gradient) {
        return minimizeByGradient(run, function, x,
                                  {std::min(run.accuracy().imbalance / 2, kLoosestInnerGradient)});
    }
    return minimizeByNewton(run, function, AffineSet(x.size()), x, {kInnerNewtonTolerance});
}

/// Ends the run if its violation is near the least that any nearby point has, and that is too much.
void endIfInfeasible(RunContext& run, double tolerance) {
    const LeastViolation least = findLeastViolation(run.problem(), run.x(), run.silentControl());
    if (least.stationary && least.violation > std::max(tolerance, kFeasible) &&
        least.violation > 0.9 * run.here().violation()) {
        run.end(bestCompromise(run.problem(), least.x));
    }
}

Ending runPenalty(RunContext& run) {
    const double tolerance = run.settings()[options::tolerance()];
    Vector x = run.x();
    WeightSchedule schedule(run, run.settings()[firstPenalty()], run.settings()[penaltyGrowth()]);
    double checkedWeight = 0;
    double checkedViolation = kInfinity;
    const bool augmented = run.settings().method().reformulation == Reformulation::Augmented;
    Vector& multipliers = run.state().shifting;
    if (augmented) multipliers.setZero(run.problem().constraintCount());
    for (double previousShift = kInfinity;;) {
        const double rho = schedule.weight();
        PenalizedFunction function(run.evaluator(), rho);
        function.setMultipliers(multipliers);
        const DescentEnd end = minimize(run, function, x);
        if (end == DescentEnd::Diverged) {
            endIfUnboundedNearby(run);
            return {Breakdown::PenaltyDiverges, rho};
        }
        if (end != DescentEnd::Minimized || rho > kLargestPenalty) {
            endIfInfeasible(run, tolerance);
            return {NoStep::LowersPenalized, rho};
        }
        if (run.listening() && x.size() <= 200) {
            function.moveTo(x);
            run.measure(Measure::Condition) = conditionNumber(function.hessian().toMatrix());
        }
        schedule.announceMinimizer();
        const double violation = run.here().violationBeyondRounding();
        // How far the update moves the valley. It also sees a multiplier that is positive off its constraint.
        const double shift = augmented ? maxAbs(run.state().multipliers - multipliers) / (2 * rho) : 0;
        if (violation <= tolerance && shift <= 10 * tolerance) {
            if (meetsKkt(run)) return {TestMet::Violation, violation, tolerance};
            if (violation == 0 && shift == 0) return {Breakdown::PenalizedNotStationary};
        }
        if (rho >= 30 * checkedWeight) {
            if (violation > 0.9 * checkedViolation) endIfInfeasible(run, tolerance);
            checkedWeight = rho;
            checkedViolation = violation;
        }
        if (augmented) multipliers = run.state().multipliers;
        augmented&& shift <= std::exchange(previousShift, shift) / 2 ? schedule.repeat() : schedule.raise();
    }
}

}  // namespace

const Method& penaltyMethod() {
    static const Method kMethod{
        .id = "penalty",
        .name = "Quadratic penalty",
        .summary =
            "Approaches the solution from outside: minimizes f + ρP, with P = ‖h‖² + ‖max(0, g)‖², for ever "
            "larger ρ.",
        .options = options::withLineSearch(
            {firstPenalty(), penaltyGrowth(), options::tolerance().startingAt(1e-7), inner()}),
        .pseudocode = {{0, "*repeat*"},
                       {1, "descent step $Δx$ for $f + ρP$", {Line::Direction}},
                       {1, "backtrack; $x ← x + αΔx$", {Line::Search, Line::Step}},
                       {1, "once minimal: *stop* if violation $≤ ε$,", {Line::Test}},
                       {2, "else $ρ ←$ growth $· ρ$", {Line::Update}}},
        .reformulation = Reformulation::Penalty,
        .obstacle = needsDenseRoom,
        .run = runPenalty};
    return kMethod;
}

const Method& augmentedLagrangianMethod() {
    static const Method kMethod{
        .id = "augmented-lagrangian",
        .name = "Augmented Lagrangian",
        .summary =
            "Adds multipliers to the penalty. They shift its valley onto the solution, so ρ can stay "
            "bounded.",
        .options = options::withLineSearch(
            {firstPenalty(), penaltyGrowth().startingAt(4), options::tolerance().startingAt(1e-8), inner()}),
        .pseudocode = {{0, "*repeat*"},
                       {1, "descent step $Δx$ for $f + λᵀh + ρ‖h‖²$", {Line::Direction}},
                       {1, "backtrack; $x ← x + αΔx$", {Line::Search, Line::Step}},
                       {1, "once minimal: *stop* if violation $≤ ε$,", {Line::Test}},
                       {2, "else $λ ← λ + 2ρh$; raise $ρ$ if slow", {Line::Update}}},
        .reformulation = Reformulation::Augmented,
        .obstacle = needsDenseRoom,
        .run = runPenalty};
    return kMethod;
}

}  // namespace kktlab
