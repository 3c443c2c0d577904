#include "core/model/base/random.h"
#include "core/solve/optimality/convexity.h"
#include "core/solve/optimality/kkt_error.h"
#include "core/solve/proof/local_runs.h"
#include "core/solve/proof/solution.h"
#include "core/solve/proof/verdict.h"
#include "core/solve/proof/witness.h"

namespace kktlab {
namespace {

class CurveFollower {
public:
    CurveFollower(const Solution& solution, const Vector& from, const StopCheck& stop)
        : solution_(solution),
          work_(1e7, stop),
          from_(from),
          size_(std::max(1.0, maxAbs(from))),
          exact_(solution.problem),
          rows_(exact_.formulas, {}, exact_.rows, work_),
          convex_(isConvex(solution.problem)) {}

    OptimalCurve run() {
        Random random(4);
        std::vector<Vector> directions;
        for (int attempt = 0; attempt < 16 && directions.size() < 4; ++attempt) {
            const auto next = land(
                from_.unaryExpr([&](double each) { return each + 0.01 * size_ * random.uniform(-1, 1); }));
            if (next && (*next - from_).norm() > 1e-3 * size_)
                directions.push_back((*next - from_).normalized());
        }
        // Optimizers that lie in several directions form a face or a crossing, which no one curve describes.
        if (directions.empty() || std::ranges::any_of(directions, [&](const Vector& each) {
                return std::abs(each.dot(directions[0])) < 0.98;
            }))
            return {};
        const Vector& direction = directions[0];
        OptimalCurve curve{{from_}};
        const End first = walk(curve.points, -direction);
        if (first == End::Closes) return {std::move(curve.points), OptimalCurve::Shape::Loop};
        std::ranges::reverse(curve.points);
        const End second = walk(curve.points, direction);
        if (first != End::Stops) std::ranges::reverse(curve.points);
        const Vector chord = (curve.points.back() - curve.points.front()).normalized();
        const bool straight = std::ranges::all_of(curve.points, [&](const Vector& x) {
            const Vector offset = x - curve.points.front();
            return (offset - offset.dot(chord) * chord).norm() <= kTypedPrecision * (size_ + offset.norm());
        });
        if (straight && (first == End::Stops || second == End::Stops) && first != End::Lost &&
            second != End::Lost)
            curve.shape = first == second ? OptimalCurve::Shape::Segment : OptimalCurve::Shape::Ray;
        for (Vector* end : {&curve.points.front(), &curve.points.back()})
            *end = approximate(snapped(*end, 1e-9, 1e3));
        return curve;
    }

private:
    enum class End : std::uint8_t { Stops, Closes, GoesOn, Lost };

    std::optional<Vector> land(const Vector& start) {
        const Vector x = localLimit(solution_.problem, start, work_);
        return tiesWithOptimum(solution_.problem, x, *solution_.certificate) ? std::optional(x)
                                                                             : std::nullopt;
    }

    /// Whether an inequality that is slack at x may be violated within this distance. The optimizers of a
    /// convex problem have no gaps.
    bool mayMeetGap(const Vector& x, double distance) {
        if (convex_) return false;
        VariableBox box;
        for (const double each : x) box.push_back(Range::around(each, 2 * distance));
        rows_.enclose(box);
        return std::ranges::any_of(slackRows(x), [&](Index row) { return rows_.value(row).range.high > 0; });
    }

    /// Whether f rises anywhere along a move by more than the curve's bend explains, which is most at the
    /// middle.
    bool crossesBump(const Vector& from, const Vector& move, double bend) {
        constexpr int kSamples = 200;
        if (convex_ || move.norm() <= 2 * shortStride_) return false;
        const Vector middle = from + move / 2;
        const auto landed = land(middle);
        if (!landed || (*landed - middle).norm() > bend * move.norm() + 10 * kTypedPrecision * size_)
            return true;
        Evaluator at(solution_.problem, from);
        const double best = at.objective();
        const double noise = 1e3 * at.objectiveRounding();
        const auto riseAt = [&](const Vector& x) {
            return at.moveTo(x) ? std::abs(at.objective() - best) : kInfinity;
        };
        const double allowed =
            2 * std::max(riseAt(middle), riseAt(from + move)) + noise + std::pow(kTypedPrecision, 2);
        const int count = static_cast<int>(std::min<double>(kSamples, move.norm() / shortStride_));
        for (int i = 1; i < count; ++i) {
            if (riseAt(from + move * i / count) > allowed) return true;
        }
        return false;
    }

    /// Whether a slack inequality is coming closer, so that the curve may yet end.
    bool nearsConstraint(const Vector& before, const Vector& x) const {
        const Vector earlier = Evaluator(solution_.problem, before).constraints();
        const Vector now = Evaluator(solution_.problem, x).constraints();
        return std::ranges::any_of(slackRows(before), [&](Index row) {
            return now[row] - earlier[row] > 1e3 * kEpsilon * std::abs(now[row]);
        });
    }

    std::vector<Index> slackRows(const Vector& x) const {
        Evaluator at(solution_.problem, x);
        std::vector<Index> rows;
        for (Index row = at.problem().equalityCount(); row < at.problem().constraintCount(); ++row) {
            if (sideOf(at, row, uncertaintyOf(x)) == ZeroSide::Below) rows.push_back(row);
        }
        return rows;
    }

    /// Steps ahead and lets a local run come back to the optimizers, in strides that suit the bend.
    End walk(std::vector<Vector>& points, Vector direction) {
        constexpr int kMostStrides = 250;
        constexpr double kStraightEnough = 0.997;
        double stride = convex_ ? 20 * shortStride_ : shortStride_;
        for (int count = 0; count < kMostStrides && !work_.exhausted(); ++count) {
            while (stride > shortStride_ && mayMeetGap(points.back(), stride)) stride /= 1.4;
            const auto next = land(points.back() + stride * direction);
            const Vector move = next ? Vector(*next - points.back()) : Vector::Zero(direction.size());
            if (move.norm() > 1e-9 * size_ && move.norm() < 2 * stride &&
                move.normalized().dot(direction) > (stride > shortStride_ ? kStraightEnough : 0.9) &&
                !crossesBump(points.back(), move, (move.normalized() - direction).norm())) {
                const bool far = move.norm() > 300 * size_ && !nearsConstraint(points.back(), *next);
                points.push_back(*next);
                if (far) return End::GoesOn;
                direction = move.normalized();
                stride *= 1.4;
                if (points.size() > 8 && (from_ - *next).norm() < stride && (from_ - *next).dot(move) > 0) {
                    const Vector rest = from_ - *next;
                    if (stride > 2 * shortStride_ &&
                        (mayMeetGap(*next, rest.norm()) ||
                         crossesBump(*next, rest, (rest.normalized() - direction).norm())))
                        continue;
                    points.push_back(from_);
                    return End::Closes;
                }
            } else if ((stride /= 3) < 1e-6 * size_) {
                // A run that fails shows no end.
                return next ? End::Stops : End::Lost;
            }
        }
        return End::Lost;
    }

    const Solution& solution_;
    Work work_;
    Vector from_;
    double size_;
    double shortStride_ = 1e-3 * size_;
    ExactProblem exact_;
    Contractor rows_;
    bool convex_;
};

}  // namespace

OptimalCurve followOptimizers(const Solution& solution, const Vector& from, const StopCheck& stop) {
    return CurveFollower(solution, from, stop).run();
}

}  // namespace kktlab
