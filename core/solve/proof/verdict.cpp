#include "core/solve/proof/verdict.h"

#include "core/model/base/tolerances.h"
#include "core/model/linalg/dense.h"
#include "core/solve/optimality/refine.h"
#include "core/solve/proof/curves.h"
#include "core/solve/proof/kkt_point.h"
#include "core/solve/proof/minimum_search.h"
#include "core/solve/proof/prove.h"

namespace kktlab {
namespace {

/// For each search around the point: some hundredths of a second.
constexpr double kLocalWork = 3e6;
constexpr Index kMostVariablesSearchedLocally = 8;

/// Proves one verdict. It speaks of f, which is minimized.
class VerdictProver {
public:
    VerdictProver(const Problem& problem, Judgement& result, double precision, const StopCheck& stop)
        : exact_(problem), result_(result), precision_(precision), stop_(stop), work_(kInfinity, stop) {
        for (const double coordinate : result.x) typed_.push_back(Real::typed(coordinate));
    }

    bool prove() {
        if (!result_.feasible) return violatesSomething();
        if (result_.verdict == Verdict::NotKkt)
            return (result_.improving &&
                    isDescentDirection(exact_, typed_, result_.active, *result_.improving)) ||
                   hasNoCandidate();
        const auto point = KktPoint::near(exact_, result_.x, result_.multipliers, precision_, work_);
        stationary_ = point.has_value();
        if (point && (result_.kkt || result_.grounds == Grounds::Kink) && bySecondOrder(*point)) return true;
        std::optional<Witness> witness = WitnessFinder(exact_, work_).near(result_.x, precision_);
        if (point && (point->witness().exact() || !witness || !witness->exact())) witness = point->witness();
        if (witness && isWithinPrecision(approximate(witness->x)) &&
            byNeighbourhood(*witness, point.has_value()))
            return true;
        return !point && hasNoCandidate();
    }

    /// Whether a KKT point was proved to exist, whatever became of the verdict.
    bool stationary() const { return stationary_; }

private:
    bool decide(Verdict verdict, Grounds grounds, const Vector& at) {
        result_.verdict = verdict;
        result_.grounds = grounds;
        result_.provedAt = at;
        if (verdict == Verdict::LocalMin) result_.improving.reset();
        return true;
    }

    bool isWithinPrecision(const Vector& x) const {
        return ((x - result_.x).array().abs() <= 2 * precision_ * result_.x.cwiseAbs().cwiseMax(1.0).array())
            .all();
    }

    VariableBox boxAround(double radius) const {
        VariableBox box;
        for (const double each : result_.x)
            box.push_back(Range::around(each, 2 * radius * std::max(1.0, std::abs(each))));
        return box;
    }

    bool violatesSomething() {
        PointSet set = exact_.feasibleSet();
        for (std::size_t i = 0; i < typed_.size(); ++i) set.box[i] = typed_[i].range();
        if (!Contractor(set.formulas, set.conditions, {}, work_).contract(set.box)) return true;
        return std::ranges::any_of(set.conditions, [&](const Condition& condition) {
            const Real value = set.formulas.valuesAt({&condition.node, 1}, typed_)[0];
            return value.fraction() && !condition.allowed.holds(value.range());
        });
    }

    /// Whether nothing within the precision is stationary, as where a slope has only underflowed.
    bool hasNoCandidate() {
        if (exact_.variableCount() > kMostVariablesSearchedLocally) return false;
        Work work(kLocalWork, stop_);
        PointSet set = exact_.feasibleSet();
        set.box = boxAround(precision_);
        auto strata = stratify(exact_, std::move(set), Sought::Minimizers, work);
        if (!strata || !exact_.bases.empty()) return false;
        Incumbent none(exact_, work);
        const MinimumSearch search(std::move(*strata), none, 1, 1, work);
        if (!search.clusters().empty()) return false;
        result_.kkt = result_.stationary = false;
        return decide(Verdict::NotKkt, Grounds::NotStationary, result_.x);
    }

    bool bySecondOrder(const KktPoint& point) {
        result_.proof = point.globalProof();
        if (point.isStrictlyCurved(1))
            return decide(Verdict::LocalMin,
                          result_.grounds == Grounds::Pinned ? Grounds::Pinned : Grounds::CurvesUpward,
                          point.x());
        if (result_.global()) return decide(Verdict::LocalMin, Grounds::Global, point.x());
        if (!point.mayPush() && point.isStrictlyCurved(-1))
            return decide(Verdict::LocalMax, Grounds::CurvesDownward, point.x());
        if (!result_.improving || !point.curvesAlong(*result_.improving, -1)) return false;
        const Matrix& tangents = result_.tangentSpace;
        const Matrix hessian = Evaluator(exact_.problem, point.x()).lagrangianHessian(point.multipliers());
        const bool rises =
            point.risesInward() ||
            (tangents.cols() > 0 &&
             point.curvesAlong(tangents * symmetricEigen(restrictTo(hessian, tangents)).vectors.rightCols(1),
                               1));
        return rises && decide(Verdict::Saddle, Grounds::RisesAndFalls, point.x());
    }

    /// The problem of minimizing sign·f in a box.
    Problem confinedTo(const VariableBox& box, int sign) const {
        ProblemDraft draft = exact_.problem.draft();
        draft.objective = draft.graph.scale(draft.objective, sign);
        for (Index i = 0; i < std::ssize(box); ++i) draft.bound(i, box[i]);
        return Problem(draft);
    }

    /// Whether no feasible point near an exact one has a lower sign·f. That allows for a whole ring of them.
    bool isNeverBeaten(const Witness& witness, int sign) {
        Work work(kLocalWork / 10, stop_);
        PointSet set = exact_.feasibleSet();
        set.box = boxAround(4 * precision_);
        set.conditions.push_back(
            {set.formulas.sum({{exact_.objective, sign}}, -witness.value * sign), kNegative});
        return witness.exact() && isProvedEmpty(set, work);
    }

    /// Whether the least sign·f in a box is taken at the point, and so not on the box's sides.
    bool isLeastWithin(double radius, const Witness& witness, int sign) {
        Work work(kLocalWork, stop_);
        const ExactProblem local(confinedTo(boxAround(radius), sign));
        Incumbent incumbent(local, work);
        incumbent.keep({witness.x, witness.value * sign});
        PointSet set = local.sublevelSet(incumbent.upperBound());
        set.box = boxAround(2 * radius);
        auto strata = isClosed(local, set, work) ? stratify(local, std::move(set), Sought::Minimizers, work)
                                                 : std::nullopt;
        if (!strata) return false;
        MinimumSearch search(std::move(*strata), incumbent, 1, 1, work);
        for (const std::size_t mostOpen : {32, 1024}) {
            search.refine(mostOpen);
            const std::vector<Cluster> clusters = search.clusters();
            const auto isAtPoint = [&](const Cluster& cluster) {
                return cluster.diameter() < radius / 50 && cluster.isNear(approximate(witness.x), precision_);
            };
            if (!clusters.empty() && std::ranges::all_of(clusters, isAtPoint)) return true;
        }
        return false;
    }

    bool byNeighbourhood(const Witness& witness, bool stationary) {
        const Vector at = approximate(witness.x);
        if (exact_.formulas.isConstant(exact_.objective)) {
            result_.proof = Proof::ConstantObjective;
            return decide(Verdict::LocalMin, Grounds::Global, at);
        }
        if (exact_.variableCount() > kMostVariablesSearchedLocally) return false;
        if (isNeverBeaten(witness, 1)) return decide(Verdict::LocalMin, Grounds::BoundedNearby, at);
        Work work(kLocalWork, stop_);
        const Departures departures =
            witness.exact() ? findDepartures(exact_, witness.x, work) : Departures{};
        if (departures.falls) result_.improving = departures.falls;
        // No proof of stationarity is no proof of the contrary.
        if (departures.rises && departures.falls)
            return (stationary || !result_.kkt) &&
                   decide(stationary ? Verdict::Saddle : Verdict::NotKkt, Grounds::CurvesLeave, at);
        for (const int sign : {1, -1}) {
            if (sign > 0 ? departures.falls.has_value() : departures.rises) continue;
            if ((sign < 0 && isNeverBeaten(witness, sign)) ||
                isLeastWithin(1e4 * kTypedPrecision, witness, sign) ||
                isLeastWithin(100 * precision_, witness, sign))
                return decide(sign > 0 ? Verdict::LocalMin : Verdict::LocalMax, Grounds::BoundedNearby, at);
        }
        return false;
    }

    ExactProblem exact_;
    Judgement& result_;
    double precision_;
    const StopCheck& stop_;
    Work work_;
    RealVector typed_;
    bool stationary_ = false;
};

Judgement provedWithin(const Problem& problem, Judgement estimate, double precision, const StopCheck& stop) {
    Judgement result = estimate;
    result.verdict = inSenseOf(problem, result.verdict);
    bool stationary = false;
    if (result.x.allFinite() && ExactProblem::fits(problem)) {
        VerdictProver prover(problem, result, precision, stop);
        result.proved = prover.prove();
        result.verdict = inSenseOf(problem, result.verdict);
        if (result.proved) return result;
        stationary = prover.stationary();
    }
    if (estimate.verdict != Verdict::Inconclusive || (estimate.kkt && !stationary))
        estimate.grounds = Grounds::Unproved;
    estimate.verdict = Verdict::Inconclusive;
    estimate.improving = result.improving;
    return estimate;
}

}  // namespace

bool suitsOnlyOpposite(const Problem& problem, const Vector& x) {
    const Judgement own = estimateJudgement(problem, x);
    if (own.kkt) return own.verdict == inSenseOf(problem, Verdict::LocalMax);
    return own.feasible && estimateJudgement(problem.opposite(), x).kkt;
}

Judgement withProvedVerdict(const Problem& problem, Judgement estimate, double precision,
                            const StopCheck& stop) {
    if (estimate.grounds == Grounds::Untested) return estimate;
    // A point that is a KKT point as it stands is the one meant, though another may be within the precision.
    if (precision > kRoundingNoise && estimate.feasible &&
        problem.variableCount() <= kMostVariablesSearchedLocally) {
        Judgement exact = estimateJudgement(problem, estimate.x, kRoundingNoise);
        if (exact.kkt) exact = provedWithin(problem, std::move(exact), kRoundingNoise, stop);
        if (exact.kkt && exact.proved) return exact;
    }
    return provedWithin(problem, std::move(estimate), precision, stop);
}

bool tiesWithOptimum(const Problem& problem, const Vector& x, const Certificate& certificate) {
    Evaluator at(problem);
    if (certificate.optima.empty() || !at.moveTo(x)) return false;
    const double size = certificate.value.contains(0) ? 1 : interval::largestMagnitude(certificate.value);
    if (!(std::abs(at.objective() - certificate.value.centre()) <= kProvedWidth * size)) return false;
    for (Index row = 0; row < problem.constraintCount(); ++row) {
        const ZeroSide side = sideOf(at, row, uncertaintyOf(x));
        if (side == ZeroSide::Above || (side == ZeroSide::Below && problem.isEquality(row))) return false;
    }
    return true;
}

Judgement withCertificate(const Problem& problem, Judgement judgement, const Certificate& certificate) {
    const Verdict best = inSenseOf(problem, Verdict::LocalMin);
    if (judgement.global() || (judgement.proved && judgement.verdict != best) ||
        !tiesWithOptimum(problem, judgement.x, certificate))
        return judgement;
    Evaluator here(problem, judgement.x);
    // Where f is 0 with no rounding, a tie is measured by what the point's own uncertainty does to it.
    const auto slack = [&] {
        const Vector spread = uncertaintyOf(judgement.x);
        const double change =
            spread.dot(here.gradient().cwiseAbs() + here.objectiveHessian().cwiseAbs() * spread);
        return std::min(std::pow(kTypedPrecision, 3), change);
    };
    // A tie alone is not enough: a large constant in f would make any point tie.
    const bool optimal = std::ranges::any_of(certificate.optima, [&](const Optimizer& optimizer) {
        const Vector allowed =
            std::max(optimizer.doubt, kTypedPrecision) * optimizer.x.cwiseAbs().cwiseMax(1.0);
        if (((optimizer.x - judgement.x).array().abs() <= allowed.array()).all()) return true;
        Evaluator at(problem, optimizer.x);
        return optimizer.spread != Spread::Isolated && judgement.feasible &&
               judgement.verdict != Verdict::NotKkt &&
               std::abs(judgement.objective - at.objective()) <= 1e3 * at.objectiveRounding() + slack();
    });
    if (!optimal) return judgement;
    // The proof tells nothing of which constraints bind, so an untested point stays so.
    if (judgement.verdict != best && judgement.grounds != Grounds::Untested)
        judgement.grounds = Grounds::Global;
    judgement.verdict = best;
    judgement.proved = true;
    judgement.improving.reset();
    judgement.proof = certificate.argument == Argument::ConvexProblem      ? Proof::ConvexProblem
                      : certificate.argument == Argument::ConvexLagrangian ? Proof::ConvexLagrangian
                                                                           : Proof::Intervals;
    return judgement;
}

Judgement judge(const Problem& problem, const Vector& x) {
    Judgement local = withProvedVerdict(problem, estimateJudgement(problem, x));
    const bool mayBeBest =
        local.feasible && (!local.proved || local.verdict == inSenseOf(problem, Verdict::LocalMin));
    return mayBeBest && !local.global() ? withCertificate(problem, std::move(local), prove(problem)) : local;
}

Judgement judgeOutcome(const Problem& problem, const Outcome& outcome, Rigour rigour, const StopCheck& stop) {
    Judgement result = estimateOutcome(problem, outcome);
    if (rigour == Rigour::Proof)
        result = withProvedVerdict(problem, std::move(result), kTypedPrecision, stop);
    return outcome.certificate ? withCertificate(problem, std::move(result), *outcome.certificate) : result;
}

}  // namespace kktlab
