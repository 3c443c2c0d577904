#include <algorithm>

#include "core/model/base/tolerances.h"
#include "core/model/linalg/dense.h"
#include "core/solve/methods/methods.h"
#include "core/solve/optimality/kkt_error.h"
#include "core/solve/run/common_options.h"
#include "core/solve/steps/applicability.h"
#include "core/solve/steps/merit_stepper.h"
#include "core/solve/steps/stopping.h"
#include "core/solve/steps/subproblem.h"

namespace kktlab {
namespace {

/// Keeps the start clear of the edge s = 0.
constexpr double kLeastFirstSlack = 1e-2;
/// Beside ∇f. A larger estimate comes of nearly dependent equalities, and zero is a better start.
constexpr double kLargestFirstMultiplier = 1e3;
/// Equalities within this angle count as dependent, and get this share of ‖A‖² on their diagonal.
constexpr double kRegularization = 1e-9;
constexpr double kLeastRegularizedSize = 1e-6;
/// Past the first of these shifts the equalities are regularized too, and past the second the run ends.
constexpr double kHopelessShift = 1e20;
constexpr double kLargestShift = 1e40;
/// Of each slack and multiplier, in a step toward the boundary.
constexpr double kLeastKeptShare = 1e-8;
/// Of the residual in the merit function: the first beside the multipliers, the second absolute.
constexpr double kHighestPrice = 1e6;
constexpr double kLowestPrice = 1e-8;
/// The factor by which μᵢsᵢ may differ from 1/t.
constexpr double kCentralBand = 1e10;
/// Later searches for a shift begin at a quarter of the last.
constexpr double kFirstShift = 1e-4;

/// The longest α ≤ 1 that keeps this share of each of the positive `values`.
double stepToBoundary(const Vector& values, const Vector& change, double kept) {
    double alpha = 1;
    for (Index i = 0; i < values.size(); ++i) {
        if (change[i] < 0) alpha = std::min(alpha, -(1 - kept) * values[i] / change[i]);
    }
    return alpha;
}

/// Newton's method on ∇ₓL = 0, h = 0, g + s = 0 and μᵢsᵢ = 1/t, with s and μ kept positive.
class PrimalDual {
public:
    explicit PrimalDual(RunContext& run)
        : run_(run),
          multipliers_(run.state().multipliers),
          t_(run.state().weight),
          p_(run.problem().equalityCount()),
          m_(run.problem().inequalityCount()),
          tolerance_(run.settings()[options::tolerance()]),
          stepper_(run, {.kind = StepKind::PrimalDual,
                         .mostIdleSteps = 5,
                         .mostCreepingSteps = 4,
                         .diverged = Breakdown::PrimalDualDiverges,
                         .stuck = Breakdown::PrimalDualStuck}) {}

    Ending solve() {
        t_ = run_.settings()[options::firstBarrierWeight()];
        begin();
        for (;;) {
            linearize();
            if (gap() <= tolerance_ && error(kInfinity) <= tolerance_ && meetsKkt(run_)) {
                return {TestMet::ResidualsAndGap, std::max(gap(), error(kInfinity)), tolerance_};
            }
            raiseWeight();
            if (advance()) continue;
            if (gap() <= 100 * tolerance_ * std::max(1.0, std::abs(run_.state().objective)) && meetsKkt(run_))
                return {TestMet::RoundingFloor};
            stepper_.restore();
            begin();
        }
    }

private:
    double gap() const { return multipliers_.tail(m_).dot(slacks_); }

    void begin() {
        Evaluator& here = run_.here();
        slacks_ = here.constraints().tail(m_).cwiseAbs().cwiseMax(kLeastFirstSlack);
        multipliers_.setZero(p_ + m_);
        multipliers_.tail(m_) = (t_ * slacks_).cwiseInverse();
        multipliers_.head(p_) =
            leastSquares(here.jacobian().topRows(p_).transpose(), -here.lagrangianGradient(multipliers_));
        if (!(maxAbs(multipliers_.head(p_)) <
              kLargestFirstMultiplier * std::max(1.0, maxAbs(here.gradient()))))
            multipliers_.head(p_).setZero();
        price_ = 0;
    }

    Vector residualAt(Evaluator& at, const Vector& slacks) const {
        Vector residual = at.constraints();
        residual.tail(m_) += slacks;
        return residual;
    }

    void linearize() {
        Evaluator& here = run_.here();
        jacobian_ = here.jacobian();
        if (!here.gradient().allFinite() || !jacobian_.allFinite()) endWithoutDerivatives(run_);
        residual_ = residualAt(here, slacks_);
        stationarity_ = kktError(here, multipliers_).stationarity;
        measureResiduals(run_.state(), here);
        run_.measure(Measure::Gap) = gap();
    }

    /// Of the conditions perturbed for this weight.
    double error(double t) const {
        return std::max({stationarity_, maxAbs(residual_),
                         maxAbs((multipliers_.tail(m_).cwiseProduct(slacks_).array() - 1 / t).matrix())});
    }

    void raiseWeight() {
        const double previous = t_;
        const double last = 10 * static_cast<double>(m_) / tolerance_;
        while (t_ < last && error(t_) <= 10 / t_) {
            t_ = std::min(last, std::max(t_ * run_.settings()[options::barrierGrowth()], std::pow(t_, 1.3)));
            run_.checkTime();
        }
        if (t_ > previous) run_.report(Line::Update, event::WeightRaised{previous});
    }

    /// With Δs and Δμ eliminated. The Hessian is shifted until the step minimizes the model.
    KktSolution findStep(StepPlan& plan) {
        Evaluator& here = run_.here();
        const Index n = run_.x().size();
        const Vector stiffness = multipliers_.tail(m_).cwiseQuotient(slacks_);
        const Matrix equalities = jacobian_.topRows(p_);
        const Matrix hessian =
            here.lagrangianHessian(multipliers_) + weightedGram(jacobian_.bottomRows(m_), stiffness);
        if (!hessian.allFinite()) endWithoutDerivatives(run_);
        Vector pushes = multipliers_;
        pushes.tail(m_) = (t_ * slacks_).cwiseInverse() + stiffness.cwiseProduct(residual_.tail(m_));
        Vector rightSide(n + p_);
        rightSide.head(n) = -here.lagrangianGradient(pushes);
        rightSide.tail(p_) = -residual_.head(p_);

        const bool dependent = std::ssize(independentRows(equalities, kRegularization)) < p_;
        for (double shift = 0;; shift = shift > 0 ? 8 * shift : std::max(lastShift_ / 4, kRoundingNoise)) {
            run_.checkTime();
            Matrix matrix = kktMatrix(hessian, equalities);
            matrix.diagonal().head(n).array() += shift;
            if (dependent || shift > kHopelessShift)
                matrix.diagonal().tail(p_).setConstant(
                    -kRegularization * std::max(kLeastRegularizedSize, equalities.squaredNorm()));
            const SymmetricFactor factor(matrix);
            if (shift > kLargestShift) run_.end({Breakdown::NoShiftWorks});
            if (factor.inertia() != Inertia{n, p_, 0}) continue;
            if (shift > 0) {
                lastShift_ = shift;
                run_.report(Line::Direction, event::SafeguardActed{Safeguard::ShiftedHessian, shift});
            }
            if (dependent)
                run_.report(Line::Direction, event::SafeguardActed{Safeguard::RegularizedEqualities});
            const Vector solution = factor.solve(rightSide);
            KktSolution step{solution.head(n), solution.tail(p_), factor.inertia()};
            curvature_ = std::max(0.0, step.step.dot(hessian * step.step));
            plan = {run_.x(), step.step};
            if (run_.inspecting()) {
                std::vector<Index> rows = activeRows(here);
                rows.resize(p_);
                plan.system =
                    describeSystem(SystemKind::PrimalDual, Curvature::dense(matrix.topLeftCorner(n, n)),
                                   equalities, rows, -rightSide.head(n), residual_.head(p_), step);
                if (plan.system->matrix.size() > 0) plan.system->matrix = matrix;
                plan.system->shift = shift;
            }
            return step;
        }
    }

    /// A slack grows to fit its constraint where that lowers the merit.
    double meritAt(const Vector& x, Vector& slacks) {
        Evaluator& at = run_.evaluator();
        if (!at.moveTo(x)) return kNaN;
        slacks = slacks.cwiseMax(-at.constraints().tail(m_));
        return at.objective() - slacks.array().log().sum() / t_ + price_ * residualAt(at, slacks).norm();
    }

    bool advance() {
        run_.checkLimits();
        StepPlan plan;
        const KktSolution newton = findStep(plan);
        const Vector& step = newton.step;
        const Vector mu = multipliers_.tail(m_);
        const Vector slackStep = -residual_.tail(m_) - jacobian_.bottomRows(m_) * step;
        const Vector muStep =
            ((1 / t_ - mu.array() * slackStep.array()) / slacks_.array() - mu.array()).matrix();
        const double kept = std::clamp(1 / t_, kLeastKeptShare, 0.01);

        const double fall = run_.here().gradient().dot(step) - slackStep.cwiseQuotient(slacks_).sum() / t_;
        const double relief = residual_.norm() - (residual_.head(p_) + jacobian_.topRows(p_) * step).norm();
        const double least = relief > 0 ? (fall + curvature_ / 2) / (0.7 * relief) : 0;
        price_ = std::max({std::min(least, kHighestPrice * (1 + multipliers_.norm() +
                                                            newton.multipliers.norm() + muStep.norm())),
                           price_ / 2, kLowestPrice});
        double noise = run_.here().objectiveRounding() + 10 * kEpsilon * static_cast<double>(m_) / t_;
        for (Index row = 0; row < p_ + m_; ++row)
            noise += (price_ + std::abs(multipliers_[row])) * run_.here().constraintRounding(row);

        Vector slacks = slacks_;
        MeritAlongStep line{Merit::Interior,
                            meritAt(run_.x(), slacks),
                            std::min(fall - price_ * relief, 0.0),
                            noise,
                            kShortestStepShare,
                            [&](Trial& trial) {
                                trial.x = run_.x() + trial.alpha * step;
                                slacks = slacks_ + trial.alpha * slackStep;
                                trial.value = meritAt(trial.x, slacks);
                            }};
        line.longest = stepToBoundary(slacks_, slackStep, kept);
        stepper_.noteIdle(-line.slope <= noise && error(t_) > 0.5 * lastError_);
        lastError_ = error(t_);
        auto accepted = stepper_.search(line, std::move(plan));
        if (!accepted) return false;

        line.evaluate(*accepted);
        slacks_ = slacks;
        multipliers_.head(p_) += accepted->alpha * newton.multipliers;
        // Each μᵢsᵢ stays within a wide band around 1/t, or the matrix could lose touch with the barrier.
        const Vector centred = (t_ * slacks_).cwiseInverse();
        multipliers_.tail(m_) = (mu + stepToBoundary(mu, muStep, kept) * muStep)
                                    .cwiseMax(1 / kCentralBand * centred)
                                    .cwiseMin(kCentralBand * centred);
        stepper_.take(*accepted);
        stepper_.noteCreeping(accepted->alpha < MeritStepper::kCreepingLength &&
                              run_.here().violation() > kNearlyFeasible);
        return !stepper_.creeps();
    }

    RunContext& run_;
    Vector& multipliers_;
    double& t_;
    Index p_;
    Index m_;
    double tolerance_;
    MeritStepper stepper_;
    Vector slacks_;
    Matrix jacobian_;
    Vector residual_;  ///< h, and g + s.
    double stationarity_ = 0;
    double curvature_ = 0;  ///< Of the model along the step.
    double price_ = 0;      ///< Of the residual in the merit function.
    double lastShift_ = 4 * kFirstShift;
    double lastError_ = kInfinity;
};

}  // namespace

const Method& primalDualMethod() {
    static const Method kMethod{
        .id = "primal-dual",
        .name = "Primal–dual interior point",
        .summary =
            "Newton steps in x and the multipliers at once, on the KKT conditions with μᵢsᵢ = 1/t. It needs "
            "no feasible start and no exact centering.",
        .options = options::withLineSearch(
            {options::firstBarrierWeight(), options::barrierGrowth().startingAt(5),
             options::tolerance().startingAt(1e-8), options::armijo().startingAt(1e-4),
             options::iterationLimit().startingAt(1000)}),
        .pseudocode = {{0, "choose slacks $s > 0$ for $g + s = 0$", {Line::Setup}},
                       {0, "*repeat*"},
                       {1, "*stop* if residuals and $μᵀs ≤ ε$", {Line::Test}},
                       {1, "raise $t$ if near the central path", {Line::Update}},
                       {1, "Newton step, aiming at $μᵢsᵢ = 1/t$", {Line::Direction}},
                       {1, "keep $s$, $μᵢ > 0$; backtrack; move", {Line::Search, Line::Step}}},
        .reformulation = Reformulation::Barrier,
        .obstacle = needsDenseRoom,
        .run = [](RunContext& run) { return PrimalDual(run).solve(); }};
    return kMethod;
}

}  // namespace kktlab
