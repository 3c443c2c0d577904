#include "core/solve/optimality/judgement.h"

#include "core/model/linalg/cone_fit.h"
#include "core/model/linalg/dense.h"
#include "core/model/problem/domain.h"
#include "core/solve/optimality/kkt_error.h"
#include "core/solve/optimality/second_order.h"

namespace kktlab {
namespace {

/// Sorts the constraints into violated and active ones, by how far x would have to move to meet each.
void classifyConstraints(Judgement& result, Evaluator& at, const Vector& spread) {
    const Problem& problem = at.problem();
    for (Index row = 0; row < problem.constraintCount(); ++row) {
        const ZeroSide side = sideOf(at, row, spread);
        if (problem.isEquality(row) || side == ZeroSide::On) result.active.push_back(row);
        if (side == ZeroSide::Above || (problem.isEquality(row) && side == ZeroSide::Below))
            result.violated.push_back(row);
    }
    result.feasible = result.violated.empty();
}

/// The tests at a point where the functions have derivatives.
class Judge {
public:
    Judge(Judgement& result, Evaluator& at, const Vector& spread)
        : result_(result),
          at_(at),
          problem_(at.problem()),
          active_(at, result.active, spread),
          force_(at.gradient()) {}

    /// Returns false if the slopes mean nothing, as a singularity lies within the point's uncertainty.
    bool run() {
        result_.tangentSpace = nullSpace(active_.normals, active_.wobble);
        result_.regular = result_.tangentSpace.cols() + active_.normals.rows() == problem_.variableCount();
        const std::vector<Index> independent = independentRows(active_.normals, active_.wobble);
        inverse_ = Matrix::Zero(active_.normals.rows(), force_.size());
        const Matrix fitting = pseudoInverse(selectRows(active_.normals, independent).transpose());
        for (Index i = 0; i < fitting.rows(); ++i) inverse_.row(independent[i]) = fitting.row(i);
        const Vector weights = -inverse_ * force_;
        fit(weights);
        if (dropsSingularForce(weights) || dropsSingularNormal()) return false;
        // Dependent gradients leave a choice of multipliers, and some choice may have the right signs.
        if (result_.stationary && hasWrongSign() && !result_.regular) refitWithRightSigns();
        result_.kkt = result_.feasible && result_.stationary && !hasWrongSign();
        if (!result_.feasible) {
            result_.grounds = Grounds::Infeasible;
        } else if (result_.kkt) {
            testSecondOrder();
        } else {
            explainFailure();
        }
        return true;
    }

private:
    void fit(Vector weights) {
        const Index count = problem_.constraintCount();
        const Matrix hessian = finitePart(at_.lagrangianHessian(active_.multipliersFor(weights, count)));
        const Vector forces = force_.cwiseAbs() + active_.normals.cwiseAbs().transpose() * weights.cwiseAbs();
        const Vector noise =
            (inverse_ * hessian).cwiseAbs() * active_.spread + 1e-11 * inverse_.cwiseAbs() * forces;
        result_.leftover = -(force_ + active_.normals.transpose() * weights);

        const Matrix& tangents = result_.tangentSpace;
        const Matrix axes = tangents.cols() > 0
                                ? Matrix(tangents * symmetricEigen(restrictTo(hessian, tangents)).vectors)
                                : tangents;
        const Vector floor = (1e-9 * axes.cwiseAbs().transpose() * forces).array() + 1e-14 * maxAbs(forces);
        const Vector allowed = (axes.transpose() * hessian).cwiseAbs() * active_.spread + floor;
        const Vector slopes = -axes.transpose() * result_.leftover;
        result_.stationary = (slopes.array().abs() <= allowed.array()).all();
        // The floor above would hide a variable along which every force is tiny, as on the tail of exp(x).
        const Vector doubt =
            hessian.cwiseAbs() * active_.spread + 1e-9 * forces +
            active_.normals.cwiseAbs().transpose() * (noise.array() + 1e-13 * maxAbs(forces)).matrix();
        if (result_.regular && (result_.leftover.array().abs() > 10 * doubt.array()).any())
            result_.stationary = false;

        for (Index i = 0; i < std::min<Index>(axes.cols(), 20) && result_.stationary; ++i) {
            result_.stationary =
                std::abs(slopes[i]) <= floor[i] ||
                !fleesSingularity(active_.multipliersFor(weights, count), hessian, axes.col(i), slopes[i]);
        }
        weights_ = (weights.array().abs() <= noise.array()).select(0, weights);
        multipliers_ = {active_.multipliersFor(weights_, count), active_.multipliersFor(noise, count)};
        hessian_ = uncertainHessian(at_, multipliers_, active_.spread);
        result_.multipliers = multipliers_.value;
        result_.curvatures = Vector::NullaryExpr(
            axes.cols(), [&](Index i) { return certainCurvature(hessian_, axes.col(i), active_.wobble); });
    }

    /// Beside a pole the Newton step is tiny too. But toward a zero of any order it divides the slope by more
    /// than e, and away from a singularity by less.
    bool fleesSingularity(const Vector& multipliers, const Matrix& hessian, const Vector& axis, double slope,
                          double objectiveWeight = 1) const {
        const double curvature = axis.dot(hessian * axis);
        const Vector step = -slope / curvature * axis;
        Evaluator next(problem_);
        if (!(maxAbs(step) <= 10 * maxAbs(active_.spread)) || !next.moveTo(result_.x + step)) return false;
        const double softening =
            axis.dot(next.lagrangianHessian(multipliers, objectiveWeight) * axis) / curvature;
        return softening > 0 && softening < 0.5 &&
               axis.dot(next.lagrangianGradient(multipliers, objectiveWeight)) / slope > 0.37;
    }

    /// A force counts as zero if the curvature could undo it nearby. That of a root's edge only seems to.
    bool dropsSingularForce(const Vector& weights) const {
        constexpr int kMostTested = 20;
        for (Index i = 0, tested = 0; i < weights.size() && tested < kMostTested; ++i) {
            if (weights_[i] != 0 || !(std::abs(weights[i]) > 1e-9 * maxAbs(force_))) continue;
            ++tested;
            const Vector axis = inverse_.row(i).normalized();
            if (fleesSingularity(multipliers_.value, hessian_.value, axis,
                                 axis.dot(at_.lagrangianGradient(multipliers_.value))))
                return true;
        }
        return false;
    }

    bool dropsSingularNormal() const {
        for (Index i = 0; i < active_.lengths.size(); ++i) {
            if (active_.lengths[i] != 0) continue;
            const Index row = active_.rows[i];
            const Vector normal = at_.constraintGradient(row);
            if (!normal.isZero(0) &&
                fleesSingularity(Vector::Unit(problem_.constraintCount(), row), at_.constraintHessian(row),
                                 normal.normalized(), normal.norm(), 0))
                return true;
        }
        return false;
    }

    bool hasWrongSign() const {
        return (weights_.tail(weights_.size() - active_.equalities).array() < 0).any();
    }

    Vector rightSignedWeights() const { return balanceForce(force_, active_.normals, active_.equalities); }

    void refitWithRightSigns() {
        const Vector weights = rightSignedWeights();
        const double left = (force_ + active_.normals.transpose() * weights).norm();
        if (left <= result_.leftover.norm() + (1e-9 + active_.wobble) * force_.norm()) fit(weights);
    }

    /// Mangasarian and Fromovitz: no combination of the normals with the right signs is zero.
    bool normalsPointOneWay() const {
        const Index count = active_.normals.rows();
        const Matrix equalities = active_.normals.topRows(active_.equalities);
        if (std::ssize(independentRows(equalities, active_.wobble)) < active_.equalities) return false;
        Matrix lifted(count, force_.size() + 1);
        lifted.leftCols(force_.size()) = active_.normals;
        lifted.col(force_.size()) =
            Vector::NullaryExpr(count, [&](Index i) { return i < active_.equalities ? 0.0 : 1.0; });
        const Vector pull = -Vector::Unit(force_.size() + 1, force_.size());
        return (pull + lifted.transpose() * balanceForce(pull, lifted, active_.equalities)).norm() >
               10 * active_.wobble;
    }

    /// Whether the linearized constraints tell truly where x can go, so that an optimum has multipliers.
    bool qualified() const { return result_.regular || !active_.curved || normalsPointOneWay(); }

    void explainFailure() {
        if (!qualified()) return decide(Verdict::Inconclusive, Grounds::NoMultipliers);
        decide(Verdict::NotKkt, result_.stationary ? Grounds::WrongSign : Grounds::NotStationary);
        const Vector descent = -(force_ + active_.normals.transpose() * rightSignedWeights());
        if (descent.stableNorm() > 0) result_.improving = descent.stableNormalized();
    }

    void testSecondOrder() {
        std::vector<Index> fixed;
        std::vector<Index> oneSided;
        for (Index i = 0; i < weights_.size(); ++i) {
            const bool weak = i >= active_.equalities && weights_[i] == 0;
            (weak ? oneSided : fixed).push_back(i);
            if (weak) result_.weak.push_back(active_.rows[i]);
        }
        // Where an inequality pushes, f rises on the way into the feasible set.
        const bool pushes = std::ssize(fixed) > active_.equalities;
        const ConeCurvature cone = curvatureOnCone(hessian_, selectRows(active_.normals, fixed),
                                                   selectRows(active_.normals, oneSided), active_.wobble);
        const bool trusted = result_.regular || !active_.curved;
        if (!cone.downward && !cone.flat)
            return decide(Verdict::LocalMin, cone.upward ? Grounds::CurvesUpward : Grounds::Pinned);
        if (trusted) result_.improving = cone.downward;
        if (!pushes && cone.downward && !cone.upward && !cone.flat)
            return decide(Verdict::LocalMax, Grounds::CurvesDownward);
        if (!cone.downward) return decide(Verdict::Inconclusive, Grounds::Flat);
        if (!trusted) return decide(Verdict::Inconclusive, Grounds::IrregularCurvature);
        const bool rises = cone.upward || (pushes && result_.regular);
        decide(rises ? Verdict::Saddle : Verdict::Inconclusive,
               rises ? Grounds::RisesAndFalls : Grounds::FallsSomewhere);
    }

    void decide(Verdict verdict, Grounds grounds) {
        result_.verdict = verdict;
        result_.grounds = grounds;
    }

    Judgement& result_;
    Evaluator& at_;
    const Problem& problem_;
    ActiveNormals active_;
    Vector force_;
    Matrix inverse_;  ///< Takes a force to the weights of the normals that match it best.
    Vector weights_;
    Uncertain<Vector> multipliers_;
    Uncertain<Matrix> hessian_;
};

bool hasKink(const Judgement& result, Evaluator& at, double distance) {
    if (at.hasKink(std::nullopt, distance)) return true;
    return std::ranges::any_of(result.active, [&](Index row) { return at.hasKink(row, distance); });
}

/// Whether x is on an edge that belongs to the domain, as 0 does to that of x^1.5, and this way is out.
bool leavesDomain(const Problem& problem, const Vector& x, const Vector& direction, double distance) {
    using enum DomainFailure::Cause;
    Evaluator at(problem);
    if (at.moveTo(x + distance * direction.unaryExpr([](double each) { return withoutNoise(each); })))
        return false;
    const DomainFailure failure = findDomainFailure(at);
    return failure.cause == SquareRoot || failure.cause == Asin || failure.cause == Acos ||
           (failure.cause == Power && failure.exponent > 0);
}

}  // namespace

std::string verdictId(Verdict verdict) {
    switch (verdict) {
    case Verdict::LocalMin: return "local_min";
    case Verdict::LocalMax: return "local_max";
    case Verdict::Saddle: return "saddle";
    case Verdict::Inconclusive: return "inconclusive";
    case Verdict::NotKkt: return "not_kkt";
    }
    return {};
}

Vector uncertaintyOf(const Vector& x, double precision) {
    return precision * (x.cwiseAbs() / 10).cwiseMax(1.0);
}

Verdict inSenseOf(const Problem& problem, Verdict verdict) {
    if (problem.sense() == Sense::Minimize || verdict > Verdict::LocalMax) return verdict;
    return verdict == Verdict::LocalMin ? Verdict::LocalMax : Verdict::LocalMin;
}

Judgement estimateJudgement(const Problem& problem, const Vector& x, double precision) {
    if (problem.variableCount() > kMostJudgedVariables)
        throw std::length_error("Only a point with at most 1000 variables can be checked.");
    Evaluator at(problem);
    const bool defined = at.moveTo(x);
    Judgement result{
        .x = x, .objective = at.objective(), .multipliers = Vector::Zero(problem.constraintCount())};
    if (!defined) return result;
    const Vector spread = uncertaintyOf(x, precision);
    classifyConstraints(result, at, spread);
    if (Judgement smooth = result; !hasKink(result, at, maxAbs(spread)) && Judge(smooth, at, spread).run()) {
        smooth.verdict = inSenseOf(problem, smooth.verdict);
        if (!smooth.improving || !leavesDomain(problem, x, *smooth.improving, maxAbs(spread))) return smooth;
        smooth.improving.reset();
        if (smooth.kkt) return smooth;
    }
    result.verdict = result.feasible ? Verdict::Inconclusive : Verdict::NotKkt;
    result.grounds = result.feasible ? Grounds::Kink : Grounds::Infeasible;
    return result;
}

}  // namespace kktlab
