#include <utility>

#include "core/model/linalg/dense.h"
#include "core/solve/methods/methods.h"
#include "core/solve/optimality/kkt_error.h"
#include "core/solve/run/common_options.h"
#include "core/solve/steps/applicability.h"
#include "core/solve/steps/merit_stepper.h"
#include "core/solve/steps/sqp_model.h"
#include "core/solve/steps/stopping.h"
#include "core/solve/steps/subproblem.h"

namespace kktlab {
namespace {

/// The merit must fall by this share of what the step gains in feasibility.
constexpr double kLeastReliefShare = 1e-3;

/// Below kShortestStepShare, since beside a kink the Hessian is flat and the full step far too long.
constexpr double kShortestSqpShare = 1e-14;

enum class Correction : std::uint8_t { On, Off };

const OptionSpec& hessianOption() {
    static const OptionSpec kOption{
        .name = "hessian",
        .label = "Model Hessian",
        .symbol = "M",
        .help = "The Lagrangian's, made positive definite; its BFGS estimate; or I.",
        .kind = OptionKind::Choice,
        .choices = {"exact", "bfgs", "identity"}};
    return kOption;
}

const OptionSpec& correctionOption() {
    static const OptionSpec kOption{
        .name = "correction",
        .label = "Second-order correction",
        .help = "Bends a rejected full step back toward the constraints, and tries it again.",
        .kind = OptionKind::Choice,
        .choices = {"on", "off"}};
    return kOption;
}

class Sqp {
public:
    explicit Sqp(RunContext& run)
        : run_(run),
          multipliers_(run.state().multipliers),
          tolerance_(run.settings()[options::tolerance()]),
          correction_(run.settings().choice<Correction>(correctionOption())),
          stepper_(run, {.kind = StepKind::Sqp,
                         .mostIdleSteps = 3,
                         .mostCreepingSteps = 3,
                         .diverged = Breakdown::SqpDiverges,
                         .stuck = run.problem().constraintCount() == 0 ? Breakdown::UnconstrainedStuck
                                                                       : Breakdown::SqpStuck}),
          hessian_(run.settings().choice<HessianKind>(hessianOption()), run.x().size()),
          weights_(Vector::Zero(run.problem().constraintCount())) {
        rows_.equalityCount = run.problem().equalityCount();
    }

    Ending solve() {
        estimateMultipliers();
        for (;;) {
            linearize();
            hessian_.prepare(run_, rows_);
            if (findStep()) {
                const double error =
                    std::abs(gradient_.dot(step_)) + targets_.cwiseProduct(rows_.values).lpNorm<1>();
                if (error < tolerance_ && isOptimal()) return {TestMet::SqpStep, error, tolerance_};
                if (advance()) continue;
                if (isOptimal()) return {TestMet::RoundingFloor};
            }
            recover();
        }
    }

private:
    void estimateMultipliers() {
        multipliers_ = fitMultipliers(run_.here(), activeRows(run_.here()));
        weights_.setZero();
    }

    void linearize() {
        Evaluator& here = run_.here();
        gradient_ = here.gradient();
        if (rows_.jacobian.size() == 0) {
            rows_.jacobian = here.jacobian();
        } else {
            for (Index row = 0; row < rows_.jacobian.rows(); ++row) {
                if (run_.problem().isAffine(row)) continue;
                here.forEachPartial(
                    row, [&](Index variable, double slope) { rows_.jacobian(row, variable) = slope; });
            }
        }
        rows_.values = here.constraints();
        if (!gradient_.allFinite() || !rows_.jacobian.allFinite()) endWithoutDerivatives(run_);
        if (run_.listening()) measureResiduals(run_.state(), here);
    }

    bool findStep() {
        QpSolution qp = solveConvexQp(hessian_.factor(), gradient_, rows_, run_.stopCheck());
        relaxed_ = !qp.feasible;
        if (relaxed_) {
            qp = solveRelaxedQp(hessian_.factor(), gradient_, rows_, run_.stopCheck());
            if (!qp.feasible) return false;
            run_.report(Line::Direction, event::SafeguardActed{Safeguard::RelaxedLinearization});
        }
        step_ = std::move(qp.step);
        active_ = std::move(qp.active);
        qpMultipliers_ = std::move(qp.multipliers);
        change_ = rows_.jacobian.lazyProduct(step_);
        targets_ = qpMultipliers_;
        hessian_.removeStiffening(targets_, change_, rows_.equalityCount);
        return true;
    }

    bool isOptimal() {
        const Vector kept = std::exchange(multipliers_, targets_);
        if (meetsKkt(run_)) return true;
        multipliers_ = kept;
        return false;
    }

    double violationOf(Index row, double value) const {
        return row < rows_.equalityCount ? std::abs(value) : std::max(value, 0.0);
    }

    double violationNorm(const Vector& values) const {
        return std::sqrt(values.head(rows_.equalityCount).squaredNorm() +
                         values.tail(values.size() - rows_.equalityCount).cwiseMax(0.0).squaredNorm());
    }

    /// Keeps each weight above its multiplier, and returns the merit's directional derivative.
    double raiseWeights() {
        const auto relief = Vector::NullaryExpr(weights_.size(), [&](Index row) {
            return violationOf(row, rows_.values[row]) - violationOf(row, rows_.values[row] + change_[row]);
        });
        const auto slope = [&] { return gradient_.dot(step_) - weights_.dot(relief); };
        const auto least = 1.1 * targets_.cwiseAbs();
        weights_ = least.cwiseMax((weights_ + least) / 2);
        // With the multipliers of the QP as it was solved, the slope is at most −ΔxᵀMΔx.
        if (slope() > -kLeastReliefShare * weights_.dot(relief.cwiseMax(0.0)) || weights_.isZero(0)) {
            weights_ = weights_.cwiseMax(1.1 * qpMultipliers_.cwiseAbs());
        }
        return slope();
    }

    double meritAt(const Vector& x) {
        Evaluator& at = run_.evaluator();
        if (!at.moveTo(x)) return kNaN;
        double penalty = 0;
        for (Index row = 0; row < weights_.size(); ++row)
            penalty += weights_[row] * violationOf(row, at.constraints()[row]);
        return at.objective() + penalty;
    }

    double meritRounding() {
        Evaluator& here = run_.here();
        double noise = here.objectiveRounding();
        for (const Index row : active_) noise += weights_[row] * here.constraintRounding(row);
        return noise;
    }

    /// The shortest move that cancels what the full step leaves of the active constraints.
    bool correct(Trial& trial) {
        if (active_.empty() || isPolyhedral(run_.problem())) return false;
        run_.evaluator().moveTo(trial.via);
        const Vector bend = leastSquares(selectRows(rows_.jacobian, active_),
                                         -selectEntries(run_.evaluator().constraints(), active_));
        if (!(bend.norm() < step_.norm())) return false;
        trial.x = trial.via + bend;
        trial.value = meritAt(trial.x);
        return true;
    }

    StepPlan describe() const {
        StepPlan plan{run_.x(), step_};
        if (!run_.inspecting()) return plan;
        if (step_.size() <= 3) plan.model = {gradient_, hessian_.matrix()};
        if (relaxed_) return plan;
        const KktSolution solution{
            step_, selectEntries(qpMultipliers_, active_), {step_.size(), std::ssize(active_), 0}};
        plan.system = describeSystem(SystemKind::Sqp, Curvature::dense(hessian_.matrix()),
                                     selectRows(rows_.jacobian, active_), active_, gradient_,
                                     selectEntries(rows_.values, active_), solution);
        plan.system->shift = hessian_.shift();
        return plan;
    }

    bool advance() {
        run_.checkLimits();
        const double slope = raiseWeights();
        const double noise = meritRounding();
        const double shortest = std::max(shortestUsefulStep(run_.x(), step_), kShortestSqpShare);
        stepper_.noteIdle(-slope <= noise);
        if (slope > noise || shortest > 0.25 || stepper_.idles()) return false;
        MeritAlongStep line{
            Merit::L1, meritAt(run_.x()), std::min(slope, 0.0), noise, shortest, [&](Trial& trial) {
                trial.x = run_.x() + trial.alpha * step_;
                trial.value = meritAt(trial.x);
            }};
        if (correction_ == Correction::On) {
            line.correct = [&](Trial& trial) { return correct(trial); };
        }
        const auto accepted = stepper_.search(line, run_.planning() ? describe() : StepPlan{});
        if (!accepted) return false;

        const double violation = violationNorm(rows_.values);
        if (!relaxed_) multipliers_ += accepted->alpha * (targets_ - multipliers_);
        stepper_.take(*accepted);
        if (hessian_.kind() == HessianKind::Bfgs) {
            hessian_.learn(run_.x() - stepper_.previous(), run_.here().lagrangianGradient(multipliers_) -
                                                               gradient_ -
                                                               rows_.jacobian.transpose() * multipliers_);
        }
        stepper_.noteCreeping((relaxed_ || accepted->alpha < MeritStepper::kCreepingLength) &&
                              violation > run_.accuracy().violation &&
                              violationNorm(run_.here().constraints()) > 0.99 * violation);
        return !stepper_.creeps();
    }

    /// After a failed step: starts BFGS afresh, or regains feasibility while ignoring f, or gives up.
    void recover() {
        if (hessian_.reset()) {
            stepper_.forgetSteps();
            run_.report(Line::Direction, event::SafeguardActed{Safeguard::ResetHessian});
        } else {
            stepper_.restore();
            estimateMultipliers();
        }
    }

    RunContext& run_;
    Vector& multipliers_;
    double tolerance_;
    Correction correction_;
    MeritStepper stepper_;
    SqpHessian hessian_;
    Vector weights_;  ///< Of the violations in the merit function.
    Vector gradient_;
    LinearConstraints rows_;
    Vector step_;
    Vector change_;  ///< Of the linearized constraints, along the step.
    std::vector<Index> active_;
    Vector qpMultipliers_;
    Vector targets_;  ///< λ̃: where a full step takes the multipliers.
    bool relaxed_ = false;
};

}  // namespace

const Method& sqpMethod() {
    static const Method kMethod{
        .id = "sqp",
        .name = "Sequential quadratic programming",
        .summary =
            "Minimizes a quadratic model on the linearized constraints, and weighs f against the violation "
            "with an L1 merit function.",
        .options = options::withLineSearch({hessianOption(), correctionOption(), options::tolerance()}),
        .pseudocode = {{0, "*repeat*"},
                       {1, "solve the QP model for $Δx$, $λ̃$", {Line::Direction}},
                       {1, "*stop* if feasible and $|∇fᵀΔx| + Σ|λh| < ε$", {Line::Test}},
                       {1, "backtrack on the L1 merit for $α$", {Line::Search}},
                       {1, "$x ← x + αΔx$, $λ ← λ + α(λ̃ − λ)$", {Line::Step}}},
        .obstacle = needsDenseRoom,
        .accuracy = Accuracy::secondOrder,
        .run = [](RunContext& run) { return Sqp(run).solve(); }};
    return kMethod;
}

}  // namespace kktlab
