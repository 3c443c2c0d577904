#include "core/model/linalg/kkt.h"

#include "core/model/base/tolerances.h"
#include "core/model/linalg/dense.h"

namespace kktlab {
namespace {

/// Below this order the whole matrix is cheap, and factoring it is the more accurate way.
Index leastOrderToEliminate(const Curvature& h) {
    return h.form() == Curvature::Form::Dense ? 40 : 12;
}

KktSolution solveWhole(const Curvature& h, const ConstraintMatrix& a, const Vector& gradient,
                       const Vector& residual) {
    requireDenseOrder(h.size() + a.rows());
    const SymmetricFactor factor(a.rows() == 0 ? h.toMatrix() : kktMatrix(h.toMatrix(), a.toMatrix()));
    if (factor.singular()) return {{}, {}, factor.inertia(), KktRoute::Ldl};
    Vector rightSide(gradient.size() + residual.size());
    rightSide.head(gradient.size()) = -gradient;
    rightSide.tail(residual.size()) = -residual;
    Vector step = factor.solve(rightSide);
    Vector multipliers = step.tail(residual.size());
    step.conservativeResize(gradient.size());
    return {std::move(step), std::move(multipliers), factor.inertia(), KktRoute::Ldl};
}

/// A drag solves a thousand of these in a frame, and the general code would spend its time on bookkeeping.
/// None unless H is positive definite by more than rounding, and then LDLᵀ needs no pivoting.
std::optional<KktSolution> solveInPlane(const Eigen::Matrix2d& h, const Eigen::Vector2d& gradient) {
    const double multiple = h(1, 0) / h(0, 0);
    const double pivot = h(1, 1) - multiple * h(1, 0);
    if (!(h(0, 0) > 0 && pivot > kRoundingNoise * h(1, 1)) || !h.allFinite()) return std::nullopt;
    const auto solve = [&](const Eigen::Vector2d& side) {
        const double second = (side[1] - multiple * side[0]) / pivot;
        return Eigen::Vector2d(side[0] / h(0, 0) - multiple * second, second);
    };
    Eigen::Vector2d step = solve(-gradient);
    step += solve(-gradient - h * step);  // One round of iterative refinement.
    return KktSolution{step, {}, {2, 0, 0}};
}

/// Of forming AH⁻¹Aᵀ.
double formingOperations(const Curvature& h, const ConstraintMatrix& a) {
    const auto n = static_cast<double>(h.size());
    const auto p = static_cast<double>(a.rows());
    if (h.form() == Curvature::Form::Diagonal) return a.sparse() != nullptr ? 4 * n : p * p * n;
    return p * p * n + p * (h.form() == Curvature::Form::LogDet ? 2 * std::pow(2 * n, 1.5) : n * n);
}

/// AH⁻¹Aᵀw = residual − AH⁻¹gradient, then v = −H⁻¹(gradient + Aᵀw).
std::optional<KktSolution> eliminate(const Curvature& h, const ConstraintMatrix& a, const Vector& gradient,
                                     const Vector& residual) {
    const auto inverse = h.inverse();
    if (!inverse) return std::nullopt;
    const Curvature reduced = inverse->between(a);
    const auto reducedInverse = reduced.inverse();
    if (!reducedInverse) return std::nullopt;
    Vector step = -inverse->times(gradient);
    Vector w = Vector::Zero(a.rows());
    for (int pass = 0; pass < 2 && a.rows() > 0; ++pass) {  // The second pass refines.
        const Vector change = reducedInverse->times(residual + a * step);
        w += change;
        step -= inverse->times(a.transposeTimes(change));
    }
    return KktSolution{step,
                       w,
                       {h.size(), a.rows(), 0},
                       KktRoute::Block,
                       {h.form(), reduced.sparseEntries(),
                        inverse->operations + formingOperations(h, a) + reducedInverse->operations}};
}

}  // namespace

Matrix kktMatrix(const Matrix& h, const Matrix& a) {
    const Index n = h.rows();
    const Index p = a.rows();
    Matrix whole = Matrix::Zero(n + p, n + p);
    whole.topLeftCorner(n, n) = h;
    whole.bottomLeftCorner(p, n) = a;
    whole.topRightCorner(n, p) = a.transpose();
    return whole;
}

KktSolution solveKkt(const Curvature& h, const ConstraintMatrix& a, const Vector& gradient,
                     const Vector& residual, KktRoute route) {
    if (route == KktRoute::Block || (route == KktRoute::Auto && h.size() >= leastOrderToEliminate(h))) {
        if (auto solution = eliminate(h, a, gradient, residual)) return std::move(*solution);
    }
    if (h.size() == 2 && a.rows() == 0) {
        if (auto solution = solveInPlane(h.toMatrix(), gradient)) return std::move(*solution);
    }
    return solveWhole(h, a, gradient, residual);
}

}  // namespace kktlab
