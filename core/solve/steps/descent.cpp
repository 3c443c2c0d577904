#include "core/solve/steps/descent.h"

#include <utility>

#include "core/model/base/tolerances.h"
#include "core/model/linalg/dense.h"
#include "core/solve/run/common_options.h"
#include "core/solve/steps/escape.h"
#include "core/solve/steps/line_search.h"
#include "core/solve/steps/stopping.h"

namespace kktlab {
namespace {

/// Past the fall at which watchForEscape calls a feasible run unbounded, so that it speaks first.
constexpr double kDivergedFall = 1e120;
/// The search for a shift that cures an indefinite Hessian starts low, to end near the least.
constexpr double kFirstIndefiniteShift = 1e-3;
/// Above this, eigenvectors at every step would cost more than the steps.
constexpr Index kLargestWatchedOrder = 60;

struct NewtonStep {
    Curvature hessian;
    KktSolution solution;
    double shift = 0;
    bool indefinite = false;  ///< On the set, before any shift.
};

class Descent {
public:
    Descent(RunContext& run, Subproblem& function, const AffineSet& set, Vector& z, const DescentRules& rules)
        : run_(run),
          function_(function),
          set_(set),
          z_(z),
          rules_(rules),
          route_(chosenRoute(run.settings())),
          value_(function.moveTo(z)),
          w_(Vector::Zero(set.matrix().rows())),
          farAway_(kDivergedDistance * std::max(1.0, maxAbs(z))) {}

    DescentEnd byNewton() {
        double previous = kInfinity;
        for (;;) {
            if (function_.reachedGoal()) return DescentEnd::ReachedGoal;
            findGradient();
            const NewtonStep newton = findNewtonStep();
            StepPlan plan = describe(newton);
            if (newton.solution.singular()) return giveUp(std::move(plan), DescentEnd::Singular);
            const Vector& step = newton.solution.step;
            const double curvature = step.dot(newton.hessian.times(step));
            const double predicted = std::abs(curvature) / 2;
            w_ = newton.solution.multipliers;
            publish();
            run_.measure(Measure::Decrement) = std::sqrt(std::abs(curvature));

            const bool atFloor = (predicted > previous / 2 && predicted <= function_.rounding()) ||
                                 shortestUsefulStep(z_, step) > 0.25;
            previous = predicted;
            if (atFloor || (predicted <= rules_.tolerance && confirmed())) {
                if (!rules_.safeguarded || !newton.indefinite) return DescentEnd::Minimized;
                // Beside the edge of a root's domain the shift is so large that every step is short.
                if (!leaveSaddle(kInfinity)) return leftDomain_ ? DescentEnd::AtEdge : DescentEnd::Minimized;
                continue;
            }
            // On a line of symmetry no shifted step ever turns toward the way down.
            if (newton.shift > 0 && newton.indefinite && z_.size() <= kLargestWatchedOrder &&
                leaveSaddle(kRoundingNoise * gradient_.norm()))
                continue;
            announceSafeguards(newton);
            if (curvature <= 0 && std::isnan(run_.settings()[options::stepLength()])) {
                return giveUp(std::move(plan), DescentEnd::Uphill);
            }
            if (!advance(step, -curvature, StepKind::Newton, std::move(plan))) return stuck();
            if (diverged()) return DescentEnd::Diverged;
        }
    }

    DescentEnd byGradient() {
        for (;;) {
            findGradient();
            publish();
            const double force = std::max(1.0, maxAbs(run_.here().gradient()));
            if (maxAbs(gradient_) <= rules_.tolerance * force) return DescentEnd::Minimized;
            const Vector step = -gradient_;
            if (!advance(step, -step.squaredNorm(), StepKind::Gradient, {run_.x(), step})) return stuck();
            if (diverged()) return DescentEnd::Diverged;
        }
    }

private:
    bool confirmed() {
        const bool holds = !rules_.confirm || rules_.confirm();
        function_.moveTo(z_);
        return holds;
    }

    bool diverged() const { return maxAbs(z_) > farAway_ || value_ < -kDivergedFall; }

    DescentEnd stuck() const { return leftDomain_ ? DescentEnd::AtEdge : DescentEnd::NoProgress; }

    double tryAt(const Vector& z) {
        const double value = function_.moveTo(z);
        leftDomain_ = std::isnan(value);
        return value;
    }

    void findGradient() {
        gradient_ = function_.gradient();
        if (!gradient_.allFinite()) endWithoutDerivatives(run_);
    }

    void publish() {
        // At one iterate only the equalities' multipliers can have changed.
        if (std::exchange(published_, run_.state().iteration) == run_.state().iteration && w_.size() == 0)
            return;
        function_.describe(run_.state(), scatter(w_, set_.rows(), run_.problem().equalityCount()));
    }

    KktSolution solve(const Curvature& hessian) const {
        return solveKkt(hessian, set_.matrix(), gradient_, set_.residual(z_), route_);
    }

    NewtonStep findNewtonStep() {
        NewtonStep step{function_.hessian(), {}};
        const Curvature& hessian = step.hessian;
        if (!std::isfinite(hessian.largestEntry())) endWithoutDerivatives(run_);
        step.solution = solve(hessian);
        step.indefinite = step.solution.inertia.negative > set_.matrix().rows();
        if (step.solution.minimizes() || !rules_.safeguarded) return step;
        // Along a flat direction the first shift gives a step about as long as z, and it fades with the
        // slope.
        const Vector slope = set_.tangentPart(gradient_);
        const double least = std::max(kRoundingNoise * hessian.largestEntry(), kLeastScale);
        step.shift = std::max(slope.norm() / std::max(1.0, z_.norm()), least);
        if (step.indefinite) step.shift = std::max(kFirstIndefiniteShift * step.shift, least);
        while (std::isfinite(step.shift) && !solve(hessian.shifted(step.shift)).minimizes()) {
            step.shift *= 8;
            run_.checkTime();
        }
        if (step.indefinite) step.shift *= 2;  // Stay clear of singular.
        step.hessian = hessian.shifted(step.shift);
        step.solution = solve(hessian);
        return step;
    }

    StepPlan describe(const NewtonStep& newton) {
        if (!run_.planning()) return {};
        StepPlan plan{run_.x(),
                      newton.solution.singular() ? Vector() : function_.variableStep(newton.solution.step)};
        if (!run_.inspecting()) return plan;
        plan.system = describeSystem(function_.systemKind(), newton.hessian, set_.matrix(), set_.rows(),
                                     gradient_, set_.residual(z_), newton.solution);
        plan.system->shift = newton.shift;
        const bool inVariables = function_.merit() != Merit::NegatedDual && identical(z_, run_.x());
        if (inVariables && plan.system->matrix.size() > 0)
            plan.model = {gradient_, newton.hessian.toMatrix()};
        return plan;
    }

    void announceSafeguards(const NewtonStep& newton) {
        const auto announce = [&](Safeguard safeguard, double amount) {
            run_.report(Line::Direction, event::SafeguardActed{safeguard, amount});
        };
        if (newton.shift > 0) {
            announce(Safeguard::ShiftedHessian, newton.shift);
        } else if (newton.indefinite) {
            announce(Safeguard::IndefiniteHessian, 0);
        } else if (route_ == KktRoute::Block && newton.solution.route != KktRoute::Block) {
            announce(Safeguard::BlockEliminationFailed, 0);
        }
    }

    DescentEnd giveUp(StepPlan plan, DescentEnd why) {
        announceSearch(run_, StepKind::Newton, std::move(plan));
        return why;
    }

    /// Along the most negative curvature, unless the slope that way is steeper than `flat`.
    bool leaveSaddle(double flat) {
        leftDomain_ = false;
        const Matrix basis = nullSpace(set_.matrix().toMatrix());
        const EigenPairs pairs = symmetricEigen(restrictTo(function_.hessian().toMatrix(), basis));
        if (pairs.values.size() == 0 || !(pairs.values[0] < -kCurvatureNoise * maxAbs(pairs.values)))
            return false;
        Vector step = basis * pairs.vectors.col(0);
        if (std::abs(step.dot(gradient_)) > flat) return false;
        step *= std::max(1.0, z_.norm());
        if (step.dot(gradient_) > 0) step = -step;
        // The slope is zero here, so find a length at which the curvature shows before searching.
        const double noise = 100 * function_.rounding();
        double drop = 0;
        for (int halving = 0; halving < 40 && !(drop > noise); ++halving) {
            if (halving > 0) step /= 2;
            drop = value_ - tryAt(z_ + step);
        }
        function_.moveTo(z_);
        if (!(drop > noise)) return false;
        run_.report(Line::Direction, event::SafeguardActed{Safeguard::NegativeCurvature, pairs.values[0]});
        return advance(step, -drop, StepKind::NegativeCurvature, {run_.x(), function_.variableStep(step)});
    }

    bool advance(const Vector& step, double slope, StepKind kind, StepPlan plan) {
        run_.checkLimits();
        const auto evaluate = [&](Trial& trial) {
            tried_ = z_ + trial.alpha * step;
            trial.value = tryAt(tried_);
            if (run_.planning()) trial.x = function_.variables(tried_);
        };
        const auto accepted = backtrack(run_,
                                        {function_.merit(), value_, slope, function_.rounding(),
                                         shortestUsefulStep(z_, step), std::cref(evaluate)},
                                        plan);
        const auto announced = announceSearch(run_, kind, std::move(plan));
        if (accepted) z_ += accepted->alpha * step;
        value_ = function_.moveTo(z_);
        if (!accepted) return false;
        previous_ = run_.x();
        run_.advanceTo(function_.variables(z_));
        publish();
        run_.report(Line::Step, event::StepTaken{kind, accepted->alpha}, announced);
        if (run_.state().phase == Phase::Main) watchForEscape(run_, previous_);
        return true;
    }

    RunContext& run_;
    Subproblem& function_;
    const AffineSet& set_;
    Vector& z_;
    const DescentRules& rules_;
    KktRoute route_;
    double value_;
    Vector gradient_;
    Vector w_;
    Vector tried_;
    Vector previous_;
    double farAway_;
    Index published_ = -1;
    bool leftDomain_ = false;  ///< By the last trial.
};

}  // namespace

DescentEnd minimizeByNewton(RunContext& run, Subproblem& function, const AffineSet& set, Vector& z,
                            const DescentRules& rules) {
    return Descent(run, function, set, z, rules).byNewton();
}

DescentEnd minimizeByGradient(RunContext& run, Subproblem& function, Vector& z, const DescentRules& rules) {
    const AffineSet everywhere(z.size());
    return Descent(run, function, everywhere, z, rules).byGradient();
}

KktRoute chosenRoute(const Settings& settings) {
    return settings.has(options::kktRoute().name) ? settings.choice<KktRoute>(options::kktRoute())
                                                  : KktRoute::Auto;
}

}  // namespace kktlab
