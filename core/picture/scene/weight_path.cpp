#include "core/picture/scene/weight_path.h"

#include <algorithm>

#include "core/model/base/parallel.h"
#include "core/model/base/tolerances.h"
#include "core/solve/methods/methods.h"
#include "core/solve/methods/solve.h"
#include "core/solve/run/common_options.h"
#include "core/solve/steps/barrier_function.h"
#include "core/solve/steps/descent.h"
#include "core/solve/steps/penalized_function.h"

namespace kktlab {
namespace {

/// In sizes of the path's first point: no view reaches farther, and none shows a smaller move.
constexpr double kFarthestPathPoint = 1e5;
constexpr double kLeastPathMove = 1e-8;
/// How near a known path must pass by the end of a run, or by a minimizer, to serve that run too.
constexpr double kEndOnPath = 1e-3;
constexpr double kMinimizerOnPath = 1e-4;

constexpr double kLightestWeight = 1e-7;
constexpr double kHeaviestWeight = 1e11;

/// Minimizes one subproblem at a time, silently.
class Centring {
public:
    Centring(const Problem& problem, Reformulation kind, const Vector& start, const StopCheck& stop)
        : kind_(kind),
          run_(problem, start, Settings(barrierMethod()), {nullptr, stop, 1}),
          set_(start.size()) {
        // As in a phase of its own, so that an unbounded problem does not end the search.
        run_.state().phase = Phase::FindingStart;
        if (kind == Reformulation::Barrier) set_ = AffineSet::of(problem).value_or(set_);
    }

    std::optional<Vector> minimize(double weight, Vector x, const std::vector<double>& multipliers = {}) {
        BarrierFunction barrier(run_.evaluator(), weight);
        PenalizedFunction penalized(run_.evaluator(), weight);
        penalized.setMultipliers(Eigen::Map<const Vector>(multipliers.data(), std::ssize(multipliers)));
        Subproblem& function =
            kind_ == Reformulation::Barrier ? static_cast<Subproblem&>(barrier) : penalized;
        const double tolerance = kRoundingNoise * std::min(weight, 1 / weight);
        bool minimized = false;
        run_.attempt([&] {
            minimized = minimizeByNewton(run_, function, set_, x, {tolerance}) == DescentEnd::Minimized;
        });
        return minimized ? std::optional(x) : std::nullopt;
    }

private:
    Reformulation kind_;
    RunContext run_;
    AffineSet set_;
};

/// From `first` toward the weight `last`, in steps of log weight that keep the polyline smooth.
std::vector<PathPoint> follow(Centring& centring, const PathPoint& first, double last) {
    constexpr double kLongestStep = 1.2;
    constexpr double kShortestStep = 1e-3;
    const double sign = last > first.weight ? 1 : -1;
    const double size = std::max(1.0, maxAbs(first.x));
    std::vector<PathPoint> points{first};
    Vector velocity;
    for (double step = 0.02; sign * (last - points.back().weight) > 0 && points.size() < 1500;) {
        const double weight = points.back().weight * std::exp(sign * step);
        const auto x = centring.minimize(weight, points.back().x);
        if (!x || maxAbs(*x) > kFarthestPathPoint * size) break;
        const Vector next = (*x - points.back().x) / step;
        const bool moves = step * next.norm() > kLeastPathMove * size && velocity.size() > 0;
        const double bend =
            moves && velocity.norm() > 0 ? (next.normalized() - velocity.normalized()).norm() : 0;
        const bool leaps = moves && next.norm() > 5 * velocity.norm();
        if ((bend > 0.08 || leaps) && step > kShortestStep) {
            step /= 2;
            continue;
        }
        const bool jumps = leaps && step * next.norm() > 0.01 * size;
        points.push_back({weight, *x, jumps});
        velocity = jumps ? Vector() : next;
        if (bend < 0.035) step = std::min(1.5 * step, kLongestStep);
    }
    return points;
}

}  // namespace

WeightPath::WeightPath(const Recording& run, const StopCheck& stop)
    : problem_(run.problem), kind_(run.settings.method().reformulation) {
    const Index weighted =
        kind_ == Reformulation::Barrier ? run.problem.inequalityCount() : run.problem.constraintCount();
    if (kind_ == Reformulation::None || weighted == 0 || run.problem.variableCount() > 60) return;
    std::vector<State> minimizers = run.minimizers;
    // The primal–dual method never centres, so the path is borrowed from the barrier method.
    if (&run.settings.method() == &primalDualMethod() && !barrierMethod().obstacle(run.problem) &&
        run.outcome) {
        Recorder recorder(run.problem, Settings(barrierMethod()), Recorder::Depth::Steps);
        runMethod(run.problem, run.outcome->x, Settings(barrierMethod()), {&recorder, stop});
        minimizers = recorder.soFar().minimizers;
    }
    if (minimizers.empty()) return;
    const PathPoint first{minimizers.front().weight, minimizers.front().x};
    points_ = {first};
    firstWeight_ = first.weight;
    if (kind_ == Reformulation::Augmented) return;
    const std::array ends{std::max(kHeaviestWeight, minimizers.back().weight),
                          std::min(kLightestWeight, first.weight)};
    std::array<std::vector<PathPoint>, 2> halves;
    const StopCheck sharedStop = sharedAmongThreads(stop);
    parallelFor(halves.size(), [&](std::size_t i) {
        Centring centring(run.problem, kind_, first.x, sharedStop);
        halves[i] = follow(centring, first, ends[i]);
    });
    const auto& [heavier, lighter] = halves;
    points_.assign(lighter.rbegin(), lighter.rend());
    for (std::size_t i = points_.size() - 1; i > 0; --i) points_[i].afterJump = points_[i - 1].afterJump;
    points_.front().afterJump = false;
    points_.insert(points_.end(), heavier.begin() + 1, heavier.end());
}

std::optional<Vector> WeightPath::minimizerAt(double weight, const std::vector<double>& multipliers) const {
    if (points_.empty() || !problem_) return std::nullopt;
    auto nearest = std::ranges::upper_bound(points_, weight, {}, &PathPoint::weight);
    if (nearest != points_.begin()) --nearest;
    return Centring(*problem_, kind_, nearest->x, {}).minimize(weight, nearest->x, multipliers);
}

bool WeightPath::serves(const Recording& run) const {
    if (points_.size() < 2 || problem_ != run.problem || kind_ != run.settings.method().reformulation ||
        !run.outcome)
        return false;
    const auto passesThrough = [&](const State& state, double distance) {
        const auto x = minimizerAt(state.weight);
        return x && maxAbs(*x - state.x) <= distance * (1 + maxAbs(state.x));
    };
    if (run.minimizers.empty())
        return run.outcome->status == Status::Converged &&
               passesThrough(run.iterates.back().state, kEndOnPath);
    // From another first weight the same curve would get other vertices, and a saved file another picture.
    return run.minimizers.front().weight == firstWeight_ &&
           passesThrough(run.minimizers.front(), kMinimizerOnPath);
}

}  // namespace kktlab
